namespace RvNotebooks;

/// <summary>
/// <c>auto</c>: one regression, pooled over symbols, of log variance relative to its own slow average. It uses whatever the data
/// offer: other symbols, <c>bv</c>, <c>rs_neg</c>, <c>ret</c> or <c>close</c>, <c>high</c> and <c>low</c>, and the
/// returns, implied volatility and events of <see cref="OutsideSeries"/>. It is blended with log-HAR, and learns from
/// the whole past with fading weights and updates every day, so the backtest's window and refit interval set only its
/// first origin and the guard.
/// </summary>
public sealed record AutoModel() : Model("auto")
{
    /// <inheritdoc/>
    public override int Lookback => AutoSymbol.WarmUp;

    /// <inheritdoc/>
    public override bool IsPooled => true;

    /// <inheritdoc/>
    public override Forecaster Start(ForecastTask task) => new AutoForecaster(task);
}

/// <summary>
/// Walks all symbols through their closes in order, forecasting from each before it learns the outcome.
/// </summary>
internal sealed class AutoForecaster(ForecastTask task) : Forecaster
{
    // A symbol that has not traded for this many calendar days leaves the cross-section.
    private const int StaleDays = 10;

    private Dictionary<string, AutoSymbol> bySymbol = [];
    private AutoEquation[] equations = [];
    private AutoInputs? inputs;
    private (RowTime Time, long End)? known;
    private LocalDate? today;

    public override void Fit(History past)
    {
        if (past.Moment == known)
        {
            return;
        }

        if (past.PeriodsPerDay != 1)
        {
            throw new InputException("It forecasts daily measures, not intraday buckets.");
        }

        History[] peers = [.. past.Peers];
        if (AutoInputs.Of(peers) is var offered && offered != inputs)
        {
            // A new symbol has brought a new kind of input. Starting over makes the fit the same whenever the backtest
            // began.
            (inputs, today) = (offered, null);
            equations = [.. task.Horizons.Select((_, k) => new AutoEquation(task, k, offered))];
            bySymbol = bySymbol.ToDictionary(old => old.Key, old => new AutoSymbol(task, offered, old.Value.Count));
        }

        var symbols = Array.ConvertAll(peers, peer =>
            bySymbol.TryGetValue(peer.Symbol, out var symbol) ? symbol : bySymbol[peer.Symbol] = new(task, offered, 0));
        (RowTime Time, long End)? NextClose(int s) =>
            symbols[s].Count < peers[s].Count ? peers[s].Through(symbols[s].Count).Moment : null;
        var next = Enumerable.Range(0, peers.Length).Select(NextClose).ToArray();
        while (next.Min() is { } close)
        {
            List<(AutoSymbol Symbol, History Past)> traded = [];
            for (var s = 0; s < peers.Length; s++)
            {
                if (next[s] == close)
                {
                    traded.Add((symbols[s], peers[s].Through(symbols[s].Count)));
                    symbols[s].Add(traded[^1].Past);
                    next[s] = NextClose(s);
                }
            }

            Step(close.Time.Date, traded, symbols);
        }

        known = past.Moment;
    }

    public override void Forecast(History past, Span<double> forecasts)
    {
        Fit(past);
        var symbol = bySymbol[past.Symbol];
        for (var k = 0; k < forecasts.Length; k++)
        {
            forecasts[k] = equations[k].Forecast(symbol);
        }
    }

    private void Step(LocalDate day, List<(AutoSymbol Symbol, History Past)> traded, AutoSymbol[] symbols)
    {
        var earliest = day.PlusDays(-StaleDays);
        AutoSymbol[] active = [.. symbols.Where(symbol => symbol.IsWarm && symbol.Date >= earliest)];
        var listed = symbols.Count(symbol => symbol.Count > 0);
        traded.RemoveAll(one => !one.Symbol.IsWarm);
        foreach (var equation in equations)
        {
            if (day != today)
            {
                equation.Fade();
            }

            equation.Step(traded, active, listed);
        }

        today = day;
    }
}
