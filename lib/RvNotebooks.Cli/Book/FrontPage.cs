using System.Text.RegularExpressions;
using RvNotebooks.Workbook;

namespace RvNotebooks.Cli;

/// <summary>The book's first page: what it is, and each chapter's question, verdicts and notebooks.</summary>
internal static partial class FrontPage
{
    private const string WorkbookOpening = """
        <h1>Forecasting realized volatility</h1>
        <p class="lede">RvNotebooks is a workbook on measuring and forecasting how much prices move. It reproduces
        five papers section by section, sets each published number beside its own, and gives a verdict on each of
        their main claims.</p>
        <p>Each page is a C# notebook as it ran: the question, the equation, the code and the result. A note under
        each exhibit names its data, and a paper's own numbers are marked as quoted. <code>rvnb run --data
        FOLDER</code> makes the same book from your own prices.</p>
        """;

    public static string Html(Chapter[] chapters, string outputFolder)
    {
        var judged = Array.ConvertAll(chapters,
            chapter => (Chapter: chapter, Verdicts: new VerdictTable(outputFolder, chapter.Pages)));
        var pages = chapters.SelectMany(chapter => chapter.Pages).ToArray();
        var opening = chapters.Any(chapter => chapter.Topic is not null)
            ? WorkbookOpening : OwnOpening(chapters, pages);

        // A user's notebook may read files of its own, whatever data the run was given.
        var isAnySimulated = chapters.Any(chapter => chapter.Pages.Any(page =>
            page.Data == "simulated" && (chapter.Topic is not null || page.Exhibits.Any(one => one.IsSimulated))));
        var simulated = !isAnySimulated ? "" : """
            <p class="notice">Pages marked <strong>simulated</strong> use a simulated market. They show how the methods
            work, and cannot test a claim about real markets.
            <code>rvnb run --data public</code> uses public prices.</p>
            """;
        var papers = judged.Where(one => one.Chapter.Topic?.Doi is not null)
            .Select(one => PaperRow(one.Chapter, one.Verdicts)).ToArray();
        var overview = papers.Length == 0 ? "" : $"""
            <table class="papers">
            <thead><tr><th>Paper</th><th>Its question</th><th>Its claims, on this book's data</th></tr></thead>
            <tbody>{string.Concat(papers)}</tbody></table>
            <p class="used">A verdict compares our estimate and its 90% interval with the published effect:
            see <a href="{Appendix.Glossary.Address}#verdict">the rule</a>. Our data are seldom the paper's own,
            and each claim says how close they are.</p>
            """;
        return opening + simulated + overview + string.Concat(judged.Select(one => Section(one.Chapter, one.Verdicts)));
    }

    private static string OwnOpening(Chapter[] chapters, BookPage[] pages) => $"""
        <h1>{(chapters is [var only] ? only.Title : "A study")}</h1>
        <p class="lede">{PageLabels.Counted(pages.Length, "notebook")}, run with RvNotebooks. Each page shows
        the text, the code and the results as they ran, and a note under each exhibit names its data.</p>
        """;

    private static string PaperRow(Chapter chapter, VerdictTable verdicts) => $"""

        <tr><td><a href="#chapter:{chapter.Name}">{chapter.Title}</a>
        <small>{References.Authors(chapter.Topic!.Doi!)}</small></td>
        <td>{Markup.Html(chapter.Topic.Question)}</td>
        <td>{verdicts.Bar()}{verdicts.Tally()}<small>{Basis(chapter)}</small></td></tr>
        """;

    /// <summary>The data and size of a chapter's pages, and how many have no results.</summary>
    private static string Basis(Chapter chapter)
    {
        var settings = chapter.Pages.Where(page => page.Skipped is null).Select(PageLabels.Settings).Distinct();
        var absent = chapter.NotRun + chapter.Pages.Count(page => page.Skipped is not null);
        return string.Join("; ", absent == 0
            ? settings : settings.Append($"{PageLabels.Counted(absent, "notebook")} without results"));
    }

    private static string Section(Chapter chapter, VerdictTable verdicts)
    {
        var about = chapter.Topic is { } topic
            ? $"<p>{Markup.Html(topic.Question)}</p>"
                + (topic.Doi is null ? "" : $"<blockquote>{References.Entry(topic.Doi)}</blockquote>")
            : FirstParagraph(chapter.Pages[0]);
        var claims = verdicts.Count == 0 ? ""
            : $"<details class=\"claims\"><summary>{PageLabels.Counted(verdicts.Count, "claim")}: "
                + $"{verdicts.Tally()}</summary>{verdicts.Html("")}</details>";
        var command = chapter.Topic is null ? "" : $"<code>rvnb run {chapter.Name}</code> · ";
        var isMixed = chapter.Pages.DistinctBy(PageLabels.Settings).Count() > 1;
        return $"""

            <section class="chapter"><h2 id="chapter:{chapter.Name}">{chapter.Title}
            <small>{command}{Basis(chapter)}</small></h2>{about}{claims}
            <ul class="entries">{string.Concat(chapter.Pages.Select(page => Entry(page, isMixed)))}</ul></section>
            """;
    }

    private static string Entry(BookPage page, bool showsSettings)
    {
        var exhibits = page.Exhibits.Select(exhibit =>
            $"<li><a href=\"{page.Address}#{exhibit.Name}\">{Markup.Html(exhibit.Title)}</a> "
            + Markup.Html(exhibit.Caption)
            + $"{(exhibit.IsSimulated && page.Data != "simulated" ? " (<strong>simulated</strong>)" : "")}</li>");
        var list = page.Exhibits.Count == 0 ? ""
            : $" <details><summary>{PageLabels.Counted(page.Exhibits.Count, "exhibit")}</summary>"
                + $"<ul>{string.Concat(exhibits)}</ul></details>";
        var settings = showsSettings ? $" <small>{PageLabels.Settings(page)}</small>" : "";
        return $"\n<li><a href=\"{page.Address}\">{PageLabels.Title(page)}</a>{settings}{list}"
            + $"{PageLabels.Notices(page)}</li>";
    }

    /// <summary>
    /// The paragraph under a page's title, less the links and pictures, whose addresses hold only there.
    /// </summary>
    private static string FirstParagraph(BookPage page) =>
        LinkOrPicture().Replace(UnderTitle().Match(page.Body).Groups[1].Value, "");

    [GeneratedRegex(@"</h1>\s*(?:<blockquote>.*?</blockquote>\s*)?(<p>.*?</p>)", RegexOptions.Singleline)]
    private static partial Regex UnderTitle();

    [GeneratedRegex(@"</?(a|img)\b[^>]*>")]
    private static partial Regex LinkOrPicture();
}
