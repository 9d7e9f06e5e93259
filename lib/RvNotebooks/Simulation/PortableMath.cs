using System.Numerics;
using System.Runtime.CompilerServices;

namespace RvNotebooks;

/// <summary>
/// Single-precision series, good to about 3e-7, built from exactly rounded operations. The runtime's own functions
/// may differ in the last bit between processors, and a simulated path must not.
/// </summary>
internal static class PortableMath
{
    private const float Ln2 = 0.693147181f;

    /// <summary>For positive normal numbers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<float> Log(Vector<float> x)
    {
        // x = m 2^e with m between √½ and √2, and ln m = 2 atanh((m − 1)/(m + 1)).
        var exponent = (Vector.AsVectorInt32(x) - new Vector<int>(0x3F3504F3)) >> 23;
        var m = Vector.AsVectorSingle(Vector.AsVectorInt32(x) - (exponent << 23));
        var s = (m - Vector<float>.One) / (m + Vector<float>.One);
        var z = s * s;
        var series = Step(Step(Step(new(2f / 7), z, 2f / 5), z, 2f / 3), z, 2);
        return Vector.FusedMultiplyAdd(Vector.ConvertToSingle(exponent), new(Ln2), s * series);
    }

    /// <summary>For |x| up to π/4.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (Vector<float> Sin, Vector<float> Cos) SinCos(Vector<float> x)
    {
        var z = x * x;
        return (
            x * Step(Step(Step(new(-1f / 5040), z, 1f / 120), z, -1f / 6), z, 1),
            Step(Step(Step(Step(new(1f / 40320), z, -1f / 720), z, 1f / 24), z, -0.5f), z, 1));
    }

    /// <summary>For |x| up to 80.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<float> Exp(Vector<float> x)
    {
        // Adding 1.5 × 2²³ rounds to a whole number and leaves it in the low bits.
        var rounder = new Vector<float>(12582912f);
        var shifted = Vector.FusedMultiplyAdd(x, new(1 / Ln2), rounder);
        var r = Vector.FusedMultiplyAdd(shifted - rounder, new(-Ln2), x);
        var series = Step(Step(Step(Step(Step(Step(new(1f / 720), r, 1f / 120), r, 1f / 24), r, 1f / 6), r, 0.5f), r, 1), r, 1);
        return Vector.AsVectorSingle(Vector.AsVectorInt32(series) + (Vector.AsVectorInt32(shifted) << 23));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> Step(Vector<float> sum, Vector<float> x, float coefficient) => Vector.FusedMultiplyAdd(sum, x, new(coefficient));
}
