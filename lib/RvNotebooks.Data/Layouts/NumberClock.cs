namespace RvNotebooks.Data;

/// <summary>
/// Corrects stamps that a program wrote as numbers: counted from another day, or a little off the minute.
/// </summary>
/// <param name="Days">The days to add.</param>
/// <param name="IsLocal">The numbers count the local clock's time, not UTC.</param>
/// <param name="Snap">The nanoseconds to which times are rounded, or 0.</param>
internal sealed record NumberClock(int Days, bool IsLocal, long Snap)
{
    private const int From1970 = 25_569;
    private const int From1960 = From1970 - 3653;
    private const long Minute = 60 * Stamp.Second;

    /// <summary>Null if the stamps are right as they are.</summary>
    /// <param name="stamps">
    /// The first rows' stamps, read as spreadsheet serials or Unix times if they are numbers.
    /// </param>
    /// <param name="digits">The digits before the point, if they are numbers; else 0.</param>
    /// <param name="isFromSpreadsheet">They may be fractions of a day, which drift.</param>
    /// <param name="table">The file.</param>
    /// <param name="notes">Takes what was inferred.</param>
    public static NumberClock? Of(
        List<Stamp> stamps, int digits, bool isFromSpreadsheet, InputTable table, List<string> notes)
    {
        var today = Stamp.DayOf(LocalDate.FromDateTime(DateTime.UtcNow)) + 1;
        var stated = table.Options.DayZero is { } zero ? Stamp.DayOf(zero) : (int?)null;
        var days = stamps.Count == 0 || digits == 0 ? 0
            : digits == 5 ? stated + From1970 ?? SerialShift(stamps, table, today)
            : stamps[0].HasOffset ? stated ?? EpochShift(stamps, table, today) : 0;
        if (days != 0 && stated is null)
        {
            notes.Add((days == From1970 ? "Its dates were taken as days since 1970, as R counts them"
                : "Its dates were taken as counted from 1960, as Stata and SAS count them")
                + "; --day-zero says otherwise.");
        }

        var (snap, isOff) = SnapOf(stamps, isFromSpreadsheet || digits is 5 or 6);
        if (isOff)
        {
            notes.Add(
                $"Its times miss the whole {(snap == Minute ? "minute" : "second")} slightly, and were rounded to it.");
        }

        return days == 0 && snap == 0 ? null : new(days, digits > 6 && days != 0, snap);
    }

    public Stamp Apply(Stamp stamp)
    {
        var time = Snap > 0 && Miss(stamp, Snap) < Snap / 6
            ? (stamp.Nanosecond + (Snap / 2)) / Snap * Snap
            : stamp.Nanosecond;
        var carry = time == Stamp.DayLength ? 1 : 0;
        var day = Math.Clamp(stamp.Day + Days + carry, -100_000, 100_000);
        return new(day, time - (carry * Stamp.DayLength), IsLocal ? Stamp.NoOffset : stamp.OffsetSeconds);
    }

    /// <summary>Seconds since 1960, read as Unix times, fall ten years late and a weekday early.</summary>
    private static int EpochShift(List<Stamp> stamps, InputTable table, int today)
    {
        const int TenYears = From1960 - From1970;
        if (stamps.Max(stamp => stamp.Day) is var last && last > today)
        {
            return last + TenYears <= today ? TenYears : 0;
        }

        var days = stamps.Select(stamp => stamp.Day).Distinct().Select(Stamp.DateOf).ToList();
        var sundays = stamps.Where(stamp => (stamp.Day + 4) % 7 == 0)
            .Select(stamp => stamp.Nanosecond / (60 * Minute))
            .ToHashSet();
        return days.Count >= 5 && sundays.IsSupersetOf([10, 14]) && !days.Exists(day => (int)day.DayOfWeek is 5 or 6)
            ? throw table.Error(
                $"its times are numbers. As Unix times they fall on Sundays to Thursdays from {days[0].Iso()}; "
                + $"as Stata and SAS count, on weekdays from {days[0].PlusDays(TenYears).Iso()}. "
                + "Say which with --day-zero 1970-01-01 or --day-zero 1960-01-01")
            : 0;
    }

    /// <summary>The right day zero leaves the weekends empty.</summary>
    private static int SerialShift(List<Stamp> stamps, InputTable table, int today)
    {
        var days = stamps.Select(stamp => stamp.Day).Distinct().ToList();
        double Weekends(int shift) =>
            days.Average(day => Stamp.DateOf(day + shift).DayOfWeek >= IsoDayOfWeek.Saturday ? 1 : 0);
        var possible = new[] { 0, From1960, From1970 }
            .Where(shift => shift == 0 || days.Max() + shift <= today)
            .ToList();
        var fitting = possible.FindAll(shift => Weekends(shift) < 0.02);
        return possible.Count == 1 ? 0
            : fitting is [var only] ? only
            : throw table.Error(
                $"its dates are numbers, and the first may be {Stamp.DateOf(days[0]).Iso()} in a spreadsheet, "
                + $"{Stamp.DateOf(days[0] + From1960).Iso()} in Stata or SAS, "
                + $"or {Stamp.DateOf(days[0] + From1970).Iso()} in R. "
                + "Say which with --day-zero 1899-12-30, --day-zero 1960-01-01 or --day-zero 1970-01-01");
    }

    /// <summary>Ticks fall anywhere in a minute; only a clock's own marks all lie so near the whole ones.</summary>
    private static (long Unit, bool IsOff) SnapOf(List<Stamp> stamps, bool isSerial)
    {
        foreach (var unit in isSerial ? [Minute, Stamp.Second] : new[] { Minute })
        {
            var (slack, near, exact) = (isSerial ? unit / 12 : Stamp.Second, 0, 0);
            foreach (var stamp in stamps)
            {
                (near, exact) = (near + (Miss(stamp, unit) <= slack ? 1 : 0), exact + (Miss(stamp, unit) == 0 ? 1 : 0));
            }

            // Serials that start exact may drift further down.
            if (near >= 0.98 * stamps.Count && (isSerial || exact < 0.98 * stamps.Count)
                && stamps.Select(stamp => (stamp.Nanosecond + (unit / 2)) / unit).Distinct().Skip(4).Any())
            {
                return (unit, exact < near);
            }
        }

        return (0, false);
    }

    private static long Miss(Stamp stamp, long unit) =>
        Math.Min(stamp.Nanosecond % unit, unit - (stamp.Nanosecond % unit));
}
