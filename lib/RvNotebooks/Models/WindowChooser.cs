namespace RvNotebooks;

/// <summary>A <see cref="BestWindow"/> in a backtest. The first candidate is the expanding window.</summary>
internal sealed class WindowChooser(
    BestWindow model, ForecastTask task, WindowCandidate[] candidates, Func<WindowCandidate, Forecaster> start) : Forecaster
{
    private readonly Forecaster[] forecasters = [.. candidates.Select(start)];
    private readonly bool[] isFitted = new bool[candidates.Length];
    private readonly int horizons = task.Horizons.Count;

    // By horizon, then candidate.
    private readonly double[][] losses = [.. task.Horizons.Select(_ => new double[candidates.Length])];
    private readonly string[][] notes =
        [.. task.Horizons.Select(h => candidates.Select(one => $"{one.Name} chosen at horizon {h}").ToArray())];

    // For each symbol and horizon, the candidates' forecasts whose targets have not ended.
    private readonly OrderedDictionary<string, Queue<(int Origin, double[] Forecasts)>[]> open = [];
    private RowTime? scoredAt;

    public override void Fit(History past)
    {
        for (var c = 0; c < candidates.Length; c++)
        {
            if (candidates[c].IsFull(past))
            {
                forecasters[c].Fit(past);
                isFitted[c] = true;
            }
        }
    }

    public override void Forecast(History past, Span<double> forecasts)
    {
        // Once a day, at the first close, so that the choice does not depend on the order of the symbols.
        if (scoredAt != past.Time)
        {
            scoredAt = past.Time;
            foreach (var (symbol, waiting) in open)
            {
                Score(past.Peer(symbol), waiting);
            }
        }

        if (!open.TryGetValue(past.Symbol, out var queues))
        {
            open[past.Symbol] = queues = [.. task.Horizons.Select(_ => new Queue<(int, double[])>())];
        }

        var made = ForecastAll(past);
        for (var k = 0; k < horizons; k++)
        {
            // Windows that hold the same rows differ by rounding, which must not decide.
            var lowest = losses[k].Min();
            var best = Math.Max(0, Array.FindIndex(losses[k], loss => loss <= lowest + (1e-9 * Math.Abs(lowest))));
            forecasts[k] = made[k + (best * horizons)];
            task.Note(notes[k][best]);
            queues[k].Enqueue((past.Count - 1, made));
        }
    }

    /// <summary>Each candidate's forecasts in turn.</summary>
    private double[] ForecastAll(History past)
    {
        var made = new double[candidates.Length * horizons];
        Array.Fill(made, double.NaN);
        for (var c = 0; c < candidates.Length; c++)
        {
            var own = made.AsSpan(c * horizons, horizons);
            if (isFitted[c])
            {
                forecasters[c].Forecast(past, own);
            }
            else
            {
                made.AsSpan(0, horizons).CopyTo(own);
            }
        }

        return made;
    }

    private void Score(History past, Queue<(int Origin, double[] Forecasts)>[] waiting)
    {
        var values = past[task.Options.Column];
        bool IsScorable(double value) => double.IsFinite(value) && (value > 0 || !model.Loss.NeedsPositive);
        for (var k = 0; k < horizons; k++)
        {
            while (waiting[k].TryPeek(out var oldest) && oldest.Origin + task.Horizons[k] < past.Count)
            {
                waiting[k].Dequeue();
                var actual = task.Target(values, oldest.Origin, task.Horizons[k]);
                var fallBack = ForecastGuard.RecentMean(values, oldest.Origin);
                for (var c = 0; c < candidates.Length && IsScorable(actual) && IsScorable(fallBack); c++)
                {
                    var forecast = oldest.Forecasts[k + (c * horizons)];
                    losses[k][c] += model.Loss.Of(actual, IsScorable(forecast) ? forecast : fallBack);
                }
            }
        }
    }
}
