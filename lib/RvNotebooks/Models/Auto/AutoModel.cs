namespace RvNotebooks;

/// <summary>
/// <c>auto</c>: one regression, pooled over symbols, of log variance relative to its own slow average. It uses whatever the data
/// offer: other symbols, <c>bv</c>, <c>rs_neg</c>, <c>ret</c> or <c>close</c>, <c>high</c> and <c>low</c>. It learns from the whole
/// past with fading weights and updates every day, so the backtest's window and refit interval set only its first origin and the guard.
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

/// <summary>Walks all symbols through the days in order, forecasting from each day before it learns that day's outcome.</summary>
internal sealed class AutoForecaster(ForecastTask task) : Forecaster
{
    // A symbol that has not traded for this many calendar days leaves the cross-section.
    private const int StaleDays = 10;

    private readonly Dictionary<string, AutoSymbol> bySymbol = [];
    private AutoEquation[] equations = [];
    private AutoInputs? inputs;
    private LocalDate? known;

    public override void Fit(History past)
    {
        if (past.Date == known)
        {
            return;
        }

        if (past.PeriodsPerDay != 1)
        {
            throw new InputException("It forecasts daily measures, not intraday buckets.");
        }

        History[] peers = [.. past.Peers];
        if (inputs is null)
        {
            inputs = AutoInputs.Of(peers);
            equations = [.. task.Horizons.Select(horizon => new AutoEquation(task, horizon, inputs))];
        }

        var symbols = Array.ConvertAll(peers, peer => bySymbol.TryGetValue(peer.Symbol, out var symbol) ? symbol : bySymbol[peer.Symbol] = new(task, inputs));
        LocalDate? NextDay(int s) => symbols[s].Count < peers[s].Count ? peers[s].Through(symbols[s].Count).Date : null;
        while (Enumerable.Range(0, peers.Length).Min(NextDay) is { } day)
        {
            List<(AutoSymbol Symbol, History Past)> traded = [];
            for (var s = 0; s < peers.Length; s++)
            {
                if (NextDay(s) == day)
                {
                    traded.Add((symbols[s], peers[s].Through(symbols[s].Count)));
                    symbols[s].Add(traded[^1].Past);
                }
            }

            var earliest = day.PlusDays(-StaleDays);
            AutoSymbol[] active = [.. symbols.Where(symbol => symbol.IsWarm && symbol.Date >= earliest)];
            traded.RemoveAll(one => !one.Symbol.IsWarm);
            foreach (var equation in equations)
            {
                equation.Step(traded, active);
            }
        }

        known = past.Date;
    }

    public override void Forecast(History past, Span<double> forecasts)
    {
        Fit(past);
        var symbol = bySymbol[past.Symbol];
        symbol.Rival.Fit(past);
        symbol.Rival.Forecast(past, forecasts);

        // A single series teaches the regression less, so it leans more on its own log-HAR.
        var rivalWeight = inputs!.Symbols > 1 ? 0.15 : 0.4;
        for (var k = 0; k < forecasts.Length; k++)
        {
            var own = equations[k].Forecast(symbol);
            forecasts[k] = double.IsFinite(forecasts[k]) ? Math.Pow(own, 1 - rivalWeight) * Math.Pow(forecasts[k], rivalWeight) : own;
        }
    }
}
