using System.Collections.Concurrent;
using System.Globalization;
using RvNotebooks.Data;

namespace RvNotebooks.Workbook;

/// <summary>Data that fill a role. As a <see cref="Provenance"/>, a dataset completes the captions of what is made from it.</summary>
public abstract record Dataset : Provenance
{
    private protected Dataset(Provenance source)
        : base(source.Name, source.Description, source.IsSimulated)
    {
    }

    /// <summary>The symbols that are market indices or stand for one, the main one first. Empty if none is known.</summary>
    public IReadOnlyList<string> Indices { get; internal init; } = [];

    /// <summary>The main index, or null.</summary>
    public string? Index => Indices.Count > 0 ? Indices[0] : null;

    /// <summary>For each symbol, how it was read and what was left out. Empty for the simulator.</summary>
    public IReadOnlyList<CleaningReport> Reports { get; internal init; } = [];

    /// <summary>The simulator behind the data, which knows the true variance; null for files.</summary>
    public SimulatedMarket? Market { get; internal init; }

    /// <summary>The symbols that a backtest could forecast.</summary>
    internal IEnumerable<string> AllSymbols => this switch
    {
        IntradayData prices => prices.Grids.Select(grid => grid.Symbol),
        DailyData daily => daily.Panel.Symbols,
        _ => [],
    };

    /// <summary>The name and description.</summary>
    public sealed override string ToString() => $"{Name}: {Description}";
}

/// <summary>Intraday returns of one symbol or many, on one grid.</summary>
public sealed record IntradayData : Dataset
{
    private readonly ConcurrentDictionary<int, Panel> measured = [];

    internal IntradayData(Provenance source, IReadOnlyList<ReturnGrid> grids)
        : base(source) => Grids = grids;

    /// <summary>Every symbol's returns, the indices among them. Their days may differ.</summary>
    public IReadOnlyList<ReturnGrid> Grids { get; }

    /// <summary>The grids that are not indices.</summary>
    public IReadOnlyList<ReturnGrid> Stocks => [.. Grids.Where(grid => !Indices.Contains(grid.Symbol))];

    /// <summary>The main index's grid, or else the first symbol's: the one to show when one is enough.</summary>
    public ReturnGrid Main => Index is null ? Grids[0] : this[Index];

    /// <summary>The time between grid points.</summary>
    public Duration Interval => Grids[0].Interval;

    /// <summary>For the symbols that have quotes, a column <c>spread</c>: each day's mean of (ask − bid) / mid at the grid points.</summary>
    public Panel Spreads { get; internal init; } = new([]);

    /// <summary>A symbol's returns.</summary>
    /// <exception cref="InputException">There is no such symbol.</exception>
    public ReturnGrid this[string symbol] => Grids.FirstOrDefault(grid => grid.Symbol == symbol)
        ?? throw new InputException($"There is no symbol '{symbol}'. The data have: {string.Join(", ", Grids.Select(grid => grid.Symbol))}.");

    /// <summary>Daily measures of every symbol from returns so many minutes apart, with the grids attached and the main index marked.</summary>
    /// <exception cref="MissingDataException">The data are coarser than that.</exception>
    public Panel Measure(int minutes = 5) => measured.GetOrAdd(minutes, _ =>
    {
        var grids = Resample(minutes);
        return new Panel(
            Workers.Map(grids.Length, i => Spreads.FirstOrDefault(one => one.Symbol == grids[i].Symbol) is { } spreads ? grids[i].Measure().With("spread", spreads["spread"]) : grids[i].Measure()),
            Index);
    });

    /// <summary>The same data on a coarser grid.</summary>
    /// <exception cref="MissingDataException">The data are coarser than that.</exception>
    public IntradayData Every(int minutes) => Duration.FromMinutes(minutes) == Interval
        ? this
        : new IntradayData((Provenance)this, Resample(minutes)) { Indices = Indices, Reports = Reports, Market = Market, Spreads = Spreads };

    private ReturnGrid[] Resample(int minutes) => minutes > 0 && Duration.FromMinutes(minutes).ToInt64Nanoseconds() % Interval.ToInt64Nanoseconds() == 0
        ? Workers.Map(Grids.Count, i => Grids[i].Every(minutes))
        : throw new MissingDataException(string.Create(CultureInfo.InvariantCulture, $"{minutes}-minute returns are needed, but the prices of {Name} are {Intervals.Format(Interval)} apart."));
}

/// <summary>Dated columns for one symbol or many: daily measures, daily bars or side series.</summary>
public sealed record DailyData : Dataset
{
    internal DailyData(Provenance source, IEnumerable<MeasureSeries> series, IEnumerable<string> indices)
        : base(source)
    {
        var all = series.ToList();
        Indices = [.. indices.Where(index => all.Any(one => one.Symbol == index))];
        Panel = new Panel(all, Index);
    }

    /// <summary>Every symbol's series, with the main index marked. Their days may differ.</summary>
    public Panel Panel { get; }

    /// <summary>The series that are not indices.</summary>
    public Panel Stocks => Panel.Keep(series => !Indices.Contains(series.Symbol));

    /// <summary>The main index's series, or else the first symbol's: the one to show when one is enough.</summary>
    public MeasureSeries Main => Index is null ? Panel[0] : Panel[Index];

    /// <summary>A symbol's series.</summary>
    /// <exception cref="InputException">There is no such symbol.</exception>
    public MeasureSeries this[string symbol] => Panel[symbol];

    /// <summary>A symbol's series, whatever its letter case; null if the data lack it.</summary>
    public MeasureSeries? Find(string symbol) => Panel.FirstOrDefault(series => series.Symbol.Equals(symbol, StringComparison.OrdinalIgnoreCase));

    /// <summary>These data, provided that every symbol has the columns.</summary>
    /// <exception cref="MissingDataException">One does not.</exception>
    public DailyData Require(params string[] columns) => Panel.FirstOrDefault(series => !columns.All(series.Has)) is { } lacking
        ? throw new MissingDataException($"The column {columns.First(column => !lacking.Has(column))} is needed, but {lacking.Symbol} in {Name} has only {string.Join(", ", lacking.Columns)}.")
        : this;
}

/// <summary>Option quotes, a chain for each underlying and day.</summary>
public sealed record OptionData : Dataset
{
    internal OptionData(Provenance source, IReadOnlyList<OptionChain> chains)
        : base(source) => Chains = chains;

    /// <summary>At least one chain.</summary>
    public IReadOnlyList<OptionChain> Chains { get; }
}
