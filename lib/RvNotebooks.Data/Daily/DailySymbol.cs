using System.Globalization;

namespace RvNotebooks.Data;

/// <summary>One symbol's daily columns, with NaN where a file had nothing. Each use takes the rows that it can use and reports the rest.</summary>
internal sealed record DailySymbol(MeasureSeries All, Tally Tally, ReadOptions Options)
{
    /// <summary>The column of a table that has only symbols and dates: 1 on each of them.</summary>
    public const string Event = "event";

    private static readonly string[] Bar = ["open", "high", "low", "close"];

    public bool HasVariance => All.Has("rv");

    public bool HasOhlc => Bar.All(All.Has);

    public bool IsEvents => All.Columns is [Event];

    public bool IsFred => Tally.Layouts.Contains("fred, daily");

    /// <summary>No header said what the values are, beyond some kind of volatility.</summary>
    public bool IsUnnamed => All.Columns is ["value"] or [Quantities.Volatility];

    /// <summary>Realized variance changes by tens of percent from day to day; prices and rates by a few at most.</summary>
    public bool MovesLikeVariance => Options.Values is { } stated
        ? stated < Quantity.Prices
        : Quantities.UsualChange(All.Values(All.Columns[0])) > 0.05
            && !Quantities.ChangeSignOften(All.Values(All.Columns[0]));

    /// <summary>The days with a positive variance.</summary>
    /// <exception cref="InputException">The values are no variances, nor volatilities.</exception>
    public (MeasureSeries Series, CleaningReport Report) Variance()
    {
        var tally = NewTally();
        var series = Quantities.Settle(All, Options.Values, tally);
        return series.Has("rv") ? Variance(series, tally) : throw new InputException(
            $"{Tally.Files[0]}: the values of {All.Symbol} are prices or returns, not variances. "
            + "If they are variances, say so with --values variance.");
    }

    /// <summary>The days with four positive prices.</summary>
    public (MeasureSeries Series, CleaningReport Report) Ohlc()
    {
        var (open, high, low, close, tally) = (All["open"], All["high"], All["low"], All["close"], NewTally());
        var odd = Enumerable.Range(0, All.Count).Count(t =>
            low[t] > 0
            && (high[t] < Math.Max(open[t], close[t])
                || (Math.Min(open[t], close[t]) is > 0 and var least && low[t] > least)));
        tally.Warn(odd == 0
            ? null
            : string.Create(
                CultureInfo.InvariantCulture,
                $"On {odd} days the open or close lies outside the high and low; they are kept as they are."));
        return Checked(
            Keep(All, t => open[t] > 0 && high[t] > 0 && low[t] > 0 && close[t] > 0, Reasons.BadBar, tally), tally);
    }

    /// <summary>
    /// The days with a value, or else a close or a return, as one column named <c>value</c>, in the file's units.
    /// </summary>
    public (MeasureSeries Series, CleaningReport Report) Values()
    {
        var (values, tally) = (
            All[All.Has("value") || IsUnnamed
                ? All.Has("value") ? "value" : Quantities.Volatility
                : All.Has("close") ? "close" : "ret"],
            NewTally());
        return Reported(
            Keep(
                new MeasureSeries(All.Symbol, All.Dates, ("value", values)),
                t => !double.IsNaN(values[t]),
                Reasons.NoValue,
                tally),
            tally);
    }

    /// <summary>The most that the columns offer a forecast: variances, bars, or returns from close to close.</summary>
    public (MeasureSeries Series, CleaningReport Report) Best()
    {
        var tally = NewTally();
        var isAside = IsEvents || (IsFred && Options.Values is null);
        var series = isAside ? All : Quantities.Settle(All, Options.Values, tally);
        if (series.Has("rv") || HasOhlc)
        {
            return series.Has("rv") ? Variance(series, tally) : Ohlc();
        }

        var columns = series.Columns.Select(series.Values).ToList();
        series = Keep(series, t => columns.Exists(column => !double.IsNaN(column[t])), Reasons.NoValue, tally);
        return isAside ? Reported(series, tally) : Checked(series, tally, WithReturns);
    }

    /// <summary>
    /// Log returns from close to close, adjusted closes first, unless the file has returns of its own.
    /// </summary>
    private static MeasureSeries WithReturns(MeasureSeries series)
    {
        if (series.Has("ret") || !series.Has("close"))
        {
            return series;
        }

        var prices = series.Values(series.Has("adj_close") ? "adj_close" : "close");
        var (returns, last) = (new double[prices.Length], double.NaN);
        for (var t = 0; t < prices.Length; t++)
        {
            (returns[t], last) = prices[t] > 0 ? (Math.Log(prices[t] / last), prices[t]) : (double.NaN, last);
        }

        return series.With("ret", returns);
    }

    private static MeasureSeries Keep(MeasureSeries series, Func<int, bool> keep, string reason, Tally tally)
    {
        var dropped = new HashSet<LocalDate>();
        for (var t = 0; t < series.Count; t++)
        {
            _ = !keep(t) && dropped.Add(series.Dates[t]);
        }

        tally.Drop(reason, dropped.Count);
        return dropped.Count == 0 ? series : series.Where(date => !dropped.Contains(date));
    }

    private static (MeasureSeries, CleaningReport) Reported(MeasureSeries series, Tally tally) =>
        (series, new CleaningReport(series.Symbol, tally, series.Dates, () => PriceQuality.Of(series)));

    private (MeasureSeries, CleaningReport) Variance(MeasureSeries series, Tally tally)
    {
        var rv = series.Values("rv");
        return Checked(Keep(series, t => rv[t] > 0, Reasons.NoVariance, tally), tally);
    }

    /// <summary>Returns are formed before impossible days go, so that a leap goes with its day.</summary>
    private (MeasureSeries, CleaningReport) Checked(
        MeasureSeries series, Tally tally, Func<MeasureSeries, MeasureSeries>? complete = null)
    {
        var impossible = Plausibility.Check(series, Options, tally);
        var whole = complete?.Invoke(series) ?? series;
        return Reported(
            impossible.Count == 0
                ? whole
                : Keep(whole, t => !impossible.Contains(whole.Dates[t]), Reasons.ImpossibleDay, tally),
            tally);
    }

    private Tally NewTally()
    {
        var tally = new Tally();
        tally.Add(Tally);
        return tally;
    }
}
