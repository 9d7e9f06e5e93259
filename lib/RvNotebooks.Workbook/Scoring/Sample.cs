using static System.FormattableString;

namespace RvNotebooks.Workbook;

/// <summary>
/// Data with a backtest's design fitted to them: one panel of a paper's table. As a <see cref="Provenance"/> it
/// describes what is used of its dataset, and says if the window was shortened.
/// </summary>
public sealed partial record Sample : Provenance
{
    private const int FewestDays = 130, LagDays = 22, DaysToForecast = 500;
    private const int FewestOrigins = 30;

    private Sample(Provenance source, Panel panel, BacktestOptions design)
        : base(source.Name, source.Description, source.IsSimulated)
    {
        (Source, Whole, Panel, Design, AskedWindow, Label) = (source, panel, panel, design, design.Window, source.Name);
    }

    /// <summary>All that the models may look at.</summary>
    public Panel Panel { get; private init; }

    /// <summary>The design, with a window that fits.</summary>
    public BacktestOptions Design { get; private init; }

    /// <summary>The symbols that are forecast.</summary>
    public IReadOnlyList<string> Symbols => Design.Symbols ?? Panel.Symbols;

    /// <summary>Its name in a table, such as "34 stocks (us-5min)".</summary>
    public string Label { get; init; }

    /// <summary>
    /// <c>index</c> if only indices are forecast, and otherwise <c>stocks</c>. Published numbers are joined by it.
    /// </summary>
    public string Kind => Symbols.All(IsIndex) ? "index" : "stocks";

    /// <summary>
    /// The name of the period that is scored, a stretch of years or a bucket's length, or else <c>all</c>.
    /// </summary>
    public string Period { get; init; } = "all";

    /// <summary>Whether every symbol has its intraday returns.</summary>
    public bool HasPrices => Panel.All(series => series.Intraday is not null);

    internal Provenance Source { get; }

    private Panel Whole { get; }

    private int AskedWindow { get; init; }

    /// <summary>
    /// Fits a design to data. Symbols with under half the longest history are left out. The window stays as asked if
    /// 500 days remain to forecast; otherwise it shrinks to leave that many, or half of a shorter sample.
    /// </summary>
    /// <param name="data">The dataset, or a description of data put together from several.</param>
    /// <param name="design">The paper's design.</param>
    /// <param name="panel">
    /// The measures. By default a daily dataset's own, or those of an intraday dataset's finest grid.
    /// </param>
    /// <exception cref="MissingDataException">No symbol has 130 days, or enough for the longest horizon.</exception>
    public static Sample Fit(Provenance data, BacktestOptions design, Panel? panel = null)
    {
        design.Validate();
        var whole = data is DailyData daily ? daily.Panel : panel ?? Finest(data);
        panel ??= whole;
        var perDay = panel.Count > 0 ? panel[0].PeriodsPerDay : 1;
        var horizon = design.Horizons.Max();
        var needed = Math.Max(FewestDays * perDay, 2 * ((2 * horizon) + FewestOrigins));
        var longest = panel.Select(series => series.Count).DefaultIfEmpty().Max();
        var kept = panel.Keep(series => series.Count >= Math.Max(needed, longest / 2));
        string[]? symbols = design.Symbols?.Intersect(kept.Symbols).ToArray();
        if (kept.Count == 0 || symbols is [])
        {
            throw new MissingDataException(
                Invariant($"This study needs {needed / perDay} days, and {data.Name} has {longest / perDay}."));
        }

        var days = (kept.Min(series => series.Count) / perDay) - LagDays;
        var room = Math.Min(
            Math.Max(days / 2, days - DaysToForecast) * perDay,
            (days * perDay) - (2 * horizon) - FewestOrigins);
        var fitted = design with { Window = Math.Min(design.Window, room), Symbols = symbols };
        var label = kept.Count == 1 ? $"{kept[0].Symbol} ({data.Name})" : data.Name;
        return new Sample(data, whole, design) { Panel = kept, Design = fitted, Label = label }.Described();
    }

    /// <summary>
    /// The panels that papers report: the main index alone and the stocks together or, without stocks, each index
    /// alone.
    /// </summary>
    public IReadOnlyList<Sample> Split()
    {
        string[] stocks = [.. Symbols.Where(symbol => !IsIndex(symbol))];
        var indices = Symbols.Where(symbol => stocks.Length == 0 || symbol == Panel.Index);
        var alone = indices.Select(index => Only(index));
        return stocks.Length > 0 ? [.. alone, Only(stocks)] : [.. alone];
    }

    /// <summary>The same data with only these symbols forecast. Models still see the others.</summary>
    /// <exception cref="InputException">There is no such symbol.</exception>
    public Sample Only(params IEnumerable<string> symbols)
    {
        string[] chosen = [.. symbols.Select(symbol => Panel[symbol].Symbol)];
        var who = chosen.Length == 1
            ? chosen[0]
            : Invariant($"{chosen.Length} {(chosen.All(IsIndex) ? "indices" : "stocks")}");
        return (this with { Design = Design with { Symbols = chosen }, Label = $"{who} ({Name})" }).Described();
    }

    /// <summary>
    /// One index to forecast, with the stocks for the models to look at. Other indices are taken out.
    /// </summary>
    /// <param name="index">Its symbol; by default the main index.</param>
    /// <exception cref="MissingDataException">There is no such index, or there are under three stocks.</exception>
    public Sample IndexWithStocks(string? index = null)
    {
        index ??= Panel.Index;
        MeasureSeries[] stocks = [.. Panel.Where(series => !IsIndex(series.Symbol))];
        if (index is null || !IsIndex(index) || !Panel.Symbols.Contains(index) || stocks.Length < 3)
        {
            throw new MissingDataException($"This study needs {index ?? "an index"} and three stocks, and {Name} has "
                + $"{SymbolList.Of(Panel.Symbols)}. Name an index under \"index\" in rvnb.json.");
        }

        return (this with { Panel = new([Panel[index], .. stocks], index) }).Only(index);
    }

    /// <summary>The sample with each series changed, in parallel: by a further column, say.</summary>
    public Sample Map(Func<MeasureSeries, MeasureSeries> change)
    {
        var changed = Workers.Map(Panel.Count, i => change(Panel[i])).ToDictionary(series => series.Symbol);
        return (this with { Panel = Panel.Map(series => changed[series.Symbol]) }).Described();
    }

    /// <summary>
    /// The sample with these parts of realized variance as columns, which spares each model from computing them.
    /// </summary>
    /// <exception cref="InputException">It has neither intraday prices nor the columns.</exception>
    public Sample With(params Decomposition[] parts) =>
        Map(series => parts.Aggregate(series, (grown, split) => split.AddTo(grown)));

    /// <summary>The sample under another design, such as another guard.</summary>
    public Sample With(Func<BacktestOptions, BacktestOptions> change) =>
        (this with { Design = change(Design) }).Described();

    /// <summary>Its label.</summary>
    public override string ToString() => Label;

    /// <summary>One description for each dataset, of all that these samples use of it.</summary>
    internal static Provenance[] Sources(IEnumerable<Sample> samples) =>
    [
        .. samples.GroupBy(sample => (sample.Name, sample.Source.Description)).Select(same => new Provenance(
            same.Key.Name,
            same.First().Describe([.. same.SelectMany(one => one.Symbols).Distinct()]),
            same.First().IsSimulated)),
    ];

    private static Panel Finest(Provenance data) => data is IntradayData prices
        ? new(Workers.Map(prices.Grids.Count, i => prices.Grids[i].Measure()), prices.Index)
        : throw new ArgumentException("Give the panel of data that are not a daily or intraday dataset.", nameof(data));

    private static (LocalDate First, LocalDate Last) Span(IEnumerable<MeasureSeries> series) =>
        (series.Min(one => one.Dates[0]), series.Max(one => one.Dates[^1]));

    private bool IsIndex(string symbol) =>
        symbol == Panel.Index || (Source is Dataset data && data.Indices.Contains(symbol));

    private Sample Described() => this with { Description = Describe(Symbols) };

    private string Describe(IReadOnlyList<string> symbols)
    {
        List<string> parts = [Source.Description];
        if (symbols.Count < Whole.Count)
        {
            var some = symbols.Count <= 3
                ? string.Join(", ", symbols)
                : Invariant($"{symbols.Count} of its {Whole.Count} symbols");
            parts.Add($"results for {some}");
        }

        var (first, last) = Span([.. symbols.Select(symbol => Panel[symbol])]);
        if ((first, last) != Span(Whole))
        {
            parts.Add($"using {first.Iso()} to {last.Iso()}");
        }

        if (Design.Window < AskedWindow)
        {
            var perDay = Panel[0].PeriodsPerDay;
            var unit = perDay == 1 ? "rows" : "days";
            parts.Add(Invariant(
                $"window shortened to {Design.Window / perDay:N0} {unit} from {AskedWindow / perDay:N0}"));
        }

        return string.Join("; ", parts);
    }
}
