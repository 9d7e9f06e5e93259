namespace RvNotebooks.Learning;

/// <summary>How a <see cref="LearnedModel"/> fits its function: <see cref="Ols"/>, <see cref="Lasso"/>, <see cref="BoostedTrees"/>, <see cref="Mlp"/> or <see cref="Lstm"/>.</summary>
public abstract record Learner
{
    private protected Learner()
    {
    }

    /// <summary>If not, the validation rows are training rows too.</summary>
    internal virtual bool NeedsValidation => true;

    internal abstract Predictor Fit(LagRows training, LagRows validation, ForecastTask task);
}

/// <summary>A fitted function of standardised rows, which are stored one after another.</summary>
internal abstract class Predictor
{
    public abstract void Predict(ReadOnlySpan<double> rows, Span<double> predictions);

    /// <summary>The derivative of each row's prediction by each of its inputs.</summary>
    public abstract void Differentiate(ReadOnlySpan<double> rows, Span<double> gradients);
}
