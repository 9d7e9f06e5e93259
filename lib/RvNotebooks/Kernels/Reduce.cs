using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace RvNotebooks;

/// <summary>
/// Sums and inner products that have the same last digit with AVX2 and with AVX-512. Those of TensorPrimitives do not,
/// and then the nodes of a mixed cluster disagree on their data. Four accumulators keep each addition from waiting for
/// the last.
/// </summary>
internal static class Reduce
{
    public const int TileSize = 3;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Sum(ReadOnlySpan<double> values)
    {
        var x = MemoryMarshal.Cast<double, Vector<double>>(values);
        Vector<double> s0 = default, s1 = default, s2 = default, s3 = default;
        var v = 0;
        for (; v < x.Length - 3; v += 4)
        {
            (s0, s1, s2, s3) = (s0 + x[v], s1 + x[v + 1], s2 + x[v + 2], s3 + x[v + 3]);
        }

        for (; v < x.Length; v++)
        {
            s0 += x[v];
        }

        var sum = Vector.Sum(s0 + s1 + (s2 + s3));
        foreach (var value in values[(v * Vector<double>.Count)..])
        {
            sum += value;
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static T Dot<T>(ReadOnlySpan<T> first, ReadOnlySpan<T> second)
        where T : unmanaged, INumberBase<T>
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(second.Length, first.Length);
        var x = MemoryMarshal.Cast<T, Vector<T>>(first);
        var y = MemoryMarshal.Cast<T, Vector<T>>(second);
        Vector<T> s0 = default, s1 = default, s2 = default, s3 = default;
        var v = 0;
        for (; v < x.Length - 3; v += 4)
        {
            s0 += x[v] * y[v];
            s1 += x[v + 1] * y[v + 1];
            s2 += x[v + 2] * y[v + 2];
            s3 += x[v + 3] * y[v + 3];
        }

        for (; v < x.Length; v++)
        {
            s0 += x[v] * y[v];
        }

        var sum = Vector.Sum(s0 + s1 + (s2 + s3));
        for (var i = v * Vector<T>.Count; i < first.Length; i++)
        {
            sum += first[i] * second[i];
        }

        return sum;
    }

    public static double SumOfSquares(ReadOnlySpan<double> values) => Dot(values, values);

    public static double Norm(ReadOnlySpan<double> values) => Math.Sqrt(SumOfSquares(values));

    /// <summary>
    /// Writes the dot product of x with each of the first so many series, four at a time so that x is read less often.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Dots(Span<double> dots, ReadOnlySpan<double> x, IReadOnlyList<double[]> series)
    {
        var own = MemoryMarshal.Cast<double, Vector<double>>(x);
        Span<double> four = stackalloc double[4];
        for (var j = 0; j < dots.Length; j += 4)
        {
            var last = dots.Length - 1;
            var a = MemoryMarshal.Cast<double, Vector<double>>(series[j].AsSpan())[..own.Length];
            var b = MemoryMarshal.Cast<double, Vector<double>>(series[Math.Min(j + 1, last)].AsSpan())[..own.Length];
            var c = MemoryMarshal.Cast<double, Vector<double>>(series[Math.Min(j + 2, last)].AsSpan())[..own.Length];
            var d = MemoryMarshal.Cast<double, Vector<double>>(series[Math.Min(j + 3, last)].AsSpan())[..own.Length];
            Vector<double> sumA = default, sumB = default, sumC = default, sumD = default;
            for (var i = 0; i < own.Length; i++)
            {
                var value = own[i];
                sumA += value * a[i];
                sumB += value * b[i];
                sumC += value * c[i];
                sumD += value * d[i];
            }

            (four[0], four[1], four[2], four[3]) =
                (Vector.Sum(sumA), Vector.Sum(sumB), Vector.Sum(sumC), Vector.Sum(sumD));
            for (var k = j; k <= Math.Min(j + 3, last); k++)
            {
                dots[k] = four[k - j];
                for (var i = own.Length * Vector<double>.Count; i < x.Length; i++)
                {
                    dots[k] += x[i] * series[k][i];
                }
            }
        }
    }

    /// <summary>
    /// The nine dot products of three series with three others, from six loads and with every sum in a register. Each
    /// span holds its three one after another, padded with zeros to whole vectors.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void DotTile(ReadOnlySpan<double> left, ReadOnlySpan<double> right, Span<double> tile)
    {
        ref readonly var a = ref MemoryMarshal.GetReference(left);
        ref readonly var b = ref MemoryMarshal.GetReference(right);
        var length = (nuint)(left.Length / TileSize);
        Vector<double> s0 = default, s1 = default, s2 = default, s3 = default, s4 = default,
            s5 = default, s6 = default, s7 = default, s8 = default;
        for (nuint t = 0; t < length; t += (nuint)Vector<double>.Count)
        {
            Vector<double> x = Vector.LoadUnsafe(in b, t),
                y = Vector.LoadUnsafe(in b, t + length), z = Vector.LoadUnsafe(in b, t + (2 * length));
            var u = Vector.LoadUnsafe(in a, t);
            s0 = Vector.MultiplyAddEstimate(u, x, s0);
            s1 = Vector.MultiplyAddEstimate(u, y, s1);
            s2 = Vector.MultiplyAddEstimate(u, z, s2);
            u = Vector.LoadUnsafe(in a, t + length);
            s3 = Vector.MultiplyAddEstimate(u, x, s3);
            s4 = Vector.MultiplyAddEstimate(u, y, s4);
            s5 = Vector.MultiplyAddEstimate(u, z, s5);
            u = Vector.LoadUnsafe(in a, t + (2 * length));
            s6 = Vector.MultiplyAddEstimate(u, x, s6);
            s7 = Vector.MultiplyAddEstimate(u, y, s7);
            s8 = Vector.MultiplyAddEstimate(u, z, s8);
        }

        (tile[0], tile[1], tile[2]) = (Vector.Sum(s0), Vector.Sum(s1), Vector.Sum(s2));
        (tile[3], tile[4], tile[5]) = (Vector.Sum(s3), Vector.Sum(s4), Vector.Sum(s5));
        (tile[6], tile[7], tile[8]) = (Vector.Sum(s6), Vector.Sum(s7), Vector.Sum(s8));
    }
}
