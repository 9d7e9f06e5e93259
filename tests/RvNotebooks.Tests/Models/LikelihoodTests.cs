namespace RvNotebooks.Tests;

public class LikelihoodTests
{
    public static TheoryData<string> Names => [.. LikelihoodSamples.Cases.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void Gradients_match_finite_differences(string name)
    {
        var likelihood = Loaded(LikelihoodSamples.Cases[name].Model, LikelihoodSamples.Simulate(name, 301, seed: 1));
        var (random, box) = (new Rng(2), likelihood.Coordinates);
        for (var trial = 0; trial < 5; trial++)
        {
            double[] point = [.. likelihood.Starts[0].Select((x, i) => x + (0.5 * box[i].Scale * random.Uniform()))];
            double[] gradient = new double[point.Length], unused = new double[point.Length];
            likelihood.Evaluate(point, gradient);
            for (var i = 0; i < point.Length; i++)
            {
                double At(double shift) => likelihood.Evaluate([.. point.Select((x, j) => j == i ? x + shift : x)], unused);
                Assert.Equal((At(1e-7) - At(-1e-7)) / 2e-7, gradient[i], 1e-4 + (1e-6 * Math.Abs(gradient[i])));
            }
        }
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Known_parameters_are_recovered_with_honest_standard_errors(string name)
    {
        var (model, truth) = LikelihoodSamples.Cases[name];
        LikelihoodFit[] fits = [.. Enumerable.Range(1, model is ArfimaModel ? 16 : 80).Select(seed => model.Fit(LikelihoodSamples.Simulate(name, 2000, seed)))];
        Assert.All(fits, fit => Assert.Equal(StopReason.Converged, fit.Stop));
        double[][] scores = [.. truth.Select((value, i) => fits.Select(fit => (fit.Coefficients[i].Estimate - value) / fit.Coefficients[i].StandardError).ToArray())];

        // An estimate on a bound has no standard error, which must be rare.
        Assert.InRange(scores.Sum(score => score.Count(double.IsNaN)), 0, fits.Length / 20);
        scores = [.. scores.Select(score => score.Where(z => !double.IsNaN(z)).ToArray())];
        Assert.All(scores, score => Assert.InRange(new Summary(score).Median, -1, 1));

        // Half of all standard normal draws are within 0.674 of zero.
        Assert.InRange(new Summary(scores.SelectMany(score => score).Select(Math.Abs)).Median, 0.5, 0.9);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Warm_and_cold_starts_agree(string name)
    {
        var (model, series) = (LikelihoodSamples.Cases[name].Model, LikelihoodSamples.Simulate(name, 640, seed: 3));
        Assert.Equal(model.Fit(series.Between(series.Dates[40], null)).LogLikelihood, model.RollingLogLikelihoods(series, 600)[^1], 1e-6);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void An_expanding_window_ends_at_the_whole_sample_s_forecast(string name)
    {
        var (model, series) = (LikelihoodSamples.Cases[name].Model, LikelihoodSamples.Simulate(name, 802, seed: 4));
        var options = new BacktestOptions { Window = 200, Expanding = true, RefitEvery = 100, Filter = ForecastFilter.None };
        var once = Backtest.Ahead(series.Between(null, series.Dates[^2]), [model], options with { Window = 800 });
        Close.Relative(once.Series[0].Forecasts[0], Backtest.Run(series, [model], options).Series[0].Forecasts[^1], 1e-4);
    }

    [Fact]
    public void The_fractional_filter_equals_the_plain_sum_as_its_window_slides()
    {
        var (y, filter) = (Series.Lognormal(2500), new FractionalFilter(1008));
        for (var t = 0; t < y.Length; t++)
        {
            filter.Append(y[t]);
            if (t >= 1000)
            {
                filter.DropOldest();
            }
        }

        double[] values = new double[1008], slopes = new double[1008];
        foreach (var d in new[] { 0, 0.13, 0.5, 0.87, 1 })
        {
            filter.Apply(d, 1, values, slopes);
            Assert.All(Differenced(y[1500..], d).Index(), plain => Assert.Equal(plain.Item, values[plain.Index], 1e-9));
        }
    }

    [Fact]
    public void Arfima_forecasts_leave_no_error_when_fed_back()
    {
        var series = LikelihoodSamples.Simulate("arfima-garch", 500, seed: 5);
        var model = LikelihoodSamples.Cases["arfima-garch"].Model;
        var fit = model.Fit(series);
        var u = Differenced([.. series["rv"].Concat(Path(model, series, 22)).Select(y => y - fit["μ"].Estimate)], fit["d"].Estimate);
        for (var (t, error) = (0, 0.0); t < u.Length; t++)
        {
            error = u[t] - (t == 0 ? 0 : fit["φ"].Estimate * u[t - 1]) - (fit["θ"].Estimate * error);
            Assert.Equal(t >= 500, Math.Abs(error) < 1e-9);
        }
    }

    [Theory]
    [InlineData("garch")]
    [InlineData("log-linear")]
    [InlineData("linear")]
    public void Forecasts_are_the_mean_of_simulated_futures(string name)
    {
        var (model, series) = (LikelihoodSamples.Cases[name].Model, LikelihoodSamples.Simulate(name, 8000, seed: 6));
        double[] p = [.. model.Fit(series).Coefficients.Select(c => c.Estimate)];
        var state = 1.0;
        foreach (var (r, x) in series["ret"].Zip(series["rv"]))
        {
            state = name == "garch" ? p[1] + (p[2] * (r - p[0]) * (r - p[0])) + (p[3] * state) : p[1] + (p[2] * state) + (p[3] * (name == "linear" ? x : Math.Log(x)));
        }

        var (random, ret, rv, mean) = (new Rng(7), new double[22], new double[22], new double[22]);
        for (var path = 0; path < 50_000; path++)
        {
            LikelihoodSamples.Returns(name, p, random, ret, rv, state);
            System.Numerics.Tensors.TensorPrimitives.MultiplyAdd(rv, 2e-5, mean, mean);
        }

        Close.Relative(mean, Path(model, series, 22), 0.025);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void A_constant_series_has_no_fit_and_the_backtest_says_so(string name)
    {
        var model = LikelihoodSamples.Cases[name].Model;
        var flat = Series.OfRv([.. Enumerable.Repeat(2.0, 70)]).With("ret", new double[70]);
        Assert.Contains("do not vary", Assert.Throws<InputException>(() => model.Fit(flat)).Message);
        Assert.Contains(Backtest.Run(flat, [model], new() { Window = 60 }).Notes, note => note is { Count: 9, What: ['n', 'o', ..] });
        Assert.Contains("too short", Assert.Throws<InputException>(() => Backtest.Run(flat, [model], new() { Window = 20 })).Message);
    }

    [Fact]
    public void A_missing_return_is_named_and_a_zero_measure_is_counted()
    {
        var (model, series) = (new RealizedGarchModel("m"), LikelihoodSamples.Simulate("log-linear", 120, seed: 8));
        Assert.Contains("2020-01-06", Assert.Throws<InputException>(() => model.Fit(series.With("ret", series["ret"].Select((r, t) => t == 5 ? double.NaN : r)))).Message);
        var table = Backtest.Run(series.With("rv", series["rv"].Select((x, t) => t == 90 ? 0 : x)), [model], new() { Window = 100 });
        Assert.Equal(1, table.Notes.Single(note => note.What.StartsWith("zero measure", StringComparison.Ordinal)).Count);
    }

    [Fact]
    public void The_optimiser_stops_on_a_bound_and_says_why_it_stopped()
    {
        static double Valley(ReadOnlySpan<double> x, Span<double> gradient)
        {
            var gap = x[1] - (x[0] * x[0]);
            (gradient[0], gradient[1]) = ((400 * x[0] * gap) + (2 * (1 - x[0])), -200 * gap);
            return (-100 * gap * gap) - ((1 - x[0]) * (1 - x[0]));
        }

        var search = new QuasiNewton([new(-2, 0.5, 1), new(-2, 2, 1)], [-1.2, 1]);
        search.Maximise(Valley, 1e-14, iterations: 2);
        Assert.Equal(StopReason.IterationLimit, search.Stop);
        search.Maximise(Valley, 1e-14, iterations: 200);
        Assert.Equal(StopReason.Converged, search.Stop);
        Close.Relative([0.5, 0.25], search.Point.ToArray(), 1e-6);
        search.Maximise((x, gradient) => gradient[0] = gradient[1] = -1, 1e-14, iterations: 200);
        Assert.Equal(StopReason.NoProgress, search.Stop);
        search.Maximise((_, _) => double.NaN, 1e-14, iterations: 200);
        Assert.Equal(StopReason.UndefinedAtStart, search.Stop);
    }

    internal static Likelihood Loaded(LikelihoodModel model, MeasureSeries series)
    {
        var likelihood = model.Create(new(new()));
        Assert.True(likelihood.Load(new(series, series, series.Count), 0));
        return likelihood;
    }

    private static double[] Path(Model model, MeasureSeries series, int days)
    {
        var options = new BacktestOptions { Window = series.Count - days, Expanding = true, Horizons = [.. Enumerable.Range(1, days)] };
        return [.. Backtest.Ahead(series, [model], options with { Target = ForecastTarget.SingleDay, Filter = ForecastFilter.None }).Series.Select(one => one.Forecasts[0])];
    }

    private static double[] Differenced(double[] y, double d)
    {
        var result = new double[y.Length];
        for (var (j, weight) = (0, 1.0); j < y.Length; weight *= (j - d) / (j + 1), j++)
        {
            for (var t = j; t < y.Length; t++)
            {
                result[t] += weight * y[t - j];
            }
        }

        return result;
    }
}
