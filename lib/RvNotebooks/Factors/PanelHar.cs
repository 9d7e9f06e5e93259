namespace RvNotebooks;

/// <summary>What the principal components of a <see cref="PanelHar"/> are taken from.</summary>
public enum FactorSource
{
    /// <summary>The stocks' targets less their own regressors, with <see cref="CommonCorrelatedEffects"/> slopes, and less the observed factors.</summary>
    Residuals,

    /// <summary>The stocks' targets as they are.</summary>
    Levels,
}

/// <summary>
/// The panel HAR of Qiu, Xie, Yu and Zhou (2019): the index's target on observed factors dₜ, its own HAR regressors, and factors fₜ₊ₕ
/// common to the other symbols of the panel, which are forecast from their past (equations 25 to 28). Every step is estimated in the window.
/// </summary>
/// <remarks>
/// The index sets the calendar. A stock's missing day repeats its day before, for up to <see cref="LongestGap"/> days in a row. A stock that
/// starts late, or has a longer gap, is left out of each window that would need those days. The backtest's notes count both.
/// A stock whose market closes after the index's enters a day late.
/// </remarks>
/// <param name="Name">Its label in forecast tables.</param>
public sealed record PanelHar(string Name) : Model(Name)
{
    /// <summary>The most factors that the Bai-Ng criterion may choose; fewer if that is over half the stocks.</summary>
    public const int MostFactors = 8;

    /// <summary><c>panel-har</c>: two factors from the residuals of the stocks' regressions, forecast by HAR.</summary>
    public static PanelHar Cce => new("panel-har");

    /// <summary><c>pca-har</c>: the same with the principal components of the stocks' variances themselves (section 6.3).</summary>
    public static PanelHar Pca => new("pca-har") { Source = FactorSource.Levels };

    /// <summary>Default: the residuals.</summary>
    public FactorSource Source { get; init; }

    /// <summary>The index's own regressors. Default: those of the first of HAR-RS-II, HAR-J and HAR whose columns it has.</summary>
    public IReadOnlyList<Regressor>? IndexRegressors { get; init; }

    /// <summary>Each stock's own regressors. Default: those of the first of HAR-RS-II, HAR-J and HAR whose columns all stocks have.</summary>
    public IReadOnlyList<Regressor>? StockRegressors { get; init; }

    /// <summary>The observed factors dₜ beside the constant, computed from the index's columns: see <see cref="MacroFactors"/>. Default: none.</summary>
    public IReadOnlyList<Regressor> Observed { get; init; } = [];

    /// <summary>The number of unobserved factors, or null to choose it in each window by Bai and Ng's IC2. Default: 2.</summary>
    public int? Factors { get; init; } = 2;

    /// <summary>Whether each stock gets unit variance before the components are taken. Default: no.</summary>
    public bool Standardise { get; init; }

    /// <summary>The lags of the cross-section means. Default: the cube root of the window, or of the first window if it expands.</summary>
    public int? Lags { get; init; }

    /// <summary>How the factors are forecast. Default: <see cref="FactorForecast.Har"/>.</summary>
    public FactorForecast Dynamics { get; init; } = FactorForecast.Har;

    /// <summary>The most days in a row on which a symbol's last values stand in for missing ones. Default: 5.</summary>
    public int LongestGap { get; init; } = 5;

    /// <inheritdoc/>
    public override int Lookback => (IndexRegressors ?? Har.Standard.Regressors).Concat(StockRegressors ?? Har.Standard.Regressors).Concat(Observed)
        .Select(regressor => regressor.Lookback).DefaultIfEmpty(1).Max();

    /// <inheritdoc/>
    public override bool ForecastsIndexOnly => true;

    /// <inheritdoc/>
    public override Forecaster Start(ForecastTask task) => new PanelHarForecaster(this, task);

    /// <summary>The fit on the whole sample. Its regression uses the factors of the target day itself, so it describes and does not forecast.</summary>
    /// <param name="panel">The stocks and the index.</param>
    /// <param name="horizon">How far ahead the target lies.</param>
    /// <param name="errors">By default Newey-West with 5 lags, or twice the horizon if that is more. They treat the factors as known.</param>
    /// <param name="target">The mean over the horizon, or its last day.</param>
    /// <exception cref="InputException">The panel has no index, too few stocks or too few days.</exception>
    public PanelHarFit Fit(Panel panel, int horizon = 1, StandardErrors? errors = null, ForecastTarget target = ForecastTarget.Mean)
    {
        var index = IndexOf(panel);
        var options = new BacktestOptions { Horizons = [horizon], Window = Math.Max(1, index.Count - horizon - Lookback + 1), Target = target };
        options.Validate();
        if (index.Count < Lookback + horizon)
        {
            throw new InputException($"{index.Symbol} has {index.Count} days, too few for {Name} at horizon {horizon}.");
        }

        var task = new ForecastTask(options);
        var rows = new PanelRows(this, task, new(panel, index, index.Count));
        var window = new FactorEstimator(this, task, rows, 0).Estimate(Lookback - 1, index.Count - horizon);
        return new(window, rows, [.. index.Dates.Skip(window.Start + horizon)], errors ?? StandardErrors.NeweyWest(Math.Max(5, 2 * horizon)),
            [.. task.Notes.Select(note => new BacktestNote(index.Symbol, Name, note.Key, note.Value))]);
    }

    internal MeasureSeries IndexOf(Panel panel) => panel[panel.Index ?? throw new InputException($"Model {Name} forecasts an index: name the index symbol.")];
}
