using System.Globalization;

namespace RvNotebooks.Workbook;

/// <summary>One source of data, with each role made once. Roles that it lacks follow from its intraday prices where they can.</summary>
internal abstract class RoleProvider
{
    private readonly Dictionary<string, Dataset?> made = [];

    public IntradayData Intraday() => Once("intraday", MakeIntraday) ?? throw Missing("intraday prices", "intraday");

    public DailyData Daily() => Once("daily", () => MakeDaily() ?? Measured()) ?? throw Missing("daily realized measures or intraday prices", "daily");

    public DailyData Ohlc() => Once("ohlc", () => MakeOhlc() ?? Bars()) ?? throw Missing("daily open, high, low and close prices", "ohlc");

    public DailyData Series() => Once("series", MakeSeries) ?? throw Missing("side series such as VIX", "series");

    public DailyData Events() =>
        Once("events", MakeEvents) ?? throw Missing("dates of events such as earnings reports", "events");

    public DailyData Outside(string role) =>
        Once($"with {role}", () => MakeOutside(role)) ?? throw Missing($"outside series for the role {role}", "with");

    public OptionData Options() => Once("options", MakeOptions) ?? throw Missing("option quotes", "options");

    protected static string Span(IEnumerable<IReadOnlyList<LocalDate>> dates)
    {
        var all = dates.Where(days => days.Count > 0).ToList();
        var (first, last) = (all.Min(days => days[0]), all.Max(days => days[^1]));
        return first == last ? first.Iso() : $"{first.Iso()} to {last.Iso()}";
    }

    protected static string Count(IReadOnlyList<string> symbols) =>
        symbols.Count <= 3 ? string.Join(", ", symbols) : string.Create(CultureInfo.InvariantCulture, $"{symbols.Count} symbols");

    protected abstract IntradayData? MakeIntraday();

    protected virtual DailyData? MakeDaily() => null;

    protected virtual DailyData? MakeOhlc() => null;

    protected virtual DailyData? MakeSeries() => null;

    protected virtual DailyData? MakeEvents() => null;

    protected virtual DailyData? MakeOutside(string role) => null;

    protected virtual OptionData? MakeOptions() => null;

    protected abstract MissingDataException Missing(string what, string role);

    private static DailyData From(IntradayData prices, IEnumerable<MeasureSeries> series) => new(prices, series, prices.Indices) { Reports = prices.Reports, Market = prices.Market };

    /// <summary>Five-minute returns, or the data's own step if five minutes is no multiple of it. A day on which the price never moved is left out.</summary>
    private DailyData? Measured()
    {
        if (Once("intraday", MakeIntraday) is not { } prices)
        {
            return null;
        }

        IEnumerable<MeasureSeries> panel = 300 % prices.Interval.TotalSeconds == 0 ? prices.Measure() : prices.Grids.Select(grid => grid.Measure());
        return From(prices, panel.Select(series =>
        {
            var flat = series.Dates.Where((_, t) => series["rv"][t] == 0).ToHashSet();
            return flat.Count == 0 ? series : series.Where(date => !flat.Contains(date));
        }));
    }

    /// <summary>From the finest grid, whose highs and lows are nearest the true ones.</summary>
    private DailyData? Bars() => Once("intraday", MakeIntraday) is { } prices
        ? From(prices, Workers.Map(prices.Grids.Count, i => prices.Grids[i].Measure()).Select(all =>
            new MeasureSeries(all.Symbol, all.Dates, [.. new[] { "open", "high", "low", "close", "ret" }.Select(column => (column, all[column].AsEnumerable()))])))
        : null;

    private T? Once<T>(string role, Func<T?> make)
        where T : Dataset
    {
        lock (made)
        {
            return (T?)(made.TryGetValue(role, out var dataset) ? dataset : made[role] = make());
        }
    }
}
