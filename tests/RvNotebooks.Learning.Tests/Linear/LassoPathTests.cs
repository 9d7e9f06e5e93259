namespace RvNotebooks.Learning.Tests;

/// <summary>Reference values are from tests/reference/lasso.R.</summary>
public class LassoPathTests
{
    private static readonly double[][] Draws = [.. PortableData.Uniform(120 * 10).Chunk(10)];
    private static readonly double[][] X = [.. Draws.Select(u => u[..8].Select((value, j) => ((value + (1.5 * u[8])) * (j + 1)) + 3).ToArray())];
    private static readonly double[] Y = [.. X.Zip(Draws, (x, u) => x[0] - (0.4 * x[1]) + (0.1 * x[4]) + u[9])];

    [Fact]
    public void The_path_matches_glmnet()
    {
        double[][] glmnet =
        [
            [0.414353709, 0.544141725, 0, 0, 0, 0.010926294, 0, 0, 0],
            [0.071599533, 0.890310434, -0.278483205, 0, 0, 0.061457049, 0, 0, 0],
            [-0.038116900, 1.012349298, -0.373331538, 0, -0.008935037, 0.081139565, 0, 0, 0],
            [-0.112360899, 1.083480089, -0.415978397, 0.002940806, -0.026075876, 0.096000333, -0.006285527, 0, 0.002201607],
        ];
        var path = new LassoPath(Sums(X, Y));
        Assert.Equal(0.3918971805, path.LargestPenalty, 1e-9);
        foreach (var (penalty, expected) in new[] { 0.1, 0.03, 0.01, 0.001 }.Zip(glmnet))
        {
            AssertFit(expected, path.At(penalty));
        }
    }

    [Fact]
    public void Least_squares_and_the_end_of_the_path_match_R()
    {
        double[] lm = [-0.1190474527, 1.0905717940, -0.4218205128, 0.0055903891, -0.0283297237, 0.0974088606, -0.0074475237, -0.0001774135, 0.0028127220];
        AssertFit(lm, Sums(X[..50], Y[..50]).Plus(Sums(X[50..], Y[50..])).LeastSquares());
        AssertFit(lm, new LassoPath(Sums(X, Y)).At(0));
    }

    [Theory]
    [InlineData(200, 100)]
    [InlineData(60, 150)]
    [InlineData(30, 30)]
    public void Every_solution_is_optimal_with_copied_constant_and_too_many_columns(int rows, int columns)
    {
        var random = new Rng(rows);
        double[] Row(double[] z) => [.. z.Select((value, j) => j == 1 ? 0.1 : j is 2 or 3 ? z[4] : (0.3 * value) + z[0])];
        double[][] x = [.. Enumerable.Range(0, rows).Select(_ => Row(random.Normals(columns)))];
        double[] y = [.. x.Select(row => row[2] - row[5] + (2 * row[6]) + random.Normal())];
        var sums = Sums(x, y);
        var path = new LassoPath(sums);
        foreach (var fit in path.Penalties(30).Select(path.At))
        {
            double[] residuals = [.. x.Zip(y, (row, target) => target - fit.Predict(row))];
            Assert.Equal(residuals.Average(e => e * e), sums.MeanSquaredError(fit), 1e-9);
            Assert.Equal(0, fit.Slopes[1]);
            foreach (var j in Enumerable.Range(0, columns).Where(j => j != 1))
            {
                var pull = x.Zip(residuals, (row, e) => row[j] * e).Average() / sums.Deviation(j) / fit.Penalty;
                Assert.InRange(fit.Slopes[j] == 0 ? Math.Abs(pull) : pull * Math.Sign(fit.Slopes[j]), fit.Slopes[j] == 0 ? 0 : 1 - 1e-6, 1 + 1e-6);
            }
        }
    }

    [Fact]
    public void A_rising_penalty_and_missing_values_are_refused()
    {
        var path = new LassoPath(Sums(X, Y));
        path.At(0.01);
        Assert.Throws<InputException>(() => path.At(0.1));
        Assert.Throws<InputException>(() => CrossProducts.Of([1, double.NaN], [1, 2]));
    }

    private static CrossProducts Sums(double[][] x, double[] y) => CrossProducts.Of([.. x.SelectMany(row => row)], y);

    private static void AssertFit(double[] expected, LinearFit fit) =>
        Assert.Equal(expected, fit.Slopes.Prepend(fit.Intercept), (a, b) => Math.Abs(a - b) < 1e-7);
}
