using System.Text.RegularExpressions;

namespace RvNotebooks.Cli;

/// <summary>
/// The copy of a notebook that a reader takes from the book. It loads scripts that are not beside it, so the cell that
/// would fail says what to do. No cell is added, and so the cells keep the numbers that they have on the page.
/// </summary>
internal static partial class DownloadedNotebook
{
    public static string Text(Notebook notebook, BookPage page, IReadOnlyDictionary<string, string> files)
    {
        var first = notebook.Cells.FirstOrDefault(cell => cell.IsCode && PageBody.LoadLine().IsMatch(cell.Source));
        if (first is null)
        {
            return notebook.Executed(files);
        }

        var json = notebook.Json.DeepClone();
        json["cells"]![first.Number - 1]!["source"] = Note(notebook, page) + EarlierNote().Replace(first.Source, "");
        return (notebook with { Json = json }).Executed(files);
    }

    private static string Note(Notebook notebook, BookPage page)
    {
        var loads = notebook.Cells.Where(cell => cell.IsCode)
            .SelectMany(cell => PageBody.LoadLine().Matches(cell.Source));
        string[] others =
            [.. loads.Select(load => load.Groups[1].Value).Except(["../setup.csx", .. Chapter.Shipped(page.Order)])];
        var data = page.Data is "simulated" or "public" ? page.Data : "YOUR-FOLDER";
        string?[] lines =
        [
            "This copy comes from a book. It needs the .NET 10 SDK and RvNotebooks' tool, rvnb.",
            "1. Make a study, unless you have one or a checkout: rvnb new study",
            $"2. Save this file in its folder notebooks/{page.Order}/",
            others.Length == 0
                ? null : $"   It also loads {string.Join(", ", others)}. Its page shows the chapter's own scripts.",
            "3. Open it there in VS Code or Jupyter, or run this in the study:",
            $"   rvnb run \"notebooks/{notebook.Label}\" --data {data} --size {page.Size}",
        ];
        return string.Concat(lines.OfType<string>().Select(line => $"// {line.ReplaceLineEndings(" ")}\n"));
    }

    [GeneratedRegex(@"\A// This copy comes from a book\..*\n(//.*\n)*?//    rvnb run .*\n")]
    private static partial Regex EarlierNote();
}
