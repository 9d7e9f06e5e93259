using static System.FormattableString;

namespace RvNotebooks;

/// <summary>Returns from close to close on a series' days, in the units of the root of its <c>rv</c>.</summary>
internal static class DailyReturns
{
    // A three-for-two split moves the log price by 0.405.
    private const double SmallestSplit = 0.35;
    private const int LongestHoliday = 12, DaysToJudgeUnits = 22;

    /// <summary>The joined ones, or else those of the series' own closes; null if it has neither.</summary>
    public static double[]? Of(MeasureSeries series, Action<string> report) =>
        series.Has(OutsideSeries.Returns) ? series.Values(OutsideSeries.Returns)
        : series.Has("close") || series.Has("adj_close") ? From(series, series, report)
        : null;

    /// <summary>Each day takes the source's return of that very date, and NaN if there is none.</summary>
    public static double[] From(MeasureSeries source, MeasureSeries series, Action<string> report)
    {
        // Beside an open, ret runs from the open to the close.
        var column = source.Has("adj_close") ? "adj_close"
            : source.Has("ret") && !source.Has("open") && source != series ? "ret"
            : OutsideSeries.ValueColumn(source);
        var values = source.Values(column);
        var arePrices = column is not ("ret" or OutsideSeries.Returns) && !values.Any(value => value < 0);
        var own = arePrices ? LogChanges(source.Dates, values) : values;
        var returns = new double[series.Count];
        for (var t = 0; t < returns.Length; t++)
        {
            var row = source.CountThrough(series.Time(t)) - 1;
            returns[t] = row >= 0 && source.Dates[row] == series.Dates[t] && double.IsFinite(own[row])
                ? own[row]
                : double.NaN;
        }

        var unit = Unit(returns, series);
        if (arePrices && column != "adj_close")
        {
            LeaveOutSplits(returns, series, unit, report);
        }

        return Array.ConvertAll(returns, r => r * unit);
    }

    /// <summary>The power of 100 that brings returns to the units of <c>rv</c>, judged by their first days.</summary>
    public static double Unit(double[] returns, MeasureSeries series)
    {
        var rv = series.Values("rv");
        double[] ratios =
            [.. returns.Select((r, t) => rv[t] / (r * r)).Where(x => x > 0 && double.IsFinite(x))
                .Take(DaysToJudgeUnits).Order()];
        return ratios.Length == 0 ? 1 : Math.Pow(100, Math.Round(Math.Log10(ratios[ratios.Length / 2]) / 4));
    }

    private static double[] LogChanges(IReadOnlyList<LocalDate> dates, double[] prices)
    {
        var changes = new double[prices.Length];
        for (int t = 0, last = -1; t < prices.Length; t++)
        {
            var follows = prices[t] > 0 && last >= 0 && Period.DaysBetween(dates[last], dates[t]) <= LongestHoliday;
            changes[t] = follows ? Math.Log(prices[t] / prices[last]) : double.NaN;
            last = prices[t] > 0 ? t : last;
        }

        return changes;
    }

    private static void LeaveOutSplits(double[] returns, MeasureSeries series, double unit, Action<string> report)
    {
        var rv = series.Values("rv");
        for (var t = 0; t < returns.Length; t++)
        {
            if (Math.Abs(returns[t]) > Math.Max(SmallestSplit, 5 * Math.Sqrt(rv[t]) / unit))
            {
                report(Invariant($"the close of {series.Dates[t].Iso()} is {Math.Exp(returns[t]):G3} times the last, ")
                    + "as after a split, so that return is left out; returns or adjusted closes are always kept");
                returns[t] = double.NaN;
            }
        }
    }
}
