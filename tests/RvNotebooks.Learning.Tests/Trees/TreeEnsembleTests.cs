namespace RvNotebooks.Learning.Tests;

public class TreeEnsembleTests
{
    private static readonly double[][] Draws = [.. PortableData.Uniform(20000 * 7).Chunk(7)];

    [Fact]
    public void Boosting_comes_within_three_percent_of_XGBoost()
    {
        // From tests/reference/boosted_trees.py.
        const double xgboost = 0.3860278;
        var trees = Fit(13000, new(), validationRows: 3000);
        Close.Relative(xgboost, TestError(trees), 0.03);
        Assert.InRange(trees.Count, 20, 200);
    }

    [Fact]
    public void A_forest_learns_most_of_the_signal_and_follows_its_seed()
    {
        var settings = TreeSettings.RandomForest with { Trees = 40 };
        var error = TestError(Fit(2000, settings));

        // The noise has variance 1/3, and the target nearly 1.
        Assert.InRange(error, 0.33, 0.48);
        Assert.Equal(error, TestError(Fit(2000, settings)));
        Assert.NotEqual(error, TestError(Fit(2000, settings with { Seed = 2 })));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void With_nothing_to_split_on_the_prediction_is_the_mean(bool isForest) =>
        Assert.Equal(2.5, TreeEnsemble.Fit([1, 1, 1, 1], [1, 2, 3, 4], new() { IsForest = isForest, Trees = 5 }).Predict([1]), 1e-6);

    [Fact]
    public void Bad_input_is_refused()
    {
        Assert.Throws<InputException>(() => TreeEnsemble.Fit([1, 2, double.NaN], [1, 2, 3], new()));
        Assert.Throws<InputException>(() => TreeEnsemble.Fit([1, 2, 3], [1, 2, 3], new() { MaxDepth = 0 }));
        Assert.Throws<InputException>(() => TreeEnsemble.Fit([1, 2, 3], [1, 2, 3], new() { Trees = 1 }).Predict([1, 2]));
    }

    private static double Target(double[] u) => Math.Sin(6 * u[0]) + (4 * u[1] * u[2]) + Math.Abs(u[3]) + (2 * u[6]);

    private static TreeEnsemble Fit(int rows, TreeSettings settings, int validationRows = 0) =>
        TreeEnsemble.Fit([.. Draws[..rows].SelectMany(u => u[..6])], [.. Draws[..rows].Select(Target)], settings, validationRows);

    private static double TestError(TreeEnsemble trees) => Draws[13000..].Average(u => Math.Pow(Target(u) - trees.Predict(u.AsSpan(0, 6)), 2));
}
