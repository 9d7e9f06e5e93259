using System.Text.Json.Serialization;
using RvNotebooks.Workbook;

namespace RvNotebooks.Cli;

/// <summary>An exhibit as the index lists it.</summary>
internal sealed record BookExhibit(string Name, string Title, string Caption, bool IsFigure, bool IsSimulated);

/// <summary>What a finished notebook contributes to the book. It is stored, so that a later run can rebuild the book around it.</summary>
internal sealed record BookPage(
    int Version, string Chapter, string Order, string Name, string Title, string Data, string Size, string? Skipped, string Body, IReadOnlyList<BookExhibit> Exhibits)
{
    public const int CurrentVersion = 1;

    /// <summary>The files that the notebook wrote in its chapter's folder. No others are ever removed.</summary>
    public IReadOnlyList<string> Files { get; init; } = [];

    /// <summary>Those of its files that are still an earlier run's, because another program held them.</summary>
    public IReadOnlyList<string> Outdated { get; init; } = [];

    /// <summary>Whether the last run that was to make the page has not done so.</summary>
    public bool IsUnfinished { get; init; }

    [JsonIgnore]
    public string FileName => Name + ".html";

    [JsonIgnore]
    public string Address => $"{Chapter}/{Uri.EscapeDataString(Name)}.html";

    public static BookPage Of(Notebook notebook, NotebookRun run, StudySettings settings, string? skipped, Action<string> warn) => new(
        CurrentVersion,
        run.Chapter,
        Path.GetFileName(notebook.Folder),
        notebook.Name,
        notebook.Title,
        Path.GetFileName(Path.TrimEndingDirectorySeparator(settings.Data)),
        settings.Size,
        skipped,
        string.Join('\n', notebook.Cells.Select(cell => CellHtml(cell, skipped is null ? run.Files : null, message => warn($"cell {cell.Number}: {message}")))),
        skipped is not null ? [] : [.. run.Exhibits.Select(e => new BookExhibit(e.Name, e.Caption.Title, e.Caption.Text, e.Plot is not null, e.Caption.IsSimulated))]);

    public bool IsSamePage(BookPage other) => other.Chapter == Chapter && other.Name == Name;

    public BookPage Unfinished() => this with
    {
        IsUnfinished = true,
        Skipped = "The last run failed, was stopped or is still going, and has not made this page. "
            + $"The files of an earlier run are in {BookFolder.PreviousFolder}/{Chapter}/{Name}.",
        Body = $"<h1>{Prose.ToInlineHtml(Title)}</h1>",
        Exhibits = [],
    };

    private static string CellHtml(NotebookCell cell, Dictionary<string, string>? files, Action<string> warn) =>
        cell.Type == "markdown" ? Prose.ToHtml(cell.Source, warn, BookLink)
        : string.IsNullOrWhiteSpace(cell.Source) ? ""
        : !cell.IsCode ? $"<pre>{Markup.Html(cell.Source)}</pre>"
        : $"<details class=\"code\"{(cell.Source.Contains("#load ") ? "" : " open")}><summary>Cell {cell.Number}</summary><pre><code>{CodeHtml.Of(cell.Source)}</code></pre></details>"
            + (files is null ? "" : string.Concat(cell.Outputs.Select(output => OutputHtml(output, files))));

    private static string OutputHtml(CellOutput output, Dictionary<string, string> files)
    {
        var links = new[] { "csv", "md", "tex", "svg", "html" }.Where(kind => files.ContainsKey($"{output.Exhibit?.Name}.{kind}"))
            .Select(kind => $"<a href=\"{output.Exhibit!.Name}.{kind}\">.{kind}</a>");
        return output.Html is null ? $"<pre class=\"output\">{Markup.Html(output.Text)}</pre>"
            : $"<div class=\"output\">{output.Html}{(output.Exhibit is null ? "" : $"<p class=\"files\">{string.Join(' ', links)}</p>")}</div>";
    }

    /// <summary>A link to another notebook leads to its page.</summary>
    private static string BookLink(string address) => address.Split('#')[0].Split('/') switch
    {
        [var file] when file.EndsWith(".ipynb", StringComparison.Ordinal) => address.Replace(".ipynb", ".html"),
        ["..", var folder, var file] when file.EndsWith(".ipynb", StringComparison.Ordinal) =>
            address.Replace($"../{folder}/", $"../{Notebook.ChapterOf(folder)}/").Replace(".ipynb", ".html"),
        _ => address,
    };
}
