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
        Assert.Equal((2, 1), (RvnbProcess.Run(study.Arguments("--slurm"), WithSlurm).Exit, Submissions));
    }

    [Fact]
    public void A_rerun_reattaches_to_the_array_of_a_killed_run()
    {
        var hold = study.Files.Write("slurm/hold", "");
        using (var killed = RvnbProcess.Start(study.Arguments("--slurm"), WithSlurm))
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

    public void Dispose() => study.Dispose();

    private string Succeed(params (string, string)[] environment)
    {
        var (exit, _, error) = RvnbProcess.Run(study.Arguments("--slurm", "--retries", "0"), [WithSlurm, .. environment]);
        Assert.True(exit == 0, error);
        Assert.StartsWith("n,data\n9,", study.Read("out/one/table-1.csv"));
        return error;
    }
}
