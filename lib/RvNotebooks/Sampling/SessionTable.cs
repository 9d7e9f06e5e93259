using System.Collections.Concurrent;
using System.Runtime.CompilerServices;

namespace RvNotebooks;

/// <summary>A session, or its stretch between breaks, in nanoseconds since 1970.</summary>
internal readonly record struct SessionSpan(LocalDate Date, long Open, long Close)
{
    /// <summary>The time from the day's first open to this stretch's in which the market was shut.</summary>
    public long ShutBefore { get; init; }

    /// <summary>The day's open, and its close on a clock that stops during breaks.</summary>
    public (long Open, long Close) Day { get; init; }
}

/// <summary>A calendar's sessions by UTC day, worked out once for all symbols and threads: a zone lookup costs more than reading a row.</summary>
internal sealed class SessionTable(TradingCalendar calendar)
{
    private static readonly ConditionalWeakTable<TradingCalendar, SessionTable> Tables = [];
    private readonly ConcurrentDictionary<long, SessionSpan[]> byDay = [];

    public static SessionTable Of(TradingCalendar calendar) => Tables.GetValue(calendar, key => new SessionTable(key));

    public static long Nanoseconds(Instant time) => (time - NodaConstants.UnixEpoch).ToInt64Nanoseconds();

    /// <summary>The stretches of trading that touch this time's UTC day, earliest first.</summary>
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
        var spans = new List<SessionSpan>();

        // Friday's night session belongs to Monday.
        for (var ahead = -1; ahead <= (calendar.HasBreaks ? 4 : 2); ahead++)
        {
            foreach (var span in Stretches(date.PlusDays(ahead)))
            {
                if (span.Close >= midnight && span.Open <= midnight + NodaConstants.NanosecondsPerDay)
                {
                    spans.Add(span);
                }
            }
        }

        return [.. spans];
    }

    private SessionSpan[] Stretches(LocalDate date)
    {
        var times = calendar.StretchesOn(date);
        var (spans, shut) = (new SessionSpan[times.Length], 0L);
        for (var i = 0; i < spans.Length; i++)
        {
            shut += i == 0 ? 0 : Nanoseconds(times[i].Open) - spans[i - 1].Close;
            spans[i] = new(date, Nanoseconds(times[i].Open), Nanoseconds(times[i].Close)) { ShutBefore = shut };
        }

        for (var i = 0; i < spans.Length; i++)
        {
            spans[i] = spans[i] with { Day = (spans[0].Open, spans[^1].Close - shut) };
        }

        return spans;
    }
}
