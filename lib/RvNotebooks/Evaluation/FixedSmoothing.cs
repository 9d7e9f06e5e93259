using MathNet.Numerics.Distributions;

namespace RvNotebooks;

/// <summary>
/// Inference on the mean of a persistent series, from its ν slowest cosine waves: the equal-weighted cosine test of
/// Lazarus, Lewis, Stock and Watson (2018). Holding ν small and fixed makes the statistic Student's t with ν degrees of
/// freedom, so the critical value allows for how little the sample says about its own long-run variance.
/// </summary>
internal sealed class FixedSmoothing(int count)
{
    /// <summary>With fewer targets that do not overlap, an interval or a confidence set rests on too little.</summary>
    public const int FewestTargets = 10;

    // Faster waves than one for every five memories have less than the long-run variance.
    private const int MemoriesPerWave = 5;

    private readonly List<double[]> waves = [];

    /// <summary>
    /// How many neighbouring rows are worth one independent row: 1 + 2 Σ ρₖ up to the first autocorrelation that is not
    /// positive, and at least the horizon.
    /// </summary>
    public static double Memory(ReadOnlySpan<double> series, int horizon)
    {
        var centred = Vectors.Centred(series);
        var variance = Reduce.SumOfSquares(centred);
        var memory = 1.0;
        for (var lag = 1; lag < centred.Length / 2; lag++)
        {
            var covariance = Reduce.Dot<double>(centred.AsSpan(lag), centred.AsSpan(0, centred.Length - lag));
            if (covariance <= 0)
            {
                break;
            }

            memory += 2 * covariance / variance;
        }

        return Math.Max(memory, horizon);
    }

    /// <summary>ν: the cube root of the sample, or fewer if its memory is long, but at least 1.</summary>
    public static int Freedom(ReadOnlySpan<double> series, int horizon) =>
        Freedom(series.Length, Memory(series, horizon));

    /// <summary>
    /// ν for an interval, and the factor that widens it. A short sample of skewed losses misses its rare episodes and
    /// understates both its memory and its variance, so it gets at most √n/4 waves and a factor of √(1 + 8 memory/n).
    /// </summary>
    public static (int Freedom, double Widening) ForInterval(ReadOnlySpan<double> series, int horizon)
    {
        var memory = Memory(series, horizon);
        var freedom = Math.Min(Freedom(series.Length, memory), Math.Max(1, (int)(Math.Sqrt(series.Length) / 4)));
        return (freedom, Math.Sqrt(1 + (8 * memory / series.Length)));
    }

    /// <summary>The probability that Student's t is at most <paramref name="t"/>, which may be infinite.</summary>
    public static double Below(double t, double freedom) =>
        double.IsInfinity(t) ? (t > 0 ? 1 : 0) : StudentT.CDF(0, 1, freedom, t);

    /// <summary>The standard error of the series' mean, from its first <paramref name="freedom"/> waves.</summary>
    public double StandardError(ReadOnlySpan<double> series, int freedom)
    {
        var centred = Vectors.Centred(series);
        var sum = 0.0;
        for (var j = 0; j < freedom; j++)
        {
            var projection = Reduce.Dot<double>(Wave(j), centred);
            sum += projection * projection;
        }

        return Math.Sqrt(sum / freedom / count);
    }

    /// <summary>The t statistic of a mean of zero: 0 if every value is, and infinite for another constant.</summary>
    public (double T, int Freedom) Test(ReadOnlySpan<double> series, int horizon)
    {
        var (mean, freedom) = (Vectors.Mean(series), Freedom(series, horizon));
        var error = StandardError(series, freedom);
        return (
            mean == 0 ? 0 : error > 1e-13 * Math.Abs(mean) ? mean / error : mean * double.PositiveInfinity,
            freedom);
    }

    /// <summary>The standard normal value that has the same tail probability as <see cref="Test"/>.</summary>
    public double NormalScore(ReadOnlySpan<double> series, int horizon)
    {
        var (t, freedom) = Test(series, horizon);
        var tail = Math.Max(Below(-Math.Abs(t), freedom), 1e-300);
        return t == 0 ? 0 : -Math.Sign(t) * Normal.InvCDF(0, 1, tail);
    }

    private static int Freedom(int count, double memory) =>
        Math.Max(1, (int)(Math.Min(Math.Cbrt(count), count / (MemoriesPerWave * memory)) + 1e-9));

    private double[] Wave(int index)
    {
        while (waves.Count <= index)
        {
            var (wave, frequency) = (new double[count], Math.PI * (waves.Count + 1) / count);
            for (var t = 0; t < count; t++)
            {
                wave[t] = Math.Sqrt(2.0 / count) * Math.Cos(frequency * (t + 0.5));
            }

            waves.Add(wave);
        }

        return waves[index];
    }
}
