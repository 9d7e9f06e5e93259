namespace RvNotebooks;

/// <summary>Which in-sample errors estimate W for a forecast several rows ahead.</summary>
public enum ReconciliationResiduals
{
    /// <summary>Those of the one-step regressions, at every horizon, as Caporin, Di Fonzo and Girolimetto (2023) write it.</summary>
    OneStep,

    /// <summary>Those of the horizon's own regressions.</summary>
    OwnHorizon,
}

/// <summary>
/// Forecasts a total and its parts separately, makes the forecasts add up, and gives the total (Caporin, Di Fonzo and Girolimetto 2023).
/// Each part and subtotal has a HAR of its own past. Base forecasts are not guarded; the backtest guards the reconciled total.
/// </summary>
/// <param name="Name">Its label in forecast tables.</param>
/// <param name="Decomposition">The bottom series. They must add up to the column that is forecast.</param>
/// <param name="Method">How the forecasts are made to add up.</param>
public sealed record ReconciledModel(string Name, Decomposition Decomposition, ReconciliationMethod Method = ReconciliationMethod.Shrinkage) : Model(Name)
{
    /// <summary>The base model of the total: a regression in levels, without weights. Default: the standard HAR.</summary>
    public HarModel Top { get; init; } = Har.Standard;

    /// <summary>The sums that tie the series, with the decomposition's parts at the bottom. Default: the total alone above them.</summary>
    public Hierarchy? Hierarchy { get; init; }

    /// <summary>Whether to keep every reconciled part at or above zero. Default: no.</summary>
    public bool NonNegative { get; init; }

    /// <summary>Default: one-step errors.</summary>
    public ReconciliationResiduals Residuals { get; init; }

    /// <inheritdoc/>
    public override int Lookback => Math.Max(Top.Lookback, RollingHar.Month);

    /// <summary>
    /// The paper's models of one split: the direct HAR <c>name</c>, bottom-up <c>name-bu</c>, and MinT <c>name-shr</c>
    /// with the direct model at its top. Given a split by time, also <c>Tname-bu</c> and <c>Tname-shr</c> on the crossed
    /// cells, the latter with both sets of subtotals.
    /// </summary>
    public static IReadOnlyList<Model> Family(string name, Decomposition parts, Decomposition? time = null)
    {
        var direct = Har.OfParts(name, parts);
        List<Model> models =
        [
            direct,
            new ReconciledModel($"{name}-bu", parts, ReconciliationMethod.BottomUp),
            new ReconciledModel($"{name}-shr", parts) { Top = direct },
        ];
        if (time?.Cross(parts) is { } cells)
        {
            models.Add(new ReconciledModel($"T{name}-bu", cells, ReconciliationMethod.BottomUp));
            models.Add(new ReconciledModel($"T{name}-shr", cells) { Top = direct, Hierarchy = cells.Hierarchy(parts, time) });
        }

        return models;
    }

    /// <inheritdoc/>
    public override Forecaster Start(ForecastTask task) => new ReconciledForecaster(this, task);

    /// <summary>Every series' forecast from the last row of the data, before and after reconciliation.</summary>
    /// <param name="series">The measures, up to the origin.</param>
    /// <param name="window">The number of regression rows.</param>
    /// <param name="horizon">The number of rows whose mean is forecast.</param>
    /// <exception cref="InputException">The series is too short, or the parts are missing at its end.</exception>
    public ReconciledForecast Explain(MeasureSeries series, int window = 1000, int horizon = 1)
    {
        var options = new BacktestOptions { Window = window, Horizons = [horizon] };
        options.Validate();
        if (Lookback + window + horizon - 1 is var needed && series.Count < needed)
        {
            throw new InputException($"{series.Symbol} has {series.Count} rows, and {Name} needs {needed} for a window of {window} at horizon {horizon}.");
        }

        return new ReconciledForecaster(this, new(options)).Explain(new(series, series, series.Count));
    }
}

/// <summary>One origin of a <see cref="ReconciledModel"/>, laid open. Lists follow the hierarchy's order.</summary>
/// <param name="Hierarchy">The series and their sums.</param>
/// <param name="Base">The forecasts made separately.</param>
/// <param name="Residuals">Each series' in-sample errors, from which W is estimated; NaN where a value was missing.</param>
/// <param name="Lambda">The shrinkage intensity.</param>
/// <param name="Reconciled">The coherent forecasts.</param>
public sealed record ReconciledForecast(
    Hierarchy Hierarchy, IReadOnlyList<double> Base, IReadOnlyList<IReadOnlyList<double>> Residuals, double Lambda, IReadOnlyList<double> Reconciled);
