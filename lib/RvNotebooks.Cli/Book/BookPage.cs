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

    /// <summary>The public datasets that its exhibits and claims name.</summary>
    public IReadOnlyList<string> Datasets { get; init; } = [];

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
        new PageBody(notebook, skipped is null ? run.Files : null, warn).Html(),
        skipped is not null ? [] : [.. run.Exhibits.Select(e => new BookExhibit(e.Name, e.Caption.Title, e.Caption.Text, e.Plot is not null, e.Caption.IsSimulated))])
    {
        Datasets = skipped is null ? DataCredits.NamedIn(notebook.Cells.SelectMany(cell => cell.Outputs)) : [],
    };

    public bool IsSamePage(BookPage other) => other.Chapter == Chapter && other.Name == Name;

    public BookPage Unfinished() => this with
    {
        IsUnfinished = true,
        Skipped = "The last run failed, was stopped or is still going, and has not made this page. "
            + $"The files of an earlier run are in {BookFolder.PreviousFolder}/{Chapter}/{Name}.",
        Body = $"<h1>{Prose.ToInlineHtml(Title)}</h1>",
        Exhibits = [],
        Datasets = [],
    };
}
