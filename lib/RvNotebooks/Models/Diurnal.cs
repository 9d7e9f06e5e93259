namespace RvNotebooks;

/// <summary>The terms of HAR-D (Zhang et al. 2023, equation 10), for a series of intraday buckets or of days. All are in logs of <c>rv</c>.</summary>
public static class Diurnal
{
    /// <summary>The mean, over so many days, of log RV in the bucket of the day that comes next.</summary>
    public static Regressor NextBucket(int periodsPerDay, int days = 21) =>
        new("diurnal",
            Har.Rv.Log().MeanOverLags(days, first: periodsPerDay - 1, step: periodsPerDay), days * periodsPerDay);

    /// <summary>The mean of the log of daily RV over the last so many days that have closed. A flat day takes the latest day that moved.</summary>
    public static Regressor Days(int periodsPerDay, int days)
    {
        return new($"log daily rv ({days})", Mean, ((days + 1) * periodsPerDay) - 1);

        double Mean(History past)
        {
            var (closed, sum) = (past.Count / periodsPerDay, 0.0);
            var values = past["rv"];
            for (var day = closed - days; day < closed; day++)
            {
                var total = 0.0;
                for (var latest = day; latest >= 0 && !(total > 0); latest--)
                {
                    total = Reduce.Sum(values.Slice(latest * periodsPerDay, periodsPerDay));
                }

                sum += total > 0 ? Math.Log(total) : double.NaN;
            }

            return sum / days;
        }
    }
}
