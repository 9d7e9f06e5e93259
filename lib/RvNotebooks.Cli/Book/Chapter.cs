using RvNotebooks.Workbook;

namespace RvNotebooks.Cli;

/// <summary>The pages of one chapter, with what the book knows about it.</summary>
internal sealed record Chapter(string Name, BookPage[] Pages)
{
    // By folder, so that a user's chapter that only shares a name is not credited to a paper.
    private static readonly Dictionary<string, ChapterTopic> Topics = new()
    {
        ["0-foundations"] =
            new("Foundations", "How is a day's variance measured and forecast, and how is a forecast judged?"),
        ["1-commonality"] = new("Commonality and machine learning",
            "Do pooled stocks, the market's volatility and neural networks improve forecasts?",
            "10.1093/jjfinec/nbad005"),
        ["2-periodicity"] = new("Intraday periodicity",
            "Do forecasts improve when the daily pattern of volatility is filtered out?",
            "10.1016/j.jbankfin.2024.107342"),
        ["3-reconciliation"] = new("Forecast reconciliation",
            "Does making the forecasts of a day's parts add up improve that of their total?",
            "10.1093/jjfinec/nbae014"),
        ["4-range"] = new("The daily range against intraday data",
            "Do we need high-frequency data, or will each day's open, high, low and close do?",
            "10.1016/j.ijforecast.2020.12.001"),
        ["5-linkage"] = new("Linkage of an index's stocks",
            "Do the factors that its stocks share improve forecasts of an index?", "10.1093/jjfinec/nbaa005"),
        ["6-review"] = new("Review", "Which of these ideas forecasts best on equal terms, and which claims hold?"),
    };

    /// <summary>Null for a chapter of the user's own.</summary>
    public ChapterTopic? Topic => Notebook.ChapterOf(Folder) == Name ? Topics.GetValueOrDefault(Folder) : null;

    public string Title => Topic?.Title ?? Exhibit.Capital(Name.Replace('-', ' '));

    /// <summary>How many of the workbook's notebooks of this chapter have no page in the book.</summary>
    public int NotRun => Topic is null ? 0 : Shipped(Folder).Count(file =>
        file.EndsWith(".ipynb", StringComparison.Ordinal) && !Pages.Any(page => page.Name + ".ipynb" == file));

    private string Folder => Pages[0].Order;

    public static Chapter[] Of(IEnumerable<BookPage> pages) =>
        [.. pages.GroupBy(page => page.Chapter, (name, ofChapter) => new Chapter(name, [.. ofChapter]))];

    /// <summary>The names of the files that <c>rvnb new</c> puts in a chapter's folder.</summary>
    public static IEnumerable<string> Shipped(string folder) =>
        from resource in typeof(Chapter).Assembly.GetManifestResourceNames()
        let parts = resource.Split('/', '\\')
        where parts is ["notebooks", _, _] && parts[1] == folder
        select parts[2];
}

/// <summary>What one of the workbook's chapters is about.</summary>
/// <param name="Title">Its heading.</param>
/// <param name="Question">What it, or its paper, asks.</param>
/// <param name="Doi">That of its paper, which finds the entry in <c>docs/references.md</c>.</param>
internal sealed record ChapterTopic(string Title, string Question, string? Doi = null);
