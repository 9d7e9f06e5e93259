namespace RvNotebooks.Data;

/// <summary>How a file's rows lie in time.</summary>
/// <param name="Spacing">The step of the lattice on which the stamps lie, in nanoseconds; 0 for irregular ticks.</param>
/// <param name="Phase">The stamps' remainder on that lattice.</param>
/// <param name="Side">Which end of a bar the stamp names; null if rows are prices at an instant.</param>
/// <param name="IsNewestFirst">Whether time runs backwards.</param>
internal sealed record Timing(long Spacing, long Phase, StampSide? Side, bool IsNewestFirst)
{
    private static readonly int[] UsualSeconds = [14_400, 7200, 3600, 1800, 1200, 900, 600, 300, 240, 180, 120, 60, 30, 20, 15, 10, 5, 2, 1];

    /// <summary>Nothing showed which end of a bar the stamps name.</summary>
    public bool IsSideAssumed { get; init; }

    /// <summary>The nanoseconds from a bar's start to its stamp.</summary>
    public long Before => Side == StampSide.End ? Spacing : 0;

    /// <summary>The nanoseconds from a bar's stamp to its end.</summary>
    public long After => Side == StampSide.Start ? Spacing : 0;

    /// <param name="layout">The file.</param>
    /// <param name="calendar">Its market.</param>
    /// <param name="strays">Stamps met further down that showed the first rows' lattice to be too coarse.</param>
    public static Timing Of(Layout layout, TradingCalendar calendar, List<Stamp> strays)
    {
        var (table, series) = (layout.Table, layout.Series[0]);
        var (stamps, rows) = (new List<Stamp>(), new List<string[]>());
        foreach (var row in table.Sample)
        {
            if (layout.Time.TryParse(row, out var stamp))
            {
                stamps.Add(stamp);
                rows.Add(row);
            }
        }

        var isNewestFirst = stamps.Zip(stamps.Skip(1), (a, b) => Math.Sign(a.Clock.CompareTo(b.Clock))).Sum() > stamps.Count / 10;
        var times = stamps.Concat(strays).Select(stamp => stamp.Nanosecond).Distinct().ToList();
        var (spacing, phase) = table.Options.BarLength is { } length ? (length.ToInt64Nanoseconds(), 0) : Lattice(times, strays.Count > 0 ? 0.995 : 0.95);
        var isBars = series["close"] >= 0 || series["adj_close"] >= 0 || series["bid_open"] >= 0 || table.Options.Stamp is not null || table.Options.BarLength is not null;
        var (side, isAssumed) = isBars && spacing > 0
            ? StampSides.Of(layout, calendar, stamps, rows, spacing)
            : (null, false);
        return new Timing(spacing, phase, side, isNewestFirst) { IsSideAssumed = isAssumed };
    }

    public string Describe(bool isQuotes) => Side is { } side
        ? $"{Intervals.Format(Spacing)} {(isQuotes ? "quote bars" : "bars")} "
            + $"stamped at the {(side == StampSide.Start ? "start" : "end")}{(IsSideAssumed ? " (assumed)" : null)}"
        : (isQuotes ? "mid-quotes" : "prices") + (Spacing > Stamp.Second ? $" every {Intervals.Format(Spacing)}" : string.Empty);

    /// <summary>The longest step that nearly all times of day share, so that neither the order of rows nor a stray print matters.</summary>
    private static (long Spacing, long Phase) Lattice(List<long> times, double share)
    {
        times.Sort();
        if (times.Count < 2)
        {
            return (60 * Stamp.Second, 0);
        }

        var usualGap = times.Zip(times.Skip(1), (a, b) => b - a).CountBy(gap => gap).MaxBy(pair => pair.Value).Key;
        foreach (var step in UsualSeconds.Select(seconds => seconds * Stamp.Second).Append(usualGap).Where(step => step >= Stamp.Second && step <= usualGap).OrderDescending())
        {
            var (phase, count) = times.CountBy(time => time % step).MaxBy(pair => pair.Value);
            if (count >= share * times.Count)
            {
                return (step, phase);
            }
        }

        return (0, 0);
    }
}
