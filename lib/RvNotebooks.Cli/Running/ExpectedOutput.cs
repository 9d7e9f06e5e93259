using System.Text.RegularExpressions;
using RvNotebooks.Workbook;

namespace RvNotebooks.Cli;

/// <summary>
/// What a notebook's text shows of the files that it will write, so that a clash is found before it runs.
/// </summary>
internal sealed partial class ExpectedOutput
{
    private readonly string code;

    public ExpectedOutput(Notebook notebook)
    {
        Notebook = notebook;
        code = string.Join('\n', notebook.Cells.Where(cell => cell.IsCode).Select(cell => cell.Source));
        Chapter = Opening().Match(code) is { Success: true } opening
            ? opening.Groups[1].Value
            : Notebook.ChapterOf(notebook.Folder);
    }

    public Notebook Notebook { get; }

    public string Chapter { get; }

    public bool Made(BookPage page) =>
        page.Name == Notebook.Name && (page.Chapter == Chapter || page.Order == Path.GetFileName(Notebook.Folder));

    /// <summary>
    /// Whether the file is one of the notebook's own, or of an exhibit whose name stands first in a call.
    /// </summary>
    public bool Names(string file) =>
        new[] { ".ipynb", ".html", ClaimFile.Ending }
            .Any(ending => file.Equals(Notebook.Name + ending, StringComparison.OrdinalIgnoreCase))
        || (ExhibitOf(file) is { } name && Regex.IsMatch(code, $"""\(\s*"{Regex.Escape(name)}"\s*,"""));

    /// <summary>The same, or a numbered exhibit that the notebook mentions or whose number it may compute.</summary>
    public bool MayWrite(string file) => Names(file)
        || (ExhibitOf(file) is { } name && Numbered().Match(name) is { Success: true } numbered
            && (code.Contains($"\"{name}\"", StringComparison.Ordinal)
                || code.Contains($"\"{numbered.Groups[1].Value}{{", StringComparison.Ordinal)));

    // Letter case is ignored, as it is by the file systems of Windows and macOS.
    private static string? ExhibitOf(string file) =>
        Path.GetExtension(file).ToLowerInvariant() is ".csv" or ".md" or ".tex" or ".html" or ".svg"
            ? Path.GetFileNameWithoutExtension(file).ToLowerInvariant()
            : null;

    [GeneratedRegex("""Study\.Open\(\s*(?:chapter:\s*)?"([a-z0-9-]+)"\s*[,)]""")]
    private static partial Regex Opening();

    [GeneratedRegex("^((?:table|figure)-[a-z]{0,2})[0-9]+[a-z]?$")]
    private static partial Regex Numbered();
}
