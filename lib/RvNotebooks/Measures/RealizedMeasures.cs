using MathNet.Numerics;

namespace RvNotebooks;

/// <summary>
/// The standard measures of one stretch of n returns r, in the returns' squared units (quarticities: fourth powers).
/// A flat stretch gives zeros throughout. A measure that needs more returns than there are (two or three) is NaN.
/// </summary>
/// <param name="N">The number of returns.</param>
/// <param name="Rv">Realized variance, Σ r².</param>
/// <param name="Bv">Bipower variation, (π/2) n/(n−1) Σ |rᵢ||rᵢ₋₁| (Barndorff-Nielsen and Shephard 2004).</param>
/// <param name="RsPos">The semivariance of positive returns (Barndorff-Nielsen, Kinnebrock and Shephard 2010).</param>
/// <param name="RsNeg">The semivariance of negative returns.</param>
/// <param name="Rq">Realized quarticity, (n/3) Σ r⁴.</param>
/// <param name="Tpq">Tripower quarticity, n μ⁻³ n/(n−2) Σ (|rᵢ||rᵢ₋₁||rᵢ₋₂|)^(4/3), with μ = E|Z|^(4/3).</param>
/// <param name="MedRv">π/(6 − 4√3 + π) n/(n−2) Σ med(|rᵢ₋₁|, |rᵢ|, |rᵢ₊₁|)² (Andersen, Dobrev and Schaumburg 2012).</param>
/// <param name="MedRq">3πn/(9π + 72 − 52√3) n/(n−2) Σ med(|rᵢ₋₁|, |rᵢ|, |rᵢ₊₁|)⁴.</param>
/// <param name="MinRv">π/(π − 2) n/(n−1) Σ min(|rᵢ|, |rᵢ₊₁|)².</param>
public readonly record struct RealizedMeasures(
    int N, double Rv, double Bv, double RsPos, double RsNeg, double Rq, double Tpq, double MedRv, double MedRq, double MinRv)
{
    private const double BipowerExcessVariance = (Math.PI * Math.PI / 4) + Math.PI - 5;
    private const double MedianExcessVariance = 0.96;
    private static readonly double TripowerScale = Math.Pow(Math.Cbrt(4) * SpecialFunctions.Gamma(7.0 / 6) / Math.Sqrt(Math.PI), -3);
    private static readonly double MedRvScale = Math.PI / (6 - (4 * Math.Sqrt(3)) + Math.PI);
    private static readonly double MedRqScale = 3 * Math.PI / ((9 * Math.PI) + 72 - (52 * Math.Sqrt(3)));

    /// <summary>The signed jump variation, RS⁺ − RS⁻ (Patton and Sheppard 2015).</summary>
    public double SignedJump => RsPos - RsNeg;

    /// <summary>
    /// The ratio jump statistic of Barndorff-Nielsen and Shephard (2006), (1 − BV/RV) / √(θ/n · max(1, TPQ/BV²)) with
    /// θ = π²/4 + π − 5. Standard normal without jumps; 0 on a flat day.
    /// </summary>
    public double ZBns => RatioStatistic(Rv, Bv, Tpq, BipowerExcessVariance, N);

    /// <summary>The same statistic from MedRV and MedRQ, with θ = 0.96 (Andersen, Dobrev and Schaumburg 2012).</summary>
    public double ZMedRv => RatioStatistic(Rv, MedRv, MedRq, MedianExcessVariance, N);

    /// <summary>All the measures at once.</summary>
    public static RealizedMeasures Of(ReadOnlySpan<double> returns)
    {
        var sums = RealizedSums.Of(returns);
        var n = returns.Length;
        var pairs = n > 1 ? n / (n - 1.0) : double.NaN;
        var triples = n > 2 ? n / (n - 2.0) : double.NaN;
        return sums with
        {
            Bv = Math.PI / 2 * pairs * sums.Bv,
            Rq = n / 3.0 * sums.Rq,
            Tpq = n * TripowerScale * triples * sums.Tpq,
            MedRv = MedRvScale * triples * sums.MedRv,
            MedRq = n * MedRqScale * triples * sums.MedRq,
            MinRv = Math.PI / (Math.PI - 2) * pairs * sums.MinRv,
        };
    }

    internal static double RatioStatistic(double rv, double robust, double quarticity, double excessVariance, double n) =>
        rv == 0 ? 0 : (1 - (robust / rv)) / Math.Sqrt(excessVariance / n * (robust == 0 ? 1 : Math.Max(1, quarticity / (robust * robust))));
}
