using System.Runtime.InteropServices;
using RvNotebooks.Data;
using RvNotebooks.Workbook;

namespace RvNotebooks.Cli;

/// <summary>What the user asks of Slurm. A null leaves the choice to the cluster.</summary>
internal sealed record SlurmSettings(string? Partition, string? Account, string? Time, string? Memory, int Cpus, int Tasks, int? MaxRunning, int Retries, bool IsDryRun)
{
    public const int DefaultLocalSeconds = 30;

    /// <summary>How long a call's units are computed on the login node before the rest is submitted.</summary>
    public int LocalSeconds { get; init; }
}

/// <summary>One task's part of a batch: the units whose number leaves <paramref name="Index"/> when divided by <paramref name="Count"/>.</summary>
internal sealed record TaskShare(string Batch, int Count, int Index)
{
    public static string BatchOf(string[] keys) => Fingerprint.Of([keys])[..16];

    public static TaskShare Parse(string text) =>
        text.Split(':') is [var batch, var first, var second] && int.TryParse(first, out var count) && int.TryParse(second, out var index) && index >= 0 && index < count
            ? new(batch, count, index)
            : throw new InputException($"'{text}' is not a task's share, which is BATCH:COUNT:INDEX.");
}

/// <summary>The job array for one batch of units. Each task reruns the notebook, finds earlier work in the cache, and computes its share.</summary>
internal sealed record SlurmJob(SlurmSettings Slurm, StudySettings Study, string Notebook, string Cache, string Batch, int Tasks)
{
    /// <summary>The same for the same work in the same cache, which is how a rerun finds an array that is still in the queue.</summary>
    public string Name => $"rvnb-{Fingerprint.Of(Batch, Cache)[..16]}";

    public string LogFolder => Path.Combine(Cache, "logs");

    public string Script
    {
        get
        {
            var host = Path.GetFullPath(Path.Combine(RuntimeEnvironment.GetRuntimeDirectory(), "..", "..", "..", "dotnet"));
            string[] command =
            [
                host, typeof(App).Assembly.Location, "run", Notebook, "--data", Study.Data, "--size", Study.Size, "--out", Study.Output, "--cache", Cache,
                .. Study.ShowsQuotes ? Array.Empty<string>() : ["--no-quotes"],
            ];

            // A cluster may pass none of the login node's environment on.
            var exports = new[] { Fetcher.FolderVariable, Fetcher.MirrorVariable, "RVNB_TREES" }
                .Select(name => Environment.GetEnvironmentVariable(name) is { Length: > 0 } value ? $" {name}={Quote(value)}" : "");
            return $"""
                #!/bin/sh
                export RVNB_BROWSER=none DOTNET_PROCESSOR_COUNT={Slurm.Cpus}{string.Concat(exports)}
                exec {string.Join(' ', command.Select(Quote))} --task "{Batch}:{Tasks}:$SLURM_ARRAY_TASK_ID"

                """;
        }
    }

    /// <summary>The text as one word of a POSIX shell.</summary>
    public static string Quote(string text) =>
        text.Length > 0 && text.All(c => char.IsAsciiLetterOrDigit(c) || "-_./=:,%".Contains(c)) ? text : $"'{text.Replace("'", @"'\''")}'";

    /// <summary>The arguments of sbatch. They are not #SBATCH lines, where a user's text could start another line.</summary>
    public string[] Arguments(IEnumerable<int> tasks)
    {
        (string Name, string? Value)[] options =
        [
            ("job-name", Name), ("array", Ranges(tasks) + (Slurm.MaxRunning is { } most ? $"%{most}" : "")),
            ("cpus-per-task", $"{Slurm.Cpus}"), ("partition", Slurm.Partition), ("account", Slurm.Account), ("time", Slurm.Time), ("mem", Slurm.Memory),
            ("chdir", LogFolder), ("output", "%A_%a.log"),
        ];
        return ["--parsable", .. options.Where(option => option.Value is not null).Select(option => $"--{option.Name}={option.Value}")];
    }

    // Consecutive numbers are the same distance from their places in the list.
    private static string Ranges(IEnumerable<int> ascending) => string.Join(
        ',', ascending.Index().GroupBy(task => task.Item - task.Index, task => task.Item).Select(run => run.Count() > 1 ? $"{run.First()}-{run.Last()}" : $"{run.First()}"));
}
