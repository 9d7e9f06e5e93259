using System.Numerics.Tensors;

namespace RvNotebooks;

/// <summary>The penalties for each factor in equation 9 of Bai and Ng (2002), for N series of T values and C = min(N, T).</summary>
public enum BaiNgCriterion
{
    /// <summary>(N + T)/NT · ln(NT/(N + T)).</summary>
    IC1,

    /// <summary>(N + T)/NT · ln C, the strictest.</summary>
    IC2,

    /// <summary>ln C / C, the mildest.</summary>
    IC3,
}

/// <summary>
/// The leading principal components of several series. Each has mean 0 and variance 1 (divisor T − 1), and the sign that makes its
/// loadings sum to more than zero; if they sum to zero, its first large loading is positive.
/// </summary>
public sealed class PrincipalComponents
{
    // A component with less than this share of the variance is rounding error.
    private const double Negligible = 1e-12;

    /// <summary>Extracts components from series that are centred already. They are not changed or kept.</summary>
    internal PrincipalComponents(double[][] centred, int count, bool standardise)
    {
        var n = centred.Length;
        var covariance = Array.ConvertAll(centred, _ => new double[n]);
        var divisor = centred[0].Length - 1;
        double[] scales = [.. centred.Select(one => !standardise ? 1 : Reduce.Norm(one) is > 0 and var length ? Math.Sqrt(divisor) / length : 0)];
        for (var i = 0; i < n; i++)
        {
            Reduce.Dots(covariance[i].AsSpan(0, i + 1), centred[i], centred);
            for (var j = 0; j <= i; j++)
            {
                covariance[i][j] = covariance[j][i] = covariance[i][j] * scales[i] * scales[j] / divisor;
            }
        }

        var total = covariance.Select((row, i) => row[i]).Sum();
        var pairs = count == 0 ? [] : LeadingEigenvectors.Of(covariance, count);
        var signed = Array.ConvertAll(pairs, pair => (Deviation: pair.Value > Negligible * total ? Math.Sqrt(pair.Value) : 0, Vector: Signed(pair.Vector)));
        Shares = Array.ConvertAll(signed, pair => pair.Deviation > 0 ? pair.Deviation * pair.Deviation / total : 0);
        Loadings = Array.ConvertAll(signed, pair => Array.ConvertAll(pair.Vector, v => v * pair.Deviation));
        Weights = Array.ConvertAll(signed, pair => pair.Vector.Select((v, i) => pair.Deviation > 0 ? v * scales[i] / pair.Deviation : 0).ToArray());
        Factors = Array.ConvertAll(Weights, weights => SeriesSet.Combine(centred, weights));
        Size = (n, divisor + 1);
    }

    /// <summary>The components, largest first, each as long as the series. One beyond the series' rank is all zeros.</summary>
    public IReadOnlyList<IReadOnlyList<double>> Factors { get; }

    /// <summary>For each component, every series' slope on it: in the series' units, or a correlation if they were standardised.</summary>
    public IReadOnlyList<IReadOnlyList<double>> Loadings { get; }

    /// <summary>Each component's share of the total variance.</summary>
    public IReadOnlyList<double> Shares { get; }

    /// <summary>For each component, the weights that form it from the centred series.</summary>
    internal double[][] Weights { get; }

    private (double Series, double Rows) Size { get; }

    /// <summary>Extracts components.</summary>
    /// <param name="series">The series, on the same days.</param>
    /// <param name="count">How many components.</param>
    /// <param name="standardise">Whether each series first gets unit variance. If not, the most variable ones dominate.</param>
    /// <exception cref="InputException">There are fewer series than components, their lengths differ, or a value is missing.</exception>
    public static PrincipalComponents Of(IEnumerable<IReadOnlyList<double>> series, int count, bool standardise = false)
    {
        if (count < 1)
        {
            throw new InputException("Ask for at least one principal component.");
        }

        var all = SeriesSet.Copy(series, $"Extracting {count} principal components", atLeast: count);
        return new(Array.ConvertAll(all, one => TensorPrimitives.Min(one) < TensorPrimitives.Max(one) ? Vectors.Centred(one) : new double[one.Length]), count, standardise);
    }

    /// <summary>
    /// The number of factors, from none to all that were extracted, that minimises the log of the unexplained variance plus a penalty
    /// for each (Bai and Ng 2002). With few series, or very unequal variances, it tends to the most that it may choose.
    /// </summary>
    public int BaiNg(BaiNgCriterion criterion = BaiNgCriterion.IC2)
    {
        var (n, t) = Size;
        var penalty = criterion switch
        {
            BaiNgCriterion.IC1 => (n + t) / (n * t) * Math.Log(n * t / (n + t)),
            BaiNgCriterion.IC2 => (n + t) / (n * t) * Math.Log(Math.Min(n, t)),
            _ => Math.Log(Math.Min(n, t)) / Math.Min(n, t),
        };
        return Enumerable.Range(0, Shares.Count + 1).MinBy(k => Math.Log(Math.Max(1 - Shares.Take(k).Sum(), Negligible)) + (k * penalty));
    }

    private static double[] Signed(double[] vector)
    {
        var sum = vector.Sum();
        var half = vector.Max(Math.Abs) / 2;
        var sign = Math.Sign(Math.Abs(sum) > 1e-8 ? sum : vector.First(v => Math.Abs(v) >= half));
        return Array.ConvertAll(vector, v => v * sign);
    }
}
