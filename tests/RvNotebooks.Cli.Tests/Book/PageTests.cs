using static RvNotebooks.Cli.Tests.StudyFolder;

namespace RvNotebooks.Cli.Tests;

/// <summary>What the book adds to a notebook's cells.</summary>
[Collection(Collection)]
public sealed class PageTests : IDisposable
{
    private readonly StudyFolder study = new();

    [Fact]
    public void A_solution_runs_and_is_folded_and_the_chapters_own_scripts_are_shown()
    {
        study.Files.Write("notebooks/1-one/outer.csx", "#load \"inner.csx\"\nvar outer = 2 * inner;");
        study.Files.Write("notebooks/1-one/inner.csx", "var inner = 21; // <b>");
        study.Files.Write("notebooks/elsewhere.csx", "var notPublished = 0;");
        study.Add(
            "1-one/a",
            "#load \"outer.csx\"\n#load \"../elsewhere.csx\"",
            "// Solution\nConsole.Write(outer);",
            "// Solutions vary\n");
        study.Succeed();

        var page = study.Read("out/one/a.html");
        Assert.Matches(
            """<details class="solution"><summary>Solution</summary>.*<pre class="output">42</pre></details>""", page);
        Assert.Equal(2, page.Split("class=\"solution\"").Length);
        Assert.Matches(
            """(?s)class="script"><summary>outer.csx<.*class="script"><summary>inner.csx<.*// &lt;b&gt;""", page);
        Assert.DoesNotContain("notPublished", page);
    }

    [Fact]
    public void The_verdicts_are_those_of_the_chapters_finished_pages()
    {
        const string Claim =
            """study.Claim("x", "A <gain>", [new Evidence(new("mine", "Mine", false), new(0.9, 0.85, 0.95))], 0.92, 1);""";
        study.Add("1-one/a", "## The verdicts");
        study.Add("1-one/b", Opening("one") + Claim);
        study.Add("2-two/c", Opening("two") + Claim.Replace("gain", "other"));
        study.Succeed();

        var page = study.Read("out/one/a.html");
        Assert.Matches(
            """<a href="../one/b.html">A &lt;gain&gt;</a></td><td><i>0.92</i></td><td>0.9\d* \(0.85.*>holds</td><td>another market<""",
            page);
        Assert.DoesNotContain("&lt;other", page);

        Assert.Equal(1, study.Run(study.Add("1-one/b", "nonesuch")).Exit);
        Assert.DoesNotContain("gain", study.Read("out/one/a.html"));
        Assert.Contains("These pages have no results", study.Read("out/one/a.html"));
    }

    [Fact]
    public void A_note_names_the_datas_owner_and_the_whole_credit_stands_apart()
    {
        const string Title = "Five-minute bars of 34 US stocks, SPY and QQQ";
        const string Credit = "Interactive Brokers, by way of github.com/jeffreymalkus/alert_overlay";
        study.Add("1-one/a", Opening("one") + $"""
            var data = new Provenance("us-5min", "{Title}, 2024 to 2025 ({Credit}); results for SPY", false);
            study.Reduced("one year");
            study.Show(new Table("table-1", "A long table", "n").Rows(Enumerable.Range(0, 9000), i => [i]), data);
            """);
        study.Succeed("--figures", study.Files["figures"]);
        study.Succeed("--figures", study.Files["figures"]);

        const string Note =
            "Data: us-5min (Interactive Brokers), 2024 to 2025; results for SPY. Reduced design: one year.";
        Assert.StartsWith("**Table 1.** A long table.\n", study.Read("out/one/table-1.md"));
        Assert.Contains(@"\caption{A long table.}", study.Read("out/one/table-1.tex"));
        Assert.All(
            ["table-1.md", "table-1.tex", "a.html"], file => Assert.Contains(Note, study.Read($"out/one/{file}")));
        Assert.Contains("href=\"../data.html#us-5min\"", study.Read("out/one/a.html"));
        foreach (var credits in new[] { study.Read("out/data.html"), study.Read("figures/one/data_credits.md") })
        {
            Assert.All(["jeffreymalkus", "do not redistribute", Title], part => Assert.Contains(part, credits));
            Assert.DoesNotContain("us-1min", credits);
        }
    }

    public void Dispose() => study.Dispose();
}
