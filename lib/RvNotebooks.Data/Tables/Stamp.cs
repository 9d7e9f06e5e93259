namespace RvNotebooks.Data;

/// <summary>A date and time as a file writes it.</summary>
/// <param name="Day">Days since 1970-01-01.</param>
/// <param name="Nanosecond">Nanoseconds since that day's midnight.</param>
/// <param name="OffsetSeconds">The stated offset from UTC, or <see cref="NoOffset"/>.</param>
internal readonly record struct Stamp(int Day, long Nanosecond, int OffsetSeconds = Stamp.NoOffset)
{
    public const int NoOffset = int.MinValue;
    public const long Second = NodaConstants.NanosecondsPerSecond;
    public const long DayLength = NodaConstants.NanosecondsPerDay;
    private const int EpochDayNumber = 719_162;

    public bool HasOffset => OffsetSeconds != NoOffset;

    /// <summary>Nanoseconds since 1970 on the clock as written.</summary>
    public long Clock => (Day * DayLength) + Nanosecond;

    public LocalDate Date => DateOf(Day);

    public static int DayOf(LocalDate date) => date.ToDateOnly().DayNumber - EpochDayNumber;

    public static LocalDate DateOf(int day) => LocalDate.FromDateOnly(DateOnly.FromDayNumber(day + EpochDayNumber));

    /// <summary>Years are held to those whose nanoseconds fit a long.</summary>
    public static bool TryDay(int year, int month, int dayOfMonth, out int day)
    {
        var valid = year is >= 1700 and <= 2200 && month is >= 1 and <= 12 && dayOfMonth >= 1 && dayOfMonth <= DateTime.DaysInMonth(year, month);
        day = valid ? new DateOnly(year, month, dayOfMonth).DayNumber - EpochDayNumber : 0;
        return valid;
    }
}
