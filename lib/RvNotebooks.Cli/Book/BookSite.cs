using RvNotebooks.Workbook;

namespace RvNotebooks.Cli;

/// <summary>Writes the static book: an index, and each notebook's page within the navigation.</summary>
internal static class BookSite
{
    private static readonly string[] OwnAssets = ["book.css", "book.js"];

    /// <summary>The files that belong to no chapter.</summary>
    public static IEnumerable<string> SharedFiles => AllAssets.Select(asset => asset.Name).Concat(["index.html", DataCredits.Page]);

    private static IEnumerable<(string Name, string Text)> AllAssets =>
        Assets.Files.Concat(OwnAssets.Select(name => ($"assets/{name}", Assets.Read(typeof(BookSite).Assembly, name))));

    public static void WriteAssets(BookFolder folder)
    {
        foreach (var (name, text) in AllAssets)
        {
            folder.Write(name, text);
        }
    }

    /// <summary>Writes the index, the data page and every page, or just the one that has changed.</summary>
    public static void Write(BookFolder folder, BookPage? only = null)
    {
        var pages = folder.Pages.GroupBy(page => page.Chapter).SelectMany(chapter => chapter).ToArray();
        foreach (var (i, page) in pages.Index().Where(page => only?.IsSamePage(page.Item) != false))
        {
            var neighbours = Neighbour(pages.ElementAtOrDefault(i - 1), "prev", "Previous") + Neighbour(pages.ElementAtOrDefault(i + 1), "next", "Next");
            var cells = page.Body.Contains(VerdictTable.Place)
                ? page.Body.Replace(VerdictTable.Place, VerdictTable.Html(folder.Root, pages.Where(other => other.Chapter == page.Chapter)))
                : page.Body;
            var body = $"{Header(page)}\n{cells}\n<footer>{neighbours}</footer>";
            folder.Write(Path.Combine(page.Chapter, page.FileName), Document(page.Title, body, pages, page));
        }

        folder.Write(DataCredits.Page, Document(DataCredits.Title, DataCredits.Html(pages), pages, null));
        folder.Write("index.html", Document("Contents", Index(pages), pages, null));
    }

    private static string Document(string title, string body, BookPage[] pages, BookPage? current)
    {
        var up = current is null ? "" : "../";
        var chapters = pages.GroupBy(page => page.Chapter).Select(chapter =>
            $"<details{(current is null || chapter.Key == current.Chapter ? " open" : "")}><summary>{ChapterTitle(chapter.Key)}</summary>"
            + string.Concat(chapter.Select(page =>
                $"<a href=\"{up}{page.Address}\"{(page == current ? " aria-current=\"page\"" : "")}>{Title(page)}{Mark(page)}</a>"))
            + "</details>");
        var plots = body.Contains("class=\"rvnb-plot\"") ? $"<script defer src=\"{up}assets/plotly.min.js\"></script><script defer src=\"{up}assets/plots.js\"></script>" : "";
        return $"""
            <!DOCTYPE html>
            <html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
            <title>{Markup.Html(title)} · RvNotebooks</title><link rel="icon" href="data:,">
            <link rel="stylesheet" href="{up}assets/exhibits.css"><link rel="stylesheet" href="{up}assets/book.css">
            <script defer src="{up}assets/book.js"></script>{plots}</head>
            <body><nav aria-label="Contents"><a class="home" href="{up}index.html">RvNotebooks</a>{string.Concat(chapters)}
            <a class="credits" href="{up}{DataCredits.Page}">{DataCredits.Title}</a></nav>
            <main>{body}</main></body></html>

            """;
    }

    private static string Header(BookPage page) =>
        $"<header><span>{ChapterTitle(page.Chapter)} · {Settings(page)}</span><span>"
        + (page.Skipped is null ? $"<a href=\"{Uri.EscapeDataString(page.Name)}.ipynb\">Notebook</a> " : "")
        + $"<button id=\"fold\" hidden>Hide code</button></span></header>{Notices(page)}";

    private static string Index(BookPage[] pages) => """
        <h1>Forecasting realized volatility</h1>
        <p class="lede">A workbook of measures, models and tests, and of the papers that use them. Each page is a notebook as it ran:
        the question, the equation, the code and the result. A note under each exhibit names its data, and a paper's own numbers are marked as quoted.</p>
        """
        + (pages.Any(page => page.Data == "simulated")
            ? "<p class=\"notice\">Pages marked <strong>simulated</strong> use a simulated market. They show how the methods work, and say nothing about real markets.</p>"
            : "")
        + string.Concat(pages.GroupBy(page => page.Chapter).Select(chapter => $"\n<h2>{ChapterTitle(chapter.Key)}</h2>{string.Concat(chapter.Select(IndexEntry))}"));

    private static string IndexEntry(BookPage page)
    {
        var exhibits = page.Exhibits.Select(exhibit =>
            $"<li><a href=\"{page.Address}#{exhibit.Name}\">{Markup.Html(exhibit.Title)}</a> {Markup.Html(exhibit.Caption)}"
            + $"{(exhibit.IsSimulated && page.Data != "simulated" ? " (<strong>simulated</strong>)" : "")}</li>");
        return $"\n<section class=\"entry\"><h3><a href=\"{page.Address}\">{Title(page)}</a> <small>{Settings(page)}</small></h3>{Notices(page)}<ul>{string.Concat(exhibits)}</ul></section>";
    }

    private static string Mark(BookPage page) =>
        page.Skipped is null ? "" : $" <small>({(page.IsUnfinished ? "not finished" : "skipped")})</small>";

    private static string Notices(BookPage page) =>
        (page.Skipped is null ? "" : Notice(page.IsUnfinished ? "Not finished" : "Skipped", page.Skipped))
        + (page.Outdated.Count == 0 ? "" : Notice("From an earlier run", $"Another program held {string.Join(", ", page.Outdated)} open."));

    private static string Notice(string title, string text) => $"<p class=\"notice\"><strong>{title}.</strong> {Markup.Html(text)}</p>";

    private static string Settings(BookPage page) => page.IsUnfinished ? "no results" :
        $"{(page.Data == "simulated" ? "<strong>simulated</strong> data" : $"data: {Markup.Html(page.Data)}")}, {Markup.Html(page.Size)} size";

    private static string Neighbour(BookPage? page, string relation, string word) =>
        page is null ? "<span></span>" : $"<a rel=\"{relation}\" href=\"../{page.Address}\"><small>{word}</small>{Title(page)}</a>";

    private static string Title(BookPage page) => Prose.ToInlineHtml(page.Title);

    private static string ChapterTitle(string chapter) => Exhibit.Capital(chapter.Replace('-', ' '));
}
