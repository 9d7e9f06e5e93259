namespace RvNotebooks;

/// <summary>Likelihood-ratio tests of a run of breaches of a value at risk, with their large-sample p-values.</summary>
internal static class BreachTests
{
    /// <summary>Kupiec (1995): breaches are as frequent as the level says.</summary>
    public static TestResult Kupiec(bool[] breaches, double level)
    {
        var (hits, all) = (breaches.Count(breach => breach), breaches.Length);
        return TestResult.ChiSquared(Deviance(hits, all * level) + Deviance(all - hits, all * (1 - level)), 1);
    }

    /// <summary>Christoffersen (1998): a breach is no more or less likely after a breach.</summary>
    public static TestResult Independence(bool[] breaches)
    {
        double[][] moves = [[0, 0], [0, 0]];
        for (var t = 1; t < breaches.Length; t++)
        {
            moves[breaches[t - 1] ? 1 : 0][breaches[t] ? 1 : 0]++;
        }

        double Cell(int from, int to) =>
            Deviance(moves[from][to], moves[from].Sum() * (moves[0][to] + moves[1][to]) / (breaches.Length - 1));
        return TestResult.ChiSquared(Cell(0, 0) + Cell(0, 1) + Cell(1, 0) + Cell(1, 1), 1);
    }

    /// <summary>Christoffersen's conditional coverage: both at once.</summary>
    public static TestResult Christoffersen(bool[] breaches, double level) =>
        TestResult.ChiSquared(Kupiec(breaches, level).Statistic + Independence(breaches).Statistic, 2);

    private static double Deviance(double seen, double expected) =>
        seen == 0 ? 0 : 2 * seen * Math.Log(seen / expected);
}
