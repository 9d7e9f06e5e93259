using System.Collections.Concurrent;
using RvNotebooks.Workbook;

namespace RvNotebooks.Cli;

/// <summary>What the book says about a page wherever it names it, as HTML.</summary>
internal static class PageLabels
{
    // Every page's navigation names every other.
    private static readonly ConcurrentDictionary<string, string> Titles = new();

    public static string Title(BookPage page) => Titles.GetOrAdd(page.Title, Prose.ToInlineHtml);

    public static string Mark(BookPage page) =>
        page.Skipped is null ? "" : $" <small>({(page.IsUnfinished ? "not finished" : "skipped")})</small>";

    public static string Notices(BookPage page) =>
        (page.Skipped is null ? "" : Notice(page.IsUnfinished ? "Not finished" : "Skipped", page.Skipped))
        + (page.Outdated.Count == 0
            ? "" : Notice("From an earlier run", $"Another program held {string.Join(", ", page.Outdated)} open."));

    public static string Settings(BookPage page) => page.IsUnfinished ? "no results" :
        (page.Data == "simulated" ? "<strong>simulated</strong> data" : $"data: {Markup.Html(page.Data)}")
        + $", {Markup.Html(page.Size)} size";

    public static string Counted(int count, string noun) => $"{count} {noun}{(count == 1 ? "" : "s")}";

    private static string Notice(string title, string text) =>
        $"<p class=\"notice\"><strong>{title}.</strong> {Markup.Html(text)}</p>";
}
