namespace RvNotebooks.Learning;

/// <summary>A <see cref="LearnedModel"/> in a backtest. All symbols of a moment are forecast as one batch.</summary>
internal sealed class LearnedForecaster : Forecaster
{
    // The bias correction is a mean over at most this many rows.
    private const int ErrorRows = 20_000;
    private readonly LearnedModel model;
    private readonly ForecastTask task;
    private readonly PartSource source;
    private readonly InputPanel inputs;
    private readonly (Predictor Predictor, double Shift, LagRows Training)[] fits;
    private readonly Dictionary<string, (int Row, double Baseline)> positions = [];
    private readonly int lookback;
    private readonly int width;
    private double[] batch = [];
    private double[] predictions = [];
    private History? lastFit;
    private (RowTime, long)? forecastAt;

    public LearnedForecaster(LearnedModel model, ForecastTask task, PartSource? source = null)
    {
        model.Validate();
        (this.model, this.task, lookback, inputs) = (model, task, model.Lookback, new(model, task));
        this.source = source ?? ((part, threads) => part.Compute(new(threads, null, task.Cancellation)));
        (width, fits) = (inputs.Lags.Sum(), new (Predictor, double, LagRows)[task.Horizons.Count]);
    }

    public override void Fit(History past)
    {
        if (!model.IsDue(task, past, lastFit))
        {
            return;
        }

        (lastFit, forecastAt) = (past, null);
        foreach (var (k, rows) in LearningRows.Of(model, task, inputs, past).Index())
        {
            fits[k] = Fit(rows, LearnedParts.Of(model.Learner, past, task.Horizons[k], () => rows));
        }
    }

    public override void Forecast(History past, Span<double> forecasts)
    {
        if (forecastAt != past.Moment)
        {
            ForecastAll(past);
        }

        var (row, baseline) = positions[past.Symbol];
        for (var k = 0; k < fits.Length; k++)
        {
            var fitted = inputs.Target.Restore(predictions[(k * positions.Count) + row]);
            forecasts[k] = Math.Exp(baseline + fitted + fits[k].Shift);
        }
    }

    public FittedModel Fitted() => new(model, fits[0].Predictor, fits[0].Training, inputs.Target);

    private (Predictor, double, LagRows) Fit(LearningRows rows, FitPart[] parts)
    {
        var threads = task.Options.Threads ?? Environment.ProcessorCount;
        var results = Workers.Map(parts.Length, i => source(parts[i], Math.Max(1, threads / parts.Length)), threads, task.Cancellation);
        var predictor = model.Learner.Fit(rows, results, task);
        return (predictor, model.CorrectsBias ? Error(predictor, rows.Validation) * inputs.Target.Deviation * inputs.Target.Deviation / 2 : 0, rows.Training);
    }

    private static double Error(Predictor predictor, LagRows rows)
    {
        var (sum, count) = (0.0, 0);
        foreach (var (x, y) in rows.Batches(ErrorRows))
        {
            var fitted = new double[y.Length];
            predictor.Predict(x, fitted);
            (sum, count) = (sum + Vectors.Difference(fitted, y).Sum(error => error * error), count + y.Length);
        }

        return sum / count;
    }

    private void ForecastAll(History past)
    {
        forecastAt = past.Moment;
        inputs.Extend(past);
        if (batch.Length < inputs.Symbols.Count * width)
        {
            (batch, predictions) = (new double[inputs.Symbols.Count * width], new double[inputs.Symbols.Count * fits.Length]);
        }

        positions.Clear();
        foreach (var one in inputs.Symbols)
        {
            if (one.IsForecast && one.Past.Count >= lookback && one.Past.Moment == forecastAt)
            {
                LagRows.Copy(one.Scaled, inputs.Lags, one.Past.Count - 1, batch.AsSpan(positions.Count * width));
                positions.Add(one.Past.Symbol, (positions.Count, one.Baseline(one.Past.Count - 1)));
            }
        }

        for (var k = 0; k < fits.Length; k++)
        {
            fits[k].Predictor.Predict(batch.AsSpan(0, positions.Count * width), predictions.AsSpan(k * positions.Count, positions.Count));
        }
    }
}
