namespace RvNotebooks.Tests;

public class RiskTests
{
    private const int Days = 6000;

    // For a standard normal at 2.5%.
    private const double Quantile = 1.959964, Shortfall = 2.337803;

    [Theory]
    [InlineData(1)]
    [InlineData(10)]
    public void Normal_returns_give_the_normal_tail_whatever_the_bias_of_the_forecasts(int horizon)
    {
        var panel = new Panel(Enumerable.Range(1, 20).Select(seed => Stock(seed, [.. Enumerable.Repeat(1.0, Days)])));
        var table = Backtest.Run(panel, [Model.Rule("low", _ => 0.5)], Design(horizon));
        var risks = table.Risk(panel, 0.025);
        var days = risks.SelectMany(one => one.Days).Where(day => day.IsScored).ToArray();

        Close.Relative(Quantile * Math.Sqrt(horizon), days.Average(day => day.ValueAtRisk), 0.04);
        Close.Relative(Shortfall * Math.Sqrt(horizon), days.Average(day => day.ExpectedShortfall), 0.04);
        var rate = Assert.Single(RiskScore.Of(risks, "low")).BreachRate;
        Assert.InRange(rate.Value, 0.022, 0.028);
        Assert.Equal(days.Count(day => day.IsBreach) / (double)days.Length, rate.Value, 1e-12);
    }

    [Fact]
    public void The_true_variance_has_the_lower_joint_loss_and_its_breaches_do_not_cluster()
    {
        double[] variances = [.. Series.Lognormal(Days + 1).Select(v => v * v)];
        var panel = new Panel([Stock(1, variances[..Days])]);
        Model[] models = [Model.Rule("true", past => variances[past.Count]), Model.Rule("flat", _ => 1)];
        var scores = RiskScore.Of(Backtest.Run(panel, models, Design(1)).Risk(panel, 0.025), "flat");

        Assert.True(scores[0] is { ExcessLoss.Upper: < 0, IndependenceP: > 0.01 }, scores[0].ToString());
        Assert.True(scores[1] is { ExcessLoss.Value: 0, IndependenceP: < 0.01 }, scores[1].ToString());
    }

    [Fact]
    public void The_tests_agree_with_scipy_and_the_loss_with_its_formula()
    {
        // SciPy's power_divergence and chi2_contingency, with the log-likelihood ratio. There are 32 breaches.
        var days = Series.Days(1000).Select((day, t) => new RiskForecast(day, 2, 3, t % 40 == 0 || t % 160 == 1 ? -5 : 1));
        var score = Assert.Single(RiskScore.Of([new("X", "m", 1, 0.02, [.. days])], "m"));
        Close.Relative(
            [0.012576169655955387, 2.3225193463512336e-05, 5.750542158036963e-06],
            [score.KupiecP, score.IndependenceP, score.ChristoffersenP],
            1e-9);
        Close.Relative((0.032 * 3 / (0.02 * 3)) + (2.0 / 3) + Math.Log(3) - 1, score.JointLoss, 1e-12);
    }

    [Fact]
    public void The_whole_day_adds_the_night_with_opens_or_with_returns_alone()
    {
        // The night has half the variance of the session.
        var (random, level) = (new Rng(1), 0.0);
        var bars = Enumerable.Range(0, Days)
            .Select(_ => (Open: level += 0.01 * Math.Sqrt(0.5) * random.Normal(), Close: level += 0.01 * random.Normal())).ToArray();
        var closes = Series.OfRv([.. bars.Select(_ => 1e-4)]).With("close", bars.Select(bar => Math.Exp(bar.Close)));
        foreach (var series in new[] { closes, closes.With("open", bars.Select(bar => Math.Exp(bar.Open))) })
        {
            var whole = Backtest.Run(series, [Har.RandomWalk], Design(5)).ForWholeDay(series).Series[0];
            Close.Relative([1.5e-4, 1.5e-4], [whole.Forecasts.Average(), whole.Actuals.Average()], 0.05);
        }
    }

    [Fact]
    public void Neither_the_night_nor_the_risk_sees_later_data()
    {
        ForecastTable Forecasts(Panel panel) => Backtest.Run(panel, [Har.Log], Design(5) with { Window = 30 });
        ForecastTable ValuesAtRisk(Panel panel)
        {
            var table = Forecasts(panel);
            return new(table.Series.Zip(
                table.Risk(panel, 0.1), (one, risk) => one.With(forecasts: risk.Days.Select(day => day.ValueAtRisk))));
        }

        var market = ModelProperties.Market(1, 260);
        Assert.True(LookAheadAudit.Run(market, panel => Forecasts(panel).ForWholeDay(panel)) is { Passed: true, Compared: > 0 });
        Assert.True(LookAheadAudit.Run(market, ValuesAtRisk) is { Passed: true, Compared: > 0 });
        Assert.True(double.IsFinite(ValuesAtRisk(market).Series[0].Forecasts[60]));
    }

    private static BacktestOptions Design(int horizon) => new() { Window = 1, Horizons = [horizon], Filter = ForecastFilter.None };

    private static MeasureSeries Stock(int seed, double[] variances) => Series.OfRv(variances, $"S{seed}")
        .With("returns", new Rng(100 + seed).Normals(Days).Zip(variances, (z, variance) => z * Math.Sqrt(variance)));
}
