namespace RvNotebooks.Tests;

/// <summary>The data of tests/reference/factors.R, which made the expected values of the tests that use them.</summary>
internal static class FactorData
{
    public const int Days = 200;

    /// <summary>Stocks S1 to S8 and the index S9. Their semivariances sum to RV, so the lagged cross-section means are collinear.</summary>
    public static Panel Market { get; } = new(Enumerable.Range(1, 9).Select(Symbol), "S9");

    public static IEnumerable<MeasureSeries> Stocks => Market.Take(8);

    public static double[] Noise(int k) => [.. Enumerable.Range(1, Days).Select(t => Math.Sin((t * t * (k + 0.5)) + k))];

    public static double[] Ar(IEnumerable<double> shocks, params double[] phi)
    {
        double[] x = [.. shocks];
        for (var t = 0; t < x.Length; t++)
        {
            x[t] += phi.Take(t).Select((slope, lag) => slope * x[t - 1 - lag]).Sum();
        }

        return x;
    }

    private static MeasureSeries Symbol(int i)
    {
        double[] rv = [.. Ar(Noise(0), 0.8).Zip(Ar(Noise(50), 0.5), Noise(i))
            .Select(z => Math.Exp((0.3 * (1 + (i / 8.0)) * z.First) + (0.1 * (i - 4) * z.Second) + (0.3 * z.Third)))];
        double[] up = [.. rv.Zip(Noise(10 + i), (v, z) => v * (0.5 + (0.3 * z)))];
        return new($"S{i}", Series.Days(Days), ("rv", rv), ("rs_pos", up), ("rs_neg", rv.Zip(up, (v, u) => v - u)), ("ret", Noise(20 + i)),
            ("bv", rv.Zip(Noise(30 + i), (v, z) => v * (0.9 + (0.2 * z)))), ("macro", Ar(Noise(40), 0.9)));
    }
}
