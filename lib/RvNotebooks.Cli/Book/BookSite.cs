using RvNotebooks.Data;
using RvNotebooks.Workbook;

namespace RvNotebooks.Cli;

/// <summary>Writes the static book: an index, and each notebook's page within the navigation.</summary>
internal static class BookSite
{
    public static void Write(BookFolder folder)
    {
        var pages = folder.Pages.GroupBy(page => page.Chapter).SelectMany(chapter => chapter).ToArray();
        Assets.Write(folder.Root);
        foreach (var asset in new[] { "book.css", "book.js" })
        {
            AtomicFile.WriteText(Path.Combine(folder.Root, "assets", asset), Assets.Read(typeof(BookSite).Assembly, asset));
        }

        foreach (var (i, page) in pages.Index())
        {
            var neighbours = Neighbour(pages.ElementAtOrDefault(i - 1), "prev", "Previous") + Neighbour(pages.ElementAtOrDefault(i + 1), "next", "Next");
            var body = $"{Header(page)}\n{page.Body}\n<footer>{neighbours}</footer>";
            AtomicFile.WriteText(Path.Combine(folder.Root, page.Chapter, page.Name + ".html"), Document(page.Title, body, pages, page));
        }

        AtomicFile.WriteText(Path.Combine(folder.Root, "index.html"), Document("Contents", Index(pages), pages, null));
    }

    private static string Document(string title, string body, BookPage[] pages, BookPage? current)
    {
        var up = current is null ? "" : "../";
        var chapters = pages.GroupBy(page => page.Chapter).Select(chapter =>
            $"<details{(current is null || chapter.Key == current.Chapter ? " open" : "")}><summary>{ChapterTitle(chapter.Key)}</summary>"
            + string.Concat(chapter.Select(page =>
                $"<a href=\"{up}{page.Address}\"{(page == current ? " aria-current=\"page\"" : "")}>{Title(page)}{(page.Skipped is null ? "" : " <small>(skipped)</small>")}</a>"))
            + "</details>");
        var plots = body.Contains("class=\"rvnb-plot\"") ? $"<script defer src=\"{up}assets/plotly.min.js\"></script><script defer src=\"{up}assets/plots.js\"></script>" : "";
        return $"""
            <!DOCTYPE html>
            <html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
            <title>{Markup.Html(title)} · RvNotebooks</title><link rel="icon" href="data:,">
            <link rel="stylesheet" href="{up}assets/exhibits.css"><link rel="stylesheet" href="{up}assets/book.css">
            <script defer src="{up}assets/book.js"></script>{plots}</head>
            <body><nav aria-label="Contents"><a class="home" href="{up}index.html">RvNotebooks</a>{string.Concat(chapters)}</nav>
            <main>{body}</main></body></html>

            """;
    }

    private static string Header(BookPage page) =>
        $"<header><span>{ChapterTitle(page.Chapter)} · {Settings(page)}</span><span>"
        + (page.Skipped is null ? $"<a href=\"{Uri.EscapeDataString(page.Name)}.ipynb\">Notebook</a> " : "")
        + $"<button id=\"fold\" hidden>Hide code</button></span></header>{SkipNotice(page)}";

    private static string Index(BookPage[] pages) => """
        <h1>Forecasting realized volatility</h1>
        <p class="lede">A workbook of measures, models and tests, and of the papers that use them. Each page is a notebook as it ran:
        the question, the equation, the code and the result. A caption names the data behind it, and a paper's own numbers are marked as quoted.</p>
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
        return $"\n<section class=\"entry\"><h3><a href=\"{page.Address}\">{Title(page)}</a> <small>{Settings(page)}</small></h3>{SkipNotice(page)}<ul>{string.Concat(exhibits)}</ul></section>";
    }

    private static string SkipNotice(BookPage page) => page.Skipped is null ? "" : $"<p class=\"notice\"><strong>Skipped.</strong> {Markup.Html(page.Skipped)}</p>";

    private static string Settings(BookPage page) =>
        $"{(page.Data == "simulated" ? "<strong>simulated</strong> data" : $"data: {Markup.Html(page.Data)}")}, {Markup.Html(page.Size)} size";

    private static string Neighbour(BookPage? page, string relation, string word) =>
        page is null ? "<span></span>" : $"<a rel=\"{relation}\" href=\"../{page.Address}\"><small>{word}</small>{Title(page)}</a>";

    private static string Title(BookPage page) => Prose.ToInlineHtml(page.Title);

    private static string ChapterTitle(string chapter) => Exhibit.Capital(chapter.Replace('-', ' '));
}
