using Deedle;

namespace RvNotebooks.Workbook;

/// <summary>A long frame for papers that hold a separate contest on each symbol.</summary>
public static class SymbolScores
{
    private const int ShortestBlock = 20;

    /// <summary>
    /// A row for each <c>symbol</c>, <c>horizon</c> and <c>model</c>, scored at the <c>origins</c> that the symbol's
    /// models share. <c>value</c> is the mean <c>loss</c>. <c>set_p</c> is the p-value in the confidence set as Hansen,
    /// Lunde and Nason (2011) define it, with T_max and 2,000 stationary resamples. Their blocks average 20 days or
    /// twice the horizon, whichever is more, but at most a quarter of the origins. <c>why</c> says why a row has no
    /// score.
    /// </summary>
    /// <exception cref="InputException">
    /// The loss cannot score a forecast, or a symbol has under two origins.
    /// </exception>
    public static Frame<int, string> ScoreEachSymbol(this ForecastTable forecasts, Loss loss)
    {
        var contests = forecasts.Series.Select(one => (one.Symbol, one.Horizon)).Distinct().ToArray();
        var scored = Workers.Map(contests.Length, i =>
        {
            var (symbol, horizon) = contests[i];
            var losses = forecasts.Losses(loss, horizon, symbol);
            var block = Math.Min(Math.Max(ShortestBlock, 2 * horizon), Math.Max(1, losses.Count / 4));
            var set = losses.ConfidenceSet(
                new() { Statistic = ConfidenceSetStatistic.Max, BlockLength = block, Threads = 1 });
            return losses.Models.Select(model => new object?[]
            {
                symbol, model, loss.Name, horizon, losses.Mean(model), set[model], losses.Count,
                losses.Unscored.Contains(model) ? Scores.FellBack : null,
            }).ToArray();
        });
        string[] columns = ["symbol", "model", "loss", "horizon", "value", "set_p", "origins", "why"];
        return Frames.Build(columns, [.. scored.SelectMany(rows => rows)]);
    }
}
