namespace RvNotebooks;

/// <summary>What a forecast at horizon h aims at.</summary>
public enum ForecastTarget
{
    /// <summary>The mean of rows t+1 to t+h.</summary>
    Mean,

    /// <summary>Row t+h alone.</summary>
    SingleDay,
}

/// <summary>The guard against implausible forecasts. Its bounds come from the estimation window, and each replacement is counted.</summary>
public enum ForecastFilter
{
    /// <summary>
    /// A forecast above the largest single value in the window is lowered to it. One below the smallest, or not positive,
    /// becomes the mean of the last 22 rows.
    /// </summary>
    Range,

    /// <summary>
    /// The insanity filter of Bollerslev, Patton and Quaedvlieg (2016): a forecast outside the range of the window's targets
    /// becomes their mean.
    /// </summary>
    Insanity,

    /// <summary>Forecasts stand as the model made them, even if negative.</summary>
    None,
}

/// <summary>The design of a backtest. Lengths count rows: days, or buckets in an intraday series.</summary>
public sealed record BacktestOptions
{
    /// <summary>How far ahead to forecast. Default: 1.</summary>
    public IReadOnlyList<int> Horizons { get; init; } = [1];

    /// <summary>The number of regression rows, counting only those whose target has ended. Default: 1,000.</summary>
    public int Window { get; init; } = 1000;

    /// <summary>Whether the window grows from <see cref="Window"/> rows and keeps them all. Default: it rolls.</summary>
    public bool Expanding { get; init; }

    /// <summary>The number of origins between estimations. Default: 1.</summary>
    public int RefitEvery { get; init; } = 1;

    /// <summary>Default: the mean over the horizon.</summary>
    public ForecastTarget Target { get; init; }

    /// <summary>The column to forecast. Default: <c>rv</c>.</summary>
    public string Column { get; init; } = "rv";

    /// <summary>Default: <see cref="ForecastFilter.Range"/>. Use <see cref="ForecastFilter.None"/> for a column that can be negative.</summary>
    public ForecastFilter Filter { get; init; }

    /// <summary>The earliest origin. Default: the first with a full window.</summary>
    public LocalDate? From { get; init; }

    /// <summary>The latest origin. Default: the last whose target has ended.</summary>
    public LocalDate? To { get; init; }

    /// <summary>The symbols to forecast; the rest of the panel stays visible to the models. Default: all.</summary>
    public IReadOnlyList<string>? Symbols { get; init; }

    /// <summary>The most threads to use; results do not depend on it. Default: one for each core.</summary>
    public int? Threads { get; init; }

    /// <summary>The guard looks back at least this far, where there are so many rows.</summary>
    internal int ShortestGuardWindow { get; init; }

    /// <summary>Whether a backtest goes on to each symbol's last row, and forecasts from it as if ahead.</summary>
    internal bool ReachesLastRow { get; init; }

    internal int GuardWindow => Math.Max(Window, ShortestGuardWindow);

    internal void Validate()
    {
        var problem =
            Horizons.Count == 0 || Horizons.Any(h => h is < 1 or > 1_000_000) ? "Each horizon must be a whole number from 1 to a million."
            : Horizons.Distinct().Count() < Horizons.Count ? "A horizon is given twice."
            : Window is < 1 or > 100_000_000 ? "The window must be a whole number from 1 to 100 million."
            : RefitEvery < 1 ? "The refit interval must be at least 1."
            : Threads < 1 ? "The number of threads must be at least 1."
            : null;
        if (problem is not null)
        {
            throw new InputException(problem);
        }
    }
}
