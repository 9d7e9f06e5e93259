using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace RvNotebooks;

/// <summary>
/// The inner loops of a daily refit, compiled with full optimisation at once. TensorPrimitives is many times slower
/// until the runtime has recompiled it, and in a notebook kernel that can take longer than the backtest.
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

    /// <summary>sum = first + second.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Add(ReadOnlySpan<Vector<double>> first, ReadOnlySpan<Vector<double>> second,
        Span<Vector<double>> sum)
    {
        for (var i = 0; i < sum.Length; i++)
        {
            sum[i] = first[i] + second[i];
        }
    }

    /// <summary>Writes y − b₀ − Σ bⱼ xⱼ, with the columns x read from row <paramref name="start"/> on.</summary>
    /// <returns>How many were written: the rows that fill whole vectors.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int Residuals(Span<double> residuals, ReadOnlySpan<double> y, double[] b, double[][] x, int start)
    {
        var output = MemoryMarshal.Cast<double, Vector<double>>(residuals);
        var left = MemoryMarshal.Cast<double, Vector<double>>(y)[..output.Length];

        // Three columns a pass: all of a HAR's. Beyond the last column, it is repeated with the coefficient 0.
        for (var j = 0; j < x.Length; j += 3)
        {
            var (second, third) = (Math.Min(j + 1, x.Length - 1), Math.Min(j + 2, x.Length - 1));
            var u = MemoryMarshal.Cast<double, Vector<double>>(x[j].AsSpan(start))[..output.Length];
            var v = MemoryMarshal.Cast<double, Vector<double>>(x[second].AsSpan(start))[..output.Length];
            var w = MemoryMarshal.Cast<double, Vector<double>>(x[third].AsSpan(start))[..output.Length];
            Vector<double> constant = new(j == 0 ? b[0] : 0), bu = new(b[j + 1]);
            Vector<double> bv = new(second > j ? b[second + 1] : 0), bw = new(third > second ? b[third + 1] : 0);
            for (var t = 0; t < output.Length; t++)
            {
                var fitted = Vector.MultiplyAddEstimate(bv, v[t], Vector.MultiplyAddEstimate(bu, u[t], constant));
                output[t] = left[t] - Vector.MultiplyAddEstimate(bw, w[t], fitted);
            }

            left = output;
        }

        return x.Length == 0 ? 0 : output.Length * Vector<double>.Count;
    }
}
