namespace RvNotebooks;

/// <summary>A <see cref="PanelHar"/> in a backtest. Between refits the estimates stay fixed, and the factors are continued with them.</summary>
/// <param name="model">The model.</param>
/// <param name="task">The backtest.</param>
/// <param name="foresight">Null, except in <see cref="Infeasible"/>: the whole sample's rows, and how many days after the origin are seen.</param>
internal sealed class PanelHarForecaster(PanelHar model, ForecastTask task, (PanelRows Rows, int Days)? foresight = null) : Forecaster
{
    private readonly int lookback = model.Lookback;
    private readonly Equation?[] equations = new Equation?[task.Horizons.Count];
    private readonly FactorEstimator?[] estimators = new FactorEstimator?[task.Horizons.Count];
    private PanelRows? rows;
    private int? lastFit;

    public override void Fit(History past)
    {
        if (!(past.Count - lastFit < model.Dynamics.MinimumRefit))
        {
            // Each horizon is estimated at its next forecast, which for a long one waits until its window is full.
            lastFit = past.Count;
            Array.Clear(equations);
        }
    }

    public override void Forecast(History past, Span<double> forecasts)
    {
        if (rows?.Suits(past) == false)
        {
            rows = null;
            Array.Clear(estimators);
            Array.Clear(equations);
        }

        var known = rows ??= new(model, task, past);
        known.Extend(past);
        var source = foresight?.Rows ?? known;
        var windows = Enumerable.Range(0, equations.Length).Select(k => (K: k, Rows: task.Rows(past, task.Horizons[k], lookback)))
            .Where(w => w.Rows.End - w.Rows.Start >= task.Options.Window && w.Rows.End + DaysSeen(w.K) <= source.Index.Target(w.K).Length).ToArray();

        // A member that has stopped trading cannot continue the factors, so its loss forces a refit.
        var due = Array.FindAll(windows, w => equations[w.K]?.Window is not { } old || old.Stocks.Any(stock => known.Stocks[stock].LastMissing >= old.Start));
        if (due.Length > 0)
        {
            // An index has one forecaster, so the horizons are all that can run side by side.
            Workers.For(due.Length, i => equations[due[i].K] = Estimate(known, due[i].K, due[i].Rows.Start, due[i].Rows.End), task.Options.Threads, task.Cancellation);
        }

        double[] today = [1, .. known.Index.Columns(past.Count - 1, past.Count).Select(column => column[0])];
        foreach (var (k, (_, end)) in windows)
        {
            var (window, coefficients, predictor) = equations[k]!;
            forecasts[k] = Reduce.Dot([.. today, .. predictor(window.Continued(source, end + DaysSeen(k)))], coefficients);
        }
    }

    private int DaysSeen(int k) => Math.Min(foresight?.Days ?? 0, task.Horizons[k] - 1);

    private Equation Estimate(PanelRows known, int k, int start, int end)
    {
        var window = (estimators[k] ??= new(model, task, known, k)).Estimate(start, end);
        double[][] design = [Projection.Ones(end - start), .. known.Index.Columns(start, end), .. window.Factors];
        if (end - start <= design.Length)
        {
            throw new InputException($"A window of {end - start} rows is too short for {design.Length} coefficients.");
        }

        var coefficients = new Projection(design).Coefficients(known.Index.Target(k)[start..end].ToArray());
        return new(window, coefficients, window.Count == 0 ? _ => [] : model.Dynamics.Fit(window.Factors, task.Horizons[k] - DaysSeen(k)));
    }

    private sealed record Equation(FactorWindow Window, double[] Coefficients, FactorPredictor Predictor);
}
