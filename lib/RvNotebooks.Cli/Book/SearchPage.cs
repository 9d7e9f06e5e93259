using System.Net;
using System.Runtime.CompilerServices;
using System.Text.Json;
using System.Text.RegularExpressions;
using RvNotebooks.Workbook;

namespace RvNotebooks.Cli;

/// <summary>
/// The search page. It holds its own index and script, since a page opened from a file may not fetch another.
/// </summary>
internal static partial class SearchPage
{
    public const string Address = $"{Appendix.Folder}/search.html";

    // The page is written again after every notebook, so each body is taken apart only once.
    private static readonly ConditionalWeakTable<string, string> Indexed = [];

    public static string Html(Chapter[] chapters)
    {
        List<string> pages = [];
        void Add(string kind, string address, string place, string html) =>
            pages.Add($"[\"{kind}\",{Json($"../{address}")},{Json(place)},"
                + $"{Indexed.GetValue(html, body => Json(Passages(body)))}]");

        foreach (var chapter in chapters)
        {
            Array.ForEach(chapter.Pages,
                page => Add("notebook", page.Address, $"{chapter.Title} › {Text(PageLabels.Title(page))}", page.Body));
        }

        foreach (var appendix in Appendix.Of(chapters))
        {
            Add(appendix.Name, appendix.Address, appendix.Title, appendix.Html);
        }

        return $"""
            <h1>Search</h1>
            <input id="query" type="search" aria-label="Search the book"
            placeholder="A term, a model, an author or a member's name" autofocus>
            <p id="found" class="used" role="status"><noscript>Searching needs JavaScript.</noscript></p>
            <ol id="results"></ol>
            <script id="index" type="application/json">[{string.Join(",\n", pages)}]</script>
            <script>{Assets.Read(typeof(SearchPage).Assembly, "search.js")}</script>
            """;
    }

    /// <summary>The default encoder escapes every character that could end a script element.</summary>
    private static string Json<T>(T value) => JsonSerializer.Serialize(value);

    /// <summary>Each section, exhibit and member of the API as its anchor, heading, words and code.</summary>
    private static List<string[]> Passages(string html)
    {
        List<string[]> passages = [];
        html = Unsearched().Replace(html, " ");
        foreach (Match exhibit in ExhibitElement().Matches(html))
        {
            var caption = CaptionElement().Match(exhibit.Value).Groups[1].Value;
            passages.Add([exhibit.Groups[1].Value, Text(SourceNote().Replace(caption, "")),
                Text(CaptionElement().Replace(exhibit.Value, "")), ""]);
        }

        foreach (var section in BeforeHeading().Split(ExhibitElement().Replace(html, " ")))
        {
            var heading = Heading().Match(section);
            var rest = section[heading.Length..];
            var code = string.Join(' ', CodeElement().Matches(rest).Select(cell => cell.Groups[1].Value));
            passages.Add([Text(heading.Groups["id"].Value), Text(heading.Groups["text"].Value),
                Text(CodeElement().Replace(rest, " ")), Text(code)]);
        }

        return passages.FindAll(passage => passage.Any(part => part.Length > 0));
    }

    private static string Text(string html) =>
        Spaces().Replace(WebUtility.HtmlDecode(AnyTag().Replace(BlockEnd().Replace(html, " "), "")), " ").Trim();

    [GeneratedRegex(
        """<(script|style|summary|annotation)\b.*?</\1>|<td class="number">.*?</td>|<p class="(files|types)">.*?</p>""",
        RegexOptions.Singleline)]
    private static partial Regex Unsearched();

    [GeneratedRegex("""<figure class="rvnb-[a-z ]+" id="([^"]+)">.*?</figure>""", RegexOptions.Singleline)]
    private static partial Regex ExhibitElement();

    [GeneratedRegex("<figcaption>(.*?)</figcaption>", RegexOptions.Singleline)]
    private static partial Regex CaptionElement();

    [GeneratedRegex("""<span class="source.*""", RegexOptions.Singleline)]
    private static partial Regex SourceNote();

    [GeneratedRegex("(?=<h[1-4] id=)")]
    private static partial Regex BeforeHeading();

    [GeneratedRegex("""\A<h[1-4] id="(?<id>[^"]*)">(?<text>.*?)</h[1-4]>""", RegexOptions.Singleline)]
    private static partial Regex Heading();

    [GeneratedRegex("<pre><code>(.*?)</code></pre>", RegexOptions.Singleline)]
    private static partial Regex CodeElement();

    [GeneratedRegex("</(p|li|td|th|div|pre|dt|dd|h[1-6])>|<br>")]
    private static partial Regex BlockEnd();

    [GeneratedRegex("<[^>]*>")]
    private static partial Regex AnyTag();

    [GeneratedRegex(@"\s+")]
    private static partial Regex Spaces();
}
