using System.Collections.Concurrent;
using System.Runtime.CompilerServices;

namespace RvNotebooks;

/// <summary>A session in nanoseconds since 1970.</summary>
internal readonly record struct SessionSpan(LocalDate Date, long Open, long Close);

/// <summary>A calendar's sessions by UTC day, worked out once for all symbols and threads: a zone lookup costs more than reading a row.</summary>
internal sealed class SessionTable(TradingCalendar calendar)
{
    private static readonly ConditionalWeakTable<TradingCalendar, SessionTable> Tables = [];
    private readonly ConcurrentDictionary<long, SessionSpan[]> byDay = [];

    public static SessionTable Of(TradingCalendar calendar) => Tables.GetValue(calendar, key => new SessionTable(key));

    public static long Nanoseconds(Instant time) => (time - NodaConstants.UnixEpoch).ToInt64Nanoseconds();

    /// <summary>The sessions that touch this time's UTC day, earliest first.</summary>
    public SessionSpan[] Near(long time) =>
        byDay.GetOrAdd((time / NodaConstants.NanosecondsPerDay) - (time % NodaConstants.NanosecondsPerDay < 0 ? 1 : 0), static (day, table) => table.Touching(day), this);

    /// <summary>The trading day of a time from its open to its close, both included; null outside every session.</summary>
    public LocalDate? DateOf(long time)
    {
        foreach (var session in Near(time))
        {
            if (time >= session.Open && time <= session.Close)
            {
                return session.Date;
            }
        }

        return null;
    }

    public bool IsOpen(long time) => DateOf(time) is not null;

    private SessionSpan[] Touching(long day)
    {
        var (date, midnight) = (new LocalDate(1970, 1, 1).PlusDays((int)day), day * NodaConstants.NanosecondsPerDay);
        return [.. calendar.Sessions(date.PlusDays(-1), date.PlusDays(2))
            .Select(session => new SessionSpan(session.Date, Nanoseconds(session.Open), Nanoseconds(session.Close)))
            .Where(session => session.Close >= midnight && session.Open <= midnight + NodaConstants.NanosecondsPerDay)];
    }
}
