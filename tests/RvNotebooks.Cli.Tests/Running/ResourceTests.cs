using System.Text.RegularExpressions;
using static RvNotebooks.Cli.Tests.StudyFolder;

namespace RvNotebooks.Cli.Tests;

/// <summary>Runs that lack memory or a dataset, and a new study's links to the library.</summary>
[Collection(Collection)]
public sealed class ResourceTests : IDisposable
{
    private static readonly (string, string) LittleMemory = ("DOTNET_GCHeapHardLimit", "10000000");
    private readonly StudyFolder study = new();

    [Fact]
    public void A_market_that_cannot_fit_is_refused_ahead()
    {
        AssertRefused(
            RvnbProcess.Run(["data", "simulate", "--stocks", "500", "--out", study.Files["prices"]], LittleMemory),
            "needs at least 2.4 GB");
        Assert.False(Directory.Exists(study.Files["prices"]));
    }

    [Theory]
    [InlineData("study.Compute([1, 2], _ => Fill());")]
    [InlineData("var thread = new System.Threading.Thread(() => Fill()); thread.Start(); thread.Join();")]
    public void Running_out_of_memory_ends_with_one_message(string cell)
    {
        study.Add(
            "1-one/a",
            Opening("one") + "double[] Fill() { List<double[]> all = []; while (true) all.Add(new double[100_000]); }",
            cell);
        var (exit, _, error) = RvnbProcess.Run(study.Arguments(), LittleMemory);
        Assert.Equal(1, exit);
        Assert.Contains(
            "Out of memory: the work needs more than the 268 MB",
            Assert.Single(error.Trim().Split('\n'), line => !line.StartsWith('[')));
    }

    [Fact]
    public void A_dataset_that_cannot_be_had_skips_only_its_notebooks_and_keeps_their_earlier_tables()
    {
        study.Add(
            "1-one/a",
            Opening("one") + """study.Data.Daily("capire", new() { Stocks = 1, Days = 30 });"""
                + ShowTable("table-1"));
        study.Add("1-one/b", Opening("one") + ShowTable("table-2"));
        study.Succeed();
        var emptyMirror = Directory.CreateDirectory(study.Files["mirror"]).FullName;
        var (exit, output, error) = RvnbProcess.Run(
            study.Arguments("--data", "public"),
            ("RVNB_MIRROR", emptyMirror),
            ("RVNB_DOWNLOADS", study.Files["downloads"]));

        Assert.True(exit == 0, error);
        Assert.Matches("Skipped one/a: Could not fetch capire/.*a rerun resumes", output);
        Assert.Equal(["table-2.csv"], study.List("out/one", "*.csv"));
        Assert.Equal(["table-1.csv"], study.List("out/.previous/one/a", "*.csv"));
    }

    [Fact]
    public void A_new_study_refers_to_files_that_exist_when_rvnb_runs_from_a_checkout()
    {
        var build = study.Files["checkout/lib/RvNotebooks.Cli/bin/Release/net10.0"];
        Directory.CreateDirectory(build);
        Array.ForEach(
            Directory.GetFiles(AppContext.BaseDirectory),
            file => File.Copy(file, Path.Combine(build, Path.GetFileName(file))));
        using (var process = System.Diagnostics.Process.Start(
            "dotnet", [Path.Combine(build, "rvnb.dll"), "new", study.Files["new"]]))
        {
            process.WaitForExit();
        }

        var paths = Regex.Matches(study.Read("new/notebooks/setup.csx"), "\"([^\"]*\\.dll)\"")
            .Select(match => match.Groups[1].Value).ToList();
        Assert.True(paths.Count >= 10);
        Assert.All(paths, path => Assert.True(File.Exists(Path.GetFullPath(path)), path));
    }

    [Fact]
    public void No_quotes_reaches_the_manifest_and_the_tasks_of_a_cluster()
    {
        study.Add("1-one/a", Opening("one") + "study.Compute([1], i => [i]);");
        Assert.Contains(" --no-quotes ", study.Run("--no-quotes", "--slurm", "--dry-run").Output);
        study.Succeed("--no-quotes");
        Assert.Contains("\"quotes\": false", study.Read("out/manifest.json"));
    }

    [Fact]
    public void The_full_size_lies_between_the_others_and_has_results_of_its_own()
    {
        study.Add("1-one/a", Opening("one") + """
            var sizes = study.Compute([0], _ => [study.Size(1, 2, 3), study.Size(1, 3), study.IsQuick ? 1 : 0, study.IsPaper ? 1 : 0]);
            study.Show(new Table("table-1", "Sizes", "a", "b", "c", "d").Row(sizes[0]), Study.Theory);
            """);
        Assert.Contains(" --size full ", study.Run("--size", "full", "--slurm", "--dry-run").Output);
        foreach (var (size, row) in new[] { ("quick", "1,1,1,0"), ("paper", "3,3,0,1"), ("full", "2,3,0,0") })
        {
            study.Succeed("--size", size);
            Assert.Contains($"\n{row},", study.Read("out/one/table-1.csv"));
            Assert.Contains($"\"size\": \"{size}\"", study.Read("out/manifest.json"));
            Assert.Contains($"{size} size", study.Read("out/index.html"));
        }
    }

    public void Dispose() => study.Dispose();
}
