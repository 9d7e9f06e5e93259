using RvNotebooks.Workbook;

namespace RvNotebooks.Cli;

/// <summary>
/// Writes the static book: a front page, the appendices, and each notebook's page within the navigation.
/// </summary>
internal static class BookSite
{
    private static readonly string[] OwnAssets = ["book.css", "book.js"];

    /// <summary>The files that belong to no chapter.</summary>
    public static IEnumerable<string> SharedFiles =>
    [
        .. Assets.Files.Concat(Own).Select(asset => asset.Name), "index.html", DataCredits.Page, SearchPage.Address,
        .. Appendix.All.Select(appendix => appendix.Address),
    ];

    private static IEnumerable<(string Name, string Text)> Own =>
        OwnAssets.Select(name => ($"assets/{name}", Assets.Read(typeof(BookSite).Assembly, name)));

    public static void WriteAssets(BookFolder folder) => WriteAll(folder, Assets.Files.Concat(Own));

    /// <summary>
    /// Writes the pages that belong to no chapter, and every notebook's or just the one that has changed.
    /// </summary>
    public static void Write(BookFolder folder, BookPage? only = null)
    {
        var chapters = Chapter.Of(folder.Pages);
        var pages = chapters.SelectMany(chapter => chapter.Pages).ToArray();
        void Save(string address, string title, string body) =>
            folder.Write(address, PageFrame.Document(address, title, body, chapters));

        if (only is null)
        {
            // An earlier release may have written the folder, and its style does not know these pages.
            WriteAll(folder, Own);
        }

        foreach (var (i, page) in pages.Index().Where(page => only?.IsSamePage(page.Item) != false))
        {
            var chapter = chapters.First(one => one.Name == page.Chapter);
            var neighbours = Neighbour(pages.ElementAtOrDefault(i - 1), "prev", "Previous") + Neighbour(pages.ElementAtOrDefault(i + 1), "next", "Next");
            var cells = BookLinks.WithoutDead(page.Body, page.Chapter, folder);
            cells = cells.Contains(VerdictTable.Place)
                ? cells.Replace(VerdictTable.Place, new VerdictTable(folder.Root, chapter.Pages).Html("../"))
                : cells;
            Save(
                $"{page.Chapter}/{page.FileName}",
                page.Title,
                $"{Header(page, chapter)}\n{cells}\n<footer>{neighbours}</footer>");
        }

        foreach (var appendix in Appendix.All)
        {
            Save(
                appendix.Address,
                appendix.Title,
                $"<article class=\"{appendix.Name}\">{appendix.HtmlIn(folder)}</article>");
        }

        Save(SearchPage.Address, "Search", SearchPage.Html(chapters));
        Save(DataCredits.Page, DataCredits.Title, DataCredits.Html(pages));
        Save("index.html", "Contents", FrontPage.Html(chapters, folder.Root));
    }

    private static void WriteAll(BookFolder folder, IEnumerable<(string Name, string Text)> files)
    {
        foreach (var (name, text) in files)
        {
            folder.Write(name, text);
        }
    }

    private static string Header(BookPage page, Chapter chapter) =>
        $"<header><span>{chapter.Title} · {PageLabels.Settings(page)}</span><span class=\"tools\">"
        + (page.Skipped is not null ? ""
            : $"<a href=\"{Uri.EscapeDataString(page.Name)}.ipynb\" download "
                + "title=\"With its results. Its code starts by saying how to run it.\">Notebook</a> ")
        + $"<button id=\"fold\" hidden>Hide code</button></span></header>{PageLabels.Notices(page)}";

    private static string Neighbour(BookPage? page, string relation, string word) =>
        page is null
            ? "<span></span>"
            : $"<a rel=\"{relation}\" href=\"../{page.Address}\"><small>{word}</small>{PageLabels.Title(page)}</a>";
}
