using System.Globalization;

namespace RvNotebooks.Learning.Tests;

/// <summary>Winsorising is for training rows. A model must still see variance that is higher than any it was trained on.</summary>
public class CrisisTests
{
    private static readonly LearnedModel Lasso = new("lasso", new Lasso(), [Input.LogRv(21)]) { MinimumRefit = 21 };

    private static readonly Dictionary<string, Model> Models = new()
    {
        ["lasso"] = Lasso,
        ["augmented lasso"] = Lasso with { Scheme = TrainingScheme.Augmented },
        ["ols"] = Lasso with { Learner = new Ols() },
        ["arima"] = new Sarima(),
        ["pooled lasso"] = PooledLearners.Lasso,
        ["pooled trees"] = PooledLearners.Trees,
        ["pooled mlp"] = PooledLearners.Mlp,
    };

    public static TheoryData<string> Names => [.. Models.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void A_simulated_crisis_is_followed_as_log_har_follows_it(string name)
    {
        // Over ten days, variance climbs to 150 times its usual level and stays there; the last fit is before that.
        double[] Crisis(int seed) => [.. Series.Lognormal(680, seed).Select((rv, t) => rv * Math.Exp(0.5 * Math.Clamp(t - 660, 0, 10)))];
        var panel = new Panel(Enumerable.Range(1, 3).Select(seed => Series.OfRv(Crisis(seed), $"S{seed}")));
        var table = Backtest.Run(panel, [Models[name], Har.Log], new() { Window = 630, RefitEvery = 100 });
        Assert.All(panel.Symbols, symbol =>
            Assert.InRange(table[symbol, Models[name].Name].Forecasts[^1] / table[symbol, "log-har"].Forecasts[^1], 0.4, 2.5));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void A_network_trained_on_a_flat_market_stays_sensible_when_the_market_moves(int seed)
    {
        // The market's monthly mean barely moves in the window. After the only fit, every variance doubles.
        var random = new Rng(seed);
        double[] Stock(int s) => [.. Enumerable.Range(0, 200).Select(t => (1 + s) * (t < 120 ? 1 : 2) * Math.Exp(0.5 * random.Normal()))];
        var panel = new Panel(Enumerable.Range(0, 20).Select(s => Series.OfRv(Stock(s), $"S{s}")));
        var table = Backtest.Run(panel, [PooledLearners.Mlp, Har.Log], new() { Window = 90 });

        // Log-HAR is refitted through the change and so does better, but not by a multiple.
        Assert.InRange(table.Losses(Loss.Qlike).Ratio("mlp", "log-har"), 0.5, 2);
    }

    [Fact]
    public void An_outlier_among_the_training_rows_is_still_clipped()
    {
        double Forecast(double outlier, double share) => Backtest.Ahead(
            Series.OfRv([.. Series.Lognormal(700).Select((rv, t) => t == 300 ? outlier : rv)]),
            [Lasso with { Winsorise = share }],
            new() { Window = 630 }).Series[0].Forecasts[0];
        Assert.Equal(Forecast(1e3, 0.005), Forecast(1e9, 0.005));
        Assert.NotEqual(Forecast(1e3, 0), Forecast(1e9, 0));
    }

    [RealDataFact]
    public void In_March_2020_the_lasso_follows_JPM_as_log_har_does()
    {
        var columns = RealData.Columns(RealData.File("derived/capire-rv5.csv"));
        var dates = columns["Date"].Select(text => LocalDate.FromDateOnly(DateOnly.Parse(text, CultureInfo.InvariantCulture)));
        var jpm = new MeasureSeries("JPM", dates, ("rv", columns["JPM"].Numbers())).Between(null, new(2020, 4, 1));
        var table = Backtest.Run(jpm, [Lasso, Har.Log], new() { Window = 630 }).Map(one => one.Between(new(2020, 3, 9), null));
        var (lasso, har) = (table["JPM", "lasso"].Forecasts, table["JPM", "log-har"].Forecasts);
        Assert.InRange(lasso.Average() / har.Average(), 0.5, 2);
    }

    [Fact]
    public void A_pooled_learner_forecasts_Tokyo_without_that_day_in_New_York()
    {
        string[] symbols = ["SPX", "FTSE", "N225"];
        var panel = new Panel(symbols.Select((symbol, s) => Series.OfRv(Series.Lognormal(150, s + 1), symbol)));
        var model = new LearnedModel("m", new Ols(), [Input.LogRv(2)]) { Scheme = TrainingScheme.Augmented };
        double Forecast(string symbol, int origin, double factor)
        {
            var changed = panel.Map(one => one.Symbol != "FTSE" ? one : one.With("rv", one["rv"].Select((rv, t) => t == 120 ? factor * rv : rv)));
            var day = panel[0].Dates[origin];
            return Backtest.Run(changed, [model], new() { Window = 60 })[symbol, "m"].Between(day, day).Forecasts[0];
        }

        Assert.Equal(Forecast("N225", 120, 1), Forecast("N225", 120, 9));
        Assert.NotEqual(Forecast("N225", 121, 1), Forecast("N225", 121, 9));
        Assert.NotEqual(Forecast("SPX", 120, 1), Forecast("SPX", 120, 9));
        ModelProperties.SeesOnlyThePast(panel, new BestWindow(model), new() { Window = 60, Horizons = [1, 5] });
    }
}
