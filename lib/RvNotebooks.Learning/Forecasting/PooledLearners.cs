namespace RvNotebooks.Learning;

/// <summary>
/// The LASSO, trees and a network set up for daily <c>rv</c> as a practitioner would, to be judged by QLIKE or squared error.
/// Each is trained on all stocks with the market's terms, and forecasts a mean, not a median. Wrap one in a
/// <see cref="BestWindow"/> to let it choose its window.
/// </summary>
public static class PooledLearners
{
    /// <summary><c>lasso</c>: 21 lags of log RV, with the penalty from five folds of the whole window; refitted every 63 days.</summary>
    public static LearnedModel Lasso => Pooled("lasso", new Lasso { Folds = 5 }, [Input.LogRv(21)]) with { MinimumRefit = 63 };

    /// <summary><c>boosted-trees</c>: shallow trees with large leaves, as the signal is weak; refitted every 250 days.</summary>
    public static LearnedModel Trees => AroundHar("boosted-trees", new BoostedTrees
    {
        Settings = new() { MaxDepth = 3, MinLeafRows = 50, Bins = 63, Patience = 20, Trees = 300 },
        MaxRows = 30_000,
    });

    /// <summary><c>mlp</c>: the mean of three networks of 16 and 8 units, stopped by validation; refitted every 250 days.</summary>
    public static LearnedModel Mlp => AroundHar("mlp", new Mlp
    {
        Layers = [16, 8],
        Ensemble = 3,
        BatchRows = 128,
        LearningRate = 0.003,
        EpochRows = 8000,
        Patience = 8,
    });

    private static LearnedModel Pooled(string name, Learner learner, Input[] inputs) =>
        new(name, learner, inputs) { Scheme = TrainingScheme.Augmented, CorrectsBias = true };

    // The mean of the three log-HAR terms carries the level, so the learner needs no crisis in its rows to follow one.
    private static LearnedModel AroundHar(string name, Learner learner)
    {
        var (day, week, month) = (Har.Rv.Log(), Har.Rv.Mean(5).Log(), Har.Rv.Mean(22).Log());
        var level = new Regressor("level", past => (day.Value(past) + week.Value(past) + month.Value(past)) / 3, 22);
        Input[] inputs = [new(Less(day, week), Lags: 2), new(Less(week, month)), new(month)];
        return Pooled(name, learner, inputs) with { Baseline = level, MinimumRefit = 250, InputsHaveTargetUnits = true };
    }

    private static Regressor Less(Regressor first, Regressor second) => new(
        $"{first.Name} − {second.Name}", past => first.Value(past) - second.Value(past), Math.Max(first.Lookback, second.Lookback));
}
