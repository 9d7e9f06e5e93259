namespace RvNotebooks;

/// <summary>A <see cref="ReconciledModel"/> in a backtest.</summary>
internal sealed class ReconciledForecaster : Forecaster
{
    // Files round their measures, so the parts may miss the total by this share of it.
    private const double AllowedGap = 0.01;

    private readonly ReconciledModel model;
    private readonly ForecastTask task;
    private readonly Hierarchy hierarchy;
    private readonly int lookback;

    // The task's horizons, and after them 1 if only its residuals are wanted.
    private readonly int[] horizons;

    // One for each series of the hierarchy from this position on: bottom-up needs no upper forecasts.
    private readonly int firstSeries;
    private readonly RollingHar[] regressions;

    // For each horizon, the equation whose residuals give its W.
    private readonly int[] sources;
    private readonly Reconciler[] reconcilers;
    private readonly ResidualCovariance residuals;
    private readonly double[] values;
    private int rowsRead;

    public ReconciledForecaster(ReconciledModel model, ForecastTask task)
    {
        (this.model, this.task, lookback) = (model, task, model.Lookback);
        hierarchy = model.Hierarchy ?? model.Decomposition.Hierarchy();
        if (!hierarchy.Bottom.SequenceEqual(model.Decomposition.Parts))
        {
            throw new InputException($"The hierarchy's bottom series must be the decomposition's parts, in order: {string.Join(", ", model.Decomposition.Parts)}.");
        }

        if (model.Top is not { Transform: TargetTransform.None, Weight: null, Dependent: null })
        {
            throw new InputException($"The top model, {model.Top.Name}, must be a regression of the total itself, with no transform and no weights.");
        }

        var sharesOneStep = Reconciler.NeedsResiduals(model.Method) && model.Residuals == ReconciliationResiduals.OneStep;
        horizons = sharesOneStep ? [.. task.Horizons.Union([1])] : [.. task.Horizons];
        sources = [.. horizons.Select((_, k) => sharesOneStep ? Array.IndexOf(horizons, 1) : k)];
        reconcilers = Array.ConvertAll(horizons, _ => new Reconciler(model.Method, hierarchy));
        firstSeries = model.Method == ReconciliationMethod.BottomUp ? hierarchy.UpperCount : 0;
        regressions = [.. Enumerable.Range(0, hierarchy.Count).Skip(firstSeries)
            .Select(i => new RollingHar(task, horizons, i == 0 ? model.Top : null))];
        (residuals, values) = (new(hierarchy.Count), new double[hierarchy.Count]);
    }

    public override void Fit(History past)
    {
        Read(past);
        for (var k = 0; k < horizons.Length; k++)
        {
            var (start, end) = RollingHar.Fit(regressions, past, k, lookback);
            if (Reconciler.NeedsResiduals(model.Method) && sources[k] == k && end > start)
            {
                FillResiduals(k, start, end);
                reconcilers[k].Estimate(residuals);
            }
        }
    }

    public override void Forecast(History past, Span<double> forecasts)
    {
        Read(past);
        for (var k = 0; k < forecasts.Length; k++)
        {
            var reconciler = reconcilers[sources[k]];
            PredictBase(k, past.Count - 1);
            if (double.IsFinite(Reduce.Sum(values) + reconciler.Lambda))
            {
                if (reconciler.Apply(values, model.NonNegative) && past.Count >= lookback + task.Options.Window + horizons[k] - 1)
                {
                    task.Note($"forecast with a part held at zero at horizon {horizons[k]}");
                }

                forecasts[k] = values[0];
            }
        }
    }

    public ReconciledForecast Explain(History past)
    {
        if (firstSeries > 0)
        {
            // The upper base forecasts are wanted too, and OLS makes them.
            var all = new ReconciledForecaster(model with { Method = ReconciliationMethod.Ols }, task).Explain(past);
            return all with { Reconciled = reconcilers[0].Reconcile(all.Base, model.NonNegative) };
        }

        Fit(past);
        var (start, end) = task.Rows(past, horizons[sources[0]], lookback);
        FillResiduals(sources[0], start, end);
        PredictBase(0, past.Count - 1);
        var reconciler = reconcilers[sources[0]];
        return double.IsNaN(reconciler.Lambda)
            ? throw new InputException($"{past.Symbol}: too few rows of the window have all their parts.")
            : new(hierarchy, [.. values], [.. values.Select((_, i) => residuals[i].ToArray())], reconciler.Lambda, reconciler.Reconcile(values, model.NonNegative));
    }

    private void PredictBase(int k, int row)
    {
        values.AsSpan(0, firstSeries).Clear();
        for (var i = 0; i < regressions.Length; i++)
        {
            values[firstSeries + i] = regressions[i].Predict(k, row);
        }
    }

    private void FillResiduals(int k, int start, int end)
    {
        residuals.Resize(end - start);
        for (var i = 0; i < regressions.Length; i++)
        {
            regressions[i].Residuals(k, start, residuals[i]);
        }
    }

    private void Read(History past)
    {
        var (isFirstWindow, misfits) = (rowsRead == 0, 0);
        for (; rowsRead < past.Count; rowsRead++)
        {
            var known = past.Through(rowsRead);
            var total = known.Last(task.Options.Column);
            model.Decomposition.Read(known, values.AsSpan(hierarchy.UpperCount));
            hierarchy.SumUp(values);
            misfits += Math.Abs(values[0] - total) > AllowedGap * Math.Abs(total) ? 1 : 0;
            for (var i = Math.Max(firstSeries, 1); i < values.Length; i++)
            {
                regressions[i - firstSeries].Append(values[i]);
            }
        }

        if (firstSeries == 0)
        {
            regressions[0].Extend(past);
        }

        if (isFirstWindow && misfits > past.Count / 2)
        {
            throw new InputException($"{past.Symbol}: the parts {model.Decomposition} do not add up to '{task.Options.Column}' on {misfits} of the first {past.Count} rows.");
        }

        if (misfits > 0)
        {
            task.Note("row whose parts miss the total by more than 1%", misfits);
        }
    }
}
