namespace RvNotebooks.Tests;

/// <summary>Neither rounding nor the day on which a backtest began should decide which peak is found.</summary>
public class LikelihoodStabilityTests
{
    private static readonly ArfimaModel Egarch = new("m", ErrorVariance.Egarch);

    public static TheoryData<string> Names => [.. LikelihoodSamples.Cases.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void A_change_in_the_last_digit_moves_no_forecast_from_a_short_window(string name)
    {
        var options = new BacktestOptions { Window = 80, Horizons = [22], Filter = ForecastFilter.None };
        double[] Forecasts(MeasureSeries series) =>
            [.. Backtest.Run(series, [LikelihoodSamples.Cases[name].Model], options).Series[0].Forecasts];
        for (var seed = 1; seed <= 4; seed++)
        {
            var (series, random) = (Noisy(200, seed), new Rng(seed));
            IEnumerable<double> Nudged(string column) => series[column].Select(x => random.Uniform() < 0.5 ? Math.BitIncrement(x) : x);
            Close.Relative(Forecasts(series), Forecasts(series.With("rv", Nudged("rv")).With("ret", Nudged("ret"))), 1e-4);
        }
    }

    [Fact]
    public void Warm_and_cold_starts_mostly_agree_on_a_short_window()
    {
        double[] gaps =
        [
            .. from seed in Enumerable.Range(1, 4)
               let series = Noisy(200, seed)
               let warm = Egarch.RollingLogLikelihoods(series, 100)
               from start in Enumerable.Range(1, 10).Select(step => 10 * step)
               select warm[start] - Egarch.Fit(series.Between(series.Dates[start], series.Dates[start + 99])).LogLikelihood,
        ];
        Assert.InRange(gaps.Count(gap => Math.Abs(gap) > 0.01), 0, gaps.Length / 20);
    }

    [Fact]
    public void Only_a_short_window_is_shrunk_and_the_results_say_so()
    {
        var (plain, brief, full) = (Egarch with { ShrinksShortWindows = false }, Noisy(300, 1), Noisy(500, 1));
        Assert.Equal(plain.Fit(full).ToString(), Egarch.Fit(full).ToString());
        Assert.True(Egarch.Fit(brief).LogLikelihood < plain.Fit(brief).LogLikelihood);
        Assert.EndsWith("shrunk towards usual values", Egarch.Fit(brief).ToString());

        var notes = Backtest.Ahead(brief, [Egarch, plain with { Name = "plain" }], new() { Window = 250 }).Notes;
        Assert.Equal("m", Assert.Single(notes, note => note.What.Contains("shrunk")).Model);
    }

    [Fact]
    public void The_penalty_has_its_exact_gradient()
    {
        var likelihood = LikelihoodTests.Loaded(Egarch, Noisy(100, 1));
        double[] point = likelihood.Starts[0], gradient = new double[point.Length], unused = new double[point.Length];
        Assert.True(likelihood.Penalised(point, gradient) < likelihood.Evaluate(point, unused));
        for (var i = 0; i < point.Length; i++)
        {
            double At(double shift) => likelihood.Penalised([.. point.Select((x, j) => j == i ? x + shift : x)], unused);
            Assert.Equal((At(1e-7) - At(-1e-7)) / 2e-7, gradient[i], 1e-4 + (1e-6 * Math.Abs(gradient[i])));
        }
    }

    /// <summary>A persistent variance, measured with skewed noise as real ones are.</summary>
    private static MeasureSeries Noisy(int days, int seed)
    {
        var (variance, random) = (Series.Lognormal(days, seed), new Rng(100 + seed));
        return Series.OfRv([.. variance.Select(v => v * Math.Exp(0.4 * random.Normal()))])
            .With("ret", variance.Select(v => Math.Sqrt(v) * random.Normal()));
    }
}
