namespace RvNotebooks.Tests;

public class BlockJackknifeTests
{
    [Fact]
    public void For_a_mean_it_is_the_interval_of_the_blocks_own_means()
    {
        var values = new Rng(1).Normals(2000);
        var ours = Jackknife.OfMean(new MeasureSeries("X", Series.Days(2000), ("x", values)), one => one["x"].Average());
        var batches = Estimate.OfDraws(values.Chunk(100).Select(block => block.Average()));

        Assert.Equal(batches.Lower, ours.Lower, 1e-12);
        Assert.Equal(batches.Upper, ours.Upper, 1e-12);
    }

    [Theory]
    [InlineData(500)]
    [InlineData(3000)]
    public void It_covers_a_ratio_of_persistent_series_that_symbols_share(int days)
    {
        const int Runs = 300;
        var (dates, covered) = (Series.Days(days).ToArray(), 0);
        for (var run = 0; run < Runs; run++)
        {
            var random = new Rng(run, days);
            double[] Persistent()
            {
                var level = random.Normal();
                return [.. dates.Select(_ => Math.Exp(0.5 * (level = (0.9 * level) + (Math.Sqrt(0.19) * random.Normal()))))];
            }

            var (top, bottom) = (Persistent(), Persistent());
            MeasureSeries Symbol(string name) => new(name, dates, ("top", top.Select(x => 2 * x * random.Exponential())), ("bottom", bottom));
            var panel = new Panel([Symbol("A"), Symbol("B").Between(dates[days / 4], null)]);
            var ratio = Jackknife.OfRatio(panel, one => one["top"].Sum() / one["bottom"].Sum());
            covered += ratio.Lower < 2 && ratio.Upper > 2 ? 1 : 0;
        }

        Assert.InRange(covered / (double)Runs, 0.85, 0.95);
    }

    [Fact]
    public void A_short_sample_gets_no_interval()
    {
        var estimate = Jackknife.OfMean(Series.OfRv(Series.Lognormal(499)), one => one["rv"].Average());

        Assert.True(estimate.Value > 0 && double.IsNaN(estimate.Lower));
        Assert.Equal("it needs 500 days, and there are 499", estimate.Withheld);
    }
}
