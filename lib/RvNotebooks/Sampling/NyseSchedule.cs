using static NodaTime.IsoDayOfWeek;

namespace RvNotebooks;

/// <summary>The New York Stock Exchange's holidays, early closes and special closures from 1990.</summary>
internal static class NyseSchedule
{
    private static readonly HashSet<LocalDate> SpecialClosures =
    [
        new(1994, 4, 27), new(2004, 6, 11), new(2007, 1, 2), new(2018, 12, 5), new(2025, 1, 9), // days of mourning
        new(2001, 9, 11), new(2001, 9, 12), new(2001, 9, 13), new(2001, 9, 14),
        new(2012, 10, 29), new(2012, 10, 30), // Hurricane Sandy
    ];

    private static readonly Dictionary<LocalDate, LocalTime> SpecialCloses = new()
    {
        [new(1992, 11, 27)] = new(14, 0),
        [new(1997, 10, 27)] = new(15, 30), // circuit breaker
        [new(1997, 12, 26)] = new(13, 0),
        [new(1999, 12, 31)] = new(13, 0),
        [new(2003, 12, 26)] = new(13, 0),
    };

    public static bool IsHoliday(LocalDate date)
    {
        var (year, month, day) = date;
        var isMonday = date.DayOfWeek == Monday;
        return SpecialClosures.Contains(date) || month switch
        {
            // A Saturday New Year is not made up on the Friday, which ends the accounting year.
            1 => day == 1 || (day == 2 && isMonday) || (year >= 1998 && isMonday && day is >= 15 and <= 21),
            2 => isMonday && day is >= 15 and <= 21,
            3 or 4 => date == Easter(year).PlusDays(-2),
            5 => isMonday && day >= 25,
            6 => year >= 2022 && IsObserved(date, 19),
            7 => IsObserved(date, 4),
            9 => isMonday && day <= 7,
            11 => date.DayOfWeek == Thursday && day is >= 22 and <= 28,
            12 => IsObserved(date, 25),
            _ => false,
        };
    }

    /// <summary>The early close of a trading day, or null on a full one.</summary>
    public static LocalTime? EarlyClose(LocalDate date)
    {
        if (SpecialCloses.TryGetValue(date, out var close))
        {
            return close;
        }

        var (year, month, day) = date;
        var isEarly = (month, day) switch
        {
            // Until 2013 a Thursday holiday shortened the Friday after it, not the Wednesday before.
            (7, 3) => year >= (date.DayOfWeek == Wednesday ? 2013 : 1995),
            (7, 5) => date.DayOfWeek == Friday && year is >= 1995 and < 2013,
            (11, >= 23 and <= 29) => date.DayOfWeek == Friday && year >= 1993,
            (12, 24) => true,
            _ => false,
        };
        return isEarly ? new LocalTime(year < 1993 ? 14 : 13, 0) : null;
    }

    private static bool IsObserved(LocalDate date, int day) =>
        date.Day == day || (date.Day == day - 1 && date.DayOfWeek == Friday) || (date.Day == day + 1 && date.DayOfWeek == Monday);

    // Gauss's rule for the Gregorian calendar, with Lichtenberg's correction.
    private static LocalDate Easter(int year)
    {
        var century = year / 100;
        var solar = ((3 * century) + 3) / 4;
        var lunar = 15 + solar - (((8 * century) + 13) / 25);
        var cycle = year % 19;
        var seed = ((19 * cycle) + lunar) % 30;
        var daysToFullMoon = seed - ((seed + (cycle / 11)) / 29);
        return new LocalDate(year, 3, 21).PlusDays(daysToFullMoon).Next(Sunday);
    }
}
