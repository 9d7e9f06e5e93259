using static System.FormattableString;

namespace RvNotebooks;

/// <summary>
/// Joins series from other sources to a panel of daily measures, as columns that hold only what was known at each
/// close. An outside series goes to the symbol of its name, in any letter case. A lone one that names no symbol goes to
/// all.
/// </summary>
public static class OutsideSeries
{
    internal const string Returns = "returns", Implied = "implied", Events = "events";
    internal const int UsualNotice = 22;

    /// <summary>The panel with an outside series in a role. <see cref="AutoModel"/> uses the first three.</summary>
    /// <param name="panel">Daily measures.</param>
    /// <param name="role">
    /// <c>returns</c>: daily returns or closes. They become the column <c>returns</c>, in the units of the root of
    /// <c>rv</c>, and also <c>ret</c> if there is none, with 0 for the first day of a gap.
    /// <c>implied</c>: an implied volatility, in any units. <c>events</c>:
    /// see <see cref="WithEvents"/>. Any other name becomes a column, for <see cref="Regressor.Of"/>. It and
    /// <c>implied</c> take the latest value known at each close, or NaN if that is older than a week and than twice its
    /// usual gap.
    /// </param>
    /// <param name="outside">
    /// Series with a <c>close</c>, a <c>value</c> or just one column, dated when they became known.
    /// </param>
    /// <param name="report">Told, in sentences, of stale series, missing days and symbols without a series.</param>
    /// <exception cref="InputException">
    /// No series fits a symbol or has a value on its days, or the name is taken.
    /// </exception>
    public static Panel With(this Panel panel, string role, Panel outside, Action<string>? report = null) => role switch
    {
        Events => panel.WithEvents(outside, UsualNotice, report),
        Returns => Join(panel, role, role, outside, report, JoinReturns),
        _ => Join(
            panel, role, role, outside, report,
            (series, source, tell) => JoinLatest(panel, series, role, source, tell)),
    };

    /// <summary>
    /// The panel with dates that are known ahead, such as earnings reports. The column <c>event</c> is 1 on their days,
    /// and <c>next_event</c> counts the trading days to the next one that is known, or is 0. Holidays ahead are allowed
    /// for if the series has a calendar (<see cref="MeasureSeries.TradedOn"/>).
    /// </summary>
    /// <param name="panel">Daily measures.</param>
    /// <param name="events">A row for each event, or a column of ones and zeros.</param>
    /// <param name="notice">How many trading days ahead a date is taken as known.</param>
    /// <param name="report">Told, in sentences, of lists that have run out and symbols without one.</param>
    /// <exception cref="InputException">No series fits a symbol, or the notice is negative.</exception>
    public static Panel WithEvents(
        this Panel panel, Panel events, int notice, Action<string>? report = null) => notice < 0
        ? throw new InputException("The notice of events cannot be negative.")
        : Join(
            panel, Events, EventColumns.Next, events, report,
            (one, dates, tell) => EventColumns.Join(one, dates, notice, tell));

    internal static string ValueColumn(MeasureSeries source) =>
        source.Has("value") ? "value" : source.Has("close") ? "close" : source.Columns is [var only] ? only
        : throw new InputException(
            $"{source.Symbol} has the columns {string.Join(", ", source.Columns)}. "
            + "Keep one, or head it value or close.");

    private static Panel Join(
        Panel panel, string role, string column, Panel outside, Action<string>? report,
        Func<MeasureSeries, MeasureSeries, Action<string>, MeasureSeries> join)
    {
        if (panel.Concat(outside).Any(series => series.PeriodsPerDay != 1))
        {
            throw new InputException($"{role}: outside series are joined to daily measures, not to intraday buckets.");
        }

        if (panel.FirstOrDefault(series => series.Has(column)) is { } taken)
        {
            throw new InputException($"{role}: {taken.Symbol} has a column '{column}' already.");
        }

        var remarks = new SymbolRemarks();
        var sources = Sources(panel, role, outside, remarks);
        var joined = panel.Map(series =>
        {
            if (series.Count > 0 && sources.TryGetValue(series.Symbol, out var source))
            {
                return join(series, source, remarks.Of(series.Symbol));
            }

            remarks.Of(series.Symbol)("there is no series of this name");
            return series;
        });
        if (!joined.Any(series => series.Has(column) && series[column].Any(double.IsFinite)))
        {
            throw new InputException($"{role}: the series has no value on any day of the data.");
        }

        remarks.Tell(role, report);
        return joined;
    }

    private static Dictionary<string, MeasureSeries> Sources(
        Panel panel, string role, Panel outside, SymbolRemarks remarks)
    {
        var byName = outside.ToLookup(series => series.Symbol, StringComparer.OrdinalIgnoreCase);
        if (panel.Symbols.Any(byName.Contains))
        {
            return panel.Symbols.Where(byName.Contains)
                .ToDictionary(symbol => symbol, symbol => byName[symbol].First());
        }

        // One stock's returns are never another's.
        if (outside.Count != 1 || (role == Returns && panel.Count > 1))
        {
            throw new InputException(
                $"{role}: no series ({SymbolRemarks.Few(outside.Symbols)}) is named after a symbol of "
                + $"the data ({SymbolRemarks.Few(panel.Symbols)})."
                + $"{(role == Returns ? "" : " For the whole market, give just one.")}");
        }

        foreach (var symbol in panel.Symbols)
        {
            remarks.Of(symbol)($"the series {outside[0].Symbol} is used");
        }

        return panel.Symbols.ToDictionary(symbol => symbol, _ => outside[0]);
    }

    private static MeasureSeries JoinReturns(MeasureSeries series, MeasureSeries source, Action<string> report)
    {
        var returns = DailyReturns.From(source, series, report);
        var missing = returns.Skip(1).Count(double.IsNaN);
        if (missing > 0)
        {
            var stale = double.IsNaN(returns[^1]) ? ", the last among them, so the series is stale" : "";
            report(Invariant($"{missing} days have no return{stale}"));
        }

        var known = returns.Zip(series["rv"]).Where(day => !double.IsNaN(day.First)).ToArray();
        if (known.Sum(day => day.First * day.First) / known.Sum(day => day.Second) is (< 0.4 or > 5) and var ratio)
        {
            report(Invariant(
                $"their variance is {ratio:G2} times the realized one, so check what they are, and their units"));
        }

        // A likelihood refuses any gap, so that one missing day, such as the first, would rule out GARCH.
        var bridged = returns.Select((r, t) => double.IsNaN(r) && (t == 0 || !double.IsNaN(returns[t - 1])) ? 0 : r);
        series = series.With(Returns, returns);
        return series.Has("ret") ? series : series.With("ret", bridged);
    }

    private static MeasureSeries JoinLatest(
        Panel panel, MeasureSeries series, string role, MeasureSeries source, Action<string> report)
    {
        var all = source[ValueColumn(source)];
        int[] rows = [.. Enumerable.Range(0, source.Count)
            .Where(t => double.IsFinite(all[t]) && (role != Implied || all[t] > 0))];
        var unusable = all.Count(double.IsFinite) - rows.Length;
        if (rows.Length == 0 || unusable > rows.Length / 10)
        {
            throw new InputException(
                $"{role}: {source.Symbol} has {(unusable > 0 ? "many values of zero or less" : "no values")}.");
        }

        if (unusable > 0)
        {
            report(Invariant($"{unusable} values of zero or less are left out"));
        }

        var known = new MeasureSeries(
            source.Symbol, rows.Select(t => source.Dates[t]), (role, rows.Select(t => all[t])));
        return series.With(role, AsOf.Values(series, known, ClosesLater(panel, series, source, report), report));
    }

    /// <summary>
    /// As between symbols, a series whose hours are unknown is taken to close with the last of the panel.
    /// </summary>
    private static Func<LocalDate, bool> ClosesLater(
        Panel panel, MeasureSeries series, MeasureSeries source, Action<string> report)
    {
        var (own, theirs) = (MarketHours.Of(series), MarketHours.Of(source));
        if (theirs is null && source.Symbol.Equals(series.Symbol, StringComparison.OrdinalIgnoreCase))
        {
            return _ => false;
        }

        if (own is null || theirs is null)
        {
            report(own is null
                ? "the symbol's closing time is unknown, so a value is assumed known at the close of its date"
                : "its closing time is unknown, so a value is assumed known at the last close of its date");
        }

        var candidates = theirs is null ? panel.Select(MarketHours.Of).OfType<MarketHours>() : [theirs];
        MarketHours[] others =
            [.. candidates.Where(hours => own is not null && hours.Name != own.Name).DistinctBy(hours => hours.Name)];
        return day => others.Any(hours => hours.End(new(day, 0), 1) > own!.End(new(day, 0), 1));
    }
}
