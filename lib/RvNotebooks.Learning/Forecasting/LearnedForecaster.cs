namespace RvNotebooks.Learning;

/// <summary>A <see cref="LearnedModel"/> in a backtest. All symbols of a moment are forecast as one batch.</summary>
internal sealed class LearnedForecaster : Forecaster
{
    private const int FewestRows = 4;

    // The bias correction is a mean over at most this many rows.
    private const int ErrorRows = 20_000;
    private readonly LearnedModel model;
    private readonly ForecastTask task;
    private readonly InputPanel inputs;
    private readonly (Predictor Predictor, double Shift, LagRows Training)[] fits;
    private readonly Dictionary<string, int> positions = [];
    private readonly int lookback;
    private readonly int width;
    private double[] batch = [];
    private double[] predictions = [];
    private History? lastFit;
    private RowTime? forecastAt;

    public LearnedForecaster(LearnedModel model, ForecastTask task)
    {
        if (model is not { Inputs.Count: > 0, ValidationShare: > 0 and < 1, Winsorise: >= 0 and < 0.5 } || model.Inputs.Any(input => input.Lags < 1))
        {
            throw new InputException("It needs inputs with at least one lag each, a validation share between 0 and 1, and a winsorised share below a half.");
        }

        (this.model, this.task, lookback, inputs) = (model, task, model.Lookback, new(model, task));
        (width, fits) = (inputs.Lags.Sum(), new (Predictor, double, LagRows)[task.Horizons.Count]);
    }

    public override void Fit(History past)
    {
        if (lastFit is { } earlier && past.Count - earlier.Peer(past.Symbol).Count < model.MinimumRefit)
        {
            return;
        }

        (lastFit, forecastAt) = (past, null);

        // The periods are set by the clock, so that they are the same for symbols whose rows differ.
        History FirstOrigin(int horizon) => past.Through(task.Rows(past, horizon, lookback).Start);
        var beforeValidation = past.Before((int)(model.ValidationShare * task.Options.Window));
        var trainingEnd = model.Learner.NeedsValidation ? beforeValidation : past;
        inputs.Fit(past, task.Options.Expanding ? null : FirstOrigin(1), trainingEnd);
        foreach (var (k, horizon) in task.Horizons.Index())
        {
            List<Stretch> training = [], validation = [];
            foreach (var one in inputs.Members)
            {
                var (symbol, targets) = (one.Past.Symbol, inputs.Targets(one, horizon));
                var start = Math.Max(lookback - 1, task.Options.Expanding ? 0 : FirstOrigin(horizon).Peer(symbol).Count - 1);
                training.Add(new(one.Scaled, targets, Math.Max(start, one.FirstTarget - 1), trainingEnd.Peer(symbol).Count - horizon));
                validation.Add(new(one.Scaled, targets, Math.Max(training[^1].Start, beforeValidation.Peer(symbol).Count - 1), one.Past.Count - horizon));
            }

            fits[k] = Fit(new(inputs.Lags, past.PeriodsPerDay, training), new(inputs.Lags, past.PeriodsPerDay, validation), horizon);
        }
    }

    public override void Forecast(History past, Span<double> forecasts)
    {
        if (forecastAt != InputPanel.TimeOf(past))
        {
            ForecastAll(past);
        }

        for (var k = 0; k < fits.Length; k++)
        {
            forecasts[k] = Math.Exp(inputs.Target.Restore(predictions[(k * positions.Count) + positions[past.Symbol]]) + fits[k].Shift);
        }
    }

    public FittedModel Fitted() => new(model, fits[0].Predictor, fits[0].Training, inputs.Target);

    private (Predictor, double, LagRows) Fit(LagRows training, LagRows validation, int horizon)
    {
        if (training.Count < FewestRows || (validation.Count == 0 && (model.Learner.NeedsValidation || model.CorrectsBias)))
        {
            throw new InputException($"At horizon {horizon} the window leaves {training.Count} training and {validation.Count} validation rows. Lengthen it.");
        }

        var predictor = model.Learner.Fit(training, validation, task);
        return (predictor, model.CorrectsBias ? Error(predictor, validation) * inputs.Target.Deviation * inputs.Target.Deviation / 2 : 0, training);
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
        forecastAt = InputPanel.TimeOf(past);
        inputs.Extend(past);
        if (batch.Length < inputs.Symbols.Count * width)
        {
            (batch, predictions) = (new double[inputs.Symbols.Count * width], new double[inputs.Symbols.Count * fits.Length]);
        }

        positions.Clear();
        foreach (var one in inputs.Symbols)
        {
            if (one.IsForecast && one.Past.Count >= lookback && InputPanel.TimeOf(one.Past) == forecastAt)
            {
                LagRows.Copy(one.Scaled, inputs.Lags, one.Past.Count - 1, batch.AsSpan(positions.Count * width));
                positions.Add(one.Past.Symbol, positions.Count);
            }
        }

        for (var k = 0; k < fits.Length; k++)
        {
            fits[k].Predictor.Predict(batch.AsSpan(0, positions.Count * width), predictions.AsSpan(k * positions.Count, positions.Count));
        }
    }
}
