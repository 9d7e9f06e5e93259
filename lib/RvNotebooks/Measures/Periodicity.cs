using System.Numerics.Tensors;

namespace RvNotebooks;

/// <summary>How the scale of one time of day is estimated from returns standardised by their day's bipower variation.</summary>
public enum PeriodicityEstimator
{
    /// <summary>The standard deviation of the returns that the shortest half does not mark as outliers at 1%.</summary>
    WeightedDeviation,

    /// <summary>The length of the shortest interval that holds half the returns: very robust, but noisy.</summary>
    ShortestHalf,
}

/// <summary>
/// Intraday periodicity (Boudt, Croux and Laurent 2011): a factor fᵢ for each time of day, with mean square 1, that multiplies volatility.
/// Half days, flat days and zero returns take no part in the estimate. A time of day with no usable return takes its neighbour's
/// factor, and with no usable day all factors are 1.
/// </summary>
public static class Periodicity
{
    /// <summary>The factors from every day of a grid. They describe the sample; in a forecast they would look ahead.</summary>
    public static double[] Estimate(ReturnGrid grid, PeriodicityEstimator estimator = PeriodicityEstimator.WeightedDeviation) =>
        SlotScales.Factors([.. grid.Days.Select(day => StandardisedDay.Of(day.Returns, grid.ReturnsPerDay))], grid.ReturnsPerDay, estimator);

    /// <summary>The factors from the last so many days of a daily history, the origin included.</summary>
    /// <exception cref="InputException">The history has no intraday returns, or its rows are buckets.</exception>
    public static double[] Estimate(History past, int days, PeriodicityEstimator estimator = PeriodicityEstimator.WeightedDeviation)
    {
        RequireDaily(past);
        var slots = past.ReturnsPerDay;
        var lags = Enumerable.Range(0, Math.Min(RequireWindow(days), past.Count)).Reverse();
        return SlotScales.Factors([.. lags.Select(lag => StandardisedDay.Of(past.Before(lag).Returns.ToArray(), slots))], slots, estimator);
    }

    /// <summary>
    /// One day's filtered returns, rᵢ/fᵢ. A half day takes the morning's factors, rescaled to mean square 1, so that filtering
    /// moves variance within the day without changing its expected total. Returns beyond a regular day take the last factor.
    /// </summary>
    /// <exception cref="InputException">There are no factors, or one is not positive.</exception>
    public static double[] Filter(ReadOnlySpan<double> returns, ReadOnlySpan<double> factors)
    {
        if (factors.IsEmpty || !(TensorPrimitives.Min(factors) > 0))
        {
            throw new InputException("Periodicity factors must be positive.");
        }

        var filtered = new double[returns.Length];
        for (var i = 0; i < filtered.Length; i++)
        {
            filtered[i] = factors[Math.Min(i, factors.Length - 1)];
        }

        if (returns.Length != factors.Length)
        {
            SlotScales.Normalise(filtered);
        }

        TensorPrimitives.Divide(returns, filtered, filtered);
        return filtered;
    }

    /// <summary>Δ Σ fᵢ⁴: how much periodicity multiplies the variance of RV's measurement error. It is 1 for a flat curve.</summary>
    public static double FourthMoment(ReadOnlySpan<double> factors)
    {
        var sum = 0.0;
        foreach (var f in factors)
        {
            sum += f * f * f * f;
        }

        return sum / factors.Length;
    }

    internal static int RequireWindow(int days) =>
        days >= 2 ? days : throw new InputException("Periodicity needs a window of at least two days.");

    internal static void RequireDaily(History past)
    {
        if (past.PeriodsPerDay != 1)
        {
            throw new InputException($"{past.Symbol}: periodicity is estimated from daily rows, but these are intraday buckets.");
        }
    }
}
