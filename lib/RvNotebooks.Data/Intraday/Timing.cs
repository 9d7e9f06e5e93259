namespace RvNotebooks.Data;

/// <summary>How a file's rows lie in time.</summary>
/// <param name="Spacing">The step of the lattice on which the stamps lie, in nanoseconds; 0 for irregular ticks.</param>
/// <param name="Phase">The stamps' remainder on that lattice.</param>
/// <param name="Side">Which end of a bar the stamp names; null if rows are prices at an instant.</param>
/// <param name="IsNewestFirst">Whether time runs backwards.</param>
internal sealed record Timing(long Spacing, long Phase, StampSide? Side, bool IsNewestFirst)
{
    private static readonly int[] UsualSeconds = [14_400, 7200, 3600, 1800, 1200, 900, 600, 300, 240, 180, 120, 60, 30, 20, 15, 10, 5, 2, 1];

    /// <param name="layout">The file.</param>
    /// <param name="calendar">Its market.</param>
    /// <param name="strays">Stamps met further down that showed the first rows' lattice to be too coarse.</param>
    public static Timing Of(Layout layout, TradingCalendar calendar, List<Stamp> strays)
    {
        var (table, series) = (layout.Table, layout.Series[0]);
        var stamps = new List<Stamp>();
        foreach (var row in table.Sample)
        {
            if (layout.Time.TryParse(row, out var stamp))
            {
                stamps.Add(stamp);
            }
        }

        var isNewestFirst = stamps.Zip(stamps.Skip(1), (a, b) => Math.Sign(a.Clock.CompareTo(b.Clock))).Sum() > stamps.Count / 10;
        var times = stamps.Concat(strays).Select(stamp => stamp.Nanosecond).Distinct().ToList();
        var (spacing, phase) = table.Options.BarLength is { } length ? (length.ToInt64Nanoseconds(), 0) : Lattice(times, strays.Count > 0 ? 0.995 : 0.95);
        var isBars = series["close"] >= 0 || series["adj_close"] >= 0 || series["bid_open"] >= 0 || table.Options.Stamp is not null || table.Options.BarLength is not null;
        return new Timing(spacing, phase, isBars && spacing > 0 ? SideOf(layout, calendar, stamps, spacing) : null, isNewestFirst);
    }

    public string Describe(bool isQuotes) => Side is { } side
        ? $"{Intervals.Format(Spacing)} {(isQuotes ? "quote bars" : "bars")} stamped at the {(side == StampSide.Start ? "start" : "end")}"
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

    /// <summary>Bars stamped at the end have one at the close and none at the open; at the start, the reverse. Closes alone with both are prices at an instant.</summary>
    private static StampSide? SideOf(Layout layout, TradingCalendar calendar, List<Stamp> stamps, long spacing)
    {
        if ((layout.Table.Options.Stamp ?? layout.Vendor.Stamp) is { } stated)
        {
            return stated;
        }

        var (clock, sessions) = (ZoneClock.For(layout, calendar), SessionTable.Of(calendar));
        int atOpen = 0, afterOpen = 0, atClose = 0, beforeOpen = 0;
        foreach (var time in stamps.Select(clock.Instant))
        {
            foreach (var session in sessions.Near(time))
            {
                atOpen += time == session.Open ? 1 : 0;
                afterOpen += time == session.Open + spacing ? 1 : 0;
                beforeOpen += time == session.Open - spacing ? 1 : 0;
                atClose += time == session.Close ? 1 : 0;
            }
        }

        return 4 * atOpen < Math.Min(afterOpen, atClose) && beforeOpen == 0 ? StampSide.End
            : layout.Series[0]["open"] < 0 && atClose > 0 && 2 * atClose >= atOpen && beforeOpen == 0 ? null
            : layout.Vendor.Name != "pitrading" || (atOpen > 0 && atClose == 0) ? StampSide.Start
            : throw layout.Table.Error("it looks like a Pitrading file, and the rows do not show whether bars are stamped at their start or their end. Say which with --stamp start or --stamp end");
    }
}
