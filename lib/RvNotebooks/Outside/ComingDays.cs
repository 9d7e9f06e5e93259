namespace RvNotebooks;

/// <summary>
/// The trading days that follow a row, as they could be told at that row: never from the rows after it.
/// </summary>
internal sealed class ComingDays(MeasureSeries series)
{
    private readonly TradingCalendar? calendar = MarketHours.Of(series)?.CalendarOn(LocalDate.MaxIsoValue);
    private readonly Dictionary<LocalDate, bool> sessions = [];

    /// <summary>If not, the days of the week on which the series has lately had rows are taken to trade.</summary>
    public bool HasCalendar => calendar is not null;

    public IEnumerable<LocalDate> After(int row)
    {
        const int FourWeeks = 20;
        var usual = new bool[8];
        for (var t = Math.Max(0, row + 1 - FourWeeks); t <= row; t++)
        {
            usual[(int)series.Dates[t].DayOfWeek] = true;
        }

        for (var day = series.Dates[row].PlusDays(1); ; day = day.PlusDays(1))
        {
            if (calendar is null ? usual[(int)day.DayOfWeek] : HasSession(day))
            {
                yield return day;
            }
        }
    }

    private bool HasSession(LocalDate day) =>
        sessions.TryGetValue(day, out var known) ? known : sessions[day] = calendar!.SessionOn(day) is not null;
}
