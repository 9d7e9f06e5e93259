namespace RvNotebooks.Testing;

internal static class Series
{
    public static LocalDate[] Days(int count) => [.. Enumerable.Range(0, count).Select(new LocalDate(2020, 1, 1).PlusDays)];

    public static MeasureSeries OfRv(IReadOnlyList<double> rv, string symbol = "X") => new(symbol, Days(rv.Count), ("rv", rv));

    /// <summary>A positive, persistent series.</summary>
    public static double[] Lognormal(int count, int seed = 1)
    {
        var level = 0.0;
        return [.. new Rng(seed).Normals(count).Select(z => Math.Exp(level = (0.9 * level) + (0.3 * z)))];
    }
}
