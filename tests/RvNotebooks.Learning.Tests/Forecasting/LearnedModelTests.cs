using MathNet.Numerics.Statistics;

namespace RvNotebooks.Learning.Tests;

public class LearnedModelTests
{
    private static readonly Dictionary<string, Learner> Learners = new()
    {
        ["ols"] = new Ols(),
        ["lasso"] = new Lasso(),
        ["lasso by folds"] = new Lasso { Folds = 5 },
        ["trees"] = new BoostedTrees { Settings = new() { MaxDepth = 3, Bins = 31 } },
        ["mlp"] = new Mlp { Layers = [32, 16], Ensemble = 2, Epochs = 20, Patience = 3, BatchRows = 64, LearningRate = 0.005 },
        ["lstm"] = new Lstm { Layers = [16, 8], Ensemble = 2, Epochs = 20, Patience = 3, BatchRows = 64, LearningRate = 0.01 },
    };

    private static readonly Dictionary<double, Panel> Buckets = new[] { 1, 1e-4, 1e4 }.ToDictionary(
        scale => scale, scale => ModelProperties.Market(3, 45, scale).Map(series => series.Intraday!.RvBuckets(65)));

    public static TheoryData<string> Names => [.. Learners.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void Augmented_intraday_training_ignores_later_data_units_and_threads(string name)
    {
        Input[] inputs = [Input.LogRv(12), new(Diurnal.NextBucket(6, 3)), new(Diurnal.Days(6, 2))];
        var model = new LearnedModel(name, Learners[name], inputs) { Scheme = TrainingScheme.Augmented };
        var options = new BacktestOptions { Window = 100, Expanding = true, RefitEvery = 60 };
        ModelProperties.SeesOnlyThePast(Buckets[1], model, options);
        ModelProperties.IgnoresUnits(scale => Buckets[scale], model, options);
        ModelProperties.IgnoresThreadCount(Buckets[1], model, options);
    }

    [Theory]
    [InlineData("mlp")]
    [InlineData("lstm")]
    public void A_network_beats_ols_on_a_planted_signal_and_not_on_noise(string name)
    {
        LossTable Losses(double signal)
        {
            var x = new Rng(3).Normals(4000);
            for (var t = 2; t < x.Length; t++)
            {
                x[t] = (signal * (Math.Cos(2 * x[t - 1]) - Math.Tanh(x[t - 1] * x[t - 2]))) + (0.5 * x[t]);
            }

            var network = (NeuralLearner)Learners[name] with { Epochs = 60, Patience = 10 };
            Model[] models = [new LearnedModel("ols", new Ols(), [Input.LogRv(4)]), new LearnedModel(name, network, [Input.LogRv(4)])];
            var table = Backtest.Run(Series.OfRv([.. x.Select(Math.Exp)]), models, new() { Window = 2000, RefitEvery = 2000 });
            return table.Losses(new("log MSE", (actual, forecast) => Math.Pow(Math.Log(actual / forecast), 2)));
        }

        // The noise alone has an MSE of 0.25.
        var planted = Losses(1);
        Assert.InRange(planted.Ratio(name, "ols"), 0, 0.7);
        Assert.InRange(planted.Mean(name), 0.23, 0.3);

        var noise = Losses(0);
        Assert.InRange(ForecastTests.DieboldMariano(noise[name], noise["ols"]).Statistic, -1.645, double.MaxValue);
    }

    [Fact]
    public void Single_ols_equals_the_har_regression_on_the_same_lags()
    {
        var har = new HarModel("har", [.. Enumerable.Range(0, 5).Select(Har.Rv.Log().Lag)]) { Transform = TargetTransform.LogUncorrected };
        var ols = new LearnedModel("ols", new Ols(), [Input.LogRv(5)]) { Winsorise = 0 };
        var table = Backtest.Run(Series.OfRv(Series.Lognormal(200)), [har, ols], new() { Window = 100, Horizons = [1, 5], RefitEvery = 7 });
        Assert.All(table.Horizons, h => Close.Relative(table["X", "har", h].Forecasts, table["X", "ols", h].Forecasts, 1e-9));
    }

    [Fact]
    public void Augmented_ols_equals_a_stacked_regression_and_forecasts_a_stock_it_never_saw()
    {
        double[][] logs = [.. Enumerable.Range(1, 4).Select(seed => Series.Lognormal(120, seed).Select(rv => Math.Log(rv)).ToArray())];
        var panel = new Panel(logs.Select((x, i) => Series.OfRv([.. x.Select(Math.Exp)], $"S{i}")));
        double Market(int t) => logs[..3].Average(x => x[t]);
        var rows = logs[..3].SelectMany(x => Enumerable.Range(1, 118).Select(t => new[] { x[t + 1], x[t], x[t - 1], Market(t), Market(t - 1) })).ToArray();
        IReadOnlyList<double> Column(int j) => [.. rows.Select(row => row[j])];
        var stacked = Regression.Fit(Column(0), Enumerable.Range(1, 4).Select(j => ($"{j}", Column(j))));
        var expected = stacked.Coefficients.Zip([1, logs[3][119], logs[3][118], Market(119), Market(118)], (c, x) => c.Estimate * x).Sum();

        var model = new LearnedModel("m", new Ols(), [Input.LogRv(2)]) { Scheme = TrainingScheme.Augmented, TrainOn = ["S0", "S1", "S2"], Winsorise = 0 };
        Assert.Equal(expected, Math.Log(Backtest.Ahead(panel, [model], new() { Window = 118, Symbols = ["S3"] })["S3", "m"].Forecasts[0]), 1e-10);
        Assert.Equal(["S0"], Backtest.Ahead(panel, [model], new() { Window = 118, Symbols = ["S0"] }).Symbols);

        var (fitted, own) = (model.Fit(panel), new InputColumn("log rv", 1, false));
        Assert.Equal(stacked["1"].Estimate * logs[..3].SelectMany(x => x).PopulationStandardDeviation(), fitted.Slopes()[own], 1e-10);
        Assert.Equal(fitted.Slopes()[own], fitted.At((own, 1)) - fitted.At(), 1e-10);
        Assert.Equal(Math.Abs(fitted.Slopes()[own]) / fitted.Slopes().Values.Sum(Math.Abs), fitted.Sensitivity()[own], 1e-10);
    }

    [Fact]
    public void Validation_rows_choose_the_penalty_but_are_not_fitted()
    {
        var training = Series.Lognormal(301);
        double Slope(IEnumerable<double> validation) =>
            new LearnedModel("m", new Lasso(), [Input.LogRv(1)]).Fit(Series.OfRv([.. training, .. validation])).Slopes().Values.Single();

        // Rows that alternate punish any positive slope; two level endings both want the least penalty, and so the same fit.
        Assert.Equal(0, Slope(Enumerable.Range(0, 100).Select(t => t % 2 == 0 ? 0.3 : 3)));
        Assert.Equal(Slope(Enumerable.Repeat(3.0, 100)), Slope(Enumerable.Repeat(0.3, 100)), 1e-9);
    }

    [Fact]
    public void The_bias_correction_centres_forecasts_of_a_lognormal_series()
    {
        var model = new LearnedModel("m", new Lasso(), [Input.LogRv(1)]) { CorrectsBias = true };
        var series = Series.OfRv([.. new Rng(1).Normals(8002).Select(Math.Exp)]);
        Close.Relative(Math.Exp(0.5), Backtest.Ahead(series, [model], new() { Window = 8000 })["X", "m"].Forecasts[0], 0.06);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Late_listings_gaps_and_flat_days_are_forecast_and_counted(string name)
    {
        var all = ModelProperties.Market(3, 160);
        var panel = new Panel(
        [
            all[0].With("rv", all[0]["rv"].Select((rv, t) => t % 40 == 0 ? 0 : rv)),
            all[1].Between(all[1].Dates[70], null),
            all[2].Where(date => date.Day != 15).Between(null, all[2].Dates[120]),
        ]);
        var model = new LearnedModel(name, Learners[name], [Input.LogRv(3)]) { Scheme = TrainingScheme.Augmented, MinimumRefit = 50 };
        var options = new BacktestOptions { Window = 60, Horizons = [1, 5] };
        var table = Backtest.Run(panel, [model], options);
        Assert.Equal(4, table.Notes.Single(note => note.What.Contains("no price change")).Count);
        Assert.DoesNotContain(table.Notes, note => note.What.StartsWith("no forecast", StringComparison.Ordinal));
        ModelProperties.SeesOnlyThePast(panel, model, options);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void A_constant_series_is_forecast_as_it_is(string name)
    {
        var model = new LearnedModel(name, Learners[name], [Input.LogRv(3)]);
        var table = Backtest.Ahead(Series.OfRv([.. Enumerable.Repeat(0.3, 60)]), [model], new() { Window = 50, Filter = ForecastFilter.None });
        Close.Relative(0.3, table.Series[0].Forecasts[0], 1e-12);
    }

    [Fact]
    public void Bad_settings_name_their_cause()
    {
        static string Refusal(LearnedModel model, int horizon = 1) =>
            Assert.Throws<InputException>(() => Backtest.Run(Series.OfRv(Series.Lognormal(200)), [model], new() { Window = 40, Horizons = [horizon] })).Message;
        var lasso = new LearnedModel("m", new Lasso(), [Input.LogRv(3)]);
        Assert.Contains("0 validation rows", Refusal(lasso, horizon: 12));
        Assert.Contains("too few for 51 coefficients", Refusal(lasso with { Learner = new Ols(), Inputs = [Input.LogRv(50)] }));
        Assert.Contains("multiples of 8", Refusal(lasso with { Learner = new Mlp { Layers = [10] } }));
        Assert.Contains("no symbol 'Y'", Refusal(lasso with { Scheme = TrainingScheme.Universal, TrainOn = ["Y"] }));
    }
}
