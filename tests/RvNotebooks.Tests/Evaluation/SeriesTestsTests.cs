using static RvNotebooks.Tests.FactorData;

namespace RvNotebooks.Tests;

public class SeriesTestsTests
{
    [Fact]
    public void Jarque_Bera_matches_tseries()
    {
        var test = SeriesTests.JarqueBera(Noise(1).Zip(Noise(2), (a, b) => a + b));
        Close.Relative([3.84254818342, 0.146420290359], [test.Statistic, test.P], 1e-9);
    }

    // urca's p-values come from MacKinnon's 1996 tables and ours from his 1994 polynomials, which approximate them.
    [Theory]
    [InlineData(false, 0, -6.64510334113, 2.8921034697e-09)]
    [InlineData(false, 5, -3.33765883411, 0.0133080139132)]
    [InlineData(true, 0, -1.16662171359, 0.691092493109)]
    [InlineData(true, 5, -1.19316880727, 0.679816338765)]
    public void Dickey_Fuller_matches_urca(bool isWalk, int lags, double statistic, double p)
    {
        var test = SeriesTests.DickeyFuller(isWalk ? Ar(Noise(3), 1) : Market["S9"]["rv"], lags);
        Close.Relative(statistic, test.Statistic, 1e-9);
        Assert.Equal(p, test.P, 0.005);
    }

    [Fact]
    public void The_CD_test_matches_plm()
    {
        var dependent = SeriesTests.CrossSectionDependence(Stocks.Select(s =>
            Regression.Fit([.. s["rv"].Skip(1)], [("before", [.. s["rv"].SkipLast(1)]), ("x", [.. s["ret"].Skip(1)])]).Residuals));
        var independent = SeriesTests.CrossSectionDependence(Enumerable.Range(61, 8).Select(k => Noise(k)[1..])).Test;
        Close.Relative(
            [39.2441333082, 0.525737781792, 0.310741782883, 0.755996930457],
            [dependent.Test.Statistic, dependent.MeanCorrelation, independent.Statistic, independent.P],
            1e-9);
    }

    [Fact]
    public void Copies_of_one_series_reach_the_bound_of_the_CD_statistic() =>
        Close.Relative(Math.Sqrt(Days * 10), SeriesTests.CrossSectionDependence(Enumerable.Repeat(Noise(1), 5)).Test.Statistic, 1e-12);

    [Fact]
    public void Series_that_cannot_be_tested_are_refused()
    {
        double[] flat = [.. Enumerable.Repeat(0.1, Days)];
        Assert.Contains("constant", Assert.Throws<InputException>(() => SeriesTests.JarqueBera(flat)).Message);
        Assert.Contains("constant", Assert.Throws<InputException>(() => SeriesTests.DickeyFuller(flat)).Message);
        Assert.Contains("needs 14", Assert.Throws<InputException>(() => SeriesTests.DickeyFuller(Noise(1)[..13], 5)).Message);
        Assert.Contains("series 2 is constant", Assert.Throws<InputException>(() => SeriesTests.CrossSectionDependence([Noise(1), flat])).Message);
        Assert.Contains("one length", Assert.Throws<InputException>(() => SeriesTests.CrossSectionDependence([Noise(1), Noise(2)[1..]])).Message);
        Assert.Contains("at least 2", Assert.Throws<InputException>(() => SeriesTests.CrossSectionDependence([Noise(1)])).Message);
    }
}
