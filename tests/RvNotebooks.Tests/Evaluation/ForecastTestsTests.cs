namespace RvNotebooks.Tests;

public class ForecastTestsTests
{
    // Expected values: tests/reference/regression.R.
    [Fact]
    public void Diebold_Mariano_and_Giacomini_White_match_R()
    {
        double[] first = [.. Enumerable.Range(1, 60).Select(t => Math.Pow(Math.Sin(t / 2.0) + Math.Sin(t * t), 2))];
        double[] second = [.. Enumerable.Range(1, 60).Select(t => Math.Pow(1.2 * Math.Cos(t / 5.0), 2))];
        var plain = ForecastTests.DieboldMariano(first, second, 4, Alternative.Greater);
        var bartlett = ForecastTests.DieboldMariano(second, first, 4, Alternative.Less, lags: 3);
        Close.Relative([1.10752287962, 0.136281392226, -1.17255069901, 0.122844340296], [plain.Statistic, plain.P, bartlett.Statistic, bartlett.P], 1e-10);
        Close.Relative(2.55032398965, ForecastTests.GiacominiWhite(first, second).Statistic, 1e-10);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(5)]
    public void Diebold_Mariano_has_its_nominal_size_with_overlapping_errors(int horizon)
    {
        var random = new Rng(horizon);
        double[] Losses()
        {
            var shocks = random.Normals(500 + horizon);
            return [.. Enumerable.Range(0, 500).Select(t => Math.Pow(shocks[t..(t + horizon)].Sum(), 2))];
        }

        Assert.Equal(0.05, Rejections(3000, () => ForecastTests.DieboldMariano(Losses(), Losses(), horizon)), 0.012);
    }

    [Fact]
    public void Giacomini_White_and_Mincer_Zarnowitz_have_their_nominal_size()
    {
        var random = new Rng(7);
        Assert.Equal(0.05, Rejections(3000, () => ForecastTests.GiacominiWhite(random.Normals(400), random.Normals(400))), 0.012);

        var days = Series.Days(2000);
        TestResult Unbiased()
        {
            var forecasts = random.Normals(2000);
            return ForecastTests.MincerZarnowitz(new("X", "m", 1, days, forecasts, [.. forecasts.Select(f => f + random.Normal())])).Unbiased;
        }

        Assert.Equal(0.05, Rejections(1500, Unbiased), 0.017);
    }

    [Fact]
    public void Identical_losses_show_no_difference_and_a_constant_gap_a_certain_one()
    {
        var losses = Series.Lognormal(50);
        Assert.Equal(new TestResult(0, 1), ForecastTests.DieboldMariano(losses, losses, 5));
        Assert.Equal(new TestResult(0, 1), ForecastTests.GiacominiWhite(losses, losses, 5));
        Assert.Equal(new TestResult(double.NegativeInfinity, 0), ForecastTests.DieboldMariano(losses, [.. losses.Select(l => l + 1)]));
    }

    private static double Rejections(int trials, Func<TestResult> test) => Enumerable.Range(0, trials).Average(_ => test().P < 0.05 ? 1.0 : 0);
}
