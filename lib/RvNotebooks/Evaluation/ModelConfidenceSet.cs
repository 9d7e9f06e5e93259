using System.Numerics;
using System.Numerics.Tensors;

namespace RvNotebooks;

/// <summary>The statistic that tests whether the remaining models are equally good.</summary>
public enum ConfidenceSetStatistic
{
    /// <summary>T_max: the largest t-statistic of a model's loss against the mean of the set.</summary>
    Max,

    /// <summary>T_R: the largest t-statistic between two models.</summary>
    Range,
}

/// <summary>
/// The choices of the model confidence set (Hansen, Lunde and Nason 2011). Models with identical losses count as one and share a p-value.
/// </summary>
public sealed record ConfidenceSetOptions
{
    /// <summary>Default: T_R, which one erratic model does not blunt as it does T_max.</summary>
    public ConfidenceSetStatistic Statistic { get; init; } = ConfidenceSetStatistic.Range;

    /// <summary>Default: the stationary bootstrap.</summary>
    public BootstrapKind Bootstrap { get; init; }

    /// <summary>
    /// The (mean) block length. Giving one runs the procedure as published, with bootstrap variances. By default the
    /// blocks are twice the losses' memory, each t-statistic is that of <see cref="ForecastTests.EqualAccuracy"/>
    /// turned into a normal score, and with under ten separate targets no model is dropped.
    /// </summary>
    public int? BlockLength { get; init; }

    /// <summary>The number of resamples. Default: 2,000.</summary>
    public int Draws { get; init; } = 2000;

    /// <summary>The seed of the resamples.</summary>
    public int Seed { get; init; } = 1;

    /// <summary>The most threads to use; results do not depend on it. Default: one for each core.</summary>
    public int? Threads { get; init; }
}

internal static class ModelConfidenceSet
{
    private const int DrawsPerStream = 125;

    /// <summary>The t-statistic of a model's loss against the mean loss of others.</summary>
    private delegate double Contrast(int model, IReadOnlyList<int> others, double bootstrapDeviation);

    public static double[] PValues(double[][] losses, int horizon, ConfidenceSetOptions options)
    {
        var n = losses[0].Length;
        if (options is { BlockLength: null, Draws: > 0 } && n / horizon < FixedSmoothing.FewestTargets)
        {
            return Array.ConvertAll(losses, _ => 1.0);
        }

        var block = options.BlockLength ?? BlockLength(losses, horizon);
        if (options.Draws < 1 || block < 1 || block >= n)
        {
            throw new InputException($"A confidence set needs at least one draw, and more origins ({n}) than the block length ({block}), which must be at least 1.");
        }

        var twin = Array.ConvertAll(losses, one => Array.FindIndex(losses, other => other.AsSpan().SequenceEqual(one)));
        List<int> distinct = [.. twin.Distinct()];
        double[][] rivals = [.. distinct.Select(m => losses[m])];
        var means = Array.ConvertAll(rivals, one => Vectors.Mean(one));
        var errors = BootstrapErrors(rivals, means, block, options);

        var (smoothing, gap) = (new FixedSmoothing(n), new double[n]);
        double Score(int model, IReadOnlyList<int> others, double bootstrapDeviation) => options.BlockLength is null
            ? smoothing.NormalScore(Gap(rivals, model, others, gap), horizon)
            : Ratio(means[model] - others.Average(m => means[m]), bootstrapDeviation);

        double[] p = [.. means.Select(_ => 1.0)];
        var highest = 0.0;
        var isMax = options.Statistic == ConfidenceSetStatistic.Max;
        foreach (var (model, testP) in isMax ? EliminateByMax(Score, errors) : EliminateByRange(Score, errors))
        {
            p[model] = highest = Math.Max(highest, testP);
        }

        return Array.ConvertAll(twin, m => p[distinct.IndexOf(m)]);
    }

    /// <summary>
    /// Twice the longest memory of a model's loss against the mean, from the sample's cube root to its quarter.
    /// </summary>
    private static int BlockLength(double[][] losses, int horizon)
    {
        var n = losses[0].Length;
        int[] all = [.. Enumerable.Range(0, losses.Length)];
        var memory = all.Max(model => FixedSmoothing.Memory(Gap(losses, model, all, new double[n]), horizon));
        return Math.Max(1, Math.Min((int)Math.Ceiling(Math.Max(2 * memory, Math.Cbrt(n)) - 1e-9), n / 4));
    }

    private static double[] Gap(double[][] losses, int model, IReadOnlyList<int> others, double[] gap)
    {
        losses[model].CopyTo(gap, 0);
        foreach (var other in others)
        {
            TensorPrimitives.MultiplyAdd(losses[other], -1.0 / others.Count, gap, gap);
        }

        return gap;
    }

    private static List<(int Model, double P)> EliminateByMax(Contrast contrast, double[][] errors)
    {
        List<int> alive = [.. Enumerable.Range(0, errors.Length)];
        List<(int, double)> order = [];
        double[] average = new double[errors[0].Length], largest = new double[average.Length], scaled = new double[average.Length];
        while (alive.Count > 1)
        {
            Array.Clear(average);
            alive.ForEach(m => TensorPrimitives.MultiplyAdd(errors[m], 1.0 / alive.Count, average, average));
            Array.Fill(largest, double.NegativeInfinity);
            var (worst, statistic) = (alive[0], double.NegativeInfinity);
            foreach (var m in alive)
            {
                var t = contrast(m, alive, Standardise(errors[m], average, scaled));
                TensorPrimitives.Max(largest, scaled, largest);
                (worst, statistic) = t > statistic ? (m, t) : (worst, statistic);
            }

            order.Add((worst, ShareAtLeast(largest, statistic)));
            alive.Remove(worst);
        }

        return order;
    }

    // The order of elimination needs no resamples beyond each pair's variance, so the bootstrap maxima can grow
    // from the best model outwards and every pair is visited once.
    private static List<(int Model, double P)> EliminateByRange(Contrast contrast, double[][] errors)
    {
        double[] scaled = new double[errors[0].Length], largest = new double[scaled.Length];
        var t = new double[errors.Length, errors.Length];
        for (var i = 0; i < errors.Length; i++)
        {
            for (var j = 0; j < i; j++)
            {
                t[i, j] = contrast(i, [j], Standardise(errors[i], errors[j], scaled));
                t[j, i] = -t[i, j];
            }
        }

        List<int> alive = [.. Enumerable.Range(0, errors.Length)];
        Stack<(int Model, double Statistic)> eliminated = [];
        while (alive.Count > 1)
        {
            eliminated.Push(alive.Select(i => (Model: i, Statistic: alive.Max(j => t[i, j]))).MaxBy(candidate => candidate.Statistic));
            alive.Remove(eliminated.Peek().Model);
        }

        List<(int, double)> order = [];
        foreach (var (model, statistic) in eliminated)
        {
            foreach (var other in alive)
            {
                Standardise(errors[model], errors[other], scaled);
                TensorPrimitives.Abs(scaled, scaled);
                TensorPrimitives.Max(largest, scaled, largest);
            }

            alive.Add(model);
            order.Insert(0, (model, ShareAtLeast(largest, statistic)));
        }

        return order;
    }

    /// <summary>Writes the differences in units of their root mean square, and gives that.</summary>
    private static double Standardise(double[] first, double[] second, double[] scaled)
    {
        TensorPrimitives.Subtract(first, second, scaled);
        var deviation = Math.Sqrt(Reduce.SumOfSquares(scaled) / scaled.Length);
        TensorPrimitives.Multiply(scaled, deviation > 0 ? 1 / deviation : 0, scaled);
        return deviation;
    }

    private static double Ratio(double difference, double deviation) => difference == 0 ? 0 : difference / deviation;

    private static double ShareAtLeast(double[] draws, double statistic) => draws.Count(draw => draw >= statistic) / (double)draws.Length;

    /// <summary>For each model and draw, the resampled mean loss less the sample's. Cumulative sums make a block cost the same at any length.</summary>
    private static double[][] BootstrapErrors(double[][] losses, double[] means, int block, ConfidenceSetOptions options)
    {
        var (n, width) = (losses[0].Length, Vector<double>.Count);
        var stride = (losses.Length + width - 1) / width * width;
        var cumulative = new double[(n + 1) * stride];
        for (var t = 0; t < n; t++)
        {
            for (var m = 0; m < losses.Length; m++)
            {
                cumulative[((t + 1) * stride) + m] = cumulative[(t * stride) + m] + ((losses[m][t] - means[m]) / n);
            }
        }

        var errors = Array.ConvertAll(losses, _ => new double[options.Draws]);
        Workers.For((options.Draws + DrawsPerStream - 1) / DrawsPerStream, DrawStream, options.Threads);
        return errors;

        void DrawStream(int stream)
        {
            var random = new Rng(options.Seed, stream);
            int[] starts = new int[n], ends = new int[n];
            for (var draw = stream * DrawsPerStream; draw < Math.Min((stream + 1) * DrawsPerStream, options.Draws); draw++)
            {
                var blocks = 0;
                foreach (var (start, length) in new BootstrapBlocks(n, block, options.Bootstrap, random))
                {
                    // Centred losses sum to zero, so a block that wraps needs no correction.
                    (starts[blocks], ends[blocks++]) = (start * stride, (start + length > n ? start + length - n : start + length) * stride);
                }

                for (var m = 0; m < stride; m += width)
                {
                    var sum = Vector<double>.Zero;
                    for (var b = 0; b < blocks; b++)
                    {
                        sum += new Vector<double>(cumulative, ends[b] + m) - new Vector<double>(cumulative, starts[b] + m);
                    }

                    for (var lane = 0; lane < Math.Min(width, losses.Length - m); lane++)
                    {
                        errors[m + lane][draw] = sum[lane];
                    }
                }
            }
        }
    }
}
