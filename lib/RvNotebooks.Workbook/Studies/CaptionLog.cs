using System.Reflection;
using System.Text.RegularExpressions;

namespace RvNotebooks.Workbook;

/// <summary>
/// What a notebook's cells have said that captions must repeat. In an editor a cell may run again, and then replaces
/// its earlier run. No kernel says which cell is running, so a cell is known by its exhibits, its variables or its
/// wording.
/// </summary>
/// <param name="runningCell">The class that the running cell was compiled to; null where no cell runs twice.</param>
internal sealed partial class CaptionLog(Func<Type?> runningCell)
{
    private readonly List<CellRun> runs = [];
    private readonly Lock gate = new();
    private CellRun? current;

    /// <summary>
    /// A caveat that does not apply is noted too, since it withdraws what an earlier run of the cell said.
    /// </summary>
    public void Say(string text, bool applies)
    {
        lock (gate)
        {
            var (run, caveat) = (Current(), new Caveat(Number().Replace(text, "#"), applies ? text : null));
            foreach (var earlier in runs.Where(other => other != run))
            {
                earlier.Caveats = earlier.Caveats.ConvertAll(old => old.Wording == caveat.Wording ? caveat : old);
            }

            run.Caveats.Add(caveat);
        }
    }

    public void Add(BacktestSummary backtest)
    {
        lock (gate)
        {
            Current().Backtests.Add(backtest);
        }
    }

    /// <summary>
    /// What was said up to the running cell, which is about to show an exhibit or claim of this name.
    /// </summary>
    public (string[] Caveats, BacktestSummary[] Backtests) Before(string name)
    {
        lock (gate)
        {
            var run = Current();
            if (runs.Find(other => other != run && other.Shown.Contains(name)) is { } earlier)
            {
                Replace(earlier, run);
            }

            run.Shown.Add(name);
            var above = runs[..(runs.IndexOf(run) + 1)];
            var caveats = above.SelectMany(one => one.Caveats).Select(caveat => caveat.Text)
                .OfType<string>().Distinct();
            return ([.. caveats], [.. above.SelectMany(one => one.Backtests)]);
        }
    }

    // A number that stands alone, unlike the 5 of us-5min.
    [GeneratedRegex(@"(?<![\w-])\d+([.,]\d+)*(?!\w)")]
    private static partial Regex Number();

    private CellRun Current()
    {
        var cell = runningCell();
        if (current is null || (cell is not null && cell != current.Cell))
        {
            current = new(cell);
            var earlier = runs.FindLast(current.Redeclares);
            runs.Add(current);
            if (earlier is not null)
            {
                Replace(earlier, current);
            }
        }

        return current;
    }

    /// <summary>
    /// Puts a run in the place of the earlier one, above the cells that followed it. New cells run just before it that
    /// showed nothing are taken to prepare it, and move with it.
    /// </summary>
    private void Replace(CellRun earlier, CellRun run)
    {
        var (place, last) = (runs.IndexOf(earlier), runs.IndexOf(run));
        var first = last;
        while (first > place + 1 && runs[first - 1].Shown.Count == 0 && runs[first - 1].IsNew)
        {
            first--;
        }

        var moved = runs[first..(last + 1)];
        runs.RemoveRange(first, moved.Count);
        runs.InsertRange(runs.IndexOf(earlier), moved);
        runs.Remove(earlier);
        run.IsNew = false;
    }

    private sealed record Caveat(string Wording, string? Text);

    private sealed class CellRun(Type? cell)
    {
        private readonly string[] variables =
        [
            .. (cell?.GetFields(BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.Instance) ?? [])
                .Select(field => field.Name).Where(name => !name.StartsWith('<')),
        ];

        public Type? Cell => cell;

        public bool IsNew { get; set; } = true;

        public List<Caveat> Caveats { get; set; } = [];

        public List<BacktestSummary> Backtests { get; } = [];

        public HashSet<string> Shown { get; } = [];

        /// <summary>
        /// Whether the two have most variables in common. One alone proves little where cells each make a <c>table</c>.
        /// </summary>
        public bool Redeclares(CellRun earlier)
        {
            var shared = variables.Intersect(earlier.variables).Count();
            return shared > (earlier.Shown.Count > 0 ? 1 : 0)
                && 2 * shared >= variables.Union(earlier.variables).Count();
        }
    }
}
