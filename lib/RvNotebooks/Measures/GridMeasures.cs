namespace RvNotebooks;

/// <summary>The test that splits RV into a continuous part and jumps.</summary>
public enum JumpTest
{
    /// <summary>Bipower variation and <see cref="RealizedMeasures.ZBns"/>.</summary>
    Bipower,

    /// <summary>MedRV and <see cref="RealizedMeasures.ZMedRv"/>.</summary>
    Median,
}

/// <summary>Turns a returns grid into a series of measures.</summary>
public static class GridMeasures
{
    /// <summary>
    /// A row a day with the columns <c>n, rv, bv, rs_pos, rs_neg, rq, tpq, medrv, medrq, z_bns, minrv, z_medrv, signed_jump</c>
    /// of <see cref="RealizedMeasures"/>; <c>jump</c>, the excess of RV over the robust measure where the test rejects and else 0;
    /// <c>continuous</c>, the rest of RV; <c>ret</c>, the open-to-close log return; and the grid's <c>open, high, low, close</c>.
    /// </summary>
    /// <param name="grid">The returns; they stay attached as <see cref="MeasureSeries.Intraday"/>.</param>
    /// <param name="test">The jump test.</param>
    /// <param name="level">Its one-sided size.</param>
    /// <exception cref="InputException">A day has fewer than three returns.</exception>
    public static MeasureSeries Measure(this ReturnGrid grid, JumpTest test = JumpTest.Bipower, double level = 0.01)
    {
        foreach (var day in grid.Days.Where(day => day.Returns.Length < 3))
        {
            throw new InputException($"{grid.Symbol}: {day.Date.Iso()} has {day.Returns.Length} returns, and the measures need three. Sample more often.");
        }

        return Measure(grid, 1, int.MaxValue, test, level);
    }

    /// <summary>
    /// The columns of <see cref="Measure(ReturnGrid, JumpTest, double)"/> with a row for each bucket of each day.
    /// Those that need more returns than a bucket holds are NaN.
    /// </summary>
    /// <exception cref="InputException">The buckets do not divide the day, or the grid has half days.</exception>
    public static MeasureSeries MeasureBuckets(this ReturnGrid grid, int minutes, JumpTest test = JumpTest.Bipower, double level = 0.01)
    {
        var (size, length) = (grid.ReturnsInBucket(minutes), grid.ReturnsPerDay);
        foreach (var day in grid.Days.Where(day => day.Returns.Length != length))
        {
            throw new InputException($"{grid.Symbol}: {day.Date.Iso()} is not a full day, so its buckets do not line up. Call FullDays() first.");
        }

        return Measure(grid, length / size, size, test, level);
    }

    private static MeasureSeries Measure(ReturnGrid grid, int periods, int size, JumpTest test, double level)
    {
        var measures = new MeasureColumns(new() { Test = test, Level = level, StalenessRobust = false }, hasPath: true);
        var dates = new LocalDate[grid.Count * periods];
        var names = MeasureColumns.Kinds.Keys.ToArray();
        var columns = Array.ConvertAll(names, _ => GC.AllocateUninitializedArray<double>(dates.Length));
        for (int d = 0, row = 0; d < grid.Count; d++)
        {
            var (date, price, day) = grid.Days[d];
            for (var period = 0; period < periods; period++, row++)
            {
                var returns = periods == 1 ? day.Span : day.Span.Slice(period * size, size);
                dates[row] = date;
                price = measures.Write(returns, columns, row, price);
            }
        }

        return new MeasureSeries(grid.Symbol, dates, names, columns, periods, grid);
    }
}
