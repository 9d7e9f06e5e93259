using static System.FormattableString;

namespace RvNotebooks.Workbook;

public sealed partial record Sample
{
    private const double SpanningShare = 0.95, MostStretch = 1.5;

    /// <summary>
    /// A sample for pooling: the stocks (or, if there are none, the indices) that have 95% of the longest history,
    /// on the full days that they all share. The design is fitted as by <see cref="Fit"/>, and unless it names a first
    /// origin, every model starts after the window and 22 days of lags.
    /// </summary>
    /// <param name="data">Daily measures, or intraday prices, which are measured on their finest grid.</param>
    /// <param name="design">The paper's design.</param>
    /// <param name="days">The days to use; null for all.</param>
    /// <exception cref="MissingDataException">Fewer than 130 days are shared.</exception>
    public static Sample Balanced(Dataset data, BacktestOptions design, DateInterval? days = null)
    {
        var all = data switch
        {
            DailyData daily => daily.Panel,
            IntradayData prices =>
                new(Workers.Map(prices.Grids.Count, i => prices.Grids[i].FullDays().Measure()), prices.Index),
            _ => throw new ArgumentException("The data must be measures or prices.", nameof(data)),
        };
        var stocks = all.Keep(series => !data.Indices.Contains(series.Symbol));
        var chosen = (stocks.Count > 0 ? stocks : all).Map(series => series.Between(days?.Start, days?.End));
        var longest = chosen.Max(series => series.Count);
        var spanning = chosen.Keep(series => series.Count >= SpanningShare * longest);
        var sample = Fit(data, design, spanning.OnCommonDates());
        var first = design.From ?? sample.Panel[0].Dates[sample.Design.Window + LagDays];
        return sample.With(fitted => fitted with { From = first });
    }

    /// <summary>
    /// The sample with a row for each intraday bucket of its full days, and the columns <c>rv</c> and <c>ret</c>.
    /// The window and the refits cover as many days as before, and <see cref="Period"/> becomes "30-min", say.
    /// </summary>
    /// <param name="minutes">
    /// A bucket's length. It must divide the day and hold two returns; if not, the nearest length that does is taken
    /// under the same name, such as 25 minutes for 30 in India's day of 375.
    /// </param>
    /// <exception cref="MissingDataException">
    /// There are no prices, or no such length within a factor of 1.5.
    /// </exception>
    public Sample InBuckets(int minutes)
    {
        if (!HasPrices || Panel[0].PeriodsPerDay > 1)
        {
            throw new MissingDataException($"Buckets need a daily sample with its prices, and {Name} is not one.");
        }

        var length = NearestLength(Panel[0].Intraday!, minutes) ?? throw new MissingDataException(
            Invariant($"No bucket of about {minutes} minutes fits the prices and the trading day of {Name}."));
        var panel = Panel.Map(series => series.Intraday!.RvBuckets(length));
        var perDay = panel[0].PeriodsPerDay;
        var refit = (int)Math.Min((long)Design.RefitEvery * perDay, int.MaxValue);
        return (this with
        {
            Panel = panel,
            Design = Design with { Window = Design.Window * perDay, RefitEvery = refit },
            AskedWindow = AskedWindow * perDay,
            Period = Invariant($"{minutes}-min"),
        }).Described();
    }

    // Of two lengths that are equally near, the longer has the less noise.
    private static int? NearestLength(ReturnGrid grid, int minutes) => (
        from returns in Enumerable.Range(2, Math.Max(grid.ReturnsPerDay - 1, 0))
        let length = (grid.Interval * returns).TotalMinutes
        where grid.ReturnsPerDay % returns == 0 && double.IsInteger(length)
        where length <= MostStretch * minutes && minutes <= MostStretch * length
        orderby Math.Abs(length - minutes), length descending
        select (int?)length).FirstOrDefault();
}
