namespace RvNotebooks.Tests;

public class CombinationTests
{
    private const int Window = 120;

    [Fact]
    public void The_trimmed_mean_drops_both_extremes()
    {
        Assert.Equal([3], Combination.TrimmedMean.Of("c", Table(1, [1], [9], [2], [0], [4])).Series[0].Forecasts);
        Assert.Throws<InputException>(() => Combination.TrimmedMean.Of("c", Table(1, [1], [9], [2])));
    }

    [Fact]
    public void Weights_come_from_discounted_losses_whose_target_has_ended()
    {
        // At horizon 2 the fourth origin knows the first two losses: 0.5 × 1 + 4 for one model, and 0.5 × 9 + 1 for the other.
        var table = Table(2, [0, 0, 0, 0], [1, 2, 100, 10], [3, 1, 0, 20]);
        var weighted = Combination.DiscountedLoss(Loss.Mse, 0.5, 2).Of("c", table).Series[0];
        Assert.Equal([Series.Days(4)[3]], weighted.Origins);
        Assert.Equal(((10 / 4.5) + (20 / 5.5)) / ((1 / 4.5) + (1 / 5.5)), weighted.Forecasts[0], 1e-12);
        Assert.Equal([10], Combination.RecentBest(Loss.Mse, 0.5, 2).Of("c", table).Series[0].Forecasts);
        Assert.Equal([20], Combination.RecentBest(Loss.Mse, 0.1, 2).Of("c", table).Series[0].Forecasts);
    }

    [Fact]
    public void A_perfect_model_takes_the_whole_weight_and_an_unscorable_forecast_is_refused()
    {
        Assert.Equal([7], Combination.DiscountedLoss(Loss.Qlike, 1, 1).Of("c", Table(1, [1, 1], [2, 5], [1, 7])).Series[0].Forecasts);
        Assert.Throws<InputException>(() => Combination.DiscountedLoss(Loss.Qlike, 1, 1).Of("c", Table(1, [1, 1], [-2, 5], [1, 7])));
    }

    [Fact]
    public void The_quantile_filter_uses_the_window_that_ends_at_the_origin()
    {
        var filter = new QuantileFilter { Window = 3, Probability = 0.75 };
        var table = filter.Apply(Table(1, [1, 1, 1, 1, 1], [4, 3, 9, -1, 0.1]), Series.OfRv([4, 2, 6, 0, 50]), _ => "rv");
        Assert.Equal([4, 3, 5, 2, 0.1], table.Series[0].Forecasts);
        Assert.Equal([1, 1], table.Notes.Select(note => note.Count));
    }

    [Fact]
    public void Weighted_HAR_models_equal_the_weighted_regression_written_out()
    {
        double[] y = Series.Lognormal(200), r = new Rng(2).Normals(200);
        var series = Series.OfRv(y).With("r", r).With("rs_pos", y.Select((v, t) => v * Math.Abs(Math.Sin(t)))).With("rs_neg", y.Select((v, t) => v * (1 - Math.Abs(Math.Sin(t)))));
        int[] rows = [.. Enumerable.Range(21, 200 - 21 - 5)];
        double[] target = [.. rows.Select(t => y[(t + 1)..(t + 6)].Average())];
        void Check(HarModel model, params Func<int, double>[] daily)
        {
            Func<int, double>[] all = [.. daily, t => y[(t - 4)..(t + 1)].Average(), t => y[(t - 21)..(t + 1)].Average()];
            var fit = Regression.Fit(target, all.Select((x, j) => ($"x{j}", (IReadOnlyList<double>)[.. rows.Select(x)])), weights: [.. target.Select(v => 1 / v)]);
            var forecast = Backtest.Ahead(series, [model], new() { Window = rows.Length, Horizons = [5], Filter = ForecastFilter.None }).Series[0].Forecasts[0];
            Close.Relative(fit.Coefficients[0].Estimate + all.Select((x, j) => x(199) * fit.Coefficients[j + 1].Estimate).Sum(), forecast, 1e-9);
        }

        Check(WeightedHar.Standard("m", "rv"), t => y[t]);
        Check(WeightedHar.Leverage("m", "rv", "r"), t => y[t], t => Math.Abs(r[t]), t => r[t] < 0 ? -r[t] : 0);
        Check(WeightedHar.Asymmetric("m", "rv", "r"), t => y[t], t => r[t] < 0 ? y[t] : 0);
        Check(WeightedHar.Semivariance("m", "rv"), t => series["rs_pos"][t], t => series["rs_neg"][t]);
    }

    [Fact]
    public void Nothing_from_prices_to_combinations_looks_ahead_at_any_horizon()
    {
        var panel = ModelProperties.Market(1, 300).Keep(series => series.Symbol == "SIM01");
        var audit = LookAheadAudit.Run(panel, data => Pipeline(data, Window), cuts: 4);
        Assert.True(audit is { Passed: true, Compared: > 10_000 }, audit.ToString());

        // Preparing on a longer window than the models' does look ahead, and the audit must see it.
        Assert.False(LookAheadAudit.Run(panel, data => Pipeline(data, 290), cuts: 1).Passed);
    }

    private static ForecastTable Pipeline(Panel raw, int preparingWindow)
    {
        var panel = raw.Map(one =>
        {
            var series = one.WithRangeEstimators().Between(one.Dates[1], null);
            var night = Winsorising.Rolling([.. series["overnight"].Select(j => j * j)], preparingWindow, 0.95);
            IReadOnlyList<double> WholeDay(string column) => new WholeDayVariance(night, Winsorising.Rolling(series[column], preparingWindow, 0.95), preparingWindow).Values;
            return series.With("rv", WholeDay("rv")).With("range", WholeDay("range"));
        });
        Model[] models =
        [
            WeightedHar.Leverage("rv", "rv", "close_to_close"), WeightedHar.Asymmetric("range", "range", "close_to_close"),
            new RealizedGarchModel("rv garch"), new ArfimaModel("range arfima", ErrorVariance.Garch) { Dependent = "range" },
        ];
        var options = new BacktestOptions { Window = Window, Horizons = [.. Enumerable.Range(1, 22)], RefitEvery = 20, Filter = ForecastFilter.None };
        var single = new QuantileFilter { Window = Window, Probability = 0.9 }.Apply(Backtest.Run(panel, models, options), panel, name => name.Split(' ')[0]);
        Combination[] ways = [Combination.TrimmedMean, Combination.DiscountedLoss(Loss.Qlike, 0.95, 20), Combination.RecentBest(Loss.Mse, 0.95, 20)];
        return ForecastTable.Join([single, .. ways.Select((way, i) => way.Of($"combination {i}", single))]);
    }

    private static ForecastTable Table(int horizon, double[] actuals, params double[][] forecasts) =>
        new(forecasts.Select((values, m) => new ForecastSeries("X", $"m{m}", horizon, Series.Days(actuals.Length), values, actuals)));
}
