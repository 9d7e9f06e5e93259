namespace RvNotebooks.Tests;

// Expected values: tests/reference/regression.R.
public class RegressionTests
{
    private static readonly double[] A = Over(t => Math.Sin(t)), B = Over(t => Math.Cos(t / 3) + (t / 50));
    private static readonly double[] Y = Over(t => 1 + (2 * Math.Sin(t)) - Math.Cos(t / 3) - (t / 50) + (Math.Sin(t * t) * (1 + (Math.Sin(t) / 2))));

    [Fact]
    public void Ordinary_least_squares_matches_R()
    {
        var fit = Regression.Fit(Y, [("a", A), ("b", B)], StandardErrors.Classical);
        Close.Relative([0.858023121273, 2.09994914683, -0.829145035131], [.. fit.Coefficients.Select(c => c.Estimate)], 1e-10);
        Close.Relative([0.826799127801, 0.820721904215], [fit.R2, fit.AdjustedR2], 1e-10);
        Close.Relative([4.51778591445e-09, 1.12004338221e-21, 2.94395360591e-09], [.. fit.Coefficients.Select(c => c.P)], 1e-8);
        Close.Relative([0.124196697232, 0.138383635168, 0.118107496509], Errors(StandardErrors.Classical), 1e-10);
        Close.Relative([0.126539195975, 0.151573517616, 0.109193769495], Errors(StandardErrors.White), 1e-10);
        Close.Relative([0.0815055914439, 0.0854396258126, 0.0907178969384], Errors(StandardErrors.NeweyWest(3)), 1e-10);
    }

    [Fact]
    public void Weighted_least_squares_matches_R()
    {
        var weights = Over(t => 1 + (t % 4));
        var fit = Regression.Fit(Y, [("a", A), ("b", B)], weights: weights);
        Close.Relative([0.829443799576, 1.99696128829, -0.790655937248], [.. fit.Coefficients.Select(c => c.Estimate)], 1e-10);
        Close.Relative([0.824962631227, 0.818820969165], [fit.R2, fit.AdjustedR2], 1e-10);
        Close.Relative([0.118407530946, 0.132074479104, 0.112584337196], Errors(StandardErrors.Classical, weights), 1e-10);
        Close.Relative([0.128413118217, 0.149536907706, 0.104569969407], Errors(StandardErrors.White, weights), 1e-10);
        Close.Relative([0.100774529615, 0.0877577959331, 0.0927172896628], Errors(StandardErrors.NeweyWest(3), weights), 1e-10);
    }

    [Fact]
    public void A_collinear_regressor_is_dropped_and_shown()
    {
        var fit = Regression.Fit(Y, [("a", A), ("again", [.. A.Select(a => 3 - (1e6 * a))]), ("b", B)], StandardErrors.White);
        Assert.True(fit["again"].IsDropped);
        Close.Relative(0.109193769495, fit["b"].StandardError, 1e-10);
        Assert.Matches(@"a +2\.1\*\*\*\n +\(0\.1516\)\nagain +\(collinear\)", fit.ToString());
    }

    [Fact]
    public void A_missing_value_is_named() =>
        Assert.Contains("'a': value 60", Assert.Throws<InputException>(() => Regression.Fit(Y, [("a", [.. A[..^1], double.NaN])])).Message);

    [Fact]
    public void Rolling_sums_do_not_drift_after_a_huge_outlier()
    {
        const int Rows = 100_037, Window = 50;
        var random = new Rng(1);
        var (x, y) = (random.Normals(Rows), random.Normals(Rows));
        x[Rows - Window - 1] = 1e12;
        var rolling = new RollingLeastSquares(2, Window);
        for (var t = 0; t < Rows; t++)
        {
            rolling.Add([1, x[t]], y[t]);
        }

        var coefficients = new double[2];
        var variance = rolling.Solve(coefficients).ResidualVariance;
        var fresh = Regression.Fit(y[^Window..], [("x", x[^Window..])]);
        Close.Relative([.. fresh.Coefficients.Select(c => c.Estimate), fresh.Residuals.Sum(e => e * e) / (Window - 2)], [.. coefficients, variance], 1e-12);
    }

    private static double[] Over(Func<double, double> value) => [.. Enumerable.Range(1, 60).Select(t => value(t))];

    private static double[] Errors(StandardErrors kind, double[]? weights = null) =>
        [.. Regression.Fit(Y, [("a", A), ("b", B)], kind, weights).Coefficients.Select(c => c.StandardError)];
}
