namespace RvNotebooks.Learning;

/// <summary>One of the numbers that a <see cref="FittedModel"/> is a function of.</summary>
/// <param name="Name">The name of its series.</param>
/// <param name="Lag">1 for the origin's value, 2 for the one before, and so on.</param>
/// <param name="IsMarket">Whether it is the mean over the stocks, not the stock's own value.</param>
public sealed record InputColumn(string Name, int Lag, bool IsMarket);

/// <summary>
/// A <see cref="LearnedModel"/>'s fitted function F, from standardised inputs to log RV less any baseline. Statistics over the training rows use at most
/// 20,000 of them, drawn by a fixed seed.
/// </summary>
public sealed class FittedModel
{
    private const int SampleRows = 20_000;
    private readonly Predictor predictor;
    private readonly LagRows training;
    private readonly Scale target;
    private readonly Lock gate = new();

    internal FittedModel(LearnedModel model, Predictor predictor, LagRows training, Scale target)
    {
        (this.predictor, this.training, this.target) = (predictor, training, target);
        var own = model.Inputs.Count;
        Columns = [.. training.Lags.SelectMany((lags, c) => Enumerable.Range(0, lags).Select(i => new InputColumn(model.Inputs[c % own].Series.Name, lags - i, c >= own)))];
    }

    /// <summary>The inputs, in the order of every list here.</summary>
    public IReadOnlyList<InputColumn> Columns { get; }

    /// <summary>The forecast of log RV with the given columns set, in standard deviations from their means, and all others at their means.</summary>
    /// <exception cref="InputException">A column is not the model's.</exception>
    public double At(params (InputColumn Column, double Value)[] values)
    {
        var (row, prediction) = (new double[Columns.Count], new double[1]);
        foreach (var (column, value) in values)
        {
            row[IndexOf(column)] = value;
        }

        lock (gate)
        {
            predictor.Predict(row, prediction);
        }

        return target.Restore(prediction[0]);
    }

    /// <summary>The mean of ∂F/∂u over the training rows: for a linear model, the coefficients of the standardised inputs.</summary>
    /// <exception cref="InputException">The learner is a tree ensemble.</exception>
    public IReadOnlyDictionary<InputColumn, double> Slopes() => ByColumn(MeanGradient(slope => slope), target.Deviation);

    /// <summary>Each input's share of the sum of |∂F/∂u| over the training rows (Zhang et al. 2023, equation 22).</summary>
    /// <exception cref="InputException">The learner is a tree ensemble.</exception>
    public IReadOnlyDictionary<InputColumn, double> Sensitivity()
    {
        var sizes = MeanGradient(Math.Abs);
        return ByColumn(sizes, sizes.Sum() > 0 ? 1 / sizes.Sum() : 0);
    }

    /// <summary>A column's standardised values on the training rows.</summary>
    /// <exception cref="InputException">The column is not the model's.</exception>
    public Summary Describe(InputColumn column)
    {
        var j = IndexOf(column);
        return new(training.Batches(SampleRows).SelectMany(batch => batch.Targets.Select((_, r) => batch.Inputs[(r * Columns.Count) + j])));
    }

    private int IndexOf(InputColumn column) =>
        Columns.ToList().IndexOf(column) is >= 0 and var j ? j : throw new InputException($"The model has no input {column}.");

    private Dictionary<InputColumn, double> ByColumn(double[] values, double factor) => Columns.Distinct().Count() == Columns.Count
        ? Columns.Zip(values, (column, value) => (column, value * factor)).ToDictionary()
        : throw new InputException("Two of the model's inputs have the same name.");

    private double[] MeanGradient(Func<double, double> transform)
    {
        var (means, rows) = (new double[Columns.Count], Math.Min(training.Count, SampleRows));
        foreach (var (inputs, _) in training.Batches(SampleRows))
        {
            var gradients = new double[inputs.Length];
            lock (gate)
            {
                predictor.Differentiate(inputs, gradients);
            }

            for (var i = 0; i < gradients.Length; i++)
            {
                means[i % means.Length] += transform(gradients[i]) / rows;
            }
        }

        return means;
    }
}
