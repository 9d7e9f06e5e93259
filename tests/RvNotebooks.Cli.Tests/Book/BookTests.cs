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
        Study.Add("2-other/next", "# Next\n</script><b>zebra");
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

        foreach (var (path, plots)
            in new[] { ("index.html", 0), ("example/figure-1.html", 1), ("example/manual.html", 8) })
        {
            await page.GoToAsync(new Uri(book.Study.Files[$"out/{path}"]).AbsoluteUri, timeout: 120_000);
            await page.WaitForExpressionAsync($"document.querySelectorAll('.rvnb-plot[data-state=drawn]').length === {plots}");
            Assert.True(await page.EvaluateExpressionAsync<bool>("[...document.querySelectorAll('.rvnb-plot')].every(plot => plot.querySelector('.trace path, .hm image'))"));
            Assert.True(await page.EvaluateExpressionAsync<bool>("document.documentElement.scrollWidth <= innerWidth"), $"{path} overflows.");
        }

        Assert.True(await page.EvaluateExpressionAsync<bool>(
            "(([a, b]) => a.bottom <= b.top)([...document.querySelector('mfrac').children].map(part => part.getBoundingClientRect()))"));
        const string CodeIsVisible =
            "[...document.querySelectorAll('details.code')].some(cell => cell.checkVisibility())";
        Assert.True(await page.EvaluateExpressionAsync<bool>(CodeIsVisible));
        await page.ClickAsync("#fold");
        Assert.False(await page.EvaluateExpressionAsync<bool>(CodeIsVisible));
        Assert.Contains(requests, address => address.EndsWith("plotly.min.js", StringComparison.Ordinal));
        Assert.All(requests, address => Assert.Matches("^(file|data|blob):", address));
        Assert.Empty(problems);
    }

    [BrowserFact]
    public async Task Search_works_from_a_file_and_leads_to_what_it_found()
    {
        await using var browser = await Browser.Launch(Browser.Find()!);
        var page = await browser.NewPageAsync();
        async Task<string[]> Search(string query)
        {
            await page.GoToAsync(new Uri(book.Study.Files["out/index.html"]).AbsoluteUri, timeout: 120_000);
            await page.TypeAsync("nav input", query);
            await Task.WhenAll(page.WaitForNavigationAsync(), page.Keyboard.PressAsync("Enter"));
            return await page.EvaluateExpressionAsync<string[]>(
                "[...document.querySelectorAll('#results a')].map(a => a.getAttribute('href'))");
        }

        Assert.Equal("../example/manual.html#figure-1", (await Search("two WALKS"))[0]);
        Assert.Equal("../assets/glossary.html#qlike", (await Search("qlike"))[0]);
        Assert.Equal("../assets/api.html#RvNotebooks.Backtest.Ahead", (await Search("Backtest.Ahead"))[0]);
        Assert.Contains("../assets/references.html#the-five-papers", await Search("lyocsa"));
        Assert.Empty(await Search("walks nonesuch"));

        // The notebook's words would be an element if they were read as HTML.
        Assert.Equal(["../other/next.html#next"], await Search("zebra"));
        Assert.Contains("</script><b>zebra", await page.EvaluateExpressionAsync<string>("results.textContent"));
    }

    [BrowserFact]
    public async Task Nothing_is_wider_than_a_phone_or_than_the_printed_page()
    {
        await using var browser = await Browser.Launch(Browser.Find()!);
        var page = await browser.NewPageAsync();
        await page.SetViewportAsync(new ViewPortOptions { Width = 380, Height = 700 });
        foreach (var path in Appendix.All.Select(appendix => appendix.Address)
            .Concat(["index.html", "example/manual.html"]))
        {
            await page.GoToAsync(new Uri(book.Study.Files[$"out/{path}"]).AbsoluteUri, timeout: 120_000);
            Assert.True(
                await page.EvaluateExpressionAsync<bool>("document.documentElement.scrollWidth <= innerWidth"),
                $"{path} overflows.");
        }

        const string TablesFit =
            "[...document.querySelectorAll('.rvnb-table .scroll')]"
                + ".every(box => box.scrollWidth <= box.clientWidth + 1)";
        Assert.False(await page.EvaluateExpressionAsync<bool>(TablesFit));
        await page.EvaluateExpressionAsync("dispatchEvent(new Event('beforeprint'))");
        await page.EmulateMediaTypeAsync(PuppeteerSharp.Media.MediaType.Print);
        Assert.True(await page.EvaluateExpressionAsync<bool>(TablesFit));
        Assert.False(await page.EvaluateExpressionAsync<bool>(
            "[...document.querySelectorAll('nav, .bar, button')].some(e => e.checkVisibility())"));
    }

    [AttributeUsage(AttributeTargets.Method)]
    private sealed class BrowserFactAttribute : FactAttribute
    {
        public BrowserFactAttribute() => Skip = Browser.Find() is null ? $"No Chrome, Chromium or Edge was found; set {Browser.Variable}." : null;
    }
}
