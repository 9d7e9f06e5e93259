namespace RvNotebooks.Workbook;

/// <summary>The units of one <c>study.Compute</c>, <c>study.Backtest</c> or <c>study.Fit</c> call.</summary>
/// <param name="Count">How many there are.</param>
/// <param name="Key">A unit's fingerprint.</param>
/// <param name="Compute">Computes a unit.</param>
/// <param name="Threads">The most threads to use.</param>
internal sealed record UnitBatch(int Count, Func<int, string> Key, Func<Unit, byte[]> Compute, int? Threads = null)
{
    /// <summary>The parts of the units that have any, by unit. A part is saved, and sent to a cluster, as a unit of its own.</summary>
    public SortedList<int, UnitParts> Parts { get; } = [];

    /// <summary>Whether the units are networks or trees.</summary>
    public bool IsTraining { get; init; }

    /// <summary>The units of several batches, in order.</summary>
    public static UnitBatch Join(IReadOnlyList<UnitBatch> batches)
    {
        (UnitBatch Batch, int Index)[] units =
            [.. from batch in batches from index in Enumerable.Range(0, batch.Count) select (batch, index)];
        var joined = new UnitBatch(
            units.Length,
            i => units[i].Batch.Key(units[i].Index),
            unit => units[unit.Index].Batch.Compute(unit with { Index = units[unit.Index].Index }),
            batches.Min(batch => batch.Threads));
        foreach (var (i, (batch, index)) in units.Index())
        {
            if (batch.Parts.TryGetValue(index, out var parts))
            {
                joined.Parts[i] = parts;
            }
        }

        return joined;
    }
}

/// <summary>The parts of one unit.</summary>
/// <param name="Source">The fingerprint of all that they depend on.</param>
/// <param name="List">Lists them, and computes none.</param>
internal sealed record UnitParts(Lazy<string> Source, Func<FitPart[]> List)
{
    /// <summary>A model's name is no part of the key, so renaming it trains nothing, and equal models share their fits.</summary>
    public static UnitParts Of(Model model, Lazy<UserCode> code, Func<object> design, Func<FitPart[]> list) =>
        new(new(() => Fingerprint.Within(code, "parts 1", design(), model with { Name = "" })), list);

    public string KeyOf(FitPart part) => Fingerprint.Of(Source.Value, part.Name);
}

/// <summary>A unit about to be computed.</summary>
/// <param name="Index">Its place in the batch.</param>
/// <param name="Run">Its share of the threads, its checkpoint, and what stops it.</param>
/// <param name="Parts">Its saved parts; null if nothing is saved.</param>
internal readonly record struct Unit(int Index, PartRun Run, PartSource? Parts = null);
