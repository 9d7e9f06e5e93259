using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace RvNotebooks;

/// <summary>
/// The inner loops of a daily refit, compiled with full optimisation at once. TensorPrimitives is many times slower until the runtime
/// has recompiled it, and in a notebook kernel that can take longer than the backtest.
/// </summary>
internal static class InPlace
{
    /// <summary>sum += scale × x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddScaled(Span<double> sum, double scale, ReadOnlySpan<double> x)
    {
        var to = MemoryMarshal.Cast<double, Vector<double>>(sum);
        var from = MemoryMarshal.Cast<double, Vector<double>>(x)[..to.Length];
        var scales = new Vector<double>(scale);
        for (var i = 0; i < to.Length; i++)
        {
            to[i] += scales * from[i];
        }

        for (var i = to.Length * Vector<double>.Count; i < sum.Length; i++)
        {
            sum[i] += scale * x[i];
        }
    }

    /// <summary>sum += x × y, element by element.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddProducts(Span<double> sum, ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        var to = MemoryMarshal.Cast<double, Vector<double>>(sum);
        var left = MemoryMarshal.Cast<double, Vector<double>>(x)[..to.Length];
        var right = MemoryMarshal.Cast<double, Vector<double>>(y)[..to.Length];
        for (var i = 0; i < to.Length; i++)
        {
            to[i] += left[i] * right[i];
        }

        for (var i = to.Length * Vector<double>.Count; i < sum.Length; i++)
        {
            sum[i] += x[i] * y[i];
        }
    }

    /// <summary>Writes the dot product of x with each of the first so many series, four at a time so that x is read less often.</summary>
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

            (four[0], four[1], four[2], four[3]) = (Vector.Sum(sumA), Vector.Sum(sumB), Vector.Sum(sumC), Vector.Sum(sumD));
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
}
