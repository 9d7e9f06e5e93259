namespace RvNotebooks;

/// <summary>An investor's position at each origin, and what it earned over the forecast's horizon. Longer horizons overlap.</summary>
/// <param name="Origins">The days on which positions were taken.</param>
/// <param name="Weights">The share of wealth in the risky asset.</param>
/// <param name="ExcessReturns">The portfolio's simple return less the risk-free one, as a decimal.</param>
public sealed record Allocation(IReadOnlyList<LocalDate> Origins, IReadOnlyList<double> Weights, IReadOnlyList<double> ExcessReturns);

/// <summary>
/// Divides wealth between one risky asset and cash: the weight is expected excess return over risk aversion times forecast variance,
/// within bounds (Lyócsa, Molnár and Výrost 2021, equations 33 to 36). Trading is free.
/// </summary>
/// <param name="RiskAversion">γ, above zero.</param>
public sealed record MeanVarianceInvestor(double RiskAversion)
{
    /// <summary>The least weight. Default: 0, no short sales.</summary>
    public double MinWeight { get; init; }

    /// <summary>The greatest weight. Default: 1.5, borrowing half of wealth.</summary>
    public double MaxWeight { get; init; } = 1.5;

    /// <summary>The number of days, up to the origin, whose mean return is the expected one. Default: 1,000.</summary>
    public int Window { get; init; } = 1000;

    /// <summary>Invests at each origin of a series of forecasts.</summary>
    /// <param name="variance">Forecasts of the mean daily variance over their horizon, in squared decimal returns.</param>
    /// <param name="asset">Daily rows that include the origins.</param>
    /// <param name="returns">Its column of close-to-close decimal log returns.</param>
    /// <param name="riskFree">The decimal return on cash for one day, as known at an origin. Default: zero.</param>
    /// <exception cref="InputException">A setting is out of range, a forecast is not positive, or the returns do not cover an origin's window and horizon.</exception>
    public Allocation Invest(ForecastSeries variance, MeasureSeries asset, string returns, Func<LocalDate, double>? riskFree = null)
    {
        if (!(RiskAversion > 0 && MinWeight <= MaxWeight && Window >= 1))
        {
            throw new InputException("An investor needs a risk aversion above zero, a least weight no more than the greatest, and a window of at least one day.");
        }

        var (logs, horizon) = (asset.Values(returns), variance.Horizon);
        var simple = Array.ConvertAll(logs, double.ExpM1);
        double[] weights = new double[variance.Count], excess = new double[variance.Count];
        foreach (var (i, origin) in variance.Origins.Index())
        {
            var known = asset.CountThrough(new(origin, 0));
            if (known < Window || known + horizon > asset.Count || asset.Dates[known - 1] != origin)
            {
                throw new InputException($"{asset.Symbol}: investing on {origin.Iso()} needs that day, {Window} returns up to it and {horizon} after it.");
            }

            var cash = riskFree?.Invoke(origin) ?? 0;
            var expected = Vectors.Mean(simple.AsSpan(known - Window, Window)) - cash;
            weights[i] = Math.Clamp(expected / (RiskAversion * variance.Forecasts[i]), MinWeight, MaxWeight);
            excess[i] = weights[i] * (double.ExpM1(horizon * Vectors.Mean(logs.AsSpan(known, horizon))) - (horizon * cash));
            if (!(variance.Forecasts[i] > 0 && double.IsFinite(excess[i])))
            {
                throw new InputException($"{variance}: on {origin.Iso()} the forecast is not positive, or a return or the risk-free rate is missing.");
            }
        }

        return new(variance.Origins, weights, excess);
    }
}
