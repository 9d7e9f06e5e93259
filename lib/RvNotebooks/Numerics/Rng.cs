using System.Numerics;
using System.Runtime.CompilerServices;

namespace RvNotebooks;

/// <summary>
/// A seeded generator whose sequence is the same in every .NET version: xoshiro256++ (Blackman and Vigna 2021), started
/// by SplitMix64. Not thread-safe; give each parallel unit its own stream.
/// </summary>
public sealed class Rng
{
    private const int Layers = 256;
    private const double TailStart = 3.6541528853610088;
    private const double LayerArea = 0.00492867323399;
    private static readonly double[] LayerEdges = BuildLayers();
    private ulong s0, s1, s2, s3;

    /// <summary>Starts one of many independent streams of a seed.</summary>
    public Rng(long seed, long stream = 0)
    {
        var state = (ulong)seed;
        state = SplitMix(ref state) + (ulong)stream;
        state = SplitMix(ref state);
        (s0, s1, s2, s3) = (SplitMix(ref state), SplitMix(ref state), SplitMix(ref state), SplitMix(ref state));
    }

    /// <summary>A uniform draw from [0, 1).</summary>
    public double Uniform() => (long)(Bits() >> 11) * (1.0 / (1L << 53));

    /// <summary>A uniform draw from 0 to <paramref name="count"/> − 1.</summary>
    public int Next(int count) => (int)Math.BigMul(Bits(), (ulong)count, out _);

    /// <summary>An exponential draw with mean 1.</summary>
    public double Exponential() => -Math.Log(1 - Uniform());

    /// <summary>A standard normal draw, by the ziggurat method (Marsaglia and Tsang 2000).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Normal()
    {
        var bits = Bits();
        var layer = (int)(bits & (Layers - 1));
        var x = ((long)bits >> 11) * (1.0 / (1L << 52)) * LayerEdges[layer];
        return Math.Abs(x) < LayerEdges[layer + 1] ? x : NormalNearEdge(layer, x);
    }

    /// <summary>Independent standard normal draws.</summary>
    public double[] Normals(int count)
    {
        var draws = new double[count];
        for (var i = 0; i < count; i++)
        {
            draws[i] = Normal();
        }

        return draws;
    }

    /// <summary>Puts the items in a uniformly random order.</summary>
    public void Shuffle<T>(Span<T> items)
    {
        for (var i = items.Length - 1; i > 0; i--)
        {
            var j = Next(i + 1);
            (items[i], items[j]) = (items[j], items[i]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal ulong Bits()
    {
        var result = BitOperations.RotateLeft(s0 + s3, 23) + s0;
        var shifted = s1 << 17;
        s2 ^= s0;
        s3 ^= s1;
        s1 ^= s2;
        s0 ^= s3;
        s2 ^= shifted;
        s3 = BitOperations.RotateLeft(s3, 45);
        return result;
    }

    private static ulong SplitMix(ref ulong state)
    {
        var z = state += 0x9E3779B97F4A7C15;
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return z ^ (z >> 31);
    }

    private static double Bell(double x) => Math.Exp(-0.5 * x * x);

    private static double[] BuildLayers()
    {
        var edges = new double[Layers + 1];
        edges[0] = LayerArea / Bell(TailStart);
        edges[1] = TailStart;
        for (var i = 2; i < Layers; i++)
        {
            edges[i] = Math.Sqrt(-2 * Math.Log((LayerArea / edges[i - 1]) + Bell(edges[i - 1])));
        }

        return edges;
    }

    private double NormalNearEdge(int layer, double x)
    {
        if (layer > 0)
        {
            return double.Lerp(Bell(LayerEdges[layer]), Bell(LayerEdges[layer + 1]), Uniform()) < Bell(x) ? x : Normal();
        }

        double excess;
        do
        {
            excess = Exponential() / TailStart;
        }
        while (2 * Exponential() < excess * excess);
        return Math.CopySign(TailStart + excess, x);
    }
}
