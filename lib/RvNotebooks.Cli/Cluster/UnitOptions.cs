using System.CommandLine;
using RvNotebooks.Data;
using RvNotebooks.Workbook;

namespace RvNotebooks.Cli;

/// <summary>The options of <c>rvnb run</c> that say where units of work are kept and computed.</summary>
internal sealed class UnitOptions
{
    private readonly Option<string> cache = CacheOption();
    private readonly Option<bool> slurm = new("--slurm") { Description = "Compute units as Slurm job arrays. The study, data and cache must be on a shared file system." };
    private readonly Option<string> partition = new("--partition") { Description = "With --slurm: the partition.", HelpName = "NAME" };
    private readonly Option<string> account = new("--account") { Description = "With --slurm: the account.", HelpName = "NAME" };
    private readonly Option<string> time = new("--time") { Description = "With --slurm: each task's time limit.", HelpName = "2:00:00" };
    private readonly Option<string> memory = new("--memory") { Description = "With --slurm: each task's memory.", HelpName = "4G" };
    private readonly Option<int?> cpus = new("--cpus") { Description = "With --slurm: cores for each task. Default: 1.", HelpName = "N" };
    private readonly Option<int?> tasks = new("--tasks") { Description = "With --slurm: the most tasks in an array. Default: 50.", HelpName = "N" };
    private readonly Option<int?> maxRunning = new("--max-running") { Description = "With --slurm: the most tasks running at once.", HelpName = "N" };
    private readonly Option<int?> retries = new("--retries") { Description = "With --slurm: how often failed tasks are resubmitted. Default: 2.", HelpName = "N" };
    private readonly Option<int?> localSeconds = new("--local-seconds")
    {
        Description = "With --slurm: how long each call computes here before it submits the rest. "
            + $"Default: {SlurmSettings.DefaultLocalSeconds}.",
        HelpName = "N",
    };

    private readonly Option<bool> dryRun = new("--dry-run") { Description = "With --slurm: print each notebook's next job script, and submit nothing." };
    private readonly Option<string> task = new("--task") { Hidden = true };

    public UnitOptions(Command command) => Array.ForEach([cache, slurm, .. SlurmOnly, task], command.Options.Add);

    private Option[] SlurmOnly => [partition, account, time, memory, cpus, tasks, maxRunning, retries, localSeconds, dryRun];

    public static Option<string> CacheOption() => new("--cache")
    {
        Description = $"The folder of computed results, or none. Default: {UnitRunner.FolderVariable}, else .rvnb/cache beside the notebooks folder.",
        HelpName = "DIR",
    };

    /// <summary>Whether the run stops at units of work, and so writes no book.</summary>
    public bool StopsEarly(ParseResult parsed) => parsed.GetValue(dryRun) || IsTask(parsed);

    public bool IsTask(ParseResult parsed) => parsed.GetValue(task) is not null;

    public UnitRunner Runner(ParseResult parsed, StudySettings settings, string root)
    {
        var store = UnitRunner.Store(parsed.GetValue(cache), root);
        ResultStore Shared() => store ?? throw new InputException("Slurm tasks hand their results over through the cache, so it cannot be none.");
        if (!parsed.GetValue(slurm))
        {
            return SlurmOnly.FirstOrDefault(option => parsed.GetResult(option) is { Implicit: false }) is { } stray ? throw new InputException($"{stray.Name} needs --slurm.")
                : parsed.GetValue(task) is { } share ? new ShareRunner(Shared(), TaskShare.Parse(share))
                : new UnitRunner(store);
        }

        int? AtLeast(int least, Option<int?> option) => parsed.GetValue(option) < least ? throw new InputException($"{option.Name} must be at least {least}.") : parsed.GetValue(option);
        var wishes = new SlurmSettings(
            parsed.GetValue(partition), parsed.GetValue(account), parsed.GetValue(time), parsed.GetValue(memory),
            AtLeast(1, cpus) ?? 1, AtLeast(1, tasks) ?? 50, AtLeast(1, maxRunning), AtLeast(0, retries) ?? 2, parsed.GetValue(dryRun))
        {
            LocalSeconds = AtLeast(0, localSeconds) ?? SlurmSettings.DefaultLocalSeconds,
        };
        return new SlurmRunner(Shared(), wishes, settings, parsed.InvocationConfiguration.Output, parsed.InvocationConfiguration.Error);
    }
}
