using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace RvNotebooks;

/// <summary>The sums behind <see cref="RealizedMeasures"/>, without their scales.</summary>
internal static unsafe class RealizedSums
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static RealizedMeasures Of(ReadOnlySpan<double> returns)
    {
        var padded = returns.Length + Vector512<double>.Count + 2;
        var buffer = ArrayPool<double>.Shared.Rent(2 * padded);
        fixed (double* memory = buffer)
        {
            var sums = Avx512F.IsSupported
                ? Accumulate<Vector512<double>, Lanes512<double>>(returns, memory, padded)
                : Accumulate<Vector<double>, PortableLanes<double>>(returns, memory, padded);
            ArrayPool<double>.Shared.Return(buffer);
            return sums;
        }
    }

    // A call between the loops and the result, even to read a static field, would keep the sums in memory and not in
    // registers.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal static RealizedMeasures Accumulate<TVector, TLanes>(ReadOnlySpan<double> returns, double* size, int padded)
        where TLanes : ILanes<TVector, double>
    {
        var n = returns.Length;
        var width = Vector<double>.Count;

        // Zeros beyond the end make every product there vanish, so that only the medians need a mask.
        var whole = n - (n % width);
        ref var first = ref MemoryMarshal.GetReference(returns);
        var power = size + padded;
        returns[whole..].CopyTo(new(size + whole, width));
        new Span<double>(size + n, padded - n).Clear();
        new Span<double>(power + n, padded - n).Clear();

        Vector<double> up = default, down = default, fourth = default;
        for (nuint i = 0; i < (nuint)n; i += (nuint)width)
        {
            var r = Vector.LoadUnsafe(ref i < (nuint)whole ? ref first : ref *size, i);
            var rise = Vector.MaxNative(r, Vector<double>.Zero);
            up = AddSquare(up, rise);
            down = AddSquare(down, r - rise);
            fourth = AddSquare(fourth, r * r);
            Vector.Abs(r).Store(size + i);
        }

        // x^(4/3) = (x·y)² with y = x^(−1/3). Each step has its own loop: the processor overlaps short chains, and
        // stalls on one long one. Nothing is summed here, so wider vectors change no digit.
        for (nuint i = 0; i < (nuint)n; i += (nuint)TLanes.Count)
        {
            var x = Unsafe.ReadUnaligned<TVector>(size + i);
            var y = GuessInverseCubeRoot<TVector, TLanes>(x);
            Unsafe.WriteUnaligned(power + i, Refine<TVector, TLanes>(y, TLanes.Multiply(x, y), y));
        }

        for (nuint i = 0; i < (nuint)n; i += (nuint)TLanes.Count)
        {
            FetchAhead(ref first, (nuint)n + i);
            var y = Unsafe.ReadUnaligned<TVector>(power + i);
            var xy = TLanes.Multiply(Unsafe.ReadUnaligned<TVector>(size + i), y);
            var root = Refine<TVector, TLanes>(xy, xy, y);
            Unsafe.WriteUnaligned(power + i, TLanes.Multiply(root, root));
        }

        Vector<double> bipower = default, tripower = default, minimum = default, median2 = default, median4 = default;
        var remaining = new Vector<double>(n - 2) - Vector<double>.Indices;
        for (nuint i = 0; i < (nuint)n; i += (nuint)width, remaining -= new Vector<double>(width))
        {
            Vector<double> a = Vector.Load(size + i), b = Vector.Load(size + i + 1), c = Vector.Load(size + i + 2);
            var smaller = Vector.MinNative(a, b);
            var median = Vector.MaxNative(smaller, Vector.MinNative(Vector.MaxNative(a, b), c))
                & Vector.GreaterThan<double>(remaining, Vector<double>.Zero);
            median *= median;
            bipower = Vector.MultiplyAddEstimate(a, b, bipower);
            minimum = AddSquare(minimum, smaller);
            median2 += median;
            median4 = AddSquare(median4, median);
            tripower = Vector.MultiplyAddEstimate(
                Vector.Load(power + i) * Vector.Load(power + i + 1), Vector.Load(power + i + 2), tripower);
        }

        double positive = Vector.Sum(up), negative = Vector.Sum(down);
        return new(n, positive + negative, Vector.Sum(bipower), positive, negative, Vector.Sum(fourth),
            Vector.Sum(tripower), Vector.Sum(median2), Vector.Sum(median4), Vector.Sum(minimum));
    }

    // The next day usually follows in memory, and can arrive while this one is computed. A prefetch is a hint, and
    // harmless at any address.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void FetchAhead(ref double first, nuint offset)
    {
        if (Sse.IsSupported)
        {
            Sse.Prefetch1((double*)Unsafe.AsPointer(ref first) + offset);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> AddSquare(Vector<double> sum, Vector<double> x) =>
        Vector.MultiplyAddEstimate(x, x, sum);

    // A third of the exponent bits gives x^(−1/3) to 4%.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TVector GuessInverseCubeRoot<TVector, TLanes>(TVector x)
        where TLanes : ILanes<TVector, double>
    {
        var third = TLanes.AddShiftedBits(TLanes.AddShiftedBits(TLanes.Broadcast(0), x, 2), x, 4);
        third = TLanes.AddShiftedBits(third, third, 4);
        third = TLanes.AddShiftedBits(third, third, 8);
        third = TLanes.AddShiftedBits(third, third, 16);
        return TLanes.SubtractBits(0x553EF0FF289DD796UL, third);
    }

    // Multiplies y, or a multiple of it, by (1 + e)^(−1/3) with e = xy³ − 1, by the series to e³. Two steps take the
    // guess to full precision.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TVector Refine<TVector, TLanes>(TVector value, TVector xy, TVector y)
        where TLanes : ILanes<TVector, double>
    {
        var e = TLanes.MultiplyAdd(xy, TLanes.Multiply(y, y), TLanes.Broadcast(-1));
        var inner = TLanes.MultiplyAdd(e, TLanes.Broadcast(-14.0 / 81), TLanes.Broadcast(2.0 / 9));
        var series = TLanes.MultiplyAdd(e, inner, TLanes.Broadcast(-1.0 / 3));
        return TLanes.MultiplyAdd(TLanes.Multiply(value, e), series, value);
    }
}
