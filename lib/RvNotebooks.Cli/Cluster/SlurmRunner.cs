using System.Diagnostics;
using RvNotebooks.Data;
using RvNotebooks.Workbook;
using static RvNotebooks.Cli.SlurmCommands;

namespace RvNotebooks.Cli;

/// <summary>Ends a notebook on purpose: a task has done its share, or a dry run has printed its script.</summary>
internal sealed class NotebookStoppedException() : Exception("The notebook was stopped after its batch of units.");

/// <summary>Has a notebook's missing units computed by a Slurm job array, and waits for them to appear in the shared store.</summary>
internal sealed class SlurmRunner(ResultStore store, SlurmSettings slurm, StudySettings study, TextWriter output, TextWriter error) : ClusterRunner(store)
{
    private const int MostFailedPolls = 30;
    private static readonly TimeSpan LongestRefusal = TimeSpan.FromMinutes(30);

    protected override void Distribute(UnitBatch batch, string[] keys, int[] missing, NotebookHost host)
    {
        var notebook = ((NotebookRun)host).Notebook;
        var job = new SlurmJob(slurm, study, notebook.Path, SharedStore.Folder, TaskShare.BatchOf(keys), Math.Min(slurm.Tasks, batch.Count));
        int[] Left() => Unfinished(keys, missing);
        int[] TasksOf(int[] units) => [.. units.Select(i => i % job.Tasks).Distinct().Order()];
        if (slurm.IsDryRun)
        {
            output.WriteLine($"sbatch {string.Join(' ', job.Arguments(TasksOf(missing)).Select(SlurmJob.Quote))} <<'SCRIPT-{job.Batch}'\n{job.Script}SCRIPT-{job.Batch}");
            throw new NotebookStoppedException();
        }

        void Report() => host.Progress(missing.Length - Left().Length, missing.Length);
        if (Queued(job) is { } earlier)
        {
            error.WriteLine($"{notebook.Label}: reattached to Slurm job {earlier}, which an earlier run submitted.");
            Follow(earlier, Report, host.Cancellation);
        }
        else
        {
            TryHere(batch, keys, missing, host);
        }

        var id = "";
        for (var attempt = 0; TasksOf(Left()) is [_, ..] tasks; attempt++)
        {
            if (attempt > slurm.Retries)
            {
                var log = Path.Combine(job.LogFolder, $"{id}_{tasks[0]}.log");
                var lastLine = File.Exists(log) ? File.ReadLines(log).LastOrDefault(line => !line.StartsWith(' ')) : null;
                throw new IOException($"{tasks.Length} Slurm tasks failed {attempt} times. Finished units are kept. {log} ends: {lastLine ?? "(nothing)"}");
            }

            Directory.CreateDirectory(job.LogFolder);
            id = Submit(job, tasks, host.Cancellation);
            error.WriteLine($"{notebook.Label}: {(attempt == 0 ? "submitted" : "resubmitted")} {tasks.Length} of {job.Tasks} tasks as Slurm job {id}.");
            Follow(id, Report, host.Cancellation);
        }
    }

    /// <summary>
    /// No unit's cost is known ahead, so small work is found by starting it. What ends in time is kept.
    /// </summary>
    private void TryHere(UnitBatch batch, string[] keys, int[] missing, NotebookHost host)
    {
        // One of the papers' networks would take gigabytes of the login node, and not end in time.
        if (slurm.LocalSeconds == 0 || (batch.IsTraining && study.Size == "paper"))
        {
            return;
        }

        using var trial = CancellationTokenSource.CreateLinkedTokenSource(host.Cancellation);
        trial.CancelAfter((int)Math.Min(1000L * slurm.LocalSeconds, int.MaxValue));
        try
        {
            var threads = Math.Min(batch.Threads ?? Environment.ProcessorCount, slurm.Cpus);
            ComputeOrMark(batch with { Threads = threads }, keys, missing, host, trial.Token);
        }
        catch (OperationCanceledException) when (!host.Cancellation.IsCancellationRequested)
        {
            // The rest goes to the cluster.
        }
    }

    /// <summary>The number of the job's array if it is waiting or running. One that is only winding up after its end does not count.</summary>
    private static string? Queued(SlurmJob job)
    {
        var (code, text) = Call("squeue", ["--noheader", "--all", "--states=PENDING,CONFIGURING,RUNNING,SUSPENDED", "--format=%F", $"--name={job.Name}"]);
        return code == 0 && text.Length > 0 ? text.Split('\n')[0].Trim() : null;
    }

    private string Submit(SlurmJob job, int[] tasks, CancellationToken cancellation)
    {
        var clock = Stopwatch.StartNew();
        for (var pause = 1; ; pause = Math.Min(2 * pause, 120))
        {
            cancellation.ThrowIfCancellationRequested();
            var (code, text) = Call("sbatch", job.Arguments(tasks), job.Script);
            if (code == 0)
            {
                return text.Split(';', '\n')[0];
            }

            var refusal = $"Slurm refused the job: {text.ReplaceLineEndings(" ").TrimEnd('.')}.";
            if (!IsTemporary(text))
            {
                throw new InputException(refusal);
            }

            if (clock.Elapsed > LongestRefusal)
            {
                throw new IOException($"{refusal} It has done so for {clock.Elapsed.TotalMinutes:F0} minutes. A rerun resumes; fewer --tasks may help.");
            }

            error.WriteLine($"{refusal} Trying again in {pause} s.");
            cancellation.WaitHandle.WaitOne(TimeSpan.FromSeconds(pause));

            // A request that timed out may still have been accepted.
            if (Queued(job) is { } accepted)
            {
                return accepted;
            }
        }
    }

    private static void Follow(string id, Action report, CancellationToken cancellation)
    {
        // A callback, since the process may end before this thread wakes.
        using var onCancel = cancellation.Register(() => Call("scancel", [id]));
        var pause = TimeSpan.FromSeconds(0.5);
        for (var failures = 0; ; pause = TimeSpan.FromSeconds(Math.Min(15, pause.TotalSeconds * 1.1)))
        {
            if (cancellation.WaitHandle.WaitOne(pause))
            {
                Call("scancel", [id]);
                cancellation.ThrowIfCancellationRequested();
            }

            report();
            var (code, text) = Call("squeue", ["--noheader", "--format=%i", $"--jobs={id}"]);
            if (code == 0 ? text.Length == 0 : text.Contains("Invalid job id", StringComparison.Ordinal))
            {
                return;
            }

            if ((failures = code == 0 ? 0 : failures + 1) > MostFailedPolls)
            {
                throw new IOException($"Slurm does not answer about job {id}, which may still be running: {text.ReplaceLineEndings(" ")}");
            }
        }
    }
}

/// <summary>Inside a Slurm task: computes one share of the submitted batch, and then stops the notebook.</summary>
internal sealed class ShareRunner(ResultStore store, TaskShare share) : ClusterRunner(store)
{
    protected override void Distribute(UnitBatch batch, string[] keys, int[] missing, NotebookHost host)
    {
        if (TaskShare.BatchOf(keys) != share.Batch)
        {
            throw new InputException(
                "This task met other work than was submitted: the notebook, its data or the cache changed, the notebook is not deterministic, "
                + "or this node rounds differently from the login node.");
        }

        ComputeOrMark(batch, keys, [.. missing.Where(i => i % share.Count == share.Index)], host, host.Cancellation);
        throw new NotebookStoppedException();
    }
}
