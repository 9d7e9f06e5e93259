using System.Text.RegularExpressions;
using RvNotebooks.Workbook;

namespace RvNotebooks.Cli;

/// <summary>A notebook's cells and their outputs as the HTML of its page.</summary>
/// <param name="notebook">The notebook, as it ran.</param>
/// <param name="files">The files that it made; null to leave out all outputs.</param>
/// <param name="warn">Takes what could not be set.</param>
internal sealed partial class PageBody(Notebook notebook, Dictionary<string, string>? files, Action<string> warn)
{
    private static readonly string[] FileKinds = ["csv", "md", "tex", "svg", "html"];
    private readonly HashSet<string> shownScripts = [];

    public string Html() => string.Join('\n', notebook.Cells.Select(cell =>
        cell.Type == "markdown" ? Markdown(cell)
        : string.IsNullOrWhiteSpace(cell.Source) ? ""
        : cell.IsCode ? Code(cell)
        : $"<pre>{Markup.Html(cell.Source)}</pre>"));

    private static string Folded(string kind, string summary, string source, bool isOpen) =>
        $"<details class=\"{kind}\"{(isOpen ? " open" : "")}><summary>{Markup.Html(summary)}</summary>"
        + $"<pre><code>{CodeHtml.Of(source)}</code></pre></details>";

    [GeneratedRegex(@"\A\s*// Solution[ \t]*\n")]
    private static partial Regex SolutionLine();

    [GeneratedRegex(@"\A\s*## The verdicts\b")]
    private static partial Regex VerdictsHeading();

    [GeneratedRegex("""^[ \t]*#load +"([^"\n]+\.csx)["]""", RegexOptions.Multiline)]
    public static partial Regex LoadLine();

    private string Markdown(NotebookCell cell) =>
        Prose.ToHtml(cell.Source, message => warn($"cell {cell.Number}: {message}"), BookLinks.ToPage)
        + (VerdictsHeading().IsMatch(cell.Source) ? VerdictTable.Place : "");

    private string Code(NotebookCell cell)
    {
        var source = SolutionLine().Replace(cell.Source, "");
        var html = Folded("code", $"Cell {cell.Number}", source, isOpen: !source.Contains("#load "))
            + Scripts(source, notebook.Folder)
            + (files is null ? "" : string.Concat(cell.Outputs.Select(Output)));
        return SolutionLine().IsMatch(cell.Source)
            ? $"<details class=\"solution\"><summary>Solution</summary>{html}</details>"
            : html;
    }

    /// <summary>
    /// The chapter's scripts that this code loads, and those that they load. No file outside its folder is published.
    /// </summary>
    private string Scripts(string source, string folder)
    {
        var html = "";
        foreach (var path in LoadLine().Matches(source).Select(load => Path.GetFullPath(load.Groups[1].Value, folder)))
        {
            var isOwn = path.StartsWith(notebook.Folder + Path.DirectorySeparatorChar, StringComparison.Ordinal);
            if (isOwn && File.Exists(path) && shownScripts.Add(path))
            {
                var script = File.ReadAllText(path).ReplaceLineEndings("\n").TrimEnd();
                var name = Path.GetRelativePath(notebook.Folder, path).Replace('\\', '/');
                html += Folded("script", name, script, isOpen: false) + Scripts(script, Path.GetDirectoryName(path)!);
            }
        }

        return html;
    }

    private string Output(CellOutput output)
    {
        if (output.Html is null)
        {
            return $"<pre class=\"output\">{Markup.Html(output.Text)}</pre>";
        }

        var links = FileKinds.Where(kind => files!.ContainsKey($"{output.Exhibit?.Name}.{kind}"))
            .Select(kind => $"<a href=\"{output.Exhibit!.Name}.{kind}\">.{kind}</a>")
            .Concat(DataCredits.NamedIn([output]).Take(1)
                .Select(id => $"<a href=\"../{DataCredits.Page}#{id}\">credits</a>"));
        var footer = output.Exhibit is null ? "" : $"<p class=\"files\">{string.Join(' ', links)}</p>";
        return $"<div class=\"output\">{output.Html}{footer}</div>";
    }
}
