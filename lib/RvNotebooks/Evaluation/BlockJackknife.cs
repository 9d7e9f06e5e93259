namespace RvNotebooks;

/// <summary>
/// A 90% interval for a smooth statistic of each symbol, averaged over symbols. The calendar is cut into at most 20
/// blocks of at least 100 days, and each is left out in turn for all symbols at once, so neither days nor symbols are
/// taken as independent. The interval is withheld under five blocks. It does not suit a count or a median.
/// </summary>
public static class BlockJackknife
{
    private const int MostBlocks = 20, FewestBlocks = 5, DaysInBlock = 100;

    /// <summary>The arithmetic mean over symbols of a statistic.</summary>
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

        double Mean(IEnumerable<MeasureSeries> symbols) => symbols.Where(series => series.Count > 0).Average(statistic);
        var (value, blocks) = (Mean(panel), Math.Min(MostBlocks, days.Length / DaysInBlock));
        Estimate Withheld(string why) => new(value, double.NaN, double.NaN) { Withheld = why };
        if (blocks < FewestBlocks)
        {
            return Withheld($"it needs {FewestBlocks * DaysInBlock} days, and there are {days.Length}");
        }

        double Without(int block)
        {
            var (first, last) = (days[block * days.Length / blocks], days[((block + 1) * days.Length / blocks) - 1]);
            return Mean(panel.Select(series => series.Where(day => day < first || day > last)));
        }

        double[] partial = [.. Enumerable.Range(0, blocks).Select(Without)];
        if (!partial.All(double.IsFinite))
        {
            return Withheld("the statistic is undefined without one block of days");
        }

        var reach = Estimate.Reach(new Summary(partial).Deviation * (blocks - 1) / Math.Sqrt(blocks), blocks - 1);
        return new(value, value - reach, value + reach);
    }

    /// <summary>The geometric mean over symbols of a positive ratio. Its interval is symmetric in logarithms.</summary>
    /// <param name="panel">The symbols, each on its own days.</param>
    /// <param name="ratio">Computed from one symbol's rows, with or without a block.</param>
    /// <exception cref="InputException">The panel has no rows.</exception>
    public static Estimate OfRatio(Panel panel, Func<MeasureSeries, double> ratio)
    {
        var log = OfMean(panel, series => Math.Log(ratio(series)));
        return log with { Value = Math.Exp(log.Value), Lower = Math.Exp(log.Lower), Upper = Math.Exp(log.Upper) };
    }
}
