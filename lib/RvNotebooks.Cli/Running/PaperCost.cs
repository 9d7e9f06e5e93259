using RvNotebooks.Workbook;

namespace RvNotebooks.Cli;

/// <summary>
/// What a chapter costs at the paper's size: a row of the table in <c>docs/performance.md</c>, its one home.
/// </summary>
internal sealed record PaperCost(string Chapter, string Data, string CoreHours, string PeakMemory, string Basis)
{
    private const string Header = "| Chapter | Data | Core-hours | Peak memory | Basis |";

    public static PaperCost[] All()
    {
        var lines = Assets.Read(typeof(PaperCost).Assembly, "docs/performance.md").ReplaceLineEndings("\n").Split('\n');
        var rows = lines.SkipWhile(line => line != Header).Skip(2).TakeWhile(line => line.StartsWith('|'));
        return [.. rows.Select(Parse)];
    }

    /// <summary>Says what the chapters are expected to cost, and of which nothing is known.</summary>
    public static void Announce(RunPlan plan, string data, TextWriter error)
    {
        var costs = All();
        error.WriteLine("Expected at --size paper, for each whole chapter as shipped and an empty cache:");
        foreach (var chapter in plan.Notebooks.Select(notebook => Notebook.ChapterOf(notebook.Folder)).Distinct())
        {
            var cost = Array.Find(costs, one => one.Chapter == chapter && one.Data.Split(", ").Contains(data));
            error.WriteLine(cost is null
                ? $"  {chapter}: no estimate for this chapter on these data."
                : $"  {chapter}: {cost.CoreHours} core-hours; peak memory {cost.PeakMemory}.\n    {cost.Basis}");
        }

        error.WriteLine(
            $"Cores here: {Environment.ProcessorCount}. Memory here: {Memory.AvailableSize}. "
            + "The method is in docs/performance.md, under \"The papers at full size\".");
    }

    private static PaperCost Parse(string row) =>
        row.Replace("`", "").Split('|', StringSplitOptions.TrimEntries) is
            ["", var chapter, var data, var hours, var memory, var basis, ""]
            ? new(chapter, data, hours, memory, basis)
            : throw new InvalidOperationException($"docs/performance.md: a row of costs needs five cells: {row}");
}
