namespace RvNotebooks.Learning;

/// <summary>The rows from which a <see cref="LearnedModel"/> learns one horizon at one refit.</summary>
internal sealed record LearningRows(LagRows Training, LagRows Validation)
{
    private const int FewestRows = 4;

    /// <summary>Fits the scales of <paramref name="inputs"/> to the window that ends at the origin, and cuts it up for each horizon.</summary>
    public static LearningRows[] Of(LearnedModel model, ForecastTask task, InputPanel inputs, History past)
    {
        var lookback = model.Lookback;

        // The periods are set by the clock, so that they are the same for symbols whose rows differ.
        History FirstOrigin(int horizon) => past.Through(task.Rows(past, horizon, lookback).Start);
        var beforeValidation = past.Before((int)(model.ValidationShare * task.Options.Window));
        var trainingEnd = model.Learner.NeedsValidation ? beforeValidation : past;
        inputs.Fit(past, task.Options.Expanding ? null : FirstOrigin(1), trainingEnd);
        return [.. task.Horizons.Select(At)];

        LearningRows At(int horizon)
        {
            List<Stretch> training = [], validation = [];
            foreach (var one in inputs.Members)
            {
                var (symbol, targets) = (one.Past.Symbol, inputs.Targets(one, horizon));
                var start = Math.Max(lookback - 1, task.Options.Expanding ? 0 : FirstOrigin(horizon).Peer(symbol).Count - 1);
                training.Add(new(one.Clipped, targets.Clipped, Math.Max(start, one.FirstTarget - 1), trainingEnd.Peer(symbol).Count - horizon));
                validation.Add(new(one.Scaled, targets.Plain, Math.Max(training[^1].Start, beforeValidation.Peer(symbol).Count - 1), one.Past.Count - horizon));
            }

            var rows = new LearningRows(new(inputs.Lags, past.PeriodsPerDay, training), new(inputs.Lags, past.PeriodsPerDay, validation));
            return rows.Training.Count < FewestRows || (rows.Validation.Count == 0 && (model.Learner.NeedsValidation || model.CorrectsBias))
                ? throw new InputException($"At horizon {horizon} the window leaves {rows.Training.Count} training and {rows.Validation.Count} validation rows. Lengthen it.")
                : rows;
        }
    }
}
