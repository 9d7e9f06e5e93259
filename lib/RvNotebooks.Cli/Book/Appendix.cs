using RvNotebooks.Workbook;

namespace RvNotebooks.Cli;

/// <summary>A page that comes with rvnb and not from a notebook.</summary>
internal sealed class Appendix(string name, string title, Func<string> make)
{
    /// <summary>It is the book's already, so no file of the user's in the book's own folder gets in the way.</summary>
    public const string Folder = "assets";

    private readonly Lazy<string> html = new(make);

    public static Appendix Glossary { get; } = FromManual("glossary", "Glossary");

    public static Appendix Literature { get; } = FromManual("references", "References");

    public static Appendix Api { get; } = new("api", ApiReference.Title, ApiReference.Html);

    public static Appendix Teaching { get; } = FromManual("teaching", "For a lecturer");

    public static Appendix[] All { get; } = [Glossary, Literature, Api, Teaching];

    public string Name => name;

    public string Title => title;

    public string Address => $"{Folder}/{name}.html";

    public string Html => html.Value;

    /// <summary>
    /// Those that a book lists. The course is about the workbook's chapters, so it needs one of them.
    /// </summary>
    public static IEnumerable<Appendix> Of(Chapter[] chapters) =>
        All.Where(appendix => appendix != Teaching || chapters.Any(chapter => chapter.Topic is not null));

    public static string Markdown(string name) =>
        Assets.Read(typeof(Appendix).Assembly, $"docs/{name}.md").ReplaceLineEndings("\n");

    /// <summary>Only the manual's pages link to others.</summary>
    public string HtmlIn(BookFolder book) => this == Api ? Html : BookLinks.WithoutDead(Html, Folder, book);

    private static Appendix FromManual(string name, string title) => new(name, title, () => Prose.ToHtml(
        Markdown(name),
        warn: problem => throw new InvalidOperationException($"docs/{name}.md: {problem}"),
        address => address.Contains(':') ? address
            : BookLinks.ToPage(address.Replace("../notebooks/", "../")).Replace(".md", ".html")));
}
