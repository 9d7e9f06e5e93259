namespace RvNotebooks;

/// <summary>Applies <see cref="ForecastFilter"/> to one symbol and horizon. Every bound is a trailing one.</summary>
internal sealed class ForecastGuard
{
    private const int RecentRows = 22;
    private readonly ForecastTask task;
    private readonly double[] values;
    private readonly (double[] Lowest, double[] Highest) bounds;
    private readonly double[] targets = [];
    private readonly int horizon;

    public ForecastGuard(ForecastTask task, double[] values, int horizon, Lazy<(double[] Lowest, double[] Highest)> valueBounds)
    {
        (this.task, this.values, this.horizon) = (task, values, horizon);
        if (task.Options.Filter == ForecastFilter.Insanity)
        {
            // Dated by the row on which each target ends.
            targets = [.. values.Select((_, t) => t < horizon ? double.NaN : task.Target(values, t - horizon, horizon))];
        }

        bounds = task.Options.Filter switch
        {
            ForecastFilter.Range => valueBounds.Value,
            ForecastFilter.Insanity => Bounds(targets, task.Options),
            _ => ([], []),
        };
    }

    public static (double[] Lowest, double[] Highest) Bounds(double[] values, BacktestOptions options)
    {
        var window = options.Expanding ? values.Length : options.GuardWindow;
        return (Rolling.Min(values, window), Rolling.Max(values, window));
    }

    /// <summary>The fall-back.</summary>
    public static double RecentMean(ReadOnlySpan<double> values, int origin) =>
        Vectors.Mean(values[Math.Max(0, origin + 1 - RecentRows)..(origin + 1)]);

    public (double Forecast, bool IsFallBack) Apply(double forecast, int origin)
    {
        if (!double.IsFinite(forecast))
        {
            task.Note($"no forecast at horizon {horizon}: mean of the last {RecentRows} rows used");
            return (RecentMean(values, origin), true);
        }

        var filter = task.Options.Filter;
        if (filter == ForecastFilter.None)
        {
            return (forecast, false);
        }

        // The slack keeps rounding from tripping the guard on a constant series.
        var isHigh = forecast > bounds.Highest[origin] * (1 + 1e-12);
        if (!isHigh && forecast > 0 && forecast >= bounds.Lowest[origin] * (1 - 1e-12))
        {
            return (forecast, false);
        }

        task.Note($"implausible forecast at horizon {horizon} replaced");
        var first = Math.Max(horizon, task.Options.Expanding ? 0 : origin + 1 - task.Options.GuardWindow);
        return filter == ForecastFilter.Insanity ? (Vectors.Mean(targets.AsSpan(first..(origin + 1))), true)
            : isHigh ? (bounds.Highest[origin], false)
            : (RecentMean(values, origin), true);
    }
}
