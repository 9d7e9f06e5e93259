namespace RvNotebooks.Data;

/// <summary>What happened to one symbol's rows while they were read.</summary>
internal sealed class Tally
{
    public List<string> Files { get; } = [];

    public List<string> Layouts { get; } = [];

    public List<string> Zones { get; } = [];

    /// <summary>Where the times, values and symbols came from, and the hours and units taken, as clauses.</summary>
    public List<string> Reading { get; } = [];

    /// <summary>What was inferred from the data, as sentences.</summary>
    public List<string> Notes { get; } = [];

    public List<string> Warnings { get; } = [];

    public Dictionary<string, long> Dropped { get; } = [];

    public List<LocalDate> ImpossibleDays { get; } = [];

    public long Rows { get; set; }

    public void Warn(string? warning)
    {
        if (warning is { Length: > 0 } && !Warnings.Contains(warning))
        {
            Warnings.Add(warning);
        }
    }

    /// <summary>Records the table that the rows come from, and how it is read.</summary>
    public void Describe(Layout layout, string content, Dictionary<string, int> fields)
    {
        var table = layout.Table;
        List<string> origins = [layout.Time.Describe(table)];
        foreach (var (field, column) in fields)
        {
            if (column >= 0
                && field is "value" or "rv" or "open" or "high" or "low" or "close" or "adj_close" or "price"
                    or "bid" or "ask" or "ret" or Quantities.Volatility)
            {
                origins.Add($"{field} from {(layout.IsWide ? "a column for each symbol" : table.NameOf(column))}");
            }
        }

        Files.Add(table.Name);
        Layouts.Add($"{layout.Name}, {content}");
        Reading.Add(string.Join(", ", origins.Concat(layout.SymbolOrigin)));
        Notes.AddRange([.. layout.Notes, .. layout.Time.Notes]);
        Warnings.AddRange(table.Warnings);
    }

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
        Reading.AddRange(other.Reading.Except(Reading).ToList());
        Notes.AddRange(other.Notes.Except(Notes).ToList());
        Warnings.AddRange(other.Warnings.Except(Warnings).ToList());
        Rows += other.Rows;
        foreach (var (reason, count) in other.Dropped)
        {
            Drop(reason, count);
        }
    }
}
