namespace RvNotebooks;

/// <summary>Intraday realized variance for long panels, and its logarithm.</summary>
public static class BucketVariances
{
    /// <summary>
    /// The columns <c>rv</c> and <c>ret</c> of <see cref="GridMeasures.MeasureBuckets"/> on the grid's full days, without the other
    /// measures or the returns: a tenth of the memory.
    /// </summary>
    /// <exception cref="InputException">The buckets are not whole numbers of returns, or do not divide the day.</exception>
    public static MeasureSeries RvBuckets(this ReturnGrid grid, int minutes)
    {
        var full = grid.FullDays();
        var size = full.ReturnsInBucket(minutes);
        var periods = full.ReturnsPerDay / size;
        var (dates, rv, ret) = (new LocalDate[full.Count * periods], new double[full.Count * periods], new double[full.Count * periods]);
        for (var row = 0; row < dates.Length; row++)
        {
            dates[row] = full.Dates[row / periods];
            foreach (var r in full[row / periods].Slice(row % periods * size, size))
            {
                rv[row] += r * r;
                ret[row] += r;
            }
        }

        return new(grid.Symbol, dates, ["rv", "ret"], [rv, ret], periods);
    }

    /// <summary>The log of a column. A row with no price change takes the latest positive value or, before any, the first.</summary>
    /// <exception cref="InputException">No value is positive.</exception>
    public static double[] Logs(this MeasureSeries series, string column = "rv")
    {
        var latest = Array.Find(series.Values(column), value => value > 0);
        return latest > 0
            ? Array.ConvertAll(series.Values(column), value => Math.Log(latest = value > 0 ? value : latest))
            : throw new InputException($"{series.Symbol}: '{column}' is never positive, so it has no logarithm.");
    }
}
