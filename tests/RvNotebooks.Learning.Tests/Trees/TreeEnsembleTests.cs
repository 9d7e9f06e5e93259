namespace RvNotebooks.Learning.Tests;

public class TreeEnsembleTests
{
    private static readonly double[][] Draws = [.. PortableData.Uniform(20000 * 7).Chunk(7)];

    /// <summary>The managed engine, and LightGBM where it loads.</summary>
    public static TheoryData<TreeEngine> Engines => [.. new[] { TreeEngine.Managed, TreeEnsemble.DefaultEngine }.Distinct()];

    [Theory]
    [MemberData(nameof(Engines))]
    public void Boosting_comes_within_three_percent_of_XGBoost(TreeEngine engine)
    {
        // From tests/reference/boosted_trees.py.
        const double xgboost = 0.3860278;
        var trees = Fit(13000, new() { Engine = engine }, validationRows: 3000);
        Close.Relative(xgboost, TestError(trees), 0.03);
        Assert.InRange(trees.Count, 20, 200);
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public void A_forest_learns_most_of_the_signal_and_follows_its_seed(TreeEngine engine)
    {
        var settings = TreeSettings.RandomForest with { Trees = 40, Engine = engine };
        var error = TestError(Fit(2000, settings));

        // The noise has variance 1/3, and the target nearly 1.
        Assert.InRange(error, 0.33, 0.48);
        Assert.Equal(error, TestError(Fit(2000, settings)));
        Assert.NotEqual(error, TestError(Fit(2000, settings with { Seed = 2 })));
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public void With_nothing_to_split_on_the_prediction_is_the_mean(TreeEngine engine)
    {
        double Prediction(bool isForest) =>
            TreeEnsemble.Fit([1, 1, 1, 1], [1, 2, 3, 4], new() { IsForest = isForest, Trees = 5, Engine = engine }).Predict([1]);
        Assert.Equal(2.5, Prediction(isForest: false), 1e-6);
        Assert.Equal(2.5, Prediction(isForest: true), 1e-6);
    }

    [LightGbmFact]
    public void Where_every_value_has_its_own_bin_both_engines_grow_the_same_trees()
    {
        double[][] rows = [.. Draws[..3000].Select(u => u[..6].Select(value => Math.Round(20 * value)).ToArray())];
        double[] Fitted(TreeSettings settings)
        {
            var trees = TreeEnsemble.Fit([.. rows.SelectMany(row => row)], [.. Draws[..3000].Select(Target)], settings);
            return [.. rows.Select(row => trees.Predict(row))];
        }

        // With both a penalty and a least leaf size, an input can gain nothing at one node and most at the next. The engines
        // then part, so the two settings are tried in turn.
        TreeSettings penalised = new() { Trees = 30, MaxDepth = 5, Engine = TreeEngine.LightGbm };
        foreach (var settings in new[] { penalised, penalised with { LeafPenalty = 0, MinLeafRows = 10 } })
        {
            Assert.Equal(Fitted(settings), Fitted(settings with { Engine = TreeEngine.Managed }), (a, b) => Math.Abs(a - b) < 1e-6);
        }
    }

    [LightGbmFact]
    public void On_continuous_inputs_the_engines_errors_agree_within_two_percent()
    {
        foreach (var settings in new[] { new TreeSettings(), TreeSettings.RandomForest with { Trees = 60 } })
        {
            double Error(TreeEngine engine) => TestError(Fit(5000, settings with { Engine = engine }, validationRows: 1000));
            Close.Relative(Error(TreeEngine.LightGbm), Error(TreeEngine.Managed), 0.02);
        }
    }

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
