using System.Text.RegularExpressions;
using Markdig;
using Markdig.Extensions.AutoIdentifiers;
using Markdig.Syntax;
using Markdig.Syntax.Inlines;

namespace RvNotebooks.Workbook;

/// <summary>Markdown as HTML, with equations as MathML. Raw HTML stays text.</summary>
internal static partial class Prose
{
    private const char Opening = '\uFFF9', Closing = '\uFFFB';

    private static readonly MarkdownPipeline Pipeline =
        new MarkdownPipelineBuilder().UsePipeTables().UseAutoIdentifiers(AutoIdentifierOptions.GitHub).DisableHtml().Build();

    public static string ToHtml(string markdown, Action<string> warn, Func<string, string>? rewriteLink = null)
    {
        // As in Jupyter, equations are lifted out first, so that Markdown does not read their _, * and |.
        List<string> equations = [];
        var lifted = CodeOrEquation().Replace(markdown.Replace(Opening, ' '), match =>
        {
            if (!match.Groups["display"].Success && !match.Groups["inline"].Success)
            {
                return match.Value;
            }

            equations.Add(MathML.Of(match.Groups["display"].Value + match.Groups["inline"].Value, match.Groups["display"].Success, warn));
            return $"{Opening}{equations.Count - 1}{Closing}";
        });

        var document = Markdown.Parse(lifted, Pipeline);
        foreach (var link in document.Descendants<LinkInline>().Where(link => link.Url is not null))
        {
            link.Url = rewriteLink?.Invoke(link.Url!) ?? link.Url;
        }

        return Placeholder().Replace(document.ToHtml(Pipeline), match => equations[int.Parse(match.Groups[1].Value, System.Globalization.CultureInfo.InvariantCulture)]);
    }

    /// <summary>A heading's text, for use inside a link.</summary>
    public static string ToInlineHtml(string markdown) => HeadingOrLinkTag().Replace(ToHtml("# " + markdown, _ => { }), "").Trim();

    [GeneratedRegex("""
        (`+).+?\1 | \$\$(?<display>.+?)\$\$ | (?<display>\\begin\{(?<name>equation|align|gather)\*?\}.+?\\end\{\k<name>\*?\}) | \\.
        | \$(?<inline>(?!\s)(?:\\.|(?!\n\n)[^$\\`])+?)(?<!\s)\$(?!\d)
        """, RegexOptions.Singleline | RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex CodeOrEquation();

    [GeneratedRegex("\uFFF9([0-9]+)\uFFFB")]
    private static partial Regex Placeholder();

    [GeneratedRegex(@"</?(h1|a)\b[^>]*>")]
    private static partial Regex HeadingOrLinkTag();
}
