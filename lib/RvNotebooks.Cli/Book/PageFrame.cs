using RvNotebooks.Workbook;

namespace RvNotebooks.Cli;

/// <summary>The document around a page's body: its styles and scripts, the search box and the navigation.</summary>
internal static class PageFrame
{
    /// <param name="path">The page's file, from the book's folder, with forward slashes.</param>
    /// <param name="title">Its title, as text.</param>
    /// <param name="body">Its HTML.</param>
    /// <param name="chapters">All of the book.</param>
    public static string Document(string path, string title, string body, Chapter[] chapters)
    {
        var up = path.Contains('/') ? "../" : "";
        string Link(string address, string html, bool isCurrent) =>
            $"<a href=\"{up}{address}\"{(isCurrent ? " aria-current=\"page\"" : "")}>{html}</a>";
        bool IsCurrent(BookPage page) => path == $"{page.Chapter}/{page.FileName}";

        var contents = chapters.Select(chapter =>
            $"<details{(chapters.Length == 1 || chapter.Pages.Any(IsCurrent) ? " open" : "")}>"
            + $"<summary>{chapter.Title}</summary>"
            + string.Concat(chapter.Pages.Select(
                page => Link(page.Address, PageLabels.Title(page) + PageLabels.Mark(page), IsCurrent(page))))
            + "</details>");
        var appendices = Appendix.Of(chapters).Select(one => (one.Address, one.Title))
            .Append((Address: DataCredits.Page, DataCredits.Title))
            .Select(one => Link(one.Address, one.Title, one.Address == path));
        var plots = body.Contains("class=\"rvnb-plot\"")
            ? $"<script defer src=\"{up}assets/plotly.min.js\"></script>"
                + $"<script defer src=\"{up}assets/plots.js\"></script>"
            : "";
        return $"""
            <!DOCTYPE html>
            <html lang="en"><head><meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <title>{Markup.Html(title)} · RvNotebooks</title><link rel="icon" href="data:,">
            <link rel="stylesheet" href="{up}assets/exhibits.css"><link rel="stylesheet" href="{up}assets/book.css">
            <script defer src="{up}assets/book.js"></script>{plots}</head>
            <body><div class="bar"><a class="home" href="{up}index.html">RvNotebooks</a>
            <a href="{up}{SearchPage.Address}">Search</a><a href="#book:contents">Contents</a></div>
            <nav id="book:contents" aria-label="Contents"><a class="home" href="{up}index.html">RvNotebooks</a>
            <form role="search" action="{up}{SearchPage.Address}">
            <input type="search" name="q" placeholder="Search" aria-label="Search the book"></form>
            {string.Concat(contents)}
            <div class="appendices">{string.Concat(appendices)}</div></nav>
            <main>{body}</main></body></html>

            """;
    }
}
