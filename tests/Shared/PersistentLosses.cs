namespace RvNotebooks.Testing;

/// <summary>Simulated losses of equally good models, as persistent and skewed as real ones.</summary>
internal static class PersistentLosses
{
    /// <summary>A stationary autoregression of variance 1.</summary>
    public static double[] Autoregression(Rng random, int count, double persistence)
    {
        var (level, scale) = (random.Normal(), Math.Sqrt(1 - (persistence * persistence)));
        return [.. random.Normals(count).Select(z => level = (persistence * level) + (scale * z))];
    }

    /// <summary>QLIKE on overlapping targets. Each model's error in logs is an autoregression of its own.</summary>
    public static double[][] Qlike(Rng random, int count, int horizon, int models, double persistence = 0.9)
    {
        var (fast, slow) =
            (Autoregression(random, count + horizon, 0.3), Autoregression(random, count + horizon, 0.97));
        double[] days = [.. fast.Zip(slow, (a, b) => Math.Exp((0.45 * a) + (0.25 * b)))];
        double[] targets =
            [.. Enumerable.Range(0, count).Select(t => new ArraySegment<double>(days, t, horizon).Average())];
        double[] OneModel() =>
            [.. Autoregression(random, count, persistence)
                .Zip(targets, (error, rv) => Loss.Qlike.Of(rv, Math.Exp(0.14 + (0.2 * error))))];
        return [.. Enumerable.Range(0, models).Select(_ => OneModel())];
    }

    /// <summary>
    /// The models are m0, m1 and so on, and the first one's expected loss is <paramref name="ratio"/> times the
    /// others'.
    /// </summary>
    public static LossTable Table(double[][] losses, int horizon, double ratio = 1) => new(
        losses.Select((one, m) =>
            ($"m{m}", (IReadOnlyList<double>)Array.ConvertAll(one, loss => m == 0 ? ratio * loss : loss))),
        horizon);
}
