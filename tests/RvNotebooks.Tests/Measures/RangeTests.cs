namespace RvNotebooks.Tests;

public class RangeTests
{
    [Fact]
    public void Estimators_match_TTR_and_the_formula()
    {
        var day = Bars([99, 101, 98, 100.5], [100, 103, 98.5, 102]).WithRangeEstimators();
        Close.Relative(0.0007197702580825, day["parkinson"][1], 1e-10);
        Close.Relative(0.0008160926303391, day["rogers_satchell"][1], 1e-10);
        Close.Relative((day["parkinson"][1] + day["garman_klass"][1] + day["rogers_satchell"][1]) / 3, day["range"][1], 1e-14);
        Assert.Equal([double.NaN, Math.Log(100 / 100.5)], day["overnight"]);
        Assert.Equal(day["close_to_close"][1], day["overnight"][1] + day["ret"][1], 1e-15);
    }

    [Fact]
    public void Each_estimator_is_unbiased_for_a_Brownian_day()
    {
        // The extremes of a Brownian bridge have a known law, so each step's are drawn exactly.
        var random = new Rng(1);
        double[] Day()
        {
            double x = 0, high = 0, low = 0;
            for (var step = 0; step < 25; step++)
            {
                var move = random.Normal() / 5;
                double Reach() => Math.Sqrt((move * move) + (2 * random.Exponential() / 25));
                (high, low, x) = (Math.Max(high, x + ((move + Reach()) / 2)), Math.Min(low, x + ((move - Reach()) / 2)), x + move);
            }

            return [1, Math.Exp(high), Math.Exp(low), Math.Exp(x)];
        }

        var series = Bars([.. Enumerable.Range(0, 40_000).Select(_ => Day())]).WithRangeEstimators();
        Assert.All(["parkinson", "garman_klass", "rogers_satchell"], column => Assert.Equal(1, series[column].Average(), 0.012));
    }

    [Fact]
    public void A_range_that_misses_the_close_is_widened_and_marked_and_nonsense_is_refused()
    {
        var series = Bars([100, 101, 99, 102], [100, 102, 99, 102]).WithRangeEstimators();
        Assert.Equal([1, 0], series["widened"]);
        Assert.Equal(series["range"][1], series["range"][0]);
        Assert.Contains("below the low", Assert.Throws<InputException>(() => Bars([100, 99, 101, 100]).WithRangeEstimators()).Message);
        Assert.Contains("not positive", Assert.Throws<InputException>(() => Bars([0, 101, 99, 100]).WithRangeEstimators()).Message);
    }

    [Fact]
    public void Winsorising_caps_at_the_quantile_of_the_trailing_window()
    {
        double[] x = [.. Series.Lognormal(300).Select(value => Math.Round(value, 1))];
        var expected = x.Select((value, t) => Math.Min(value, new Summary(x.Skip(Math.Max(t - 49, 0)).Take(50)).Quantile(0.9))).ToArray();
        Close.Relative(expected, Winsorising.Rolling(x, 50, 0.9), 1e-12);
        Assert.NotEqual(x, expected);
    }

    [Fact]
    public void Whole_day_weights_keep_the_mean_and_minimise_the_variance()
    {
        double[] night = [.. Series.Lognormal(500, seed: 2).Select(x => x / 4)], day = Series.Lognormal(500, seed: 3);
        var whole = new WholeDayVariance(night, day, 500);
        Close.Relative(night.Average() + day.Average(), whole.Values.Average(), 1e-12);
        Assert.Equal(0, whole.Bounded);
        foreach (var shift in new[] { -0.001, 0.001 })
        {
            var other = whole.Values.Select((value, t) => value + (shift * ((night[t] / night.Average()) - (day[t] / day.Average()))));
            Assert.True(new Summary(other).Deviation > new Summary(whole.Values).Deviation);
        }
    }

    [Fact]
    public void A_negative_weight_is_held_at_zero_and_stale_opens_leave_the_measure_alone()
    {
        var day = Series.Lognormal(200);
        var whole = new WholeDayVariance([.. day.Select(x => x * x * x)], day, 200);
        Assert.Equal((1, 0), (whole.Bounded, whole.OvernightWeights[0]));
        Assert.Equal(day, new WholeDayVariance(new double[200], day, 100).Values);
    }

    private static MeasureSeries Bars(params double[][] days) => new(
        "X", Series.Days(days.Length), ("open", days.Select(d => d[0])), ("high", days.Select(d => d[1])), ("low", days.Select(d => d[2])), ("close", days.Select(d => d[3])));
}
