using NodaTime.Text;

namespace RvNotebooks;

/// <summary>When a market trades: its time zone, hours, holidays and half days.</summary>
public sealed class TradingCalendar
{
    private static readonly Lazy<TradingCalendar> NyseCalendar = new(() => new(
        "XNYS", FindZone("America/New_York"), new(9, 30), new(16, 0), tradesOnWeekends: false, NyseSchedule.IsHoliday, NyseSchedule.EarlyClose));

    // Hours only. A holiday shows as a day without prices, and a half day as a partial one.
    private static readonly Dictionary<string, string> KnownHours = new(StringComparer.OrdinalIgnoreCase)
    {
        ["XNSE"] = "09:15-15:30@Asia/Kolkata",
        ["XBOM"] = "09:15-15:30@Asia/Kolkata",
        ["XLON"] = "08:00-16:30@Europe/London",
        ["XETR"] = "09:00-17:30@Europe/Berlin",
        ["XPAR"] = "09:00-17:30@Europe/Paris",
        ["XAMS"] = "09:00-17:30@Europe/Amsterdam",
        ["XTSE"] = "09:30-16:00@America/Toronto",
        ["XASX"] = "10:00-16:00@Australia/Sydney",
        ["FX"] = "17:00-17:00@America/New_York",
    };

    private readonly bool tradesOnWeekends;
    private readonly Func<LocalDate, bool> isHoliday;
    private readonly Func<LocalDate, LocalTime?> earlyClose;

    private TradingCalendar(
        string name, DateTimeZone zone, LocalTime open, LocalTime close, bool tradesOnWeekends,
        Func<LocalDate, bool> isHoliday, Func<LocalDate, LocalTime?> earlyClose)
    {
        (Name, Zone, Open, Close) = (name, zone, open, close);
        (this.tradesOnWeekends, this.isHoliday, this.earlyClose) = (tradesOnWeekends, isHoliday, earlyClose);
    }

    /// <summary>The New York Stock Exchange, 09:30 to 16:00, with holidays, half days and special closures from 1990.</summary>
    public static TradingCalendar Nyse => NyseCalendar.Value;

    /// <summary>The exchange's code, or a description of its hours.</summary>
    public string Name { get; }

    /// <summary>The exchange's time zone.</summary>
    public DateTimeZone Zone { get; }

    /// <summary>The regular opening time, in <see cref="Zone"/>.</summary>
    public LocalTime Open { get; }

    /// <summary>The regular closing time, in <see cref="Zone"/>.</summary>
    public LocalTime Close { get; }

    /// <summary>Whether one session starts as the last one ends, so that there is no overnight return.</summary>
    public bool IsContinuous => Open == Close;

    /// <summary>The length of a full session on a day without a clock change.</summary>
    public Duration RegularLength =>
        Duration.FromNanoseconds(Close.NanosecondOfDay - Open.NanosecondOfDay) + (Close <= Open ? Duration.FromDays(1) : Duration.Zero);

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
        var name = FormattableString.Invariant($"{open:HH':'mm}-{close:HH':'mm}@{zone}");
        return new(name, FindZone(zone), open, close, tradesOnWeekends: false, closed.Contains, date => early.TryGetValue(date, out var time) ? time : null);
    }

    /// <summary>A market that never closes, with days from midnight to midnight in the given IANA zone.</summary>
    public static TradingCalendar AroundTheClock(string zone = "UTC") =>
        new($"24x7@{zone}", FindZone(zone), LocalTime.Midnight, LocalTime.Midnight, tradesOnWeekends: true, _ => false, _ => null);

    /// <summary>
    /// The calendar for an exchange code (<c>XNYS</c>, <c>XNSE</c>, <c>FX</c>), for hours such as <c>09:15-15:30@Asia/Kolkata</c>,
    /// or for <c>24x7</c> or <c>24x5</c> with an optional <c>@zone</c>.
    /// </summary>
    /// <exception cref="InputException">The text is none of these.</exception>
    public static TradingCalendar Parse(string text)
    {
        var parts = KnownHours.GetValueOrDefault(text.Trim(), text).Split('@', 2, StringSplitOptions.TrimEntries);
        var zone = parts.Length == 2 ? parts[1] : null;
        var clock = LocalTimePattern.CreateWithInvariantCulture("H:mm");
        return parts[0].ToUpperInvariant() switch
        {
            "XNYS" or "NYSE" or "XNAS" or "NASDAQ" or "ARCX" when zone is null => Nyse,
            "24X7" or "24/7" or "24H" => AroundTheClock(zone ?? "UTC"),
            "24X5" or "24/5" => Weekdays(zone ?? "UTC", LocalTime.Midnight, LocalTime.Midnight),
            var hours when zone is not null && hours.Split('-') is [var from, var to]
                && clock.Parse(from) is { Success: true } open && clock.Parse(to) is { Success: true } close => Weekdays(zone, open.Value, close.Value),
            _ => throw new InputException(
                $"Unknown exchange '{text}'. Use XNYS, XNAS, {string.Join(", ", KnownHours.Keys)}, 24x7, 24x5, or hours such as 09:15-15:30@Asia/Kolkata."),
        };
    }

    /// <summary>The session of a day, or null if the market is closed.</summary>
    public Session? SessionOn(LocalDate date)
    {
        if ((!tradesOnWeekends && date.DayOfWeek >= IsoDayOfWeek.Saturday) || isHoliday(date))
        {
            return null;
        }

        var close = earlyClose(date) ?? Close;
        var opening = date.PlusDays(Close <= Open && Close != LocalTime.Midnight ? -1 : 0).At(Open);
        var closing = date.PlusDays(close == LocalTime.Midnight ? 1 : 0).At(close);
        return new Session(date, Zone.AtLeniently(opening).ToInstant(), Zone.AtLeniently(closing).ToInstant());
    }

    /// <summary>The sessions from <paramref name="first"/> to <paramref name="last"/>, both included.</summary>
    public IEnumerable<Session> Sessions(LocalDate first, LocalDate last) => SessionsFrom(first).TakeWhile(session => session.Date <= last);

    /// <inheritdoc/>
    public override string ToString() => Name;

    internal static DateTimeZone FindZone(string id) =>
        DateTimeZoneProviders.Tzdb.GetZoneOrNull(id)
        ?? throw new InputException($"Unknown time zone '{id}'. Use an IANA name such as America/New_York or UTC.");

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
}
