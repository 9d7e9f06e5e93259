namespace RvNotebooks.Data;

/// <summary>What happened to one symbol's rows while they were read.</summary>
internal sealed class Tally
{
    public List<string> Files { get; } = [];

    public List<string> Layouts { get; } = [];

    public List<string> Zones { get; } = [];

    public List<string> Warnings { get; } = [];

    public Dictionary<string, long> Dropped { get; } = [];

    public List<LocalDate> ImpossibleDays { get; } = [];

    public long Rows { get; set; }

    public void Drop(string reason, long rows = 1)
    {
        if (rows > 0)
        {
            Dropped[reason] = Dropped.GetValueOrDefault(reason) + rows;
        }
    }

    /// <summary>Takes on the rows that were passed over before their symbol was known.</summary>
    public void AddSkipped(TableRows rows)
    {
        foreach (var (reason, count) in rows.Skipped)
        {
            Rows += count;
            Drop(reason, count);
        }
    }

    public void Add(Tally other)
    {
        Files.AddRange(other.Files);
        Layouts.AddRange(other.Layouts.Except(Layouts).ToList());
        Zones.AddRange(other.Zones.Except(Zones).ToList());
        Warnings.AddRange(other.Warnings.Except(Warnings).ToList());
        Rows += other.Rows;
        foreach (var (reason, count) in other.Dropped)
        {
            Drop(reason, count);
        }
    }
}
