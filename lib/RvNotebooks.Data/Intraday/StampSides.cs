namespace RvNotebooks.Data;

/// <summary>Tells from a file's first rows which end of a bar its stamps name.</summary>
internal static class StampSides
{
    private const long HalfHour = 1800 * Stamp.Second;

    /// <returns>The side, which is null for prices at an instant, and whether nothing showed it.</returns>
    public static (StampSide? Side, bool IsAssumed) Of(
        Layout layout, TradingCalendar calendar, List<Stamp> stamps, List<string[]> rows, long spacing)
    {
        if ((layout.Table.Options.Stamp ?? layout.Vendor.Stamp ?? layout.Side) is { } stated)
        {
            return (stated, false);
        }

        var (clock, sessions) = (ZoneClock.For(layout, calendar), SessionTable.Of(calendar));
        List<string[]> beforeOpen = [], atOpen = [], afterOpen = [];
        int atClose = 0, atPause = 0, atResumption = 0;
        for (var i = 0; i < stamps.Count; i++)
        {
            var (time, row) = (clock.Instant(stamps[i]), rows[i]);
            foreach (var span in sessions.Near(time))
            {
                var (resumes, pauses) = (span.ShutBefore > 0, span.Close - span.ShutBefore < span.Day.Close);
                var sinceOpen = resumes ? long.MinValue : time - span.Open;
                (sinceOpen == 0 ? atOpen
                    : sinceOpen == spacing ? afterOpen
                    : sinceOpen == -spacing ? beforeOpen
                    : null)?.Add(row);
                atClose += time == span.Close && !pauses ? 1 : 0;
                atPause += time == span.Close && pauses ? 1 : 0;
                atResumption += time == span.Open && resumes ? 1 : 0;
            }
        }

        // Without a night, only the file's first bar tells: it starts a day, or ends that day's first interval.
        if (calendar.IsContinuous && layout.Series[0]["open"] >= 0 && stamps.Count > 1
            && stamps[0].Clock <= stamps[^1].Clock)
        {
            var isEnd = afterOpen.Contains(rows[0]) || (stamps[0].Nanosecond == spacing && spacing < HalfHour);
            return (isEnd ? StampSide.End : StampSide.Start, !isEnd && !atOpen.Contains(rows[0]));
        }

        // Bars stamped at the end have one at the close and none at the open; at the start, the reverse.
        var startsAtOpen = beforeOpen.Count == 0;
        if ((startsAtOpen && 4 * atOpen.Count < Math.Min(afterOpen.Count, atClose)) || 4 * atResumption < atPause)
        {
            return (StampSide.End, false);
        }

        if (startsAtOpen && layout.Series[0]["open"] < 0 && atClose > 0 && 2 * atClose >= atOpen.Count)
        {
            return (null, false);
        }

        if (4 * atClose < atOpen.Count)
        {
            return (StampSide.Start, false);
        }

        // With trading on both sides of the session, the volume leaps in the first bar of it.
        var (before, at, after) = (Volume(layout, beforeOpen), Volume(layout, atOpen), Volume(layout, afterOpen));
        var shown = after > 3 * at && after * before > at * at ? StampSide.End
            : at > 3 * before ? StampSide.Start
            : calendar.IsContinuous ? null : ByRoundHours(stamps, spacing);
        return shown is not null || layout.Vendor.Name != "pitrading"
            ? (shown ?? StampSide.Start, shown is null)
            : throw layout.Table.Error(
                "it looks like a Pitrading file, and the rows do not show whether bars are stamped "
                + "at their start or their end. Say which with --stamp start or --stamp end");
    }

    /// <summary>Extended hours begin and end on the half hour too: 04:00 to 19:55, or 04:05 to 20:00.</summary>
    private static StampSide? ByRoundHours(List<Stamp> stamps, long spacing)
    {
        var days = stamps.GroupBy(stamp => stamp.Day, stamp => stamp.Nanosecond).Select(day => (day.Min(), day.Max()));
        int Shows(long shift) =>
            days.Count(day => (day.Item1 - shift) % HalfHour == 0 && (day.Item2 + spacing - shift) % HalfHour == 0);
        var (start, end, all) = (Shows(0), Shows(spacing), days.Count());
        return start == 0 && 2 * end >= all ? StampSide.End : end == 0 && start > 0 ? StampSide.Start : null;
    }

    /// <summary>The median volume of some rows; NaN without any.</summary>
    private static double Volume(Layout layout, List<string[]> rows)
    {
        var column = layout.Series[0]["volume"];
        var volumes = rows.Select(row => layout.Table.Number(row, column)).Where(volume => volume > 0).Order().ToList();
        return volumes.Count == 0 ? double.NaN : volumes[volumes.Count / 2];
    }
}
