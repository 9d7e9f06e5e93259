using System.Diagnostics.CodeAnalysis;

namespace RvNotebooks.Learning;

/// <summary>Whose rows train a <see cref="LearnedModel"/> (Zhang et al. 2023, section 5.2).</summary>
public enum TrainingScheme
{
    /// <summary>Each symbol has its own model.</summary>
    [SuppressMessage("Naming", "CA1720", Justification = "The paper's term.")]
    Single,

    /// <summary>One model is trained on the pooled rows of all stocks.</summary>
    Universal,

    /// <summary>As <see cref="Universal"/>, and each input also enters as its equal-weighted mean over those stocks.</summary>
    Augmented,
}

/// <summary>A series and how many of its latest values a <see cref="LearnedModel"/> sees.</summary>
/// <param name="Series">Its value at each row.</param>
/// <param name="Lags">The number of values, the origin's included.</param>
public sealed record Input(Regressor Series, int Lags = 1)
{
    /// <summary>The latest values of log RV. A row with no price change takes the latest positive RV.</summary>
    public static Input LogRv(int lags) => new(Har.Rv.Log(), lags);
}

/// <summary>
/// The log of the target as a learned function of lagged series, with one fit for each horizon. The window is split in time into
/// training and validation rows; standardising is fitted on the training rows, and only they are winsorised.
/// </summary>
/// <param name="Name">Its label in forecast tables.</param>
/// <param name="Learner">How the function is fitted.</param>
/// <param name="Inputs">What it is a function of.</param>
public sealed record LearnedModel(string Name, Learner Learner, IReadOnlyList<Input> Inputs) : Model(Name), IFitsInParts
{
    /// <summary>Default: <see cref="TrainingScheme.Single"/>.</summary>
    public TrainingScheme Scheme { get; init; }

    /// <summary>The stocks that train a pooled model and make up its market. It can forecast others. Default: all but the panel's index.</summary>
    public IReadOnlyList<string>? TrainOn { get; init; }

    /// <summary>The validation rows, which end the window, as a share of <see cref="BacktestOptions.Window"/>. Default: a quarter.</summary>
    public double ValidationShare { get; init; } = 0.25;

    /// <summary>The share cut from each tail of each symbol's training inputs and targets; 0 for none. Default: 0.005.</summary>
    public double Winsorise { get; init; } = 0.005;

    /// <summary>
    /// A rough forecast of the log target, such as log RV over the last month; the learner then fits what it leaves. Trees
    /// need one to forecast a level that they have not been trained on. Default: none, as in the paper.
    /// </summary>
    public Regressor? Baseline { get; init; }

    /// <summary>Whether exp(ŷ) is raised by exp(s²/2), with s² the mean squared error on the validation rows. Default: no, as in the paper.</summary>
    public bool CorrectsBias { get; init; }

    /// <summary>The fewest rows between two fits, however often the backtest asks. Default: 1.</summary>
    public int MinimumRefit { get; init; } = 1;

    /// <inheritdoc/>
    public override int Lookback =>
        Inputs.Select(input => input.Series.Lookback + input.Lags - 1).Append(Baseline?.Lookback ?? 1).Max();

    /// <inheritdoc/>
    public override bool IsPooled => Scheme != TrainingScheme.Single;

    // A symbol's own model is a small unit as it is.
    bool IFitsInParts.HasParts => IsPooled && Learner.Parts > 0;

    /// <summary>
    /// Whether the inputs are logs of variance, like the target, so that none is divided by less than the target's deviation.
    /// A slow series, such as the market's monthly mean, can barely move in a short window. Scaled by its own deviation it
    /// later lies dozens of them away, where a network's output is arbitrary.
    /// </summary>
    internal bool InputsHaveTargetUnits { get; init; }

    /// <inheritdoc/>
    public override Forecaster Start(ForecastTask task) => new LearnedForecaster(this, task);

    /// <summary>Fits once for the next row's <c>rv</c>, with the whole panel as the window, so that the function can be examined.</summary>
    /// <exception cref="InputException">The panel is too short, or has several symbols under the single scheme.</exception>
    public FittedModel Fit(Panel panel, CancellationToken cancellation = default) => FitFrom(source: null, panel, cancellation);

    Forecaster IFitsInParts.Start(ForecastTask task, PartSource source) => new LearnedForecaster(this, task, source);

    IEnumerable<FitPart> IFitsInParts.Parts(ForecastTask task, IEnumerable<History> refits) => LearnedParts.Plan(this, task, refits);

    internal FittedModel FitFrom(PartSource? source, Panel panel, CancellationToken cancellation)
    {
        var (task, past) = WholePanel(panel, cancellation);
        var forecaster = new LearnedForecaster(this, task, source);
        forecaster.Fit(past);
        return forecaster.Fitted();
    }

    /// <summary>The parts of <see cref="Fit"/>.</summary>
    internal FitPart[] Parts(Panel panel, CancellationToken cancellation)
    {
        var (task, past) = WholePanel(panel, cancellation);
        return [.. LearnedParts.Plan(this, task, [past])];
    }

    internal bool IsDue(ForecastTask task, History past, History? lastFit) =>
        task.IsAhead || lastFit is not { } earlier || past.Count - earlier.Peer(past.Symbol).Count >= MinimumRefit;

    internal void Validate()
    {
        if (this is not { Inputs.Count: > 0, ValidationShare: > 0 and < 1, Winsorise: >= 0 and < 0.5 } || Inputs.Any(input => input.Lags < 1))
        {
            throw new InputException("It needs inputs with at least one lag each, a validation share between 0 and 1, and a winsorised share below a half.");
        }

        Learner.Validate();
    }

    private (ForecastTask Task, History Past) WholePanel(Panel panel, CancellationToken cancellation)
    {
        if (panel.Count == 0 || (panel.Count > 1 && !IsPooled) || panel.Any(series => series.Count <= Lookback))
        {
            throw new InputException($"{Name} needs {(IsPooled ? "symbols" : "exactly one symbol")} with more than {Lookback} rows.");
        }

        var latest = panel.MaxBy(series => series.Time(series.Count - 1))!;
        return (new(new() { Window = latest.Count - Lookback, Expanding = true }, cancellation), new(panel, latest, latest.Count));
    }
}
