using RvNotebooks.Data;
using RvNotebooks.Workbook;

namespace RvNotebooks.Cli;

/// <summary>The whole credit and the terms of the public datasets, which the notes under exhibits only name.</summary>
internal static class DataCredits
{
    public const string Page = "data.html", Title = "Data and credits";

    /// <summary>No exhibit's name has an underscore.</summary>
    public const string FileBesideExhibits = "data_credits.md";

    public static string[] NamedIn(IEnumerable<CellOutput> outputs) =>
    [
        .. from entry in Catalog.Entries
           where outputs.Any(
               output => output.Html?.Contains(Markup.Html(entry.Label), StringComparison.Ordinal) == true)
           select entry.Id,
    ];

    public static string Html(BookPage[] pages)
    {
        string Section(CatalogEntry entry)
        {
            var users = pages.Where(page => page.Datasets.Contains(entry.Id))
                .Select(page => $"<a href=\"{page.Address}\">{Prose.ToInlineHtml(page.Title)}</a>");
            return $"""

                <h2 id="{entry.Id}">{entry.Id}</h2><p>{Markup.Html(Caption.Sentence(entry.Title))}</p>
                <p><strong>Credit:</strong> {Markup.Html(Caption.Sentence(entry.Credit))}<br>
                <strong>Terms:</strong> {Markup.Html(entry.Terms)}</p>
                <p class="used">Used in: {string.Join(" · ", users)}</p>
                """;
        }

        var used = UsedBy(pages);
        var opening = used.Count > 0 ? "These are the public datasets that the notes under the exhibits name."
            : "No exhibit of this book names a public dataset.";
        return $"<h1>{Title}</h1><p class=\"lede\">{opening} "
            + "Simulated data and your own are described in those notes.</p>"
            + string.Concat(used.Select(Section));
    }

    /// <summary>Null if the pages use no public data.</summary>
    public static string? Markdown(IEnumerable<BookPage> pages)
    {
        static string Sentence(string text) => Markup.Markdown(Caption.Sentence(text));
        var sections = UsedBy(pages).ConvertAll(entry =>
            $"\n## {entry.Id}\n\n{Sentence(entry.Title)}\n\n"
            + $"Credit: {Sentence(entry.Credit)}\n\nTerms: {Sentence(entry.Terms)}\n");
        return sections.Count == 0
            ? null
            : $"# {Title}\n\nWritten by rvnb for the exhibits in this folder.\n{string.Concat(sections)}";
    }

    private static List<CatalogEntry> UsedBy(IEnumerable<BookPage> pages) =>
        [.. Catalog.Entries.Where(entry => pages.Any(page => page.Datasets.Contains(entry.Id)))];
}
