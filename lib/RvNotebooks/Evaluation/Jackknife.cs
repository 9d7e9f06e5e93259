namespace RvNotebooks;

/// <summary>An interval for a statistic that is not a mean, such as an R² or a ratio of coefficients.</summary>
public static class Jackknife
{
    private const int Blocks = 10;

    /// <summary>
    /// Computes the statistic on all the items, and again without each tenth of them in turn (Künsch 1989). The 90%
    /// interval is Student's with nine degrees of freedom. It takes the tenths as independent, so it is too narrow if
    /// the data remember for longer than one. It is withheld under ten items.
    /// </summary>
    /// <param name="items">Days or months, in time order.</param>
    /// <param name="statistic">A smooth function of the items that are kept.</param>
    public static Estimate Of<T>(IReadOnlyList<T> items, Func<T[], double> statistic)
    {
        T[] all = [.. items];
        var bare = new Estimate(statistic(all), double.NaN, double.NaN);
        if (all.Length < Blocks)
        {
            return bare with { Withheld = $"it needs {Blocks} observations, and there are {all.Length}" };
        }

        int Start(int block) => (int)((long)block * all.Length / Blocks);
        var without = new double[Blocks];
        for (var block = 0; block < Blocks; block++)
        {
            without[block] = statistic([.. all[..Start(block)], .. all[Start(block + 1)..]]);
        }

        if (!double.IsFinite(bare.Value + without.Sum()))
        {
            return bare with { Withheld = "the statistic is undefined on part of the sample" };
        }

        var reach = Estimate.Reach((Blocks - 1) * new Summary(without).Deviation / Math.Sqrt(Blocks), Blocks - 1);
        return new(bare.Value, bare.Value - reach, bare.Value + reach);
    }
}
