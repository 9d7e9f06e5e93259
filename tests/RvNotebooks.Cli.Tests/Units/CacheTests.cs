using System.Diagnostics;
using System.Text.RegularExpressions;
using static RvNotebooks.Cli.Tests.StudyFolder;

namespace RvNotebooks.Cli.Tests;

[Collection(Collection)]
public sealed class CacheTests : IDisposable
{
    private const string Definitions = """
        var panel = new SimulatedMarket(new() { Stocks = 1, Days = 90 }).Measure();
        var scale = 1.01;
        int[] lags = { 2, 3, 5, 7 };
        double Damp(double x) => 0.9 * x;
        record Mine(int Days) : Model("mine")
        {
            public static double Shift = 1.0;
            public override Forecaster Start(ForecastTask task) => new Averager(Days);
        }
        class Averager(int days) : Forecaster
        {
            public override void Fit(History past) { }
            public override void Forecast(History past, Span<double> f) => f.Fill(past.Mean("rv", days) * Mine.Shift * 0.99);
        }
        """;

    private const string Work = """
        var rule = Model.Rule("rule", past => scale * Damp(past.Mean("rv", lags[1])));
        var losses = study.Backtest(panel, [rule, new Mine(4), Har.Standard], new() { Window = 40 }).Losses(Loss.Qlike);
        study.Show(new Table("table-1", "A caption", "Model", "Loss").Rows(losses.Models, m => [m, losses.Mean(m)]), Study.Theory);
        """;

    private readonly StudyFolder study = new();

    [Fact]
    public void An_edit_recomputes_the_models_written_in_cells_and_not_the_librarys()
    {
        var (definitions, work) = (Definitions, Work);
        int ComputedAfter(string before, string after)
        {
            Assert.Contains(before, definitions + work);
            (definitions, work) = (definitions.Replace(before, after), work.Replace(before, after));
            study.Add("1-one/a", Opening("one"), definitions, work);
            return Computed(study.Run().Output);
        }

        Assert.Equal(6, ComputedAfter("scale", "scale"));
        Assert.Equal(0, ComputedAfter("scale", "scale"));
        Assert.Equal(4, ComputedAfter("var rule", "var unrelated = lags.Select(l => l + 1).Sum();\nvar rule"));
        Assert.Equal(4, ComputedAfter("A caption", "Another caption"));
        Assert.Equal(4, ComputedAfter("scale = 1.01", "scale = 1.02"));
        Assert.Equal(4, ComputedAfter("0.9 * x", "0.8 * x"));
        Assert.Equal(4, ComputedAfter("2, 3, 5", "2, 4, 5"));
        Assert.Equal(4, ComputedAfter("Shift = 1.0", "Shift = 1.1"));
        Assert.Equal(4, ComputedAfter("* 0.99", "* 0.98"));
        Assert.Equal(6, ComputedAfter("Days = 90", "Days = 90, Seed = 2"));
    }

    [Fact]
    public void A_damaged_entry_is_noticed_and_redone_and_the_cache_can_be_cleared()
    {
        study.Add("1-one/a", Opening("one") + Definitions + Work);
        study.Succeed();
        var table = study.Read("out/one/table-1.csv");
        var entries = Entries();
        File.WriteAllBytes(entries[0], File.ReadAllBytes(entries[0])[..^1]);
        File.Copy(entries[1], entries[2], overwrite: true);

        var (_, output, error) = study.Run();
        Assert.Equal(2, Computed(output));
        Assert.Contains("damaged", error);
        Assert.Equal(table, study.Read("out/one/table-1.csv"));

        var mine = study.Files.Write(".rvnb/cache/ab/mine.txt", "");
        Assert.StartsWith("Removed 6 results", Rvnb.Succeed("cache", "clear", "--cache", study.Files[".rvnb/cache"]));
        Assert.Empty(Entries());
        Assert.True(File.Exists(mine));
    }

    [Fact]
    public void Work_that_reads_a_file_is_not_cached_and_a_cache_that_cannot_be_written_says_so()
    {
        study.Add("1-one/a", Opening("one") + """study.Compute([1], i => [System.IO.File.Exists("x") ? 1 : 0]); study.Compute([1], i => [i]);""");
        var (exit, _, error) = study.Run("--cache", study.Files.Write("a-file", ""));
        Assert.Equal(1, exit);
        Assert.Contains("not cached, because it calls File.Exists", error);
        Assert.Contains("A result could not be saved in", error);
        Assert.DoesNotContain("   at ", error);
    }

    [Fact]
    public void A_killed_run_resumes_with_identical_tables_while_another_process_shares_the_store()
    {
        // The last unit waits at a gate, so the run cannot end before it is killed. The pause lets the two later runs overlap.
        var name = $"rvnb-{Guid.NewGuid():N}";
        using var gate = new Mutex(initiallyOwned: true, name);
        study.Add("1-one/a", Opening("one") + $$"""
            var draws = study.Compute(Enumerable.Range(1, 24), i =>
            {
                System.Threading.Thread.Sleep(30 * Environment.ProcessorCount);
                if (i == 24) { using var gate = System.Threading.Mutex.OpenExisting("{{name}}"); gate.WaitOne(); gate.ReleaseMutex(); }
                return new Rng(i).Normals(2);
            });
            study.Show(new Table("table-1", "Draws", "a", "b").Rows(draws, d => [d]), Study.Theory);
            """);
        using (var killed = Start("killed"))
        {
            Assert.True(SpinWait.SpinUntil(() => Entries().Length >= 3 || killed.HasExited, TimeSpan.FromMinutes(5)));
            killed.Kill();
            killed.WaitForExit();
        }

        gate.ReleaseMutex();
        var saved = Entries().Length;
        Assert.InRange(saved, 3, 23);
        Assert.False(Directory.Exists(study.Files["killed"]));

        using Process first = Start("first"), second = Start("second");
        Assert.All([first, second], process => Assert.InRange(Computed(process.StandardOutput.ReadToEnd()), 0, 24 - saved));
        study.Succeed("--cache", "none");
        Assert.All(["first", "second"], run => Assert.Equal(File.ReadAllBytes(study.Files["out/one/table-1.csv"]), File.ReadAllBytes(study.Files[$"{run}/one/table-1.csv"])));
    }

    [Fact]
    public void A_dry_run_prints_a_script_whose_tasks_fill_the_cache_whatever_the_paths_hold()
    {
        const string Awkward = "it's \"$(a) `b`\" c";
        study.Add($"1-one/{Awkward}", Opening("one") + Definitions + Work);
        var (exit, script, _) = study.Run("--slurm", "--dry-run", "--tasks", "2", "--max-running", "1", "--partition", "x; y", "--cache", study.Files[Awkward]);
        Assert.Equal(0, exit);
        Assert.False(Directory.Exists(study.Files["out"]));
        Assert.Contains("--array=0-1%1 --cpus-per-task=1 '--partition=x; y'", script);

        // A shell function stands in for sbatch, and runs the first task.
        using var shell = Process.Start("sh", ["-c", "sbatch() { SLURM_ARRAY_TASK_ID=0 sh; }\n" + script]);
        shell.WaitForExit();
        Assert.Equal(3, Computed(study.Run("--cache", study.Files[Awkward]).Output));
    }

    [Fact]
    public void A_resubmitted_array_names_only_the_tasks_that_are_left()
    {
        var job = new SlurmJob(new(null, null, null, null, Cpus: 1, Tasks: 12, null, Retries: 2, IsDryRun: true), new("simulated", "quick", "out"), "a.ipynb", "cache", "0123456789abcdef", 12);
        Assert.Contains("--array=0,2-4,7,10-11", job.Arguments([0, 2, 3, 4, 7, 10, 11]));
    }

    public void Dispose() => study.Dispose();

    private static int Computed(string output) => int.Parse(Regex.Match(output, @"Units: (\d+) computed").Groups[1].Value, provider: null);

    private string[] Entries() => Directory.Exists(study.Files[".rvnb"]) ? Directory.GetFiles(study.Files[".rvnb"], "*.result", SearchOption.AllDirectories) : [];

    private Process Start(string output) => Process.Start(new ProcessStartInfo(
        "dotnet", [typeof(App).Assembly.Location, "run", "--notebooks", study.Files["notebooks"], "--out", study.Files[output]])
    {
        RedirectStandardOutput = true,
    })!;
}
