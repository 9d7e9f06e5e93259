namespace RvNotebooks.Tests;

public class BucketVariancesTests
{
    [Fact]
    public void Buckets_equal_those_of_the_full_measures_and_leave_out_half_days()
    {
        var grid = new SimulatedMarket(new() { Stocks = 1, Days = 5, Start = new(2019, 11, 25) }).Grids[0];
        var (slim, full) = (grid.RvBuckets(30), grid.FullDays().MeasureBuckets(30));
        Assert.Equal((4 * 13, 13), (slim.Count, slim.PeriodsPerDay));
        Assert.Equal(full.Dates, slim.Dates);
        Close.Relative(full["rv"], slim["rv"], 1e-12);
        Close.Relative(full["ret"], slim["ret"], 1e-9);
        Assert.Throws<InputException>(() => grid.RvBuckets(60));
    }

    [Fact]
    public void A_flat_row_takes_the_latest_logarithm() => Assert.Equal([1, 1, 2, 2], Series.OfRv([0, Math.E, Math.Exp(2), 0]).Logs(), (a, b) => Math.Abs(a - b) < 1e-15);

    [Fact]
    public void The_diurnal_terms_use_the_coming_bucket_and_closed_days()
    {
        double[] rv = [1, 2, 3, 4, 5, 6, 7, 8, 9];
        var series = new MeasureSeries("X", [.. Series.Days(3).SelectMany(day => new[] { day, day, day })], ["rv"], [rv], 3);
        History Past(int count) => new(series, series, count);
        Assert.Equal(Math.Log(2 * 5) / 2, Diurnal.NextBucket(3, days: 2).Value(Past(7)), 1e-14);
        Assert.Equal(Math.Log(6 * 15) / 2, Diurnal.Days(3, 2).Value(Past(8)), 1e-14);
        Assert.Equal(Math.Log(24), Diurnal.Days(3, 1).Value(Past(9)), 1e-14);
    }
}
