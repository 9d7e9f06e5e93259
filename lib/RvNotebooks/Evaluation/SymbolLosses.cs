namespace RvNotebooks;

/// <summary>One loss function at one horizon, symbol by symbol, and the summaries of a cross-section: mean ratios, wins and ranks.</summary>
public sealed class SymbolLosses
{
    private readonly Dictionary<string, LossTable> tables = [];

    /// <summary>Scores each symbol at the origins that all its models share.</summary>
    /// <param name="forecasts">Forecasts of every symbol by the same models.</param>
    /// <param name="loss">The loss function.</param>
    /// <param name="horizon">Which horizon.</param>
    /// <param name="nonPositive">What to do if the loss needs positive forecasts and one is not.</param>
    /// <exception cref="InputException">There are no forecasts at that horizon, or a model lacks a symbol.</exception>
    public SymbolLosses(ForecastTable forecasts, Loss loss, int horizon = 1, NonPositiveForecasts nonPositive = NonPositiveForecasts.Refuse)
        : this(Score(forecasts, loss, horizon, nonPositive))
    {
    }

    /// <summary>Gathers tables scored elsewhere.</summary>
    /// <exception cref="InputException">There are none, a symbol repeats, or their models differ.</exception>
    public SymbolLosses(IEnumerable<(string Symbol, LossTable Losses)> symbols)
    {
        var all = symbols.ToArray();
        Symbols = all.Length > 0 ? [.. all.Select(one => one.Symbol)] : throw new InputException("There are no symbols to compare models on.");
        Models = [.. all.SelectMany(one => one.Losses.Models).Distinct()];
        foreach (var (symbol, losses) in all)
        {
            if (!tables.TryAdd(symbol, losses))
            {
                throw new InputException($"The symbol {symbol} appears twice.");
            }

            if (Models.Except(losses.Models).FirstOrDefault() is { } absent)
            {
                throw new InputException($"There are no forecasts by {absent} of {symbol}.");
            }
        }
    }

    /// <summary>The symbols, in order.</summary>
    public IReadOnlyList<string> Symbols { get; }

    /// <summary>The models' names.</summary>
    public IReadOnlyList<string> Models { get; }

    /// <summary>The number of symbol-origins left out, by reason.</summary>
    public IReadOnlyDictionary<string, int> LeftOut =>
        Symbols.SelectMany(symbol => tables[symbol].LeftOut).GroupBy(why => why.Key).ToDictionary(why => why.Key, why => why.Sum(one => one.Value));

    /// <summary>One symbol's losses.</summary>
    /// <exception cref="InputException">There is no such symbol.</exception>
    public LossTable this[string symbol] => tables.GetValueOrDefault(symbol) ?? throw new InputException($"There are no losses of {symbol}.");

    /// <summary>The symbols that meet a condition.</summary>
    /// <exception cref="InputException">None does.</exception>
    public SymbolLosses Where(Func<string, bool> keep) => new(Symbols.Where(keep).Select(symbol => (symbol, tables[symbol])));

    /// <summary>A model's mean loss on each symbol.</summary>
    public IReadOnlyList<double> Means(string model) => [.. Symbols.Select(symbol => tables[symbol].Mean(model))];

    /// <summary>
    /// The geometric mean over symbols of a model's loss ratio to a benchmark. Unlike a ratio of mean losses, it gives a calm symbol
    /// the weight of a wild one.
    /// </summary>
    public double GeometricRatio(string model, string benchmark) => Math.Exp(Symbols.Average(symbol => Math.Log(tables[symbol].Ratio(model, benchmark))));

    /// <summary>
    /// <see cref="GeometricRatio"/> with its 90% interval, and the days that decide it. Days are resampled for all
    /// symbols at once, since their losses move together.
    /// </summary>
    public LossRatio Versus(string model, string benchmark) => PairedLosses.Compare(
        [.. Symbols.Select(symbol => tables[symbol])], model, benchmark, GeometricRatio(model, benchmark));

    /// <summary>The number of symbols on which a model's mean loss is below a rival's. A tie is a win for neither.</summary>
    public int Wins(string model, string rival) => Symbols.Count(symbol => tables[symbol].Mean(model) < tables[symbol].Mean(rival));

    /// <summary>The Friedman test and Nemenyi intervals, with the models ranked by mean loss on each symbol.</summary>
    /// <exception cref="InputException">There are fewer than two symbols or models.</exception>
    public RankComparison Ranks(double confidence = 0.95) => new(Models.Select(model => (model, Means(model))), confidence);

    /// <inheritdoc/>
    public override string ToString() => $"Losses of {Models.Count} models on {Symbols.Count} symbols";

    private static (string, LossTable)[] Score(ForecastTable forecasts, Loss loss, int horizon, NonPositiveForecasts nonPositive) =>
        Workers.Map(forecasts.Symbols.Count, i => (forecasts.Symbols[i], forecasts.Losses(loss, horizon, forecasts.Symbols[i], nonPositive)));
}
