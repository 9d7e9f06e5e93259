namespace RvNotebooks.Learning;

/// <summary>How a <see cref="LearnedModel"/> fits its function: <see cref="Ols"/>, <see cref="Lasso"/>, <see cref="BoostedTrees"/>, <see cref="Mlp"/> or <see cref="Lstm"/>.</summary>
public abstract record Learner
{
    private protected Learner()
    {
    }

    /// <summary>If not, the validation rows are training rows too.</summary>
    internal virtual bool NeedsValidation => true;

    /// <summary>The number of costly, independent pieces of a fit.</summary>
    internal virtual int Parts => 0;

    /// <exception cref="InputException">A setting is out of range.</exception>
    internal virtual void Validate()
    {
    }

    /// <summary>One piece, as bytes that can be saved. Only this build reads them, as the cache's key holds the build.</summary>
    internal virtual byte[] FitPart(LearningRows rows, int part, PartRun run) => [];

    /// <summary>Fits the function, or puts it together from its parts.</summary>
    internal abstract Predictor Fit(LearningRows rows, byte[][] parts, ForecastTask task);
}

/// <summary>A fitted function of standardised rows, which are stored one after another.</summary>
internal abstract class Predictor
{
    public abstract void Predict(ReadOnlySpan<double> rows, Span<double> predictions);

    /// <summary>The derivative of each row's prediction by each of its inputs.</summary>
    public abstract void Differentiate(ReadOnlySpan<double> rows, Span<double> gradients);
}
