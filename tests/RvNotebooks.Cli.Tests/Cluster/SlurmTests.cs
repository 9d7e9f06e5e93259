using static RvNotebooks.Cli.Tests.StudyFolder;

namespace RvNotebooks.Cli.Tests;

/// <summary>Shell scripts stand in for Slurm: a job stays in the queue for a few polls, and runs at the last. .ci/slurm uses the real one.</summary>
public sealed class SlurmTests : IDisposable
{
    private const string Sbatch = """
        echo >> submissions
        if [ -e refusal ] && [ ! -e accepts ]; then cat refusal >&2; rm refusal; exit 1; fi
        cat > job
        for word; do case $word in --job-name=*) echo "${word#*=}" > name;; esac; done
        if [ -e refusal ]; then cat refusal >&2; rm refusal; exit 1; fi
        echo 42
        """;

    private const string Squeue = """
        [ -e job ] && [ -z "$SQUEUE_STATES" ] || exit 0
        case "$*" in *--name=*) case "$*" in *"--name=$(cat name)"*) echo 42;; esac; exit 0;; esac
        if [ -e hold ] || [ ! -e polled ]; then touch polled; echo 42_0; exit 0; fi
        env -i HOME="$HOME" SLURM_ARRAY_TASK_ID=0 /bin/sh job > log 2>&1
        rm job
        """;

    private static readonly string[] SubmitAll = ["--slurm", "--local-seconds", "0"];

    private readonly StudyFolder study = new();

    public SlurmTests()
    {
        study.Add("1-one/a", Opening("one") + """study.Show(new Table("table-1", "A square", "n").Row(study.Compute([3], i => [i * i])), Study.Theory);""");
        foreach (var (name, script) in new[] { ("sbatch", Sbatch), ("squeue", Squeue), ("scancel", "") })
        {
            var path = study.Files.Write($"slurm/{name}", $"#!/bin/sh\ncd \"$(dirname \"$0\")\"\n{script}\n");
            if (!OperatingSystem.IsWindows())
            {
                File.SetUnixFileMode(path, UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute);
            }
        }
    }

    private (string, string) WithSlurm => ("PATH", $"{study.Files["slurm"]}:{Environment.GetEnvironmentVariable("PATH")}");

    private int Submissions => File.ReadAllLines(study.Files["slurm/submissions"]).Length;

    [Fact]
    public void The_users_filters_do_not_hide_the_array()
    {
        Succeed(("SQUEUE_STATES", "COMPLETED"));
        Assert.Equal(1, Submissions);
    }

    [Theory]
    [InlineData("Resource temporarily unavailable", false, 2)]
    [InlineData("Socket timed out on send/recv operation", true, 1)]
    public void A_temporary_refusal_is_waited_out_and_nothing_is_submitted_twice(string complaint, bool isAccepted, int submissions)
    {
        study.Files.Write("slurm/refusal", $"sbatch: error: Batch job submission failed: {complaint}");
        study.Files.Write(isAccepted ? "slurm/accepts" : "slurm/other", "");
        Assert.Contains("Trying again", Succeed());
        Assert.Equal(submissions, Submissions);
    }

    [Fact]
    public void A_bad_request_is_not_tried_again()
    {
        study.Files.Write("slurm/refusal", "sbatch: error: invalid partition specified: x");
        Assert.Equal((2, 1), (RvnbProcess.Run(study.Arguments(SubmitAll), WithSlurm).Exit, Submissions));
    }

    [Fact]
    public void A_rerun_reattaches_to_the_array_of_a_killed_run()
    {
        var hold = study.Files.Write("slurm/hold", "");
        using (var killed = RvnbProcess.Start(study.Arguments(SubmitAll), WithSlurm))
        {
            RvnbProcess.KillWhen(killed, () => File.Exists(study.Files["slurm/polled"]));
        }

        File.Delete(hold);
        Assert.Contains("reattached to Slurm job 42", Succeed());
        Assert.Equal(1, Submissions);
    }

    [Fact]
    public void The_job_script_names_the_folder_of_downloads()
    {
        var downloads = study.Files["my downloads"];
        var (_, script, _) = RvnbProcess.Run(study.Arguments("--data", "public", "--slurm", "--dry-run"), ("RVNB_DOWNLOADS", downloads));
        Assert.Contains($" RVNB_DOWNLOADS='{downloads}'", script);
    }

    [Fact]
    public void Small_work_is_not_submitted()
    {
        Assert.Contains("Units: 1 computed, 0 from", RunOnOneTask("--local-seconds", "600"));
        Assert.StartsWith("n,data\n9,", study.Read("out/one/table-1.csv"));
        Assert.False(File.Exists(study.Files["slurm/submissions"]));
    }

    [Fact]
    public void A_unit_that_outlasts_its_time_here_is_stopped_and_submitted()
    {
        // Outside a task the model's forecasts take minutes. The pause is hidden from the unit's key.
        study.Add("1-one/a", Opening("one") + """
            var pause = Environment.GetEnvironmentVariable("SLURM_ARRAY_TASK_ID") is null ? 1000 : 0;
            AppContext.SetData("pause", pause);
            var panel = study.Data.Daily("capire", new MarketSettings { Stocks = 1, Days = 300 }).Panel;
            var slow = Model.Rule("slow", past =>
            {
                System.Threading.Thread.Sleep((int)AppContext.GetData("pause"));
                return past.Mean("rv", 5);
            }, lookback: 5);
            study.Backtest(panel, [slow], new() { Window = 95 });
            """);
        RunOnOneTask("--local-seconds", "1");
        Assert.Equal(1, Submissions);
    }

    [Fact]
    public void The_samples_of_a_call_share_their_arrays_and_a_refusal_stops_neither_them_nor_later_ones()
    {
        study.Add("1-one/a", Opening("one"), """
            using RvNotebooks.Learning;
            var data = study.Data.Daily("capire", new MarketSettings { Stocks = 2, Days = 300 });
            var samples = new[] { 100, 120, 140 }
                .Select(window => Sample.Fit(data, new() { Window = window, RefitEvery = 100 })).ToArray();
            var network = new Mlp { Layers = [8], Ensemble = 2, Epochs = 2 };
            var runs = study.Backtest(samples,
            [
                Model.Rule("fussy", past => past.Mean("absent", 5), lookback: 5),
                new LearnedModel("mlp", network, [Input.LogRv(4)]) { Scheme = TrainingScheme.Augmented },
                Har.Standard,
            ]);
            var sums = runs.Select(run => run.Table.Series.Sum(one => one.Forecasts.Sum())).ToArray();
            var later = study.Compute(sums, sum => [sum]);
            study.Show(new Table("table-1", "Sums", "sum").Rows(later, one => [one[0]]), Study.Theory);
            """);
        var (exit, _, error) = RvnbProcess.Run(study.Arguments("--cache", "none"));
        Assert.True(exit == 0, error);
        var local = study.Read("out/one/table-1.csv");

        // The networks, the forecasts of all three samples, and the later call.
        RunOnOneTask("--local-seconds", "0");
        Assert.Equal((3, local), (Submissions, study.Read("out/one/table-1.csv")));
    }

    public void Dispose() => study.Dispose();

    private string RunOnOneTask(params string[] options)
    {
        var (exit, output, error) =
            RvnbProcess.Run(study.Arguments(["--slurm", "--tasks", "1", "--retries", "0", .. options]), WithSlurm);
        Assert.True(exit == 0, error);
        return output;
    }

    private string Succeed(params (string, string)[] environment)
    {
        var (exit, _, error) = RvnbProcess.Run(study.Arguments([.. SubmitAll, "--retries", "0"]), [WithSlurm, .. environment]);
        Assert.True(exit == 0, error);
        Assert.StartsWith("n,data\n9,", study.Read("out/one/table-1.csv"));
        return error;
    }
}
