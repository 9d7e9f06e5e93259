namespace RvNotebooks;

/// <summary>
/// A model estimated by maximum likelihood, whose forecasts for later days follow from its one-day equations. In a backtest each
/// window starts from the last one's estimates, and afresh if that fails. If the search still does not converge, the highest point
/// found is used; if there is none, the model gives no forecast. Each case is counted in <see cref="ForecastTable.Notes"/>.
/// </summary>
/// <param name="Name">Its label in forecast tables.</param>
public abstract record LikelihoodModel(string Name) : Model(Name)
{
    /// <summary>The fewest rows that a window may have.</summary>
    public const int MinimumWindow = 50;

    /// <summary>
    /// The search stops when it expects to gain less log-likelihood than this. The estimates are then within about its square root,
    /// in standard errors, of the peak. Default: 1e-11, which settles forecasts to six digits; 1e-4 takes about half the time.
    /// </summary>
    public double Tolerance { get; init; } = 1e-11;

    /// <inheritdoc/>
    public override Forecaster Start(ForecastTask task) =>
        task.Options.Window < MinimumWindow ? throw new InputException($"A window of {task.Options.Window} rows is too short: maximum likelihood needs {MinimumWindow}.")
        : Tolerance > 0 ? new LikelihoodForecaster(Create(task), Tolerance, task)
        : throw new InputException("The tolerance must be above zero.");

    /// <summary>Estimates the model on every row of a series, from a cold start.</summary>
    /// <exception cref="InputException">The series is too short or constant, or a column is absent or has a missing value.</exception>
    public LikelihoodFit Fit(MeasureSeries series)
    {
        var forecaster = Begin(series, series.Count);
        forecaster.Fit(new(series, series, series.Count));
        return new(Name, forecaster.Likelihood, forecaster.Best ?? throw new InputException($"{series.Symbol}: {Name} cannot be fitted to data that do not vary."));
    }

    /// <summary>
    /// The log-likelihood that a daily backtest reaches on each window, the first ending on row <paramref name="window"/> − 1; NaN where
    /// there is no fit. Compare it with <see cref="Fit"/> to see what warm starts cost.
    /// </summary>
    /// <inheritdoc cref="Fit" path="/exception"/>
    public double[] RollingLogLikelihoods(MeasureSeries series, int window)
    {
        var forecaster = Begin(series, window);
        var values = new double[series.Count - window + 1];
        for (var i = 0; i < values.Length; i++)
        {
            forecaster.Fit(new(series, series, window + i));
            values[i] = forecaster.Best is { } peak ? forecaster.Likelihood.At(peak) : double.NaN;
        }

        return values;
    }

    internal abstract Likelihood Create(ForecastTask task);

    private LikelihoodForecaster Begin(MeasureSeries series, int window) => window <= series.Count
        ? (LikelihoodForecaster)Start(new(new() { Window = window }))
        : throw new InputException($"{series.Symbol} has {series.Count} rows, too few for a window of {window}.");
}

/// <summary>The variance equation of an <see cref="ArfimaModel"/>'s errors.</summary>
public enum ErrorVariance
{
    /// <summary>σₜ² = ω + α εₜ₋₁² + β σₜ₋₁², with α + β at most 0.999.</summary>
    Garch,

    /// <summary>
    /// ln σₜ² = ω + ζ yₜ₋₁ + α sₜ₋₁ + γ (|sₜ₋₁| − E|s|) + β ln σₜ₋₁², with s = ε/σ, γ ≥ 0 and β from 0 to 0.999.
    /// The corner of |s| is rounded off within 0.01 of zero.
    /// </summary>
    Egarch,
}

/// <summary>
/// ARFIMA(1,d,1) for a measure y in levels: (1 − φL)(1 − L)^d (yₜ − μ) = (1 + θL) εₜ, with μ ≥ 0, a changing error variance and
/// Johnson SU innovations (Lyócsa, Molnár and Výrost 2021, equations 15 to 22). Before the window, y is taken to equal μ.
/// </summary>
/// <param name="Name">Its label in forecast tables.</param>
/// <param name="Errors">The variance equation.</param>
public sealed record ArfimaModel(string Name, ErrorVariance Errors) : LikelihoodModel(Name)
{
    /// <summary>The column y. Default: the one that the backtest forecasts, or <c>rv</c>.</summary>
    public string? Dependent { get; init; }

    /// <summary>The largest d, above 0 and at most 1. Default: 1. Below 0.5 the process is stationary.</summary>
    public double MaxD { get; init; } = 1;

    /// <summary>Whether EGARCH has the term ζ yₜ₋₁. Default: it has.</summary>
    public bool HasLaggedMeasure { get; init; } = true;

    /// <summary>
    /// Whether estimates from fewer than 500 rows are shrunk towards values usual for daily variance, by a normal prior whose
    /// weight is 1 − rows/500. Without it such a window has many peaks, and rounding decides which is found. Default: they are.
    /// </summary>
    public bool ShrinksShortWindows { get; init; } = true;

    internal override Likelihood Create(ForecastTask task) => MaxD is > 0 and <= 1
        ? new ArfimaLikelihood(this, Dependent ?? task.Options.Column)
        : throw new InputException("The largest d must be above 0 and at most 1.");
}

/// <summary>
/// GARCH(1,1) with a constant mean, by normal quasi-likelihood (Bollerslev 1986). It forecasts the variance of its returns, so they
/// should span the same hours as the measure that it is scored against.
/// </summary>
/// <param name="Name">Its label in forecast tables.</param>
public sealed record GarchModel(string Name) : LikelihoodModel(Name)
{
    /// <summary>The column of returns. Default: <c>ret</c>.</summary>
    public string Returns { get; init; } = "ret";

    internal override Likelihood Create(ForecastTask task) => new GarchLikelihood(Returns);
}

/// <summary>The scale on which a <see cref="RealizedGarchModel"/> is linear.</summary>
public enum RealizedGarchForm
{
    /// <summary>ln σₜ² and ln xₜ stand for σₜ² and xₜ. Forecasts are means, from the window's own distribution of shocks.</summary>
    LogLinear,

    /// <summary>The variance and the measure themselves.</summary>
    Linear,
}

/// <summary>
/// Realized GARCH (Hansen, Huang and Shek 2012) with a constant mean, by normal quasi-likelihood: σₜ² = ω + β σₜ₋₁² + γ xₜ₋₁ and
/// xₜ = ξ + φ σₜ² + τ₁ zₜ + τ₂ (zₜ² − 1) + uₜ, with z the standardised return and Var u = λ. It forecasts the measure x.
/// </summary>
/// <param name="Name">Its label in forecast tables.</param>
/// <param name="Form">Logarithms or levels.</param>
public sealed record RealizedGarchModel(string Name, RealizedGarchForm Form = RealizedGarchForm.LogLinear) : LikelihoodModel(Name)
{
    /// <summary>The column x. Default: the one that the backtest forecasts, or <c>rv</c>.</summary>
    public string? Dependent { get; init; }

    /// <summary>The column of returns. Default: <c>ret</c>.</summary>
    public string Returns { get; init; } = "ret";

    /// <summary>
    /// Whether it forecasts σ², the variance of its returns, in place of the measure. The two differ in level if the measure
    /// spans other hours than the returns. Default: the measure.
    /// </summary>
    public bool ForecastsReturnVariance { get; init; }

    internal override Likelihood Create(ForecastTask task) => new RealizedGarchLikelihood(this, Dependent ?? task.Options.Column, task);
}
