using System.Runtime.CompilerServices;

namespace RvNotebooks.Data;

/// <summary>Turns stamps into nanoseconds since 1970 UTC, asking the zone only when a clock change is passed.</summary>
internal sealed class ZoneClock(DateTimeZone zone, bool ignoreOffsets)
{
    private const long Hour = 3600 * Stamp.Second;
    private long from;
    private long to;
    private long offset;
    private long last;

    public static ZoneClock For(Layout layout, TradingCalendar calendar) => new(ZoneOf(layout, calendar), layout.Table.Options.IgnoreOffsets);

    public string Describe(Stamp example) => example.HasOffset && !ignoreOffsets ? "as stamped" : zone.Id;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Instant(Stamp stamp)
    {
        var clock = stamp.Clock;
        return last = stamp.HasOffset && !ignoreOffsets ? clock - (stamp.OffsetSeconds * Stamp.Second) : clock >= from && clock < to ? clock - offset : Resolve(stamp);
    }

    public static DateTimeZone ZoneOf(Layout layout, TradingCalendar calendar) => layout.Table.Options.TimeZone
        ?? (layout.Time.SaysUtc && !layout.Table.Options.IgnoreOffsets ? DateTimeZone.Utc : layout.Vendor.Zone is { } id ? TradingCalendar.FindZone(id) : calendar.Zone);

    private long Resolve(Stamp stamp)
    {
        var mapping = zone.MapLocal(stamp.Date.AtMidnight().PlusNanoseconds(stamp.Nanosecond));
        var (early, late) = (stamp.Clock - mapping.EarlyInterval.WallOffset.Nanoseconds, stamp.Clock - mapping.LateInterval.WallOffset.Nanoseconds);
        if (mapping.Count == 1)
        {
            var interval = mapping.EarlyInterval;
            offset = interval.WallOffset.Nanoseconds;
            from = interval.HasStart ? Nanoseconds(interval.Start) + offset + (2 * Hour) : long.MinValue;
            to = interval.HasEnd ? Nanoseconds(interval.End) + offset - (2 * Hour) : long.MaxValue;
        }

        // The hour that autumn repeats: a file in time order reaches the second one by jumping back.
        return mapping.Count == 2 && last - early >= Hour / 2 && last <= late ? late : early;
    }

    private static long Nanoseconds(Instant instant) => Math.Clamp(instant.ToUnixTimeSeconds(), -9_000_000_000, 9_000_000_000) * Stamp.Second;
}
