namespace RvNotebooks;

/// <summary>
/// A series whose rows after a cut are replaced outright, for the <see cref="LookAheadAudit"/>. On the first such row
/// each column lies beyond its whole range, above in one future and below in the other, so any sign or threshold read
/// from it changes in one of them. Later rows are drawn for each column apart. The identities between measures still
/// hold.
/// </summary>
/// <param name="series">The true series.</param>
/// <param name="known">The rows that stay.</param>
/// <param name="isStormy">Which of the two futures.</param>
/// <param name="random">It is drawn from alike in both.</param>
internal sealed class OtherFuture(MeasureSeries series, int known, bool isStormy, Rng random)
{
    // These rise with a storm, and those fall, so that the shares of downside and of jumps go to both extremes.
    private static readonly string[] Rising = ["rv", "rs_neg", "jump", "z_bns", "z_medrv"];
    private static readonly string[] Falling = ["bv", "medrv", "minrv", "rq", "rs_pos", "continuous", "ret"];
    private static readonly string[] Prices = ["open", "high", "low", "close"];

    public MeasureSeries Series()
    {
        var columns = series.Columns.ToDictionary(name => name, name => series.Values(name).ToArray());

        // The number of returns in a day follows from the calendar, which is known ahead.
        foreach (var name in series.Columns.Where(name => name != "n" && !Prices.Contains(name)))
        {
            var agreesWithStorm = Rising.Contains(name) || (!Falling.Contains(name) && random.Uniform() < 0.5);
            Replace(columns[name], isHigh: agreesWithStorm == isStormy);
        }

        ReplacePrices(columns);
        RestoreSum(columns, "rs_pos", "rs_neg");
        RestoreSum(columns, "continuous", "jump");
        if (columns.TryGetValue("signed_jump", out var signed) && series.Has("rs_pos") && series.Has("rs_neg"))
        {
            Vectors.Difference(columns["rs_pos"], columns["rs_neg"]).AsSpan(known).CopyTo(signed.AsSpan(known));
        }

        double[][] values = [.. series.Columns.Select(name => columns[name])];
        return series.Like(
            series.Symbol, [.. series.Dates], [.. series.Columns], values,
            series.Intraday is { } grid ? Replace(grid) : null);
    }

    private void Replace(double[] column, bool isHigh)
    {
        var pool = Array.FindAll(column, value => double.IsFinite(value) && value != 0);
        if (pool.Length == 0)
        {
            // A column of zeros has no scale of its own, but must not stay what it was.
            pool = column.Contains(0) ? [series.Has("rv") ? series["rv"].Max() : 1] : [double.NaN];
        }

        var (lowest, highest) = (pool.Min(), pool.Max());
        for (var t = known; t < column.Length; t++)
        {
            var value = t == known ? (isHigh ? highest : lowest) : pool[random.Next(pool.Length)];
            var factor = 1.5 + random.Uniform();
            column[t] = isHigh == (value > 0) ? value * factor : value / factor;
        }
    }

    /// <summary>
    /// Bars around the last known price: first a crash from a high open, or the slightest rise from a low one.
    /// </summary>
    private void ReplacePrices(Dictionary<string, double[]> columns)
    {
        string[] present = [.. Prices.Where(series.Has)];
        var last = present.Length == 0
            ? 1
            : columns[present[^1]].Take(Math.Max(known, 1)).LastOrDefault(double.IsFinite, 1);
        for (var t = known; t < series.Count; t++)
        {
            var usual = 0.01 * random.Normal();
            var move = t > known ? usual : isStormy ? -0.1 : 1e-5;
            double[] logs = [-move, 2 * Math.Abs(move), -2 * Math.Abs(move), move];
            foreach (var name in present)
            {
                columns[name][t] = last * Math.Exp(logs[Array.IndexOf(Prices, name)]);
            }
        }
    }

    /// <summary>Scales two parts so that they add up to <c>rv</c>.</summary>
    private void RestoreSum(Dictionary<string, double[]> columns, string first, string second)
    {
        if (columns.TryGetValue("rv", out var total)
            && columns.TryGetValue(first, out var a)
            && columns.TryGetValue(second, out var b))
        {
            for (var t = known; t < total.Length; t++)
            {
                var share = a[t] / (a[t] + b[t]);
                (a[t], b[t]) = (share * total[t], (1 - share) * total[t]);
            }
        }
    }

    /// <summary>
    /// Normal returns. Those of the first row all fall, and begin with a jump, or else all rise a little.
    /// </summary>
    private ReturnGrid Replace(ReturnGrid grid)
    {
        var squares = grid.Days.Sum(day => Reduce.Dot(day.Returns.Span, day.Returns.Span));
        var usual = Math.Sqrt(squares / Math.Max(1, grid.Days.Sum(day => day.Returns.Length)));
        GridDay Replaced(GridDay day, int index)
        {
            var (returns, firstRow) = (day.Returns.ToArray(), index * series.PeriodsPerDay);
            var size = Math.Max(1, returns.Length / series.PeriodsPerDay);
            for (var i = 0; i < returns.Length; i++)
            {
                var row = firstRow + Math.Min(i / size, series.PeriodsPerDay - 1);
                returns[i] = row < known ? returns[i]
                    : row > known ? usual * random.Normal() * (isStormy ? 2 : 0.5)
                    : usual * (1 + random.Uniform()) * (!isStormy ? 0.05 : i % size == 0 ? -100 : -3);
            }

            return new(day.Date, firstRow < known ? day.Open : day.Open * (isStormy ? 1.2 : 0.8), returns);
        }

        return new(grid.Symbol, grid.Calendar, grid.Interval, grid.Days.Select(Replaced));
    }
}
