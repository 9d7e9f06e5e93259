using System.Collections.Concurrent;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using PuppeteerSharp;
using RvNotebooks.Workbook;
using Browser = RvNotebooks.Workbook.Browser;

namespace RvNotebooks.Cli.Tests;

/// <summary>The examples of <c>docs/notebooks.md</c>, run once as a notebook.</summary>
public sealed class ManualBook : IDisposable
{
    public ManualBook()
    {
        Study.Add("1-example/manual",
        [
            "# The manual\n$$\\frac{a}{b}$$ [Onward](../2-other/next.ipynb)",
            .. ManualTests.Blocks("notebooks.md", "csharp"),
            """
            study.Show(new Table("wide", "Wide", Enumerable.Range(0, 40)).Row(new double[40]), data);
            foreach (var name in new[] { "twin-a", "twin-b" })
                study.Show(new Figure(name, "Twin", "x", "y").Bars(models, [1, 2, 3], "a").Bars(models, [3, 2, 1], "b").HeatMap(models, [1], [[1, 2, 3]], "z"), data);
            record Dataset(double[] Values) : Provenance("mine", "My own data", false);
            new Dataset(new double[999])
            """,
        ]);
        Study.Add("2-other/next", "# Next");
        Study.Succeed();
    }

    internal StudyFolder Study { get; } = new();

    public void Dispose() => Study.Dispose();
}

[Collection(StudyFolder.Collection)]
public class BookTests(ManualBook book) : IClassFixture<ManualBook>
{
    [Fact]
    public void Datasets_and_frames_display_briefly_and_notebooks_link_to_pages()
    {
        var page = book.Study.Read("out/example/manual.html");
        Assert.Contains("<div class=\"output\">Data: My own data.</div>", page);
        Assert.DoesNotContain("dni-", page);
        Assert.Contains("<a href=\"../other/next.html\">Onward</a>", page);
    }

    [BrowserFact]
    public void Equal_figures_give_equal_svg_files_that_keep_their_labels()
    {
        Assert.Equal(book.Study.Read("out/example/twin-a.svg"), book.Study.Read("out/example/twin-b.svg"));
        var labels = XElement.Parse(book.Study.Read("out/example/figure-1.svg")).Descendants().Where(e => e.Name.LocalName == "text").Select(e => e.Value).ToHashSet();
        Assert.Superset(new HashSet<string> { "Date", "Level", "first", "split", "Simulated data" }, labels);
    }

    [BrowserFact]
    public async Task Pages_draw_fit_and_fold_without_the_network()
    {
        await using var browser = await Browser.Launch(Browser.Find()!);
        var page = await browser.NewPageAsync();
        ConcurrentBag<string> requests = [], problems = [];
        page.Request += (_, e) => requests.Add(e.Request.Url);
        page.RequestFailed += (_, e) => problems.Add(e.Request.Url);
        page.PageError += (_, e) => problems.Add(e.Message);
        await page.SetViewportAsync(new ViewPortOptions { Width = 1000, Height = 800 });

        foreach (var (path, plots) in new[] { ("index.html", 0), ("example/figure-1.html", 1), ("example/manual.html", 7) })
        {
            await page.GoToAsync(new Uri(book.Study.Files[$"out/{path}"]).AbsoluteUri, timeout: 120_000);
            await page.WaitForExpressionAsync($"document.querySelectorAll('.rvnb-plot[data-state=drawn]').length === {plots}");
            Assert.True(await page.EvaluateExpressionAsync<bool>("[...document.querySelectorAll('.rvnb-plot')].every(plot => plot.querySelector('.trace path, .hm image'))"));
            Assert.True(await page.EvaluateExpressionAsync<bool>("document.documentElement.scrollWidth <= innerWidth"), $"{path} overflows.");
        }

        Assert.True(await page.EvaluateExpressionAsync<bool>(
            "(([a, b]) => a.bottom <= b.top)([...document.querySelector('mfrac').children].map(part => part.getBoundingClientRect()))"));
        await page.ClickAsync("#fold");
        Assert.Equal(0, await page.EvaluateExpressionAsync<int>("document.querySelectorAll('details.code[open]').length"));
        Assert.Contains(requests, address => address.EndsWith("plotly.min.js", StringComparison.Ordinal));
        Assert.All(requests, address => Assert.Matches("^(file|data|blob):", address));
        Assert.Empty(problems);
    }

    [AttributeUsage(AttributeTargets.Method)]
    private sealed class BrowserFactAttribute : FactAttribute
    {
        public BrowserFactAttribute() => Skip = Browser.Find() is null ? $"No Chrome, Chromium or Edge was found; set {Browser.Variable}." : null;
    }
}
