namespace RvNotebooks.Data;

/// <summary>Finds false days among daily variances, bars, closes and returns.</summary>
internal static class DailyJumps
{
    private const int Neighbours = 10;

    // Percent squared is 10,000 times decimal. The worst real days of indices and large stocks stay below this.
    private static readonly double AnotherScale = Math.Log(1500);

    // Above every lone day of the Dow's stocks and 19 indices since 2000, the flash crash included.
    private static readonly double LoneSpike = Math.Log(130);

    // From one month to the next, after a day's leap. An annual variance is 252 times a daily one.
    private static readonly double LastingShift = Math.Log(60);

    public static List<Finding> In(MeasureSeries series)
    {
        var findings = new List<Finding>();
        if (series.Has("rv"))
        {
            findings.AddRange(Variances(series));
        }

        if (series.Has("high") && series.Has("low"))
        {
            findings.AddRange(Bars(series));
        }

        // A file's own returns allow for splits, and then its closes need not.
        var (price, hasReturns) =
            (series.Has("adj_close") ? "adj_close" : "close", series.Has("ret") && !series.Has("open"));
        if (!series.Has("rv") && (hasReturns || series.Has(price)))
        {
            var (dates, values) = hasReturns
                ? Present(series, "ret", r => r > -1 ? Math.Log(1 + r) : r)
                : Present(series, price, Math.Log);
            var known = findings.SelectMany(finding => series.Dates.SkipWhile(date => date < finding.Date).Take(2))
                .ToHashSet();
            var leaps = hasReturns ? PriceJumps.InDaily(dates, values, areAdjusted: true)
                : PriceJumps.InDaily(
                    [.. dates.Skip(1)],
                    [.. values.Skip(1).Zip(values, (now, before) => now - before)],
                    areAdjusted: false);
            findings.AddRange(leaps.Where(finding => !known.Contains(finding.Date)));
        }

        return findings;
    }

    /// <summary>Every day has a positive variance by now.</summary>
    private static IEnumerable<Finding> Variances(MeasureSeries series)
    {
        var (dates, logs) = (series.Dates, Array.ConvertAll(series.Values("rv"), Math.Log));
        for (var t = 1; t < logs.Length; t++)
        {
            // Any change of scale starts with a leap, which real variances seldom make.
            if (Math.Abs(logs[t] - logs[t - 1]) < 0.9 * LoneSpike || logs.Length < Neighbours)
            {
                continue;
            }

            var around = Plausibility.Median(Near(logs, t));
            var odd = Enumerable.Range(t - 1, Math.Min(Neighbours, logs.Length - t + 1))
                .Where(day => Math.Abs(logs[day] - around) > AnotherScale);
            var (before, after) = (logs[Math.Max(t - 30, 0)..t], logs[t..Math.Min(t + 30, logs.Length)]);
            var shift = Plausibility.Median(after) - Plausibility.Median(before);
            if (Math.Min(before.Length, after.Length) >= Neighbours && Math.Abs(shift) > LastingShift)
            {
                yield return new(
                    dates[t], $"the variance {PriceJumps.Move(shift)} for good (another unit from then on?)", false);
                continue;
            }

            if (logs[t] - around is var spike && spike > LoneSpike && spike <= AnotherScale
                && (t + 1 == logs.Length || logs[t + 1] - around < Math.Log(4)))
            {
                yield return new(
                    dates[t],
                    $"the variance {PriceJumps.Move(spike)} for a day (a false price, or annualised?)",
                    false);
            }

            // A variance near zero may be a day on which the price hardly moved.
            foreach (var day in odd.Where(day => logs[day] > around || logs[day] < around - Math.Log(4000)))
            {
                yield return new(
                    dates[day],
                    $"the variance {PriceJumps.Move(logs[day] - around)} (another unit, or a false price)",
                    logs[day] > around);
            }
        }
    }

    /// <summary>
    /// A crash's wide range is followed by other wide ones. A bar that mixes two units or spans a split is not.
    /// </summary>
    private static IEnumerable<Finding> Bars(MeasureSeries series)
    {
        double[][] prices = [.. new[] { "open", "high", "low", "close" }.Where(series.Has).Select(series.Values)];
        var ranges = new double[series.Count];
        for (var t = 0; t < ranges.Length; t++)
        {
            var (most, least) = (0.0, double.MaxValue);
            foreach (var column in prices)
            {
                (most, least) = column[t] > 0 ? (Math.Max(most, column[t]), Math.Min(least, column[t])) : (most, least);
            }

            ranges[t] = most > 0 ? Math.Log(most / least) : 0;
        }

        foreach (var t in Enumerable.Range(0, ranges.Length).Where(t => ranges[t] > 0.3))
        {
            var typical = Plausibility.Median(Near(ranges, t).Where(range => range > 0));
            var cause = PriceJumps.Cause(ranges[t], 0.015 + (2 * typical));

            // After a split the prices stay at their new level.
            var shift = t > 0 && t + 1 < ranges.Length
                ? Math.Abs(Math.Log(prices[^1][t + 1] / prices[^1][t - 1]))
                : ranges[t];
            cause = cause is not null && ranges[t] < 2 && shift < ranges[t] / 2 ? "a false price" : cause;
            var isCalm = t + 1 < ranges.Length && ranges[t + 1] < 4 * typical;
            if (ranges[t] > 20 * typical)
            {
                var what = FormattableString.Invariant(
                    $"the bar's highest price is {Math.Exp(ranges[t]):#,0.#} times its lowest");
                yield return new(
                    series.Dates[t],
                    $"{what} ({cause ?? (ranges[t] > Math.Log(50) ? "a false price" : "a crash, or a false price")})",
                    (isCalm && (cause is not null || ranges[t] > Math.Log(5))) || ranges[t] > Math.Log(50));
            }
        }
    }

    private static double[] Near(double[] values, int t) =>
        values[Math.Max(t - Neighbours, 0)..Math.Min(t + Neighbours + 1, values.Length)];

    private static (List<LocalDate> Dates, double[] Values) Present(
        MeasureSeries series, string column, Func<double, double> map)
    {
        var (dates, values, all) =
            (new List<LocalDate>(series.Count), new List<double>(series.Count), series.Values(column));
        for (var t = 0; t < all.Length; t++)
        {
            if (map(all[t]) is var value && double.IsFinite(value))
            {
                dates.Add(series.Dates[t]);
                values.Add(value);
            }
        }

        return (dates, [.. values]);
    }
}
