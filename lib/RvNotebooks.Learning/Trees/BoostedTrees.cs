namespace RvNotebooks.Learning;

/// <summary>Gradient-boosted trees, stopped early on the validation rows. They stand in for XGBoost, which has no .NET package.</summary>
public sealed record BoostedTrees : Learner
{
    /// <summary>Default: table B.1 of Zhang et al. (2023).</summary>
    public TreeSettings Settings { get; init; } = new();

    /// <summary>
    /// The most training rows, and validation rows; beyond it a seeded sample is taken, and noted. The engines keep a byte for each input
    /// of each row. Default: a million.
    /// </summary>
    public int MaxRows { get; init; } = 1_000_000;

    internal override int Parts => 1;

    internal override void Validate()
    {
        if (MaxRows < 2)
        {
            throw new InputException("Trees need at least two rows.");
        }
    }

    internal override byte[] FitPart(LearningRows rows, int part, PartRun run)
    {
        var random = new Rng(Settings.Seed, 1);
        return TreeEnsemble.Fit(rows.Training.AtMost(MaxRows, random), rows.Validation.AtMost(MaxRows, random), Settings, run.Cancellation).ToBytes();
    }

    internal override Predictor Fit(LearningRows rows, byte[][] parts, ForecastTask task)
    {
        if (Settings.Engine == TreeEngine.Managed)
        {
            task.Note("trees grown by the managed engine, not by LightGBM");
        }

        if (rows.Training.Count > MaxRows)
        {
            task.Note("trees grown on a sample of the training rows");
        }

        return new TreePredictor(TreeEnsemble.FromBytes(parts[0]), rows.Training.Width);
    }

    private sealed class TreePredictor(TreeEnsemble trees, int width) : Predictor
    {
        public override void Predict(ReadOnlySpan<double> rows, Span<double> predictions)
        {
            for (var r = 0; r < predictions.Length; r++)
            {
                predictions[r] = trees.Predict(rows.Slice(r * width, width));
            }
        }

        public override void Differentiate(ReadOnlySpan<double> rows, Span<double> gradients) =>
            throw new InputException("Trees are step functions: they have no derivatives.");
    }
}
