namespace RvNotebooks.Tests;

public class JackknifeTests
{
    [Fact]
    public void The_mean_of_ten_values_has_Students_interval()
    {
        // R: t.test(1:10, conf.level = 0.9)
        var estimate = Jackknife.Of([.. Enumerable.Range(1, 10)], kept => kept.Average());

        Assert.Equal(5.5, estimate.Value);
        Assert.Equal(3.74493, estimate.Lower, 1e-5);
        Assert.Equal(7.25507, estimate.Upper, 1e-5);
    }

    [Fact]
    public void It_covers_the_deviation_of_a_persistent_series()
    {
        const int Runs = 500;
        const double Persistence = 0.5;
        var truth = 1 / Math.Sqrt(1 - (Persistence * Persistence));
        var covered = Enumerable.Range(1, Runs).Count(seed =>
        {
            var (random, level) = (new Rng(seed), 0.0);
            double[] series =
                [.. Enumerable.Range(0, 300).Select(_ => level = (Persistence * level) + random.Normal())];
            var estimate = Jackknife.Of(series, kept => new Summary(kept).Deviation);
            return estimate.Lower < truth && truth < estimate.Upper;
        });

        Assert.InRange(covered / (double)Runs, 0.85, 0.95);
    }

    [Fact]
    public void The_interval_is_withheld_with_a_reason()
    {
        Assert.Equal("it needs 10 observations, and there are 3", Jackknife.Of([1, 2, 3], kept => kept.Sum()).Withheld);
        var undefined = Jackknife.Of([.. Enumerable.Range(0, 10)], kept => kept.Contains(4) ? 1 : double.NaN);
        Assert.Equal((1, "the statistic is undefined on part of the sample"), (undefined.Value, undefined.Withheld));
    }
}
