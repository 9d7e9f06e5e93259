namespace RvNotebooks;

/// <summary>
/// A 90% interval for a smooth statistic that is not a mean, such as an R², by leaving out each block of days in turn
/// (Künsch 1989). The interval is Student's, and takes the blocks as independent: it is too narrow if the data remember
/// for longer than one. It does not suit a count or a median.
/// </summary>
public static class Jackknife
{
    private const int Tenths = 10, MostBlocks = 20, FewestBlocks = 5, DaysInBlock = 100;

    /// <summary>A statistic of some items, with each tenth of them left out. Withheld under ten items.</summary>
    /// <param name="items">Days or months, in time order.</param>
    /// <param name="statistic">A function of the items that are kept.</param>
    public static Estimate Of<T>(IReadOnlyList<T> items, Func<T[], double> statistic) =>
        InBlocks([.. items], statistic, Tenths, needed: Tenths, "observations");

    /// <summary>
    /// The arithmetic mean over symbols of a statistic. At most 20 blocks of at least 100 days are left out for all
    /// symbols at once, so symbols are not taken as independent. Withheld under five blocks.
    /// </summary>
    /// <param name="panel">The symbols, each on its own days.</param>
    /// <param name="statistic">Computed from one symbol's rows, with or without a block.</param>
    /// <exception cref="InputException">The panel has no rows.</exception>
    public static Estimate OfMean(Panel panel, Func<MeasureSeries, double> statistic)
    {
        LocalDate[] days = [.. panel.SelectMany(series => series.Dates).Distinct().Order()];
        if (days.Length == 0)
        {
            throw new InputException("A jackknife needs a symbol with some days.");
        }

        double MeanOn(LocalDate[] some)
        {
            var kept = some.ToHashSet();
            var symbols = panel.Select(series => some.Length == days.Length ? series : series.Where(kept.Contains));
            return symbols.Where(series => series.Count > 0).Average(statistic);
        }

        var blocks = Math.Min(MostBlocks, days.Length / DaysInBlock);
        return InBlocks(days, MeanOn, blocks, needed: FewestBlocks * DaysInBlock, "days");
    }

    /// <summary>The same for the geometric mean of a positive ratio. Its interval is symmetric in logarithms.</summary>
    /// <param name="panel">The symbols, each on its own days.</param>
    /// <param name="ratio">Computed from one symbol's rows, with or without a block.</param>
    /// <exception cref="InputException">The panel has no rows.</exception>
    public static Estimate OfRatio(Panel panel, Func<MeasureSeries, double> ratio)
    {
        var log = OfMean(panel, series => Math.Log(ratio(series)));
        return log with { Value = Math.Exp(log.Value), Lower = Math.Exp(log.Lower), Upper = Math.Exp(log.Upper) };
    }

    private static Estimate InBlocks<T>(T[] all, Func<T[], double> statistic, int blocks, int needed, string unit)
    {
        var bare = new Estimate(statistic(all), double.NaN, double.NaN);
        if (all.Length < needed)
        {
            return bare with { Withheld = $"it needs {needed} {unit}, and there are {all.Length}" };
        }

        int Start(int block) => (int)((long)block * all.Length / blocks);
        var without = new double[blocks];
        for (var block = 0; block < blocks; block++)
        {
            without[block] = statistic([.. all[..Start(block)], .. all[Start(block + 1)..]]);
        }

        if (!double.IsFinite(bare.Value + without.Sum()))
        {
            return bare with { Withheld = "the statistic is undefined on part of the sample" };
        }

        var reach = Estimate.Reach((blocks - 1) * new Summary(without).Deviation / Math.Sqrt(blocks), blocks - 1);
        return new(bare.Value, bare.Value - reach, bare.Value + reach);
    }
}
