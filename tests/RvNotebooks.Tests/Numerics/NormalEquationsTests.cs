namespace RvNotebooks.Tests;

// The twin is Regression, which orthogonalises the columns and forms no cross-products.
public class NormalEquationsTests
{
    [Theory]
    [InlineData(4)]
    [InlineData(24)]
    [InlineData(25)]
    [InlineData(70)]
    public void Short_and_long_systems_match_a_regression_and_leave_out_a_collinear_column(int width)
    {
        var random = new Rng(width);
        double[][] x = [.. Enumerable.Range(0, width).Select(_ => random.Normals(200))];
        x[^2] = [.. x[0].Zip(x[1], (a, b) => a - (3 * b))];
        var (y, solution) = (random.Normals(200), new double[width]);
        var sums = NormalEquations.Pack(
            (i, j) => Reduce.Dot(x[i], x[j]), [.. x.Select(column => Reduce.Dot(column, y))]);
        sums[^1] = Reduce.SumOfSquares(y);
        var (rss, rank) = NormalEquations.Solve(sums, solution);

        var twin = Regression.Fit(y, x.Select(column => ("x", (IReadOnlyList<double>)column)), intercept: false);
        Assert.All(twin.Coefficients.Zip(solution), pair => Assert.Equal(pair.First.Estimate, pair.Second, 1e-12));
        Close.Relative(twin.Residuals.Sum(e => e * e), rss, 1e-12);
        Assert.Equal((width - 1, 0.0), (rank, solution[^2]));
    }

    // A quintic whose coefficients are all 1. Cross-products would lose three more digits.
    [Fact]
    public void A_printed_regression_stays_accurate_on_an_ill_conditioned_design()
    {
        double[][] powers =
            [.. Enumerable.Range(1, 5).Select(k => Enumerable.Range(0, 21).Select(t => Math.Pow(t, k)).ToArray())];
        double[] y = [.. Enumerable.Range(0, 21).Select(t => 1 + powers.Sum(column => column[t]))];
        var fit = Regression.Fit(y, powers.Select(column => ("x", (IReadOnlyList<double>)column)));
        Assert.All(fit.Coefficients, coefficient => Assert.Equal(1, coefficient.Estimate, 2e-9));
    }
}
