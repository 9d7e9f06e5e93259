namespace RvNotebooks.Learning;

/// <summary>Least squares, on the training and validation rows together.</summary>
public sealed record Ols : Learner
{
    internal override bool NeedsValidation => false;

    internal override Predictor Fit(LearningRows rows, byte[][] parts, ForecastTask task) => rows.Training.Count > rows.Training.Width + 1
        ? new LinearPredictor(rows.Training.Sums().LeastSquares())
        : throw new InputException($"{rows.Training.Count} rows are too few for {rows.Training.Width + 1} coefficients.");
}

/// <summary>The <see cref="LassoPath"/> on the training rows, at the one of 100 penalties with the lowest validation error.</summary>
public sealed record Lasso : Learner
{
    // The walk down the path ends after this many penalties without a lower error; by then the penalty has fallen fourfold.
    private const int Patience = 15;

    /// <summary>If set, the penalty comes from cross-validation over so many consecutive blocks of the whole window, which is then fitted.</summary>
    public int? Folds { get; init; }

    internal override bool NeedsValidation => Folds is null;

    internal override Predictor Fit(LearningRows rows, byte[][] parts, ForecastTask task)
    {
        var (training, validation) = rows;
        var path = new LassoPath(training.Sums());
        var trials = Folds is { } folds ? CrossValidation(training, folds) : [new(path, validation.Sums())];
        var penalties = path.Penalties();
        var (best, lowest) = (0, double.PositiveInfinity);
        LinearFit? chosen = null;
        for (var k = 0; k < penalties.Length && k <= best + Patience; k++)
        {
            task.Cancellation.ThrowIfCancellationRequested();
            var fit = path.At(penalties[k]);
            var error = trials.Sum(trial => trial.Error(fit.Penalty));
            (best, lowest, chosen) = chosen is null || error < lowest ? (k, error, fit) : (best, lowest, chosen);
        }

        return new LinearPredictor(chosen!);
    }

    private static LassoTrial[] CrossValidation(LagRows rows, int folds)
    {
        LagRows[] blocks = [.. Enumerable.Range(0, Math.Max(folds, 0)).Select(k => rows.Block(k, folds))];
        if (folds < 2 || blocks.Any(block => block.Count == 0))
        {
            throw new InputException("Cross-validation needs at least two folds, and a row in each.");
        }

        return LassoTrial.LeavingOutEach(Array.ConvertAll(blocks, block => block.Sums()));
    }
}

/// <summary>A path, and rows that it was not fitted on.</summary>
internal sealed record LassoTrial(LassoPath Path, CrossProducts Held)
{
    public static LassoTrial[] LeavingOutEach(CrossProducts[] folds) =>
        [.. folds.Select(held =>
            new LassoTrial(new(folds.Where(fold => fold != held).Aggregate((a, b) => a.Plus(b))), held))];

    public double Error(double penalty) => Held.Count * Held.MeanSquaredError(Path.At(penalty));
}

internal sealed class LinearPredictor(LinearFit fit) : Predictor
{
    private readonly int width = fit.Slopes.Count;

    public override void Predict(ReadOnlySpan<double> rows, Span<double> predictions)
    {
        for (var r = 0; r < predictions.Length; r++)
        {
            predictions[r] = fit.Predict(rows.Slice(r * width, width));
        }
    }

    public override void Differentiate(ReadOnlySpan<double> rows, Span<double> gradients)
    {
        for (var start = 0; start < gradients.Length; start += width)
        {
            fit.Slopes.Span().CopyTo(gradients[start..]);
        }
    }
}
