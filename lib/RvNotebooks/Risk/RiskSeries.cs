namespace RvNotebooks;

/// <summary>
/// The risk of holding a symbol from an origin's close over the horizon. Both measures are losses, so positive.
/// </summary>
/// <param name="Origin">The last day that the model saw.</param>
/// <param name="ValueAtRisk">
/// The loss that should be exceeded with the probability asked for; NaN if there is none.
/// </param>
/// <param name="ExpectedShortfall">The mean loss when it is exceeded.</param>
/// <param name="Return">The sum of the horizon's daily returns; NaN until all are known.</param>
public readonly record struct RiskForecast(
    LocalDate Origin, double ValueAtRisk, double ExpectedShortfall, double Return)
{
    /// <summary>Whether both the value at risk and the return are known.</summary>
    public bool IsScored => double.IsFinite(ValueAtRisk + Return);

    /// <summary>Whether the loss exceeded the value at risk.</summary>
    public bool IsBreach => Return < -ValueAtRisk;
}

/// <summary>One model's forecasts of the risk of one symbol at one horizon.</summary>
/// <param name="Symbol">What is held.</param>
/// <param name="Model">The model's name.</param>
/// <param name="Horizon">For how many days.</param>
/// <param name="Level">The probability of a breach, such as 0.01.</param>
/// <param name="Days">The forecasts, in order of origin.</param>
public sealed record RiskSeries(
    string Symbol, string Model, int Horizon, double Level, IReadOnlyList<RiskForecast> Days);
