using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace RvNotebooks;

/// <summary>
/// The Euler scheme of a <see cref="Diffusion"/>. The factors' recursion runs in double precision, one step after another;
/// the draws and the returns are single-precision SIMD work, done in pieces that stay in the fastest cache.
/// </summary>
internal sealed class EulerPath
{
    private const int Piece = 32 * NormalStream.Block;
    private const int SumLanes = 16;
    private const float Percent = 0.01f;
    private const float SpliceStart = 0.405465108f;

    private readonly Diffusion model;
    private readonly VolatilityFactor second;
    private readonly Rng random;
    private readonly NormalStream normals;
    private readonly float[] pattern;
    private readonly double[] returns;
    private readonly float[] firstShocks = new float[Piece], secondShocks = new float[Piece], ownShocks = new float[Piece];
    private readonly double[] firstWide = new double[Piece], secondWide = new double[Piece], exponents = new double[Piece];
    private readonly float[] varianceSums = new float[SumLanes];
    private readonly double dt;
    private readonly float ownWeight;
    private double v1, v2, nextJump;

    public EulerPath(Diffusion model, int seed)
    {
        (this.model, second, dt) = (model, model.Second ?? new(0, 0, 0), 1.0 / model.StepsPerDay);
        var ownShare = 1 - (model.First.Leverage * model.First.Leverage) - (second.Leverage * second.Leverage);
        if (model is not { StepsPerDay: >= 1, JumpsPerDay: >= 0 and < 1e6, PriceJumpVariance: >= 0, FactorJumpVariance: >= 0, First.Reversion: > 0 } || !(ownShare >= 0))
        {
            throw new InputException(
                "A diffusion needs at least one step a day, a first factor that reverts, no negative jump rate or variance, and squared leverages that sum to 1 at most.");
        }

        (random, ownWeight) = (new Rng(seed), (float)Math.Sqrt(ownShare));
        normals = new(random);
        pattern = new float[model.StepsPerDay + Piece];
        returns = new double[pattern.Length];
        for (var i = 0; i < model.StepsPerDay; i++)
        {
            pattern[i] = (float)(Percent * model.Pattern((i + 0.5) * dt) * Math.Sqrt(dt));
        }

        v1 = random.Normal() * Math.Sqrt((1 + (model.JumpsPerDay * model.FactorJumpVariance)) / (2 * model.First.Reversion));
        nextJump = StepsToJump();
    }

    public DiffusionDay NextDay()
    {
        double variance = 0, squaredJumps = 0;
        List<(int Step, double Size)> jumps = [];
        for (var start = 0; start < model.StepsPerDay; start += Piece)
        {
            var count = Math.Min(Piece, model.StepsPerDay - start);
            var padded = (count + NormalStream.Block - 1) / NormalStream.Block * NormalStream.Block;
            normals.Fill(firstShocks.AsSpan(0, padded));
            normals.Fill(ownShocks.AsSpan(0, padded));
            normals.Fill(secondShocks.AsSpan(0, model.Second is null ? 0 : padded));
            Widen(firstShocks.AsSpan(0, padded), firstWide);
            Widen(secondShocks.AsSpan(0, model.Second is null ? 0 : padded), secondWide);
            var done = 0;
            for (; nextJump < start + count; nextJump += StepsToJump())
            {
                var step = (int)nextJump;
                Advance(done, done = step - start + 1);
                v1 += Math.Sqrt(model.FactorJumpVariance) * random.Normal();
                var scale = model.JumpsFollowPattern ? model.Pattern((step + 0.5) * dt) : 1;
                jumps.Add((step, scale * Percent * Math.Sqrt(model.PriceJumpVariance) * random.Normal()));
            }

            Advance(done, count);
            variance += WriteReturns(start, padded);
        }

        nextJump -= model.StepsPerDay;
        foreach (var (step, size) in jumps)
        {
            returns[step] += size;
            squaredJumps += size * size;
        }

        return new(returns.AsMemory(0, model.StepsPerDay), variance, squaredJumps, v1);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Widen(ReadOnlySpan<float> source, Span<double> destination)
    {
        var narrow = MemoryMarshal.Cast<float, Vector<float>>(source);
        var wide = MemoryMarshal.Cast<double, Vector<double>>(destination);
        for (var i = 0; i < narrow.Length; i++)
        {
            (wide[2 * i], wide[(2 * i) + 1]) = (Vector.WidenLower(narrow[i]), Vector.WidenUpper(narrow[i]));
        }
    }

    private double StepsToJump() => model.JumpsPerDay > 0 ? random.Exponential() / model.JumpsPerDay * model.StepsPerDay : double.PositiveInfinity;

    /// <summary>Steps the factors, and records the exponent as it stood before each step.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Advance(int from, int to)
    {
        // Factors are counted in units of √dt, so that a step adds the draw itself.
        var root = Math.Sqrt(dt);
        double a = v1 / root, keepA = 1 - (model.First.Reversion * dt), feedA = model.First.Feedback * root, loadA = model.First.Loading * root;
        double b = v2 / root, keepB = 1 - (second.Reversion * dt), feedB = second.Feedback * root, loadB = second.Loading * root;
        var output = exponents.AsSpan(from..to);
        ReadOnlySpan<double> shocksA = firstWide.AsSpan(from, output.Length), shocksB = secondWide.AsSpan(from, output.Length);
        if (model.Second is null && feedA == 0)
        {
            for (var i = 0; i < output.Length; i++)
            {
                output[i] = loadA * a;
                a = Math.FusedMultiplyAdd(keepA, a, shocksA[i]);
            }
        }
        else
        {
            for (var i = 0; i < output.Length; i++)
            {
                double za = shocksA[i], zb = shocksB[i];
                output[i] = (loadA * a) + (loadB * b);
                a = Math.FusedMultiplyAdd(keepA + (feedA * za), a, za);
                b = Math.FusedMultiplyAdd(keepB + (feedB * zb), b, zb);
            }
        }

        (v1, v2) = (a * root, b * root);
    }

    /// <summary>Writes a piece's diffusive returns and gives their variance. Beyond the day's end the pattern is zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double WriteReturns(int start, int count)
    {
        Vector<float> level = new((float)model.Level), drift = new((float)(Percent * model.Drift * dt)), splice = new(SpliceStart);
        Vector<float> weightA = new((float)model.First.Leverage), weightB = new((float)second.Leverage), own = new(ownWeight);
        var (isSpliced, isVariance) = (model.IsSpliced, model.Link == FactorLink.Variance);
        static Span<Vector<T>> Lanes<T>(T[] values, int from, int length)
            where T : struct => MemoryMarshal.Cast<T, Vector<T>>(values.AsSpan(from, length));
        Span<Vector<float>> za = Lanes(firstShocks, 0, count), zb = Lanes(secondShocks, 0, count), zp = Lanes(ownShocks, 0, count);
        Span<Vector<float>> f = Lanes(pattern, start, count), sums = Lanes(varianceSums, 0, SumLanes);
        Span<Vector<double>> input = Lanes(exponents, 0, count), output = Lanes(returns, start, count);
        sums.Clear();
        for (var i = 0; i < za.Length; i++)
        {
            var x = Vector.Narrow(input[2 * i], input[(2 * i) + 1]) + level;
            var volatility = PortableMath.Exp(x);
            if (isSpliced && Vector.GreaterThanAny(x, splice))
            {
                var high = Vector.SquareRoot(Vector<float>.One - splice + (x * x / splice)) * 1.5f;
                volatility = Vector.ConditionalSelect(Vector.GreaterThan(x, splice), high, volatility);
            }

            volatility = (isVariance ? Vector.SquareRoot(volatility) : volatility) * f[i];
            var change = Vector.FusedMultiplyAdd(volatility, (weightA * za[i]) + (weightB * zb[i]) + (own * zp[i]), drift);
            (output[2 * i], output[(2 * i) + 1]) = (Vector.WidenLower(change), Vector.WidenUpper(change));
            ref var sum = ref sums[i & (sums.Length - 1)];
            sum = Vector.FusedMultiplyAdd(volatility, volatility, sum);
        }

        return varianceSums.Sum(sum => (double)sum);
    }
}
