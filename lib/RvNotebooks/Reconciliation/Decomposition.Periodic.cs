using MathNet.Numerics.Distributions;

namespace RvNotebooks;

public sealed partial class Decomposition
{
    private const int FewestPeriodicityDays = 20;

    /// <summary>
    /// PV(p)* of Caporin, Di Fonzo and Girolimetto (2023, equation 17): return i is cut at fᵢ √(BV/N) Φ⁻¹(τ), with f the intraday
    /// periodicity and BV the bipower variation of the day's filtered returns. Call <see cref="AddTo"/> before a backtest.
    /// </summary>
    /// <param name="probabilities">The τ, increasing.</param>
    /// <param name="days">
    /// The periodicity comes from at most this many days up to the day that is split. It is flat before day 20, is estimated again each
    /// time that the sample has doubled, and later whenever half the window is new.
    /// </param>
    /// <param name="estimator">The estimator of the periodicity.</param>
    /// <exception cref="InputException">The probabilities do not increase strictly between 0 and 1, or the window is under 20 days.</exception>
    public static Decomposition NormalQuantiles(double[] probabilities, int days = 250, PeriodicityEstimator estimator = PeriodicityEstimator.WeightedDeviation)
    {
        var cuts = Cuts(probabilities);
        if (days < FewestPeriodicityDays)
        {
            throw new InputException($"These thresholds need a periodicity window of at least {FewestPeriodicityDays} days.");
        }

        var numbers = Enumerable.Range(1, cuts.Length + 1).ToArray();
        return new(
            [.. numbers.Select(p => $"PV{p}*")],
            [.. numbers.Select(p => $"pv{p}*@{Label(cuts)}/{days}/{estimator}")],
            () => ByNormalQuantile(Array.ConvertAll(cuts, cut => Normal.InvCDF(0, 1, cut)), days, estimator))
        {
            Learns = true,
        };
    }

    private static Classifier ByNormalQuantile(double[] quantiles, int days, PeriodicityEstimator estimator)
    {
        double[] factors = [1];
        var due = FewestPeriodicityDays;
        return (past, parts) =>
        {
            if (past.Count >= due)
            {
                (factors, due) = (Periodicity.Estimate(past, days, estimator), past.Count + Math.Min(past.Count, days / 2));
            }

            var filtered = Periodicity.Filter(past.Returns, factors);
            var scale = Math.Sqrt(RealizedMeasures.Of(filtered).Bv / filtered.Length);
            parts.Clear();
            foreach (var quantile in quantiles)
            {
                for (var i = 0; i < parts.Length; i++)
                {
                    parts[i] += filtered[i] > scale * quantile ? 1 : 0;
                }
            }
        };
    }
}
