using System.Text.RegularExpressions;

namespace RvNotebooks.Cli;

/// <summary>The links of Markdown cells and of the manual's pages, as the book needs them.</summary>
internal static partial class BookLinks
{
    /// <summary>A link to another notebook leads to its page.</summary>
    public static string ToPage(string address) => address.Split('#')[0].Split('/') switch
    {
        [var file] when file.EndsWith(".ipynb", StringComparison.Ordinal) => address.Replace(".ipynb", ".html"),
        ["..", var folder, var file] when file.EndsWith(".ipynb", StringComparison.Ordinal) =>
            address.Replace($"../{folder}/", $"../{Notebook.ChapterOf(folder)}/").Replace(".ipynb", ".html"),
        _ => address,
    };

    /// <summary>
    /// Turns a link into plain text if it leads to a page that this book lacks, as when only a part was run.
    /// </summary>
    /// <param name="html">A page's body.</param>
    /// <param name="subfolder">Where in the book that page is.</param>
    /// <param name="book">The book.</param>
    public static string WithoutDead(string html, string subfolder, BookFolder book) => PageLink().Replace(html, link =>
    {
        var (chapter, file) =
            (link.Groups["chapter"].Success ? link.Groups["chapter"].Value : subfolder, link.Groups["file"].Value);
        file = Uri.UnescapeDataString(System.Net.WebUtility.HtmlDecode(file));
        var isThere = book.Pages.Any(page => page.Chapter == chapter && page.FileName == file)
            || Appendix.All.Any(appendix => appendix.Address == $"{chapter}/{file}")
            || File.Exists(Path.Combine(book.Root, chapter, file));
        return isThere
            ? link.Value : $"<span class=\"absent\" title=\"Not in this book\">{link.Groups["text"].Value}</span>";
    });

    [GeneratedRegex(
        """<a href="(?:\.\./(?<chapter>[a-z0-9-]+)/)?(?<file>[^"/#:?]+\.html)(?:#[^"]*)?">(?<text>.*?)</a>""",
        RegexOptions.Singleline)]
    private static partial Regex PageLink();
}
