using static RvNotebooks.Cli.Tests.StudyFolder;

namespace RvNotebooks.Cli.Tests;

/// <summary>A run replaces only what the book owns, and leaves nothing old that could pass as its own.</summary>
[Collection(Collection)]
public sealed class OutputFolderTests : IDisposable
{
    private const string Mine = "My own work, with its data\n1,2\n";
    private readonly StudyFolder study = new();

    [Theory]
    [InlineData("out/index.html")]
    [InlineData("out/manifest.json")]
    [InlineData("out/assets/book.css")]
    [InlineData("out/assets/glossary.html")]
    [InlineData("out/assets/search.html")]
    [InlineData("out/assets/plotly.min.js")]
    [InlineData("out/two/b.ipynb")]
    [InlineData("out/two/b.html")]
    [InlineData("out/two/losses.csv")]
    [InlineData("out/two/table-7.tex")]
    [InlineData("figures/two/losses.md")]
    [InlineData("figures/two/table-7.csv")]
    public void A_file_of_the_users_is_refused_by_name_before_any_work(string file)
    {
        study.Add("1-one/a", """System.IO.File.WriteAllText("ran", "");""");
        study.Add(
            "2-two/b",
            Opening("two") + ShowTable("losses") + ShowTable("table-{3 + 4}").Replace("(\"table", "($\"table"));
        var path = study.Files.Write(file, Mine);

        AssertRefused(study.Run("--figures", study.Files["figures"]), Path.GetFullPath(path));
        Assert.Equal(Mine, File.ReadAllText(path));
        Assert.False(File.Exists(study.Files["notebooks/1-one/ran"]));
    }

    [Theory]
    [InlineData("out")]
    [InlineData("figures")]
    public void A_name_that_is_known_only_when_the_notebook_runs_is_refused_then(string folder)
    {
        study.Add(
            "1-one/a",
            Opening("one")
                + """study.Show(new Table("lo" + "sses", "A table", "n").Row(1), Study.Theory);""");
        var path = study.Files.Write($"{folder}/one/losses.tex", Mine);
        var (exit, _, error) = study.Run("--figures", study.Files["figures"]);

        Assert.True(exit == 2 && error.Contains(path), error);
        Assert.Equal(["losses.tex"], study.List($"{folder}/one"));
        Assert.Equal(Mine, File.ReadAllText(path));
    }

    [Fact]
    public void A_table_that_the_user_has_replaced_is_no_longer_the_books()
    {
        study.Add("1-one/a", Opening("one") + ShowTable("table-1"));
        study.Succeed();
        AssertRefused(RunAfter(() => study.Files.Write("out/one/table-1.tex", Mine)), "table-1.tex");
        Assert.Equal(Mine, study.Read("out/one/table-1.tex"));
    }

    [Theory]
    [InlineData("out/one", "notebooks/1-one")]
    [InlineData("out/one", "elsewhere")]
    [InlineData("out/one/a.ipynb", "notebooks/1-one/a.ipynb")]
    public void No_notebook_is_reached_through_a_link(string link, string target)
    {
        var source = File.ReadAllText(study.Add("1-one/a", Opening("one") + ShowTable("table-1")));
        study.Files.Write("elsewhere/a.ipynb", source);
        study.Succeed();
        Directory.Delete(study.Files["out/one"], recursive: true);
        Directory.CreateDirectory(Path.GetDirectoryName(study.Files[link])!);

        AssertRefused(
            RunAfter(() => File.CreateSymbolicLink(study.Files[link], study.Files[target])), "would overwrite");
        Assert.Equal([source, source], [study.Read("notebooks/1-one/a.ipynb"), study.Read("elsewhere/a.ipynb")]);
    }

    [Fact]
    public void Every_kind_of_file_is_known_again_and_a_linked_folder_may_hold_the_book()
    {
        study.Add("1-one/a", Opening("one") + """
            var data = Study.Simulation("Draws");
            study.Show(new Table("table-1", "No rows", "a"), data);
            study.Show(new Table("table-2", "Two\nlines", "a\nb", "data").Row(1, 2), data);
            study.Show(new Figure("figure-1", "A line", "x", "y").Line([1, 2], [3, 4]), data);
            study.Claim("it-works", "It works", "1", "1", Verdict.Holds, data);
            """);
        Directory.CreateDirectory(study.Files["out"]);
        Directory.CreateSymbolicLink(study.Files["out/one"], Directory.CreateDirectory(study.Files["paper"]).FullName);
        study.Succeed("--figures", study.Files["figures"]);
        var first = study.List("paper");
        study.Succeed("--figures", study.Files["figures"]);

        Assert.Equal(first, study.List("paper"));
        Assert.False(Directory.Exists(study.Files["out/.previous"]));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void After_a_failed_or_killed_run_old_results_are_set_aside_and_their_pages_say_so(bool isKilled)
    {
        study.Add("1-one/a", Opening("one") + ShowTable("table-5"));
        study.Add("1-one/b", Opening("one") + ShowTable("table-6"));
        study.Add("2-two/c", Opening("two") + ShowTable("table-7"));
        study.Succeed();
        var old = study.Read("out/one/table-6.csv");

        study.Add(
            "1-one/b",
            isKilled
                ? """System.IO.File.WriteAllText("waiting", ""); System.Threading.Thread.Sleep(-1);"""
                : "nonesuch");
        if (isKilled)
        {
            using var process = RvnbProcess.Start(study.Arguments("one", "--size", "paper"));
            RvnbProcess.KillWhen(process, () => File.Exists(study.Files["notebooks/1-one/waiting"]));
            Assert.False(File.Exists(study.Files["out/manifest.json"]));
        }
        else
        {
            Assert.Equal([1, 1], [study.Run("one", "--size", "paper").Exit, study.Run("one", "--size", "paper").Exit]);
            Assert.Matches("""unfinished": \[\s*"1-one/b.ipynb""", study.Read("out/manifest.json"));
        }

        Assert.Equal(
            ["a.html", "a.ipynb", "b.html", "table-5.csv", "table-5.md", "table-5.tex"], study.List("out/one"));
        Assert.StartsWith("n,data\n2,", study.Read("out/one/table-5.csv"));
        Assert.Contains("Not finished", study.Read("out/one/b.html"));
        Assert.All(["out/index.html", "out/one/b.html"], page => Assert.DoesNotContain("Table 6", study.Read(page)));
        Assert.Equal((old, old), (study.Read("out/.previous/one/b/table-6.csv"), study.Read("out/two/table-7.csv")));

        study.Add("1-one/b", Opening("one") + ShowTable("table-6"));
        study.Succeed("one");
        Assert.False(Directory.Exists(study.Files["out/.previous"]));
        Assert.DoesNotContain("Not finished", study.Read("out/index.html"));
    }

    [Fact]
    public void A_file_held_open_costs_that_file_and_a_message()
    {
        study.Add("1-one/a", Opening("one") + ShowTable("table-1") + ShowTable("table-2"));
        study.Succeed();
        using (File.Open(study.Files["out/one/table-1.csv"], FileMode.Open, FileAccess.ReadWrite, FileShare.None))
        {
            var (exit, _, error) = study.Run("--size", "paper", "--figures", study.Files["figures"]);
            Assert.Equal(0, exit);
            Assert.Single(error.Split('\n'), line => line.Contains("table-1.csv is held open"));
        }

        Assert.Equal(
            ("n,data\n1,theory\n", "n,data\n2,theory\n"),
            (study.Read("out/one/table-1.csv"), study.Read("out/one/table-2.csv")));
        Assert.Contains("held table-1.csv open", study.Read("out/one/a.html"));
        Assert.Equal(["table-2.csv"], study.List("figures/one", "*.csv"));

        study.Succeed("--size", "paper");
        Assert.Equal("n,data\n2,theory\n", study.Read("out/one/table-1.csv"));
        Assert.DoesNotContain("earlier run", study.Read("out/one/a.html"));
    }

    public void Dispose() => study.Dispose();

    private (int Exit, string Output, string Error) RunAfter(Action change)
    {
        change();
        return study.Run();
    }
}
