using static System.FormattableString;

namespace RvNotebooks;

/// <summary>Gives each day of a series the latest value of another that was known at its close.</summary>
internal static class AsOf
{
    private const int Week = 7;

    /// <param name="series">Whose days.</param>
    /// <param name="source">Whose values, with no missing ones.</param>
    /// <param name="closesLater">
    /// Whether the source's value of a date comes after the series' close of that date.
    /// </param>
    /// <param name="report">Told of days with no fresh value.</param>
    public static double[] Values(
        MeasureSeries series, MeasureSeries source, Func<LocalDate, bool> closesLater, Action<string> report)
    {
        var (values, joined) = (source.Values(source.Columns[0]), new double[series.Count]);
        var (early, stale, row) = (0, 0, -1);
        for (var t = 0; t < series.Count; t++)
        {
            var day = series.Dates[t];
            row = source.CountThrough(series.Time(t)) - 1;
            row -= row >= 0 && source.Dates[row] == day && closesLater(day) ? 1 : 0;
            var isStale = row >= 0 && IsStale(source.Dates, row, day);
            (early, stale) = (early + (row < 0 ? 1 : 0), stale + (isStale ? 1 : 0));
            joined[t] = row < 0 || isStale ? double.NaN : values[row];
        }

        if (early > 0)
        {
            report(Invariant($"it starts on {source.Dates[0].Iso()}, so {early} earlier days have no value"));
        }

        if (stale > 0)
        {
            report(Invariant($"it is stale on {stale} days, which have no value"));
        }

        if (row >= 0 && source.Dates[^1] < series.Dates[^1])
        {
            var fate = double.IsNaN(joined[^1]) ? "is stale, and is not used" : "stands in";
            report($"its last value, of {source.Dates[^1].Iso()}, {fate} on the last day, {series.Dates[^1].Iso()}");
        }

        return joined;
    }

    /// <summary>Older than a week, and than twice the usual gap between its latest values.</summary>
    private static bool IsStale(IReadOnlyList<LocalDate> dates, int row, LocalDate day)
    {
        var age = Period.DaysBetween(dates[row], day);
        if (age <= Week)
        {
            return false;
        }

        var latest = Enumerable.Range(1, row).TakeLast(5);
        int[] gaps = [.. latest.Select(t => Period.DaysBetween(dates[t - 1], dates[t])).Order()];
        return gaps.Length == 0 || age > 2 * gaps[gaps.Length / 2];
    }
}
