using System.Numerics.Tensors;

namespace RvNotebooks;

/// <summary>
/// Least squares from sums of cross-products, held as the packed lower triangle of [X y]′[X y]: row i starts at i(i+1)/2,
/// and the last row is X′y followed by y′y.
/// </summary>
internal static class NormalEquations
{
    // A regressor is collinear if less than this share of its sum of squares is left by those before it.
    private const double Collinear = 1e-11;

    // From this many terms on, a vectorised inner product is the faster.
    private const int LongRow = 24;

    public static int PackedLength(int regressors) => (regressors + 1) * (regressors + 2) / 2;

    /// <summary>The sums of the system G x = b, from the lower triangle of G.</summary>
    public static double[] Pack(Func<int, int, double> gram, ReadOnlySpan<double> b)
    {
        var sums = new double[PackedLength(b.Length)];
        for (int i = 0, at = 0; i < b.Length; i++)
        {
            for (var j = 0; j <= i; j++)
            {
                sums[at++] = gram(i, j);
            }
        }

        b.CopyTo(sums.AsSpan(^(b.Length + 1)));
        return sums;
    }

    /// <summary>Adds one row, its regressors and then y, to the sums.</summary>
    public static void Add(Span<double> sums, ReadOnlySpan<double> row)
    {
        for (int i = 0, start = 0; i < row.Length; i++, start += i)
        {
            TensorPrimitives.MultiplyAdd(row[..(i + 1)], row[i], sums.Slice(start, i + 1), sums.Slice(start, i + 1));
        }
    }

    /// <summary>
    /// Solves by L D L′, overwriting <paramref name="sums"/>. A regressor that is collinear with earlier ones gets the
    /// coefficient 0; the test is relative, so units do not matter.
    /// </summary>
    /// <returns>The residual sum of squares and the number of regressors kept.</returns>
    public static (double Rss, int Rank) Solve(
        Span<double> sums, Span<double> coefficients, double collinear = Collinear)
    {
        var p = coefficients.Length;
        var rank = 0;

        // Until back substitution, the coefficients' memory holds 1/D.
        for (int i = 0, start = 0; i <= p; i++, start += i)
        {
            var row = sums.Slice(start, i + 1);
            for (int j = 1, other = 1; j < Math.Min(i, LongRow); j++, other += j)
            {
                var value = row[j];
                for (var k = 0; k < j; k++)
                {
                    value -= row[k] * sums[other + k];
                }

                row[j] = value;
            }

            if (i > LongRow)
            {
                EliminateLong(sums, row);
            }

            var left = row[i];
            for (var j = 0; j < i; j++)
            {
                var factor = row[j] * coefficients[j];
                left -= factor * row[j];
                row[j] = factor;
            }

            if (i < p)
            {
                var isKept = left > collinear * row[i];
                coefficients[i] = isKept ? 1 / left : 0;
                rank += isKept ? 1 : 0;
            }

            row[i] = left;
        }

        sums.Slice(p * (p + 1) / 2, p).CopyTo(coefficients);
        for (var i = p - 1; i > 0; i--)
        {
            var row = sums.Slice(i * (i + 1) / 2, i);
            for (var j = 0; j < row.Length; j++)
            {
                coefficients[j] -= row[j] * coefficients[i];
            }
        }

        return (Math.Max(sums[PackedLength(p) - 1], 0), rank);
    }

    // Apart, since a call in a loop of Solve slows its short systems by a tenth.
    private static void EliminateLong(ReadOnlySpan<double> sums, Span<double> row)
    {
        for (var j = LongRow; j < row.Length - 1; j++)
        {
            row[j] -= Reduce.Dot(row[..j], sums.Slice(j * (j + 1) / 2, j));
        }
    }
}
