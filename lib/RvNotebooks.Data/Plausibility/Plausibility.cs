using static System.FormattableString;

namespace RvNotebooks.Data;

/// <summary>
/// The one pass, after reading, that asks whether a symbol's data look like what they claim to be. It writes warnings,
/// and removes only the impossible days, and those only if the options say so.
/// </summary>
internal static class Plausibility
{
    // The days of a gap that is worth a note, and a warning. Exchanges have been shut for months.
    private const int Gap = 45, LongGap = 120;

    // A move of 50% in a day.
    private const double WildVariance = 0.25;

    // A move of 3% in a day. Below it, noise is the bounce between bid and ask that every fine grid has.
    private const double NoisyVariance = 0.0009;

    /// <summary>Checks sampled prices, and returns the days to leave out.</summary>
    public static HashSet<LocalDate> Check(ReturnGrid grid, ReadOptions options, Tally tally)
    {
        // The day in the middle tells whether the others are worth a look.
        if (grid.Count > 0 && Variance(grid[grid.Count / 2]) > WildVariance
            && Median(grid.Daily(Variance)) is > WildVariance and var usual)
        {
            tally.Warnings.Add(
                Invariant($"The values move by {100 * Math.Sqrt(usual):N0}% on a usual day, ")
                + "so they are not the prices of one instrument. "
                + "Choose the column with --column price=NAME, or part the instruments with --column symbol=NAME.");
        }

        if (grid.Count > 0 && Math.Abs(grid.Days[0].Open - 1) < 0.03 && Autocorrelation(grid[0]) < -0.35
            && Autocorrelation(grid[grid.Count - 1]) < -0.35)
        {
            tally.Warnings.Add(
                "The values stay near 1 and each move is undone, as if they were gross returns, not prices. "
                + "If so, cumulate them first.");
        }
        else if (IsMostlyNoise(grid))
        {
            tally.Warnings.Add(
                "Nearly every move is undone by the next, so the measures are mostly noise. The prices may be "
                + "those of orders, or of several instruments, or bounce over a wide spread. "
                + "Keep one instrument's trades, give the best bid and ask, or sample less often with --every.");
        }

        tally.Warn(Pauses.Warning(grid));
        CheckGaps(grid.Dates, tally);
        if (grid.Count > 0 && grid.Calendar.RegularHoursOn(grid.Dates[0]) is var first
            && grid.Calendar.RegularHoursOn(grid.Dates[^1]) is var last && first.Length != last.Length)
        {
            tally.Notes.Add(
                $"The hours change from {first} to {last} within these days, and the number of returns with them.");
        }

        return Conclude(PriceJumps.In(grid), options, tally);
    }

    /// <summary>Checks daily columns, and returns the days to leave out.</summary>
    public static HashSet<LocalDate> Check(MeasureSeries series, ReadOptions options, Tally tally)
    {
        if (Spacing(series.Dates) is >= 5 and var days)
        {
            tally.Warn(
                Invariant($"The rows are {(days <= 8 ? "a week" : $"{days} days")} apart, not daily, ")
                + "so horizons and lags count rows. "
                + Invariant($"To annualise, use --days-a-year {Math.Round(365.25 / (days <= 8 ? 7 : days))}."));
        }
        else
        {
            CheckGaps(series.Dates, tally);
            tally.Warn(Thinning(series.Dates));
        }

        return Conclude(DailyJumps.In(series), options, tally);
    }

    /// <summary>The usual number of days from one row to the next; NaN for a few rows.</summary>
    private static double Spacing(IReadOnlyList<LocalDate> dates) => dates.Count < 8
        ? double.NaN
        : Median(Enumerable.Range(1, Math.Min(dates.Count - 1, 60))
            .Select(back => (double)DaysBefore(dates, dates.Count - back)));

    /// <summary>NaN for no values.</summary>
    public static double Median(IEnumerable<double> values)
    {
        var sorted = values.ToArray();
        Array.Sort(sorted);
        return sorted.Length == 0 ? double.NaN : sorted[sorted.Length / 2];
    }

    private static HashSet<LocalDate> Conclude(List<Finding> findings, ReadOptions options, Tally tally)
    {
        if (findings.Count == 0)
        {
            return [];
        }

        Finding.Report(findings, options.ImpossibleDays, tally);
        return Finding.ToDrop(findings, options.ImpossibleDays);
    }

    private static double Variance(ReadOnlySpan<double> returns) => RealizedMeasures.Of(returns).Rv;

    private static int DaysBefore(IReadOnlyList<LocalDate> dates, int t) =>
        dates[t] is var now && dates[t - 1] is var before
        && now.Month == before.Month && now.Year == before.Year
            ? now.Day - before.Day
            : Period.DaysBetween(dates[t - 1], now);

    /// <summary>Noise alone has an autocorrelation of −0.5. A few days, spread over the sample, show it.</summary>
    private static bool IsMostlyNoise(ReturnGrid grid)
    {
        var (returns, days, noisy, sum) = (0, 0, 0, 0.0);
        for (var d = 0; d < grid.Count; d += 1 + (grid.Count / 10))
        {
            (returns, days, sum) = (returns + grid[d].Length, days + 1, sum + Autocorrelation(grid[d]));
            noisy += Reduce.Dot(grid[d], grid[d]) > NoisyVariance ? 1 : 0;
        }

        return returns >= 150 && 2 * noisy > days && sum / days < -0.38;
    }

    private static double Autocorrelation(ReadOnlySpan<double> returns) =>
        returns.Length < 10 ? 0 : Reduce.Dot(returns[1..], returns[..^1]) / Reduce.Dot(returns, returns);

    /// <summary>A stretch of weekly or monthly rows among daily ones.</summary>
    private static string? Thinning(IReadOnlyList<LocalDate> dates)
    {
        for (var (t, run) = (1, 0); t < dates.Count; t++)
        {
            run = DaysBefore(dates, t) >= 6 ? run + 1 : 0;
            if (run == 8)
            {
                return $"From {dates[t - run].Iso()} the rows are for a time a week or more apart, not daily. "
                    + "Keep the daily part with --from or --to.";
            }
        }

        return null;
    }

    private static void CheckGaps(IReadOnlyList<LocalDate> dates, Tally tally)
    {
        var gaps = new List<int>();
        for (var t = 1; t < dates.Count; t++)
        {
            if (DaysBefore(dates, t) > Gap)
            {
                gaps.Add(t);
            }
        }

        if (gaps.Count > 0 && gaps.MaxBy(t => DaysBefore(dates, t)) is var longest)
        {
            (DaysBefore(dates, longest) > LongGap ? tally.Warnings : tally.Notes).Add(
                $"There is a gap from {dates[longest - 1].Iso()} to {dates[longest].Iso()}"
                + $"{(gaps.Count > 1 ? ", and others" : null)}. "
                + "Forecasts take the rows on either side as following days. "
                + $"Keep one side with --from {dates[gaps[^1]].Iso()} or --to {dates[gaps[0] - 1].Iso()}.");
        }
    }
}
