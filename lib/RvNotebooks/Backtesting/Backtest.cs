namespace RvNotebooks;

/// <summary>Out-of-sample forecasts. Every model goes through here, and sees only a <see cref="History"/> that ends at the origin.</summary>
public static class Backtest
{
    /// <summary>Forecasts from every origin that has a full window before it and a known target after it.</summary>
    /// <param name="panel">The measures of one symbol or many.</param>
    /// <param name="models">The models, with distinct names. One with a shorter lookback starts earlier; losses are taken on shared origins.</param>
    /// <param name="options">The design.</param>
    /// <param name="progress">Told the share of work done, from 0 to 1, on any thread.</param>
    /// <param name="cancellation">Stops the run between origins.</param>
    /// <exception cref="InputException">A series is too short for the window or lacks a column that a model needs.</exception>
    public static ForecastTable Run(
        Panel panel, IEnumerable<Model> models, BacktestOptions? options = null, IProgress<double>? progress = null, CancellationToken cancellation = default) =>
        Run(Units(panel, models, options ?? new(), isAhead: false), options?.Threads, progress, cancellation);

    /// <summary>Forecasts from each symbol's last row, for the days after the data end. The actual values are NaN.</summary>
    /// <inheritdoc cref="Run(Panel, IEnumerable{Model}, BacktestOptions, IProgress{double}, CancellationToken)"/>
    public static ForecastTable Ahead(
        Panel panel, IEnumerable<Model> models, BacktestOptions? options = null, IProgress<double>? progress = null, CancellationToken cancellation = default) =>
        Run(Units(panel, models, options ?? new(), isAhead: true), options?.Threads, progress, cancellation);

    internal static BacktestUnit[] Units(Panel panel, IEnumerable<Model> models, BacktestOptions options, bool isAhead)
    {
        options.Validate();
        Model[] all = [.. models];
        MeasureSeries[] wanted = [.. (options.Symbols ?? panel.Symbols).Distinct().Select(symbol => panel[symbol])];
        if (all.Length == 0 || wanted.Length == 0)
        {
            throw new InputException("A backtest needs at least one model and one symbol.");
        }

        foreach (var twice in all.CountBy(model => model.Name).Where(name => name.Value > 1))
        {
            throw new InputException($"Two models are named '{twice.Key}'.");
        }

        IEnumerable<MeasureSeries[]> Groups(Model model) =>
            model.ForecastsIndexOnly ? [[panel[panel.Index ?? throw new InputException($"Model {model.Name} forecasts an index: name the index symbol.")]]]
            : model.IsPooled ? [wanted]
            : wanted.Chunk(1);
        return [.. all.SelectMany(model => Groups(model).Select(series => new BacktestUnit(panel, model, series, options, isAhead)))];
    }

    private static ForecastTable Run(BacktestUnit[] units, int? threads, IProgress<double>? progress, CancellationToken cancellation)
    {
        var done = 0;
        ForecastTable RunOne(int i)
        {
            var result = units[i].Run(cancellation);
            progress?.Report(Interlocked.Increment(ref done) / (double)units.Length);
            return result;
        }

        return ForecastTable.Join(Workers.Map(units.Length, RunOne, threads, cancellation));
    }
}
