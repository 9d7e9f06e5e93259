using System.Globalization;

namespace RvNotebooks.Data;

/// <summary>One symbol's daily columns, with NaN where a file had nothing. Each use takes the rows that it can use and reports the rest.</summary>
internal sealed record DailySymbol(MeasureSeries All, Tally Tally)
{
    /// <summary>The column of a table that has only symbols and dates: 1 on each of them.</summary>
    public const string Event = "event";

    private static readonly string[] Bar = ["open", "high", "low", "close"];

    public bool HasVariance => All.Has("rv");

    public bool HasOhlc => Bar.All(All.Has);

    public bool IsEvents => All.Columns is [Event];

    public bool IsFred => Tally.Layouts.Contains("fred, daily");

    /// <summary>No header said what the values are.</summary>
    public bool IsUnnamed => All.Columns is ["value"];

    /// <summary>Realized variance changes by tens of percent from day to day; prices and rates by a few at most.</summary>
    public bool MovesLikeVariance
    {
        get
        {
            var values = All["value"].Where(value => value > 0).ToList();
            var changes = values.Skip(1).Select((value, t) => Math.Abs(Math.Log(value / values[t]))).Order().ToList();
            return changes.Count > 0 && changes[changes.Count / 2] > 0.05;
        }
    }

    /// <summary>The days with a positive variance. Unnamed values are taken as the variance.</summary>
    public (MeasureSeries Series, CleaningReport Report) Variance()
    {
        var series = HasVariance ? All : new MeasureSeries(All.Symbol, All.Dates, ("rv", All["value"]));
        var rv = series["rv"];
        if (rv.Count(value => value < 0) > Math.Max(2, rv.Count / 10))
        {
            throw new InputException($"{Tally.Files[0]}: many values of {All.Symbol} are negative, so they are not variances. They may be returns or logarithms.");
        }

        var warning = HasVariance || MovesLikeVariance ? null : "No header says what the values are. A forecast takes them as realized variance, but they move as slowly as prices or rates do.";
        return Keep(series, t => rv[t] > 0, Reasons.NoVariance, warning);
    }

    /// <summary>The days with four positive prices.</summary>
    public (MeasureSeries Series, CleaningReport Report) Ohlc()
    {
        var (open, high, low, close) = (All["open"], All["high"], All["low"], All["close"]);
        var odd = Enumerable.Range(0, All.Count).Count(t => low[t] > 0 && (high[t] < Math.Max(open[t], close[t]) || (Math.Min(open[t], close[t]) is > 0 and var least && low[t] > least)));
        var warning = odd == 0 ? null : string.Create(CultureInfo.InvariantCulture, $"On {odd} days the open or close lies outside the high and low; they are kept as they are.");
        return Keep(All, t => open[t] > 0 && high[t] > 0 && low[t] > 0 && close[t] > 0, Reasons.BadBar, warning);
    }

    /// <summary>The days with a value, or else a close or a return, as one column named <c>value</c>.</summary>
    public (MeasureSeries Series, CleaningReport Report) Values()
    {
        var values = All[All.Has("value") ? "value" : All.Has("close") ? "close" : "ret"];
        return Keep(new MeasureSeries(All.Symbol, All.Dates, ("value", values)), t => !double.IsNaN(values[t]), Reasons.NoValue, null);
    }

    /// <summary>The most that the columns offer a forecast.</summary>
    public (MeasureSeries Series, CleaningReport Report) Best() =>
        HasVariance || (IsUnnamed && !IsFred) ? Variance()
        : HasOhlc ? Ohlc()
        : Keep(All, t => All.Columns.Any(column => !double.IsNaN(All[column][t])), Reasons.NoValue, null);

    private (MeasureSeries, CleaningReport) Keep(MeasureSeries series, Func<int, bool> keep, string reason, string? warning)
    {
        var dropped = series.Dates.Where((_, t) => !keep(t)).ToHashSet();
        var kept = dropped.Count == 0 ? series : series.Where(date => !dropped.Contains(date));
        var tally = new Tally();
        tally.Add(Tally);
        tally.Drop(reason, dropped.Count);
        tally.Warnings.AddRange(warning is null ? [] : [warning]);
        return (kept, new CleaningReport(series.Symbol, tally, kept.Dates, () => PriceQuality.Of(kept)));
    }
}
