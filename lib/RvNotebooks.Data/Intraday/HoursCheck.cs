using System.Globalization;
using System.Runtime.CompilerServices;

namespace RvNotebooks.Data;

/// <summary>Keeps a random sample of a file's stamps, to say afterwards whether another zone or exchange would fit them better.</summary>
internal sealed class HoursCheck(Layout layout, TradingCalendar calendar, long shift)
{
    private const int Size = 600;
    private const double ClearGain = 0.08;
    private static readonly string[] Zones =
    [
        "UTC", "America/New_York", "America/Chicago", "America/Denver", "America/Los_Angeles", "Europe/London", "Europe/Berlin", "Europe/Athens",
        "Europe/Moscow", "Asia/Kolkata", "Asia/Shanghai", "Asia/Tokyo", "Australia/Sydney",
        "America/New_York+7", "Etc/GMT+5", "America/Sao_Paulo", "Africa/Johannesburg", "Asia/Dubai", "Asia/Bangkok",
        "Pacific/Auckland",
    ];

    private static readonly string[] Exchanges = ["XNYS", "XNSE", "XLON", "XETR", "XASX", "XSHG", "XTKS", "XHKG"];
    private readonly List<(Stamp Stamp, double Weight)> sample = [];
    private ulong state = 0x9E3779B97F4A7C15;
    private ulong seen;
    private string? advice;

    /// <summary>Reservoir sampling. Volume is the weight, so that thin trading outside the session does not count against the right zone.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Offer(Stamp stamp, TableRows rows, int volumeColumn)
    {
        state = unchecked((state * 6364136223846793005) + 1442695040888963407);
        var slot = ++seen <= Size ? seen - 1 : ((state >> 32) * seen) >> 32;
        if (slot < Size)
        {
            Keep((int)slot, stamp, rows.Cells[volumeColumn]);
        }
    }

    /// <summary>Empty if nothing fits better.</summary>
    public string Advice()
    {
        lock (sample)
        {
            return advice ??= sample.Count < 20 || calendar.IsContinuous ? string.Empty : Compare();
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Keep(int slot, Stamp stamp, ReadOnlySpan<byte> volume)
    {
        var entry = (stamp, Numbers.TryParse(volume, '.', out var weight) && weight > 0 ? Math.Sqrt(weight) : 1);
        if (slot == sample.Count)
        {
            sample.Add(entry);
        }
        else
        {
            sample[slot] = entry;
        }
    }

    private string Compare()
    {
        var hoursSeen = 0u;
        sample.ForEach(entry => hoursSeen |= 1u << (int)(entry.Stamp.Nanosecond / WeekEdges.Hour));
        if (layout.Table.Options.Calendar is null && uint.PopCount(hoursSeen) >= 20)
        {
            var hasSaturdays =
                sample.Count(entry => entry.Stamp.Date.DayOfWeek == IsoDayOfWeek.Saturday) > sample.Count / 12;
            return "The prices run round the clock, but only the hours "
                + $"of {calendar.Name} are measured. Use --exchange "
                + (hasSaturdays
                    ? "24x7"
                    : "FX for a currency, 24x7 for a coin, or a future's hours, such as 18:00-17:00@America/New_York")
                + $"; --exchange {calendar.Name} confirms this reading.";
        }

        // Trading before and after a session that is itself filled is normal, and fits any exchange with longer hours.
        var now = Share(calendar, ZoneClock.For(layout, calendar));
        var isFilled = now >= 0.8 && ReachesBothEnds(calendar);
        if (isFilled && now >= 1 - ClearGain)
        {
            return string.Empty;
        }

        var others = isFilled ? []
            : Exchanges.Where(code => code != calendar.Name)
                .Select(TradingCalendar.Parse)
                .OrderBy(other => other.RegularLength)
                .ToList();
        string Other(TradingCalendar other) =>
            "The exchange is probably wrong: "
            + $"the prices fit the hours of --exchange {other.Name} better than those of {calendar.Name}.";
        if (others.Find(other => Share(other, ZoneClock.For(layout, other)) >= 0.97 && ReachesBothEnds(other))
            is { } exact)
        {
            return Other(exact);
        }

        var ignore = sample[0].Stamp.HasOffset ? "--ignore-offsets " : string.Empty;
        var zone = Zones.Prepend(calendar.Zone.Id)
            .Select(id =>
                (Id: id, Share: Share(calendar, new ZoneClock(ShiftedZone.Parse(id), ignoreOffsets: true))))
            .MaxBy(fit => fit.Share);
        if (zone.Share >= 0.7 && zone.Share > now + ClearGain)
        {
            return string.Create(
                CultureInfo.InvariantCulture,
                $"The time zone is probably wrong: {100 * now:F0}% of the trading falls in the hours of {calendar.Name}, and {100 * zone.Share:F0}% would with {ignore}--time-zone {zone.Id}.");
        }

        // Without volumes, extended hours fill the session in any zone; but they keep to their own limits.
        var extended = TradingCalendar.Parse("04:00-20:00@America/New_York");
        if (now < 0.7 && calendar.Name == "XNYS" && layout.Table.Options.TimeZone is null && !sample[0].Stamp.HasOffset
            && Share(extended, ZoneClock.For(layout, calendar)) < 0.95
            && Array.Find(Zones, id => Share(extended, new ZoneClock(ShiftedZone.Parse(id), true)) > 0.99) is { } wider)
        {
            return "The time zone is probably wrong: "
                + $"the prices fit New York's extended hours with --time-zone {wider}.";
        }

        // The shortest session that holds nearly everything.
        return others.Find(other =>
            Share(other, ZoneClock.For(layout, other)) is >= 0.97 and var share && share > now + 0.02) is { } better
            ? Other(better)
            : string.Empty;
    }

    private bool ReachesBothEnds(TradingCalendar market)
    {
        const long Edge = 20 * 60 * Stamp.Second;
        var (clock, sessions) = (ZoneClock.For(layout, market), SessionTable.Of(market));
        var (opens, closes) = (false, false);
        foreach (var (stamp, _) in sample)
        {
            var time = clock.Instant(stamp) + shift;
            foreach (var span in sessions.Near(time))
            {
                opens |= time - span.Day.Open is >= 0 and < Edge;
                closes |= span.Day.Close + span.ShutBefore - time is >= 0 and < Edge;
            }
        }

        return opens && closes;
    }

    private double Share(TradingCalendar market, ZoneClock clock)
    {
        var sessions = SessionTable.Of(market);
        var (inside, all) = (0.0, 0.0);
        foreach (var (stamp, weight) in sample)
        {
            (inside, all) = (inside + (sessions.IsOpen(clock.Instant(stamp) + shift) ? weight : 0), all + weight);
        }

        return inside / all;
    }
}
