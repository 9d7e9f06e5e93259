using System.Collections.Concurrent;

namespace RvNotebooks;

/// <summary>When a market trades: its time zone, hours, breaks, holidays and half days.</summary>
public sealed class TradingCalendar
{
    private static readonly ConcurrentDictionary<string, TradingCalendar> Exchanges = [];
    private readonly List<HoursRule> rules;
    private readonly TradingHours latest;

    private TradingCalendar(string name, string zone, List<HoursRule> rules)
    {
        (Name, Zone, this.rules) = (name, FindZone(zone), rules);
        latest = RegularHoursOn(LocalDate.MaxIsoValue);
        HasBreaks = rules.Exists(rule => rule.Hours.HasBreaks);
    }

    /// <summary>The New York Stock Exchange, 09:30 to 16:00, with holidays, half days and special closures from 1990.</summary>
    public static TradingCalendar Nyse => Exchange("XNYS")!;

    /// <summary>The exchange's code, or a description of its hours.</summary>
    public string Name { get; }

    /// <summary>The exchange's time zone.</summary>
    public DateTimeZone Zone { get; }

    /// <summary>Today's regular opening time, in <see cref="Zone"/>.</summary>
    public LocalTime Open => latest.Open;

    /// <summary>Today's regular closing time, in <see cref="Zone"/>.</summary>
    public LocalTime Close => latest.Close;

    /// <summary>Whether one session starts as the last one ends, so that there is no overnight return.</summary>
    public bool IsContinuous => Open == Close;

    /// <summary>The trading time of a full session under today's hours, without breaks or a clock change.</summary>
    public Duration RegularLength => latest.Length;

    /// <summary>The first code of each exchange that is known by one.</summary>
    internal static IEnumerable<string> Codes => ExchangeHours.All.Select(exchange => exchange.Codes[0]);

    internal bool TradesOnWeekends { get; private init; }

    internal bool HasBreaks { get; }

    // Only New York's are listed. Elsewhere a holiday shows as a day without prices, and a wrong list would lose days.
    private Func<LocalDate, bool> IsHoliday { get; init; } = _ => false;

    private Func<LocalDate, LocalTime?> EarlyClose { get; init; } = _ => null;

    /// <summary>
    /// A market that trades from Monday to Friday. Hours that cross midnight belong to the day on which they end;
    /// equal times make a 24-hour market.
    /// </summary>
    /// <param name="zone">An IANA time zone, such as <c>Asia/Kolkata</c>.</param>
    /// <param name="open">The opening time in that zone.</param>
    /// <param name="close">The closing time in that zone.</param>
    /// <param name="holidays">Weekdays without a session.</param>
    /// <param name="earlyCloses">The closing times of half days.</param>
    public static TradingCalendar Weekdays(
        string zone, LocalTime open, LocalTime close, IEnumerable<LocalDate>? holidays = null, IReadOnlyDictionary<LocalDate, LocalTime>? earlyCloses = null)
    {
        var closed = (holidays ?? []).ToHashSet();
        var early = earlyCloses?.ToDictionary() ?? [];
        var hours = new TradingHours((open, close));
        return new($"{hours}@{zone}", zone, [HoursRule.Always(hours)])
        {
            IsHoliday = closed.Contains,
            EarlyClose = date => early.TryGetValue(date, out var time) ? time : null,
        };
    }

    /// <summary>A market that never closes, with days from midnight to midnight in the given IANA zone.</summary>
    public static TradingCalendar AroundTheClock(string zone = "UTC") =>
        new($"24x7@{zone}", zone, [HoursRule.Always(new((LocalTime.Midnight, LocalTime.Midnight)))])
        {
            TradesOnWeekends = true
        };

    /// <summary>
    /// The calendar for an exchange code (<c>XNYS</c>, <c>XTKS</c>, <c>FX</c>), for hours such as
    /// <c>09:15-15:30@Asia/Kolkata</c> or, with a break, <c>09:30-11:30,13:00-15:00@Asia/Shanghai</c>, or for
    /// <c>24x7</c> or <c>24x5</c> with an optional <c>@zone</c>. A code knows its half days and its changes of hours.
    /// </summary>
    /// <exception cref="InputException">The text is none of these.</exception>
    public static TradingCalendar Parse(string text)
    {
        var parts = text.Split('@', 2, StringSplitOptions.TrimEntries);
        var zone = parts.Length == 2 ? parts[1] : null;
        return parts[0].ToUpperInvariant() switch
        {
            "24X7" or "24/7" or "24H" => AroundTheClock(zone ?? "UTC"),
            "24X5" or "24/5" => Weekdays(zone ?? "UTC", LocalTime.Midnight, LocalTime.Midnight),
            var code when zone is null && Exchange(code) is { } known => known,
            var times when zone is not null && TradingHours.Parse(times) is { } hours =>
                new($"{hours}@{zone}", zone, [HoursRule.Always(hours)]),
            _ => throw new InputException($"Unknown exchange '{text}'. Use {string.Join(", ", Codes)}, 24x7, 24x5, "
                + "or hours such as 09:15-15:30@Asia/Kolkata or 09:30-11:30,13:00-15:00@Asia/Shanghai."),
        };
    }

    /// <summary>The session of a day, or null if the market is closed.</summary>
    public Session? SessionOn(LocalDate date)
    {
        if (StretchesOn(date) is not [var first, ..] stretches)
        {
            return null;
        }

        var breaks = Duration.Zero;
        for (var i = 1; i < stretches.Length; i++)
        {
            breaks += stretches[i].Open - stretches[i - 1].Close;
        }

        return new Session(date, first.Open, stretches[^1].Close) { Breaks = breaks };
    }

    /// <summary>The sessions from <paramref name="first"/> to <paramref name="last"/>, both included.</summary>
    public IEnumerable<Session> Sessions(LocalDate first, LocalDate last) => SessionsFrom(first).TakeWhile(session => session.Date <= last);

    /// <inheritdoc/>
    public override string ToString() => Name;

    internal static DateTimeZone FindZone(string id) =>
        DateTimeZoneProviders.Tzdb.GetZoneOrNull(id)
        ?? throw new InputException($"Unknown time zone '{id}'. Use an IANA name such as America/New_York or UTC.");

    /// <summary>The hours of a full day at that date.</summary>
    internal TradingHours RegularHoursOn(LocalDate date) =>
        rules.FindLast(rule => rule.IsRegular && rule.Holds(date))!.Hours;

    /// <summary>The day's stretches of trading, in order; none if the market is closed.</summary>
    internal (Instant Open, Instant Close)[] StretchesOn(LocalDate date)
    {
        if ((!TradesOnWeekends && date.DayOfWeek >= IsoDayOfWeek.Saturday) || IsHoliday(date))
        {
            return [];
        }

        var times = rules.FindLast(rule => rule.Holds(date))!.Hours.On(date);
        if (EarlyClose(date) is { } close)
        {
            times[^1].Close = date.PlusDays(close == LocalTime.Midnight ? 1 : 0).At(close);
        }

        return Array.ConvertAll(
            times, one => (Zone.AtLeniently(one.Open).ToInstant(), Zone.AtLeniently(one.Close).ToInstant()));
    }

    internal IEnumerable<Session> SessionsFrom(LocalDate first)
    {
        for (var date = first; ; date = date.PlusDays(1))
        {
            if (SessionOn(date) is { } session)
            {
                yield return session;
            }
        }
    }

    private static TradingCalendar? Exchange(string code)
    {
        if (Exchanges.TryGetValue(code, out var known)
            || ExchangeHours.All.Find(one => one.Codes.Contains(code)) is not { } entry)
        {
            return known;
        }

        var (name, rules) = (entry.Codes[0], entry.Lines.ConvertAll(HoursRule.Parse));
        return Exchanges[code] = Exchanges.GetOrAdd(name, name == "XNYS"
            ? new TradingCalendar(name, entry.Zone, rules)
            {
                IsHoliday = NyseSchedule.IsHoliday,
                EarlyClose = NyseSchedule.EarlyClose
            }
            : new TradingCalendar(name, entry.Zone, rules));
    }
}
