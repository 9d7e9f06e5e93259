namespace RvNotebooks;

/// <summary>Something that a backtest dropped or replaced, and how often.</summary>
/// <param name="Symbol">Where it happened.</param>
/// <param name="Model">In which model.</param>
/// <param name="What">What happened.</param>
/// <param name="Count">How often.</param>
public sealed record BacktestNote(string Symbol, string Model, string What, int Count);

/// <summary>Forecasts by symbol, model and horizon.</summary>
public sealed class ForecastTable
{
    private readonly Dictionary<(string Symbol, string Model, int Horizon), ForecastSeries> byKey = [];

    /// <summary>Gathers series, in the order given.</summary>
    /// <exception cref="InputException">Two share a symbol, model and horizon.</exception>
    public ForecastTable(IEnumerable<ForecastSeries> series, IEnumerable<BacktestNote>? notes = null)
    {
        (Series, Notes) = ([.. series], [.. notes ?? []]);
        foreach (var one in Series.Where(one => !byKey.TryAdd((one.Symbol, one.Model, one.Horizon), one)))
        {
            throw new InputException($"There are two sets of forecasts by {one}.");
        }

        Symbols = [.. Series.Select(one => one.Symbol).Distinct()];
        Models = [.. Series.Select(one => one.Model).Distinct()];
        Horizons = [.. Series.Select(one => one.Horizon).Distinct()];
    }

    /// <summary>Every series.</summary>
    public IReadOnlyList<ForecastSeries> Series { get; }

    /// <summary>What was dropped or replaced on the way.</summary>
    public IReadOnlyList<BacktestNote> Notes { get; }

    /// <summary>The symbols, in order of appearance.</summary>
    public IReadOnlyList<string> Symbols { get; }

    /// <summary>The models' names, in order of appearance.</summary>
    public IReadOnlyList<string> Models { get; }

    /// <summary>The horizons, in order of appearance.</summary>
    public IReadOnlyList<int> Horizons { get; }

    /// <summary>One series.</summary>
    /// <exception cref="InputException">The table does not have it.</exception>
    public ForecastSeries this[string symbol, string model, int horizon = 1] =>
        byKey.GetValueOrDefault((symbol, model, horizon)) ?? throw new InputException($"There are no forecasts by {model} of {symbol} at horizon {horizon}.");

    /// <summary>Several tables as one.</summary>
    public static ForecastTable Join(params IEnumerable<ForecastTable> tables)
    {
        ForecastTable[] all = [.. tables];
        return new(all.SelectMany(table => table.Series), all.SelectMany(table => table.Notes));
    }

    /// <summary>The series that meet a condition, with the notes of their models.</summary>
    public ForecastTable Where(Func<ForecastSeries, bool> keep)
    {
        ForecastSeries[] kept = [.. Series.Where(keep)];
        var dropped = Series.Select(one => (one.Symbol, one.Model)).Except(kept.Select(one => (one.Symbol, one.Model))).ToHashSet();
        var models = kept.Select(one => one.Model).ToHashSet();
        return new(kept, Notes.Where(note => models.Contains(note.Model) && !dropped.Contains((note.Symbol, note.Model))));
    }

    /// <summary>The table with each series changed.</summary>
    public ForecastTable Map(Func<ForecastSeries, ForecastSeries> change) => new(Series.Select(change), Notes);

    /// <summary>The table cut, for each symbol and horizon, to the origins that all its models share.</summary>
    public ForecastTable OnCommonOrigins()
    {
        var aligned = Series.GroupBy(one => (one.Symbol, one.Horizon)).SelectMany(group => Align([.. group])).ToDictionary(one => (one.Symbol, one.Model, one.Horizon));
        return Map(one => aligned[(one.Symbol, one.Model, one.Horizon)]);
    }

    /// <summary>Each model's loss at each origin that all models share.</summary>
    /// <param name="loss">The loss function.</param>
    /// <param name="horizon">Which horizon.</param>
    /// <param name="symbol">Which symbol; by default each origin has the mean loss of the symbols forecast there.</param>
    /// <param name="nonPositive">What to do if the loss needs positive forecasts and one is not.</param>
    public LossTable Losses(Loss loss, int horizon = 1, string? symbol = null, NonPositiveForecasts nonPositive = NonPositiveForecasts.Refuse) =>
        LossTable.Of(this, loss, horizon, symbol, nonPositive);

    /// <inheritdoc/>
    public override string ToString() => $"Forecasts of {Symbols.Count} symbols by {Models.Count} models at horizons {string.Join(", ", Horizons)}";

    /// <summary>The series cut to the origins that they share.</summary>
    internal static ForecastSeries[] Align(ForecastSeries[] series)
    {
        var isShared = Array.ConvertAll(series, one => new bool[one.Count]);
        var at = new int[series.Length];
        for (var i = 0; i < series[0].Count; i++)
        {
            var time = series[0].Time(i);
            var inAll = true;
            for (var m = 0; m < series.Length; m++)
            {
                while (at[m] < series[m].Count && series[m].Time(at[m]).CompareTo(time) < 0)
                {
                    at[m]++;
                }

                inAll &= at[m] < series[m].Count && series[m].Time(at[m]) == time;
            }

            for (var m = 0; inAll && m < series.Length; m++)
            {
                isShared[m][at[m]] = true;
            }
        }

        return [.. series.Select((one, m) => one.Keep(i => isShared[m][i]))];
    }
}
