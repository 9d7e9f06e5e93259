using System.Runtime.InteropServices;

namespace RvNotebooks;

/// <summary>The regressors and targets of a <see cref="PanelHar"/> on the index's calendar. Each row is computed once, from what was known on its day.</summary>
internal sealed class PanelRows
{
    private readonly PanelHar model;
    private readonly ForecastTask task;
    private readonly int lookback;
    private readonly (string? Index, string? Stocks) defaults;

    public PanelRows(PanelHar model, ForecastTask task, History past)
    {
        if (past.PeriodsPerDay != 1 || model.Factors < 1)
        {
            throw new InputException(model.Factors < 1 ? "The number of factors must be at least 1." : "The panel HAR needs daily measures, not intraday buckets.");
        }

        (this.model, this.task, lookback) = (model, task, model.Lookback);
        defaults = Defaults(past);
        var own = model.IndexRegressors ?? RegressorsOf(defaults.Index, "the index");
        Index = new(past.Symbol, [.. model.Observed, .. own], task, model.LongestGap);
        StockRegressors = model.Source == FactorSource.Levels ? []
            : [.. model.StockRegressors ?? RegressorsOf(defaults.Stocks, "the stocks")];
        Extend(past);
    }

    /// <summary>The index, with the observed factors before its own regressors.</summary>
    public SymbolRows Index { get; }

    public Regressor[] StockRegressors { get; }

    /// <summary>The stocks seen so far.</summary>
    public OrderedDictionary<string, SymbolRows> Stocks { get; } = [];

    /// <summary>The constant and the observed factors that are removed from the stocks.</summary>
    public double[][] Observed(int start, int end) =>
        [Projection.Ones(end - start), .. Index.Columns(start, end).Take(model.Source == FactorSource.Levels ? 0 : model.Observed.Count)];

    /// <summary>Whether the default regressors would still be the same. A stock that lists later may lack a column.</summary>
    public bool Suits(History past) => Defaults(past) == defaults;

    public void Extend(History past)
    {
        if (Index.Count == past.Count)
        {
            return;
        }

        Index.Extend(past);
        if (Index.LastMissing >= Math.Max(lookback - 1, task.Rows(past, task.Horizons.Max(), lookback).Start))
        {
            var day = past.Through(Index.LastMissing);
            var name = Index.Regressors.FirstOrDefault(regressor => !double.IsFinite(regressor.Value(day)))?.Name ?? task.Options.Column;
            throw new InputException($"{past.Symbol}: '{name}' is missing on {day.Date.Iso()} and cannot be filled in. Cut the sample, or leave that regressor out.");
        }

        foreach (var peer in Others(past))
        {
            if (!Stocks.TryGetValue(peer.Symbol, out var stock))
            {
                Stocks[peer.Symbol] = stock = new(peer.Symbol, StockRegressors, task, model.LongestGap);
            }

            stock.Extend(past);
        }
    }

    private static IEnumerable<History> Others(History index) => index.Peers.Where(peer => peer.Symbol != index.Symbol);

    /// <summary>The column that tells which HAR model all these symbols can feed.</summary>
    private static string Richest(History[] symbols)
    {
        bool Have(params string[] columns) => symbols.All(past => columns.All(column => past.Has(column) && past[column].ContainsAnyExcept(double.NaN)));
        return Have("rs_pos", "rs_neg", "ret") ? "rs_neg" : Have("bv") ? "bv" : "rv";
    }

    private (string? Index, string? Stocks) Defaults(History past) => (
        model.IndexRegressors is null ? Richest([past]) : null,
        model.StockRegressors is null && model.Source != FactorSource.Levels ? Richest([.. Others(past)]) : null);

    private IReadOnlyList<Regressor> RegressorsOf(string? richest, string who)
    {
        if (richest == "rs_neg")
        {
            return Har.RsII.Regressors;
        }

        var simpler = richest == "bv" ? Har.J : Har.Standard;
        task.Note($"no semivariances or daily returns for {who}: the regressors of {simpler.Name} used");
        return simpler.Regressors;
    }
}

/// <summary>One symbol's part of <see cref="PanelRows"/>, with short gaps filled from the day before.</summary>
internal sealed class SymbolRows(string symbol, Regressor[] regressors, ForecastTask task, int longestGap)
{
    // The regressors, then the column to forecast.
    private readonly List<double>[] columns = [.. Enumerable.Range(0, regressors.Length + 1).Select(_ => new List<double>())];
    private readonly List<double>[] targets = [.. task.Horizons.Select(_ => new List<double>())];
    private readonly int lookback = regressors.Select(regressor => regressor.Lookback).DefaultIfEmpty(1).Max();
    private int gap;

    public string Symbol => symbol;

    public Regressor[] Regressors => regressors;

    public int Count => columns[0].Count;

    /// <summary>The latest row that has no values, or −1.</summary>
    public int LastMissing { get; private set; } = -1;

    public ReadOnlySpan<double> Column(int regressor) => CollectionsMarshal.AsSpan(columns[regressor]);

    /// <summary>Copies of the regressors on some rows.</summary>
    public IEnumerable<double[]> Columns(int start, int end) => Enumerable.Range(0, regressors.Length).Select(j => Column(j)[start..end].ToArray());

    /// <summary>The targets at the k-th horizon, by origin, as far as they have ended.</summary>
    public ReadOnlySpan<double> Target(int k) => CollectionsMarshal.AsSpan(targets[k]);

    public void Extend(History index)
    {
        var values = new double[columns.Length];
        for (var row = Count; row < index.Count; row++)
        {
            var day = index.Through(row);
            var isKnown = TryRead(day.Peer(symbol), day, values);
            gap = isKnown ? 0 : gap + 1;
            var isFilled = !isKnown && gap <= longestGap && LastMissing < row - 1;
            LastMissing = isKnown || isFilled ? LastMissing : row;
            if (isFilled)
            {
                task.Note($"missing day of {symbol} filled from the day before");
            }

            for (var j = 0; j < columns.Length; j++)
            {
                columns[j].Add(isKnown ? values[j] : isFilled ? columns[j][^1] : double.NaN);
            }

            for (var k = 0; k < targets.Length; k++)
            {
                if (row - task.Horizons[k] is >= 0 and var origin)
                {
                    targets[k].Add(task.Target(Column(regressors.Length), origin, task.Horizons[k]));
                }
            }
        }
    }

    private bool TryRead(History own, History day, double[] values)
    {
        if (own.Count < lookback || !own.IsUpToDateAt(day))
        {
            return false;
        }

        for (var j = 0; j < regressors.Length; j++)
        {
            values[j] = regressors[j].Value(own);
        }

        values[^1] = own.Last(task.Options.Column);
        return Array.TrueForAll(values, double.IsFinite);
    }
}
