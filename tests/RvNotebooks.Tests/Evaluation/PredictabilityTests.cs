namespace RvNotebooks.Tests;

// The reference values are from tests/reference/predictability.R.
public class PredictabilityTests
{
    private static readonly double[] Returns = Of(t => Math.Sin(t * t) + (0.3 * Math.Cos(t / 7)));
    private static readonly double[] First = Of(t => Math.Cos((t / 7) + 0.2) + (0.2 * Math.Sin(t * t * t))), Second = Of(t => (t / 50) + Math.Sin(t / 2));

    private static readonly Panel Unbalanced = new(Enumerable.Range(1, 6).Select(i =>
    {
        double[] days = [.. Enumerable.Range(i, 41 - i).Select(t => (double)t)];
        double A(double t) => Math.Sin((t / 3) + i) + i;
        var y = days.Select(t => i + (0.5 * A(t)) - Math.Cos(t * i) + (Math.Sin(t / 4) * i / 3) + Math.Sin((t * t) + i));
        return new MeasureSeries($"S{i}", Series.Days(40)[(i - 1)..], ("y", y), ("a", days.Select(A)), ("b", days.Select(t => Math.Cos(t * i))), ("c", days.Select(_ => 0.1 * i)));
    }));

    [Theory]
    [InlineData(Clustering.Symbol, 0, 0.203681082653, 0.19949895752)]
    [InlineData(Clustering.Date, 0, 0.108179047978, 0.0887594297664)]
    [InlineData(Clustering.Date, 3, 0.109900661161, 0.102058534553)]
    public void Panel_errors_match_plm(Clustering clustering, int lags, double first, double second)
    {
        var fit = FixedEffects.Fit(Unbalanced, "y", ["a", "b"], clustering, lags);
        Close.Relative(
            [0.597734348879, -1.23969454989, first, second, 0.435457100181, 0.417246038896],
            [.. fit.Coefficients.Select(c => c.Estimate), .. fit.Coefficients.Select(c => c.StandardError), fit.R2, fit.AdjustedR2],
            1e-9);
    }

    [Fact]
    public void Newey_west_and_hodrick_statistics_match_r()
    {
        var slopes = PredictiveRegression.Fit(Returns, [("a", First), ("b", Second)], horizon: 4).Slopes;
        Close.Relative([6.5874841879, 1.84375778366, 3.1439468774, 1.26010128577], [.. slopes.Select(s => s.NeweyWest.Statistic), .. slopes.Select(s => s.Hodrick.Statistic)], 1e-9);
    }

    [Fact]
    public void Rivers_vuong_matches_r() => Close.Relative(
        -2.27131872821,
        FitTests.RiversVuong(Regression.Fit(Returns, [("a", First)], StandardErrors.NeweyWest(5)), Regression.Fit(Returns, [("b", Second)])).Statistic,
        1e-9);

    [Fact]
    public void Hodrick_and_ivx_keep_their_size_with_overlap_and_persistence_where_newey_west_does_not()
    {
        var slopes = Experiments(root: 0.98, correlation: -0.5, slope: 0, count: 1200);
        Assert.InRange(Rejections(slopes, s => s.Hodrick), 0.035, 0.07);
        Assert.InRange(Rejections(slopes, s => s.Ivx), 0.035, 0.07);
        Assert.True(Rejections(slopes, s => s.NeweyWest) > 0.1);
    }

    [Fact]
    public void Only_ivx_keeps_its_size_with_an_endogenous_unit_root()
    {
        var slopes = Experiments(root: 1, correlation: -0.95, slope: 0, count: 1200);
        Assert.InRange(Rejections(slopes, s => s.Ivx), 0.035, 0.07);
        Assert.True(Rejections(slopes, s => s.Hodrick) > 0.15);
    }

    [Fact]
    public void Both_tests_find_a_predictor_that_works()
    {
        var slopes = Experiments(root: 0.98, correlation: -0.5, slope: 0.05, count: 100);
        Assert.True(Rejections(slopes, s => s.Hodrick) > 0.9 && Rejections(slopes, s => s.Ivx) > 0.9);
    }

    [Fact]
    public void The_statistics_do_not_depend_on_units()
    {
        static double[] Statistics(double scale) => [.. PredictiveRegression.Fit([.. Returns.Select(r => r / 100)], [("a", [.. First.Select(x => x * scale)]), ("b", Second)], 4)
            .Slopes.SelectMany(s => new[] { s.NeweyWest.Statistic, s.Hodrick.Statistic, s.Ivx.Statistic })];
        Close.Relative(Statistics(1), Statistics(1e-6), 1e-8);
    }

    [Fact]
    public void Bad_regressions_are_refused_by_name()
    {
        Assert.Contains("'b'", Assert.Throws<InputException>(() => PredictiveRegression.Fit(Returns, [("a", First), ("b", First)])).Message);
        Assert.Contains("there are 120", Assert.Throws<InputException>(() => PredictiveRegression.Fit(Returns, [("a", First)], 50)).Message);
        Assert.Contains("'c'", Assert.Throws<InputException>(() => FixedEffects.Fit(Unbalanced, "y", ["a", "c"])).Message);
        Assert.Throws<InputException>(() => FixedEffects.Fit(Unbalanced[0], "y", ["a"]));
    }

    [Fact]
    public void The_value_at_risk_loss_is_least_at_the_true_variance_and_tends_to_the_tick_loss()
    {
        var returns = new Rng(1).Normals(100_000).Select(z => 0.01 * z).ToArray();
        var loss = ValueAtRisk.Smoothed();
        double Mean(double variance) => returns.Average(r => loss.Of(r, variance));
        Assert.True(Mean(1e-4) < Mean(0.85e-4) && Mean(1e-4) < Mean(1.15e-4));
        Close.Relative([0.95 * (3 - 1.6448536270), 0.05 * 2.6448536270], [loss.Of(-0.03, 1e-4), loss.Of(0.01, 1e-4)], 1e-9);
    }

    [Fact]
    public void Value_at_risk_is_scored_on_the_returns_after_the_origin()
    {
        var series = Series.OfRv([1, 1, 1, 1, 1, 1]).With("ret", [9, 1, 2, 3, 4, 5]);
        var table = new ForecastTable([new("X", "m", 4, [.. series.Dates.Take(3)], [1, 1, 1], [1, 1, 1])]);
        Assert.Equal([5, 7, double.NaN], table.AgainstReturns(series).Series[0].Actuals);
    }

    [Fact]
    public void The_premium_market_prices_variance_and_rewards_the_premium_as_it_says()
    {
        var market = new PremiumMarket(stocks: 11, days: 4000);
        var panel = new Panel(market.Grids.Zip(market.Quotes, (grid, quotes) =>
        {
            IEnumerable<double> Month(double[] daily) => [.. PredictiveRegression.FutureSums(daily, 22), .. Enumerable.Repeat(double.NaN, 22)];
            return quotes.With("future", Month(grid.Daily(r => r.ToArray().Sum()))).With("realized", Month(grid.Daily(Realized.Variance)))
                .With("expected", quotes["rnv"].Zip(quotes["premium"], (q, p) => q - p));
        }));
        var reward = FixedEffects.Fit(panel, "future", ["premium"], Clustering.Date, 44).Coefficients[0];
        Assert.Equal(PremiumMarket.Slope, reward.Estimate, 3 * reward.StandardError);
        Assert.True(reward.T > 4);
        Assert.Equal(1, FixedEffects.Fit(panel, "realized", ["expected"]).Coefficients[0].Estimate, 0.1);
        Close.Relative(panel.Average(s => s["expected"].Average()), panel.Average(s => s["realized"].SkipLast(22).Average()), 0.02);
    }

    private static double[] Of(Func<double, double> value) => [.. Enumerable.Range(1, 120).Select(t => value(t))];

    private static double Rejections(PredictiveSlope[] slopes, Func<PredictiveSlope, TestResult> test) => slopes.Average(s => test(s).P < 0.05 ? 1.0 : 0);

    private static PredictiveSlope[] Experiments(double root, double correlation, double slope, int count) => Workers.Map(count, seed =>
    {
        var random = new Rng(seed);
        double[] r = new double[600], x = new double[600];
        for (var t = 1; t < r.Length; t++)
        {
            var shock = random.Normal();
            r[t] = (slope * x[t - 1]) + (correlation * shock) + (Math.Sqrt(1 - (correlation * correlation)) * random.Normal());
            x[t] = (root * x[t - 1]) + shock;
        }

        return PredictiveRegression.Fit(r, [("x", x)], horizon: 22).Slopes[0];
    });
}
