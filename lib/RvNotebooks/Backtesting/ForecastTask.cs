namespace RvNotebooks;

/// <summary>What a <see cref="Forecaster"/> is asked to do, and where it reports what it had to drop or replace.</summary>
public sealed class ForecastTask
{
    private readonly Dictionary<string, int> notes = [];

    internal ForecastTask(BacktestOptions options, CancellationToken cancellation = default) => (Options, Cancellation) = (options, cancellation);

    /// <summary>The design of the backtest.</summary>
    public BacktestOptions Options { get; }

    /// <summary>The horizons, in the order in which forecasts are wanted.</summary>
    public IReadOnlyList<int> Horizons => Options.Horizons;

    /// <summary>For a long estimation to check; the backtest checks it between origins.</summary>
    public CancellationToken Cancellation { get; }

    /// <summary>Whether the origin is a symbol's last row, so that every estimation asked for is due.</summary>
    internal bool IsAhead { get; set; }

    /// <summary>For the task of a model inside another: where its notes go.</summary>
    internal Action<string, int>? PassOn { get; init; }

    internal IEnumerable<KeyValuePair<string, int>> Notes => notes.OrderBy(note => note.Key, StringComparer.Ordinal);

    /// <summary>The regression rows of the window: those whose inputs are complete and whose target has ended by the origin.</summary>
    /// <returns>The first row and the one after the last.</returns>
    public (int Start, int End) Rows(History past, int horizon, int lookback)
    {
        var end = past.Count - horizon;
        return (Math.Max(lookback - 1, Options.Expanding ? 0 : end - Options.Window), end);
    }

    /// <summary>The target of an earlier origin, from the rows that follow it.</summary>
    /// <param name="values">A column of the past.</param>
    /// <param name="row">The earlier origin; its target must have ended.</param>
    /// <param name="horizon">How far ahead it looks.</param>
    public double Target(ReadOnlySpan<double> values, int row, int horizon) =>
        horizon == 1 || Options.Target == ForecastTarget.SingleDay ? values[row + horizon] : Vectors.Mean(values.Slice(row + 1, horizon));

    /// <summary>Counts an event that the reader should know of, such as a window that failed to converge. Thread-safe.</summary>
    public void Note(string what, int times = 1)
    {
        PassOn?.Invoke(what, times);
        lock (notes)
        {
            notes[what] = notes.GetValueOrDefault(what) + times;
        }
    }
}
