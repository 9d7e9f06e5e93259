using static RvNotebooks.Cli.Tests.StudyFolder;

namespace RvNotebooks.Cli.Tests;

[Collection(Collection)]
public sealed class FrontPageTests : IDisposable
{
    private const string Claims = """
        var mine = new Provenance("mine", "Mine", false);
        study.Claim("a", "A <gain>", [new Evidence(mine, new(0.9, 0.85, 0.95))], 0.92, 1);
        study.Claim("b", "Another", [new Evidence(mine, new(0.9, 0.85, 0.95))], 0.92, 1);
        study.Claim("c", "A loss", [new Evidence(mine, new(1.1, 1.05, 1.15))], 0.92, 1);
        study.Claim("d", "A draw", [new Evidence(Study.Simulation("Draws"), new(0.9, 0.85, 0.95))], 0.92, 1);
        """;

    private readonly StudyFolder study = new();

    [Fact]
    public void A_paper_is_named_with_its_question_and_the_verdicts_of_the_pages_that_have_results()
    {
        study.Add("4-range/1-data", Opening("range") + Claims);
        study.Succeed();

        var page = study.Read("out/index.html");
        var others = Directory.GetFiles(Path.Combine(Repository.Root, "notebooks", "4-range"), "*.ipynb").Length - 1;
        Assert.All(
            ["Lyócsa, Molnár and Výrost (2021)", "Do we need high-frequency data",
                "https://doi.org/10.1016/j.ijforecast.2020.12.001",
                ">2 hold<", ">1 does not hold<", ">1 not testable<", "\"range/1-data.html\">A &lt;gain&gt;<",
                    $"{others} notebooks without results"],
            part => Assert.Contains(part, page));

        study.Add("4-range/1-data", "nonesuch");
        Assert.Equal(1, study.Run().Exit);
        Assert.DoesNotContain("2 hold", study.Read("out/index.html"));
    }

    [Fact]
    public void A_users_chapter_is_introduced_in_its_own_words_and_credited_to_no_paper()
    {
        study.Add("1-range/a", "# Mine\n\nDoes [oil](b.ipynb) move *gold*? See [that](../2-absent/c.ipynb).",
            Opening("range") + Claims);
        study.Add("1-range/b", "# More");
        study.Files.Write("out/references.html", "My own");
        study.Succeed();

        var page = study.Read("out/index.html");
        Assert.All(["<p>Does oil move <em>gold</em>? See that.</p>", "2 notebooks", ">2 hold<"],
            part => Assert.Contains(part, page));
        Assert.All(["Lyócsa", "five papers", "lecturer", "simulated market"],
            part => Assert.DoesNotContain(part, page));
        Assert.Contains("<a href=\"b.html\">oil</a>", study.Read("out/range/a.html"));
        Assert.DoesNotContain("absent/c.html", study.Read("out/range/a.html"));
        Assert.Equal("My own", study.Read("out/references.html"));
    }

    [Fact]
    public void A_downloaded_notebook_says_what_it_needs_and_runs_where_it_says()
    {
        study.Files.Write("notebooks/1-one/mine.csx", "var answer = 42;");
        study.Add("1-one/a", "# A", "#load \"mine.csx\"\n" + Opening("one") + ShowTable("table-1"));
        study.Succeed("--size", "paper");
        var source = Notebook.Read(study.Files["out/one/a.ipynb"]).Cells[1].Source;
        Assert.All(
            ["rvnb new", "in its folder notebooks/1-one/", "also loads mine.csx.",
                "rvnb run \"notebooks/1-one/a.ipynb\" --data simulated --size paper"],
            part => Assert.Contains(part, source));

        var table = study.Read("out/one/table-1.csv");
        File.Copy(study.Files["out/one/a.ipynb"], study.Files["notebooks/1-one/a.ipynb"], overwrite: true);
        study.Succeed("--size", "paper");
        Assert.Equal((source, table),
            (Notebook.Read(study.Files["out/one/a.ipynb"]).Cells[1].Source, study.Read("out/one/table-1.csv")));
    }

    public void Dispose() => study.Dispose();
}
