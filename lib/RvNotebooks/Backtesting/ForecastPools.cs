namespace RvNotebooks;

/// <summary>Every <see cref="Combination"/> of several pools of models at once.</summary>
public static class ForecastPools
{
    /// <summary>
    /// Adds the trimmed mean, the recent best and the weighted average of each pool, and then of all the pools
    /// together. The pool <c>RV</c> holds the models whose names start with <c>RV-</c>, and gives <c>RV trimmed</c>,
    /// <c>RV best</c> and <c>RV weighted</c>; together they are <c>All</c>. A model in no pool stays in the table, and
    /// enters no combination.
    /// </summary>
    /// <param name="forecasts">The single models' forecasts.</param>
    /// <param name="pools">The pools' names.</param>
    /// <param name="loss">The loss from which the combinations learn.</param>
    /// <param name="calibration">The number of past losses.</param>
    /// <param name="discount">
    /// A loss counts this much less for each origin that it is older than the latest known.
    /// </param>
    /// <exception cref="InputException">A pool has under three models, or there are too few origins.</exception>
    public static ForecastTable WithCombinations(
        this ForecastTable forecasts, IReadOnlyList<string> pools, Loss loss, int calibration = 200,
        double discount = 0.95)
    {
        (string Name, Combination Rule)[] rules =
        [
            ("trimmed", Combination.TrimmedMean),
            ("best", Combination.RecentBest(loss, discount, calibration)),
            ("weighted", Combination.DiscountedLoss(loss, discount, calibration)),
        ];
        IEnumerable<ForecastTable> Combine(string name, params IReadOnlyList<string> members)
        {
            var pool = forecasts.Where(
                one => members.Any(member => one.Model.StartsWith($"{member}-", StringComparison.Ordinal)));
            return pool.Series.Count == 0
                ? throw new InputException($"The pool {name} is empty: no model's name starts with '{name}-'.")
                : rules.Select(rule => rule.Rule.Of($"{name} {rule.Name}", pool));
        }

        return ForecastTable.Join(
            [forecasts, .. pools.SelectMany(pool => Combine(pool, pool)), .. Combine("All", pools)]);
    }
}
