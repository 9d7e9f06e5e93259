namespace RvNotebooks.Data;

/// <summary>
/// Where a file's time leaps. A market that trades all week fits any clock by day; only its weekend shows the zone of
/// the stamps and the end of the bar that they name.
/// </summary>
internal sealed class WeekEdges
{
    public const long Hour = 3600 * Stamp.Second;
    private const long Tolerance = Hour / 3;
    private const int MostWeekends = 300;

    // HistData states UTC−5; its real files follow New York's summer time, or Europe's dates for it.
    private static readonly string[] Zones =
    [
        "UTC", "America/New_York", "Etc/GMT+5", "America/New_York+7", "Europe/London-5", "America/Chicago",
        "Europe/London", "Europe/Berlin", "Europe/Athens", "Etc/GMT-1", "Etc/GMT-2", "Europe/Moscow", "Asia/Kolkata",
        "Asia/Shanghai", "Asia/Tokyo", "Australia/Sydney", "America/Los_Angeles",
        "America/Denver", "America/Sao_Paulo", "Asia/Dubai", "Asia/Bangkok", "Pacific/Auckland",
    ];

    private readonly List<(Stamp Last, Stamp First)> weekends = [];

    /// <summary>Time ran both ways, as it does where one instrument's rows follow another's.</summary>
    public bool HasTurned { get; private set; }

    public bool HasWeekend => weekends.Count > 0;

    public static bool AreTelling(TradingCalendar calendar) =>
        calendar.RegularLength >= Duration.FromHours(22) && !calendar.TradesOnWeekends;

    /// <summary>Notes two rows that follow each other, more than an hour apart.</summary>
    public void Add(Stamp one, Stamp next, bool isNewestFirst)
    {
        var (last, first) = isNewestFirst ? (next, one) : (one, next);
        var gap = first.Clock - last.Clock;
        HasTurned |= gap < 0;
        if (gap is > 40 * Hour and < 56 * Hour && weekends.Count < MostWeekends)
        {
            weekends.Add((last, first));
        }
    }

    /// <summary>A file of one week has no weekend in it, but lies between two.</summary>
    public void AddEnds(Stamp first, Stamp last)
    {
        if (!HasWeekend && Math.Abs(last.Clock - first.Clock) is > 116 * Hour and < 122 * Hour)
        {
            weekends.Add(first.Clock < last.Clock ? (last, first) : (first, last));
        }
    }

    /// <summary>Whether at least a quarter of the weeks' opens and closes are on time.</summary>
    public bool Fit(TradingCalendar calendar, ZoneClock clock, Timing timing) =>
        2 * OnTime(SessionTable.Of(calendar), clock, timing) >= weekends.Count;

    /// <summary>
    /// The clock under which clearly more weeks open and close on time than under this one; null if none.
    /// </summary>
    public (DateTimeZone Zone, StampSide? Side)? Better(
        TradingCalendar calendar, DateTimeZone zone, Timing timing, bool isZoneOpen, bool isSideOpen,
        bool ignoreOffsets)
    {
        int Fit((DateTimeZone Zone, StampSide? Side) clock) => OnTime(
            SessionTable.Of(calendar), new ZoneClock(clock.Zone, ignoreOffsets), timing with { Side = clock.Side });
        var (now, edges) = (Fit((zone, timing.Side)), 2 * weekends.Count);
        if (now >= 0.95 * edges)
        {
            return null;
        }

        StampSide?[] sides = isSideOpen && timing.Side is not null
            ? [timing.Side, StampSide.Start, StampSide.End]
            : [timing.Side];
        var zones = (isZoneOpen && calendar.Open != LocalTime.Midnight ? Zones : [])
            .Select(ShiftedZone.Parse)
            .Prepend(zone);
        var best = zones.SelectMany(one => sides.Distinct().Select(side => (one, side))).MaxBy(Fit);
        return Fit(best) >= Math.Max(0.75 * edges, now + Math.Max(2, 0.04 * edges) - (edges <= 8 ? 1 : 0))
            ? best
            : null;
    }

    private int OnTime(SessionTable sessions, ZoneClock clock, Timing timing)
    {
        var count = 0;
        foreach (var (last, first) in weekends)
        {
            var (end, start) = (clock.Instant(last) + timing.After, clock.Instant(first) - timing.Before);
            count += sessions.IsOpen(end) && !sessions.IsOpen(end + Tolerance)
                && !sessions.IsOpen(end + (12 * Hour)) ? 1 : 0;
            count += sessions.IsOpen(start) && !sessions.IsOpen(start - Tolerance)
                && !sessions.IsOpen(start - (12 * Hour)) ? 1 : 0;
        }

        return count;
    }
}
