using System.Numerics;
using System.Runtime.CompilerServices;

namespace RvNotebooks;

/// <summary>
/// Single-precision standard normal draws in bulk: sixteen interleaved xoshiro128++ generators and the Box-Muller transform.
/// The number of generators is fixed and every operation is exactly rounded, so the sequence is the same at any SIMD width.
/// Draws reach 6.6 standard deviations.
/// </summary>
internal sealed class NormalStream(Rng seeds)
{
    /// <summary>Draws come in whole blocks of this size.</summary>
    public const int Block = 2 * Lanes;

    private const int Lanes = 16;
    private readonly uint[] state = [.. Enumerable.Range(0, 4 * Lanes).Select(_ => (uint)(seeds.Bits() >> 32))];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Fill(Span<float> draws)
    {
        for (var lane = 0; lane < Lanes; lane += Vector<float>.Count)
        {
            Vector<uint> s0 = new(state, lane), s1 = new(state, Lanes + lane), s2 = new(state, (2 * Lanes) + lane), s3 = new(state, (3 * Lanes) + lane);
            for (var i = lane; i < draws.Length; i += Block)
            {
                Vector<uint> first = Next(ref s0, ref s1, ref s2, ref s3), second = Next(ref s0, ref s1, ref s2, ref s3);
                var uniform = (Vector.ConvertToSingle(Vector.AsVectorInt32(first >> 1)) + new Vector<float>(0.5f)) * (1f / (1L << 31));
                var radius = Vector.SquareRoot(Vector.Abs(PortableMath.Log(uniform) * -2f));

                // An angle within 45° of the diagonal, sent to a quadrant by two more bits.
                var (sin, cos) = PortableMath.SinCos(Vector.ConvertToSingle(Vector.AsVectorInt32(second) >> 8) * (MathF.PI / 4 / (1 << 23)));
                radius *= 0.70710678f;
                ((radius * (cos - sin)) ^ Vector.AsVectorSingle(second << 31)).CopyTo(draws[i..]);
                ((radius * (cos + sin)) ^ Vector.AsVectorSingle((second >> 1) << 31)).CopyTo(draws[(i + Lanes)..]);
            }

            s0.CopyTo(state, lane);
            s1.CopyTo(state, Lanes + lane);
            s2.CopyTo(state, (2 * Lanes) + lane);
            s3.CopyTo(state, (3 * Lanes) + lane);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<uint> Next(ref Vector<uint> s0, ref Vector<uint> s1, ref Vector<uint> s2, ref Vector<uint> s3)
    {
        var sum = s0 + s3;
        var result = ((sum << 7) | (sum >> 25)) + s0;
        var shifted = s1 << 9;
        s2 ^= s0;
        s3 ^= s1;
        s1 ^= s2;
        s0 ^= s3;
        s2 ^= shifted;
        s3 = (s3 << 11) | (s3 >> 21);
        return result;
    }
}
