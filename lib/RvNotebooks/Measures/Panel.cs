using System.Collections;

namespace RvNotebooks;

/// <summary>The measures of several symbols. Their dates may differ; <see cref="OnCommonDates"/> lines them up.</summary>
public sealed class Panel : IReadOnlyList<MeasureSeries>
{
    private readonly MeasureSeries[] series;
    private readonly Dictionary<string, MeasureSeries> bySymbol = [];

    /// <summary>Gathers series, in the order given.</summary>
    /// <param name="series">One for each symbol, all daily or all with the same buckets.</param>
    /// <param name="index">The symbol among them that is the market index, if any.</param>
    /// <exception cref="InputException">A symbol repeats, the buckets differ, or the index is not among the symbols.</exception>
    public Panel(IEnumerable<MeasureSeries> series, string? index = null)
    {
        this.series = [.. series];
        foreach (var one in this.series)
        {
            if (!bySymbol.TryAdd(one.Symbol, one))
            {
                throw new InputException($"The symbol {one.Symbol} appears twice.");
            }

            if (one.PeriodsPerDay != this.series[0].PeriodsPerDay)
            {
                throw new InputException($"{one.Symbol} and {this.series[0].Symbol} have different numbers of rows a day.");
            }
        }

        Symbols = Array.ConvertAll(this.series, one => one.Symbol);
        Index = index is null ? null : this[index].Symbol;
    }

    /// <summary>The symbols, in order.</summary>
    public IReadOnlyList<string> Symbols { get; }

    /// <summary>The symbol of the market index, or null.</summary>
    public string? Index { get; }

    /// <summary>The number of symbols.</summary>
    public int Count => series.Length;

    /// <summary>The series at a position.</summary>
    public MeasureSeries this[int index] => series[index];

    /// <summary>The series of a symbol.</summary>
    /// <exception cref="InputException">There is no such symbol.</exception>
    public MeasureSeries this[string symbol] =>
        bySymbol.GetValueOrDefault(symbol) ?? throw new InputException($"There is no symbol '{symbol}'. The data have: {string.Join(", ", Symbols)}.");

    /// <summary>A panel of one series.</summary>
    public static implicit operator Panel(MeasureSeries series) => new([series]);

    /// <summary>The series that meet a condition. The index stays the index if it is among them.</summary>
    public Panel Keep(Func<MeasureSeries, bool> keep) => Rebuild([.. series.Where(keep)]);

    /// <summary>The panel with each series changed.</summary>
    public Panel Map(Func<MeasureSeries, MeasureSeries> change) => Rebuild([.. series.Select(change)]);

    /// <summary>The panel cut to the days that every symbol has.</summary>
    public Panel OnCommonDates()
    {
        var symbolsOn = series.SelectMany(one => one.Dates.Distinct()).CountBy(date => date).ToDictionary();
        return Map(one => one.Where(date => symbolsOn[date] == Count));
    }

    /// <inheritdoc/>
    public IEnumerator<MeasureSeries> GetEnumerator() => series.AsEnumerable().GetEnumerator();

    /// <inheritdoc/>
    public override string ToString() => $"{Count} symbols: {string.Join(", ", Symbols)}";

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    private Panel Rebuild(MeasureSeries[] kept) => new(kept, kept.Any(one => one.Symbol == Index) ? Index : null);
}
