using static RvNotebooks.Cli.Tests.StudyFolder;

namespace RvNotebooks.Cli.Tests;

[Collection(Collection)]
public sealed class RunTests : IDisposable
{
    private readonly StudyFolder study = new();

    [Theory]
    [InlineData("nonesuch + 1", 1, "nonesuch")]
    [InlineData("throw new InvalidOperationException(\"boom\");", 1, "boom")]
    [InlineData("Parallel.For(0, 1, _ => throw new InputException(\"Too few days.\"));", 2, "rvnb: 1-one/a.ipynb, cell 3: Too few days.")]
    public void A_failing_cell_is_named_and_nothing_is_written(string cell, int expectedExit, string message)
    {
        study.Add("1-one/a", "# A", Opening("one") + ShowTable("table-1"), cell);
        var (exit, _, error) = study.Run();
        Assert.Equal(expectedExit, exit);
        Assert.Contains("1-one/a.ipynb, cell 3", error);
        Assert.Contains(message, error);
        Assert.True(exit == 1 || error.Trim() == message, error);
        Assert.False(Directory.Exists(study.Files["out"]));
    }

    [Fact]
    public void Missing_data_skip_a_notebook_in_the_summary_and_the_book()
    {
        study.Add("1-one/a", Opening("one") + ShowTable("table-1") + "throw new MissingDataException(\"No <OHLC>.\");");
        study.Add("1-one/b", Opening("one") + ShowTable("table-2"));
        var (exit, output, _) = study.Run();
        Assert.Equal(0, exit);
        Assert.Contains("Skipped one/a: No <OHLC>.", output);
        Assert.Contains("No &lt;OHLC&gt;.", study.Read("out/index.html"));
        Assert.Equal(["table-2.csv"], study.List("out/one", "*.csv"));
    }

    [Fact]
    public void Running_one_chapter_keeps_the_others_and_removes_only_its_own_stale_files()
    {
        study.Add("1-one/a", "# First", Opening("one") + ShowTable("table-1"));
        var gone = study.Add("1-one/b", "# Gone");
        study.Add("2-two/a", "# Second", Opening("two") + ShowTable("table-1"));
        study.Succeed();

        File.Delete(gone);
        study.Files.Write("out/one/mine.csv", "");
        study.Add("1-one/a", "# First", Opening("one") + ShowTable("table-2"));
        study.Succeed("one", "--size", "paper", "--figures", study.Files["figures"]);

        Assert.Equal(["a.html", "a.ipynb", "mine.csv", "table-2.csv", "table-2.md", "table-2.tex"], study.List("out/one"));
        Assert.Equal(["table-2.csv", "table-2.md", "table-2.tex"], study.List("figures/one"));
        Assert.Equal(("n,data\n2,theory\n", "n,data\n1,theory\n"), (study.Read("figures/one/table-2.csv"), study.Read("out/two/table-1.csv")));
        Assert.Contains("Second", study.Read("out/index.html"));
        Assert.DoesNotContain("Gone", study.Read("out/two/a.html"));
    }

    [Fact]
    public void A_name_is_used_once_in_a_chapter_even_across_runs()
    {
        study.Add("1-one/a", Opening("one") + ShowTable("table-1"));
        var second = study.Add("1-one/b", Opening("one") + ShowTable("table-1"));
        Assert.All([study.Run(), study.Run(second)], run => Assert.True(run.Exit == 1 && run.Error.Contains("table-1 is already used by a.ipynb"), run.Error));
    }

    [Fact]
    public void Each_notebook_has_a_fresh_optimising_kernel_in_its_own_folder()
    {
        study.Files.Write("notebooks/1-one/beside.txt", "found");
        study.Add("1-one/a", """
            class Marker { }
            var debuggable = (System.Diagnostics.DebuggableAttribute)Attribute.GetCustomAttribute(typeof(Marker).Assembly, typeof(System.Diagnostics.DebuggableAttribute));
            Console.Write($"{System.IO.File.ReadAllText("beside.txt")} optimised={debuggable?.IsJITOptimizerDisabled != true}");
            """);
        study.Add("1-one/b", "new Marker()");
        Assert.Contains("b.ipynb, cell 1 failed", study.Run().Error);
        Assert.Contains("found optimised=True", study.Read("out/one/a.ipynb"));
    }

    [Theory]
    [InlineData("nonesuch", "The chapters are one.")]
    [InlineData("nonesuch.ipynb", "There is no notebook")]
    [InlineData("--size=huge", "quick, full or paper")]
    [InlineData("--sise", "Unknown option --sise")]
    public void Bad_usage_gets_one_message(string argument, string message)
    {
        study.Add("1-one/a", "# A");
        AssertRefused(study.Run(argument), message);
    }

    [Theory]
    [InlineData("{\n\"cells\": [", "line 2")]
    [InlineData("""{"cells": 3}""", "not a notebook")]
    [InlineData("""{"cells": []}""", "has no cells")]
    public void A_broken_notebook_gets_one_message(string json, string message) => AssertRefused(study.Run(study.Files.Write("a.ipynb", json)), message);

    [Fact]
    public void The_output_never_overwrites_a_notebook()
    {
        study.Add("../out/one/a", "# A");
        AssertRefused(study.Run(study.Files["out/one/a.ipynb"]), "would overwrite");
    }

    public void Dispose() => study.Dispose();
}
