namespace RvNotebooks.Tests;

public class AllocationTests
{
    [Fact]
    public void The_long_run_variance_and_the_annual_ratio_match_R()
    {
        var level = 0.0;
        double[] x = [.. Enumerable.Range(1, 400).Select(t => 0.2 + (level = (0.6 * level) + Math.Sin(t * t)))];
        Close.Relative(2.42510266543, SerialDependence.QuadraticSpectralVariance(x), 1e-9);
        Close.Relative(x.Average() / Math.Sqrt(2.42510266543), Sharpe.LongRunRatio(x), 1e-9);
        Close.Relative(0.4988304816005, Sharpe.Annualised(x, 12), 1e-9);
    }

    [Fact]
    public void Overlapping_returns_have_the_annual_ratio_of_the_daily_ones()
    {
        double[] daily = [.. new Rng(1).Normals(20_000).Select(z => 0.05 + z)];
        Close.Relative(Sharpe.Annualised(daily), Sharpe.Annualised(Overlapping(daily, 22)), 0.03);
    }

    [Fact]
    public void The_portmanteau_test_keeps_its_size_under_changing_variance_and_finds_a_later_lag()
    {
        bool Rejects(int seed, double third)
        {
            var e = LikelihoodSamples.Simulate("garch", 1003, seed)["ret"];
            return SerialDependence.EscancianoLobato([.. Enumerable.Range(0, 1000).Select(t => e[t + 3] + (third * e[t]))]).P < 0.05;
        }

        Assert.InRange(Enumerable.Range(1, 1000).Count(seed => Rejects(seed, 0)), 30, 80);
        Assert.InRange(Enumerable.Range(1, 100).Count(seed => Rejects(seed, 0.25)), 90, 100);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(10)]
    public void The_Sharpe_test_keeps_its_size_and_has_power(int horizon)
    {
        bool Rejects(int seed, double edge)
        {
            var random = new Rng(seed);
            var common = random.Normals(1000);
            double[] Strategy(double mean) => Overlapping([.. common.Select(z => mean + z + (0.5 * random.Normal()))], horizon);
            return Sharpe.LedoitWolf(Strategy(0.05 + edge), [.. Strategy(0.05).Select(r => 3 * r)], horizon, draws: 199, seed) is { P: <= 0.05 } test && (edge == 0 || test.Statistic > 0);
        }

        Assert.InRange(Enumerable.Range(1, 400).Count(seed => Rejects(seed, 0)), 8, 34);
        Assert.InRange(Enumerable.Range(1, 40).Count(seed => Rejects(seed, 0.1)), 34, 40);
    }

    [Fact]
    public void Staying_in_cash_and_equal_strategies_are_handled()
    {
        double[] cash = new double[100], risky = new Rng(1).Normals(100);
        Assert.Equal([0, 0, 0], [Sharpe.Ratio(cash), Sharpe.LongRunRatio(cash), Sharpe.Annualised(cash)]);
        Assert.Equal([1, 1, double.NaN], [Sharpe.LedoitWolf(cash, cash).P, Sharpe.LedoitWolf(risky, risky).P, Sharpe.LedoitWolf(cash, risky).P]);
    }

    [Fact]
    public void The_investor_follows_the_formula_within_its_bounds()
    {
        var asset = Series.OfRv(new double[6]).With("r", new[] { 0.02, 0.04, 0.1, -0.2, 0.05, 0.01 }.Select(r => Math.Log(1 + r)));
        var forecasts = new ForecastSeries("X", "m", 2, Series.Days(4)[1..], [0.02, 0.001, 0.02], new double[3]);
        var investor = new MeanVarianceInvestor(2) { Window = 2 };
        var allocation = investor.Invest(forecasts, asset, "r", _ => 0.01);
        Close.Relative([0.5, 1.5, 0], allocation.Weights, 1e-12);
        Close.Relative([0.5 * ((1.1 * 0.8) - 1.02), 1.5 * ((0.8 * 1.05) - 1.02), 0], allocation.ExcessReturns, 1e-12);
        Assert.Throws<InputException>(() => (investor with { Window = 3 }).Invest(forecasts, asset, "r"));
    }

    private static double[] Overlapping(double[] daily, int horizon) => [.. Enumerable.Range(0, daily.Length - horizon + 1).Select(t => daily[t..(t + horizon)].Sum())];
}
