using MathNet.Numerics.Distributions;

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
    private static readonly string[] Names =
    [
        "n", "rv", "bv", "rs_pos", "rs_neg", "rq", "tpq", "medrv", "medrq", "z_bns",
        "minrv", "z_medrv", "signed_jump", "jump", "continuous", "ret", "open", "high", "low", "close",
    ];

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
        var size = grid.ReturnsIn(Duration.FromMinutes(minutes));
        var length = grid.ReturnsPerDay;
        if (length % size != 0)
        {
            throw new InputException($"{grid.Symbol}: buckets of {minutes} minutes do not divide the trading day.");
        }

        foreach (var day in grid.Days.Where(day => day.Returns.Length != length))
        {
            throw new InputException($"{grid.Symbol}: {day.Date.Iso()} is not a full day, so its buckets do not line up. Call FullDays() first.");
        }

        return Measure(grid, length / size, size, test, level);
    }

    private static MeasureSeries Measure(ReturnGrid grid, int periods, int size, JumpTest test, double level)
    {
        if (level is not (> 0 and < 1))
        {
            throw new InputException("The jump test's level must lie between 0 and 1.");
        }

        var critical = Normal.InvCDF(0, 1, 1 - level);
        var dates = new LocalDate[grid.Count * periods];
        var columns = Array.ConvertAll(Names, _ => new double[dates.Length]);
        for (int d = 0, row = 0; d < grid.Count; d++)
        {
            var price = grid.Days[d].Open;
            for (var period = 0; period < periods; period++, row++)
            {
                var returns = periods == 1 ? grid[d] : grid[d].Slice(period * size, size);
                var m = RealizedMeasures.Of(returns);
                var (z, robust) = test == JumpTest.Bipower ? (m.ZBns, m.Bv) : (m.ZMedRv, m.MedRv);
                var jump = double.IsNaN(z) ? double.NaN : z > critical ? Math.Max(m.Rv - robust, 0) : 0;
                var (total, high, low) = Path(returns);
                ReadOnlySpan<double> values =
                [
                    m.N, m.Rv, m.Bv, m.RsPos, m.RsNeg, m.Rq, m.Tpq, m.MedRv, m.MedRq, m.ZBns,
                    m.MinRv, m.ZMedRv, m.SignedJump, jump, m.Rv - jump, total,
                    price, price * Math.Exp(high), price * Math.Exp(low), price *= Math.Exp(total),
                ];
                dates[row] = grid.Dates[d];
                for (var c = 0; c < values.Length; c++)
                {
                    columns[c][row] = values[c];
                }
            }
        }

        return new MeasureSeries(grid.Symbol, dates, Names, columns, periods, grid);
    }

    private static (double Total, double High, double Low) Path(ReadOnlySpan<double> returns)
    {
        double total = 0, high = 0, low = 0;
        foreach (var r in returns)
        {
            total += r;
            high = double.MaxNative(high, total);
            low = double.MinNative(low, total);
        }

        return (total, high, low);
    }
}
