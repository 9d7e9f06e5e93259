using System.Text.RegularExpressions;

namespace RvNotebooks.Cli.Tests;

public class AppendixTests
{
    [Theory]
    [InlineData("glossary")]
    [InlineData("teaching")]
    public void Every_link_of_a_manual_page_leads_to_a_file(string name)
    {
        var links = Captured(Appendix.Markdown(name), @"\]\(([^)#]+)");
        Assert.NotEmpty(links);
        Assert.All(links, link => Assert.True(File.Exists(Path.Combine(Repository.Root, "docs", link)), link));
    }

    [Fact]
    public void Every_chapter_of_the_workbook_has_a_question_and_each_paper_a_reference()
    {
        var folders = Directory.GetDirectories(Path.Combine(Repository.Root, "notebooks"), "?-*")
            .Select(folder => Path.GetFileName(folder));
        var pages = folders.Select(folder => new BookPage(1, Notebook.ChapterOf(folder), folder, "a", "A", "simulated",
            "quick", null, "", []));
        var topics = Chapter.Of(pages).Select(chapter => chapter.Topic).ToArray();
        Assert.All(topics, Assert.NotNull);

        string[] authors = [.. topics.Select(topic => topic!.Doi).OfType<string>().Select(References.Authors)];
        Assert.Equal(5, authors.Distinct().Count());
        Assert.Contains("Caporin, Di Fonzo and Girolimetto (2024)", authors);
        Assert.Contains("Dumitru, Hizmeri and Izzeldin (2025)", authors);
    }

    [Fact]
    public void The_library_reference_has_every_recorded_type_method_and_property()
    {
        var files = Directory.GetDirectories(Path.Combine(Repository.Root, "lib"))
            .SelectMany(project => Directory.GetFiles(project, "PublicAPI.*.txt"));
        var recorded = Captured(string.Concat(files.Select(File.ReadAllText)),
            @"(?m)^(?:static |const |abstract )?(RvNotebooks[\w.]+?)(?:\.get ->|[(<]| = |$)");

        // The compiler writes the first three for a record, the fourth only implements an interface, and a constructor
        // is listed as "new".
        var written = recorded.Where(name => !Regex.IsMatch(name,
            @"\.(Equals|Deconstruct|EqualityContract|GetEnumerator)$|\.(\w+)\.\2$|\.$")).ToArray();
        Assert.True(written.Length > 800);
        Assert.Empty(written.Except(Captured(Appendix.Api.Html, "<h[34] id=\"([^\"]+)\"")));
    }

    [Fact]
    public void The_library_reference_gives_signatures_inherited_comments_and_links_that_lead_somewhere()
    {
        var html = Appendix.Api.Html;
        var ahead = Regex.Match(html, "<h4 id=\"RvNotebooks.Backtest.Ahead\">.*?<h", RegexOptions.Singleline).Value;
        Assert.All(
            ["static ForecastTable Ahead(Panel panel, IEnumerable&lt;Model&gt; models, BacktestOptions? options = null",
                "The actual values are NaN", "<code>cancellation</code> Stops"],
            part => Assert.Contains(part, ahead));

        var anchors = Captured(html, " id=\"([^\"]+)\"");
        Assert.Equal(anchors.Length, anchors.Distinct().Count());
        Assert.Empty(Captured(html, "href=\"#([^\"]+)\"").Except(anchors));
    }

    private static string[] Captured(string text, string pattern) =>
        [.. Regex.Matches(text, pattern).Select(match => match.Groups[1].Value)];
}
