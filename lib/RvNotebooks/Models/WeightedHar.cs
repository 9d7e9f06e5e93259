namespace RvNotebooks;

/// <summary>
/// HAR models of any column by weighted least squares (Lyócsa, Molnár and Výrost 2021, equations 8 to 14). Each row has the weight
/// 1/target, which pulls forecasts down; a row whose target is zero is left out and counted.
/// </summary>
public static class WeightedHar
{
    /// <summary>The column over the last day, week and month.</summary>
    public static HarModel Standard(string name, string column) => Weighted(name, column, Regressor.Of(column).DayWeekMonth());

    /// <summary>
    /// <see cref="Standard"/> with the weight 1/(the column at the row's origin) in place of 1/target. That weight is known
    /// before the error is, so it does not pull forecasts down.
    /// </summary>
    public static HarModel ByLastValue(string name, string column) =>
        Standard(name, column) with { Weight = (past, _) => 1 / past.LastPositive(column) };

    /// <summary>HAR-L: with the size of the last return, and its size again if it was negative.</summary>
    public static HarModel Leverage(string name, string column, string returns) =>
        Standard(name, column).Plus(name, Regressor.Of(returns).Map("|R|", Math.Abs), Regressor.Of(returns).Map("|R| after a fall", r => Math.Max(-r, 0)));

    /// <summary>HAR-SV: the daily term gives way to the semivariances <c>rs_pos</c> and <c>rs_neg</c>.</summary>
    public static HarModel Semivariance(string name, string column) =>
        Weighted(name, column, [Regressor.Of("rs_pos"), Regressor.Of("rs_neg"), Regressor.Of(column).Mean(5), Regressor.Of(column).Mean(22)]);

    /// <summary>HAR-ASY: the daily term has a second coefficient after a negative return.</summary>
    public static HarModel Asymmetric(string name, string column, string returns) => Standard(name, column).Plus(
        name, new Regressor($"{column} after a fall", past => past.Last(returns) switch { < 0 => past.Last(column), >= 0 => 0, _ => double.NaN }));

    private static HarModel Weighted(string name, string column, Regressor[] regressors) =>
        new(name, regressors) { Dependent = column, Weight = (_, target) => 1 / target };
}
