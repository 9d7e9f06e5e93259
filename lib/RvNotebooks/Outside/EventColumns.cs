namespace RvNotebooks;

/// <summary>Turns the dates of a symbol's events into columns that hold only what is known at each row.</summary>
internal static class EventColumns
{
    /// <summary>1 on the day of an event, or on the first trading day after it; otherwise 0.</summary>
    public const string Today = "event";

    /// <summary>The trading days to the next event, once it has been announced; otherwise 0.</summary>
    public const string Next = "next_event";

    private const int LongWeekend = 4;

    public static MeasureSeries Join(MeasureSeries series, MeasureSeries events, int notice, Action<string> report)
    {
        var (dates, coming) = (DatesOf(events), new ComingDays(series));
        var (today, next) = (new double[series.Count], new double[series.Count]);
        for (int t = 0, passed = 0; t < series.Count; t++)
        {
            for (; passed < dates.Length && dates[passed] <= series.Dates[t]; passed++)
            {
                today[t] = Period.DaysBetween(dates[passed], series.Dates[t]) <= LongWeekend ? 1 : 0;
            }

            if (passed < dates.Length && Period.DaysBetween(series.Dates[t], dates[passed]) <= (2L * notice) + 14)
            {
                var date = dates[passed];
                var days = 1 + coming.After(t).TakeWhile(day => day < date).Count();
                next[t] = days <= notice ? days : 0;
            }
        }

        if (!today.Contains(1))
        {
            report("none falls on the days of the data, so their effect cannot be learnt");
        }
        else if (dates[^1] <= series.Dates[^1])
        {
            report(
                "none is listed after the last day, so the list may be stale, and no forecast allows for a later one");
        }

        return series.With(Today, today).With(Next, next);
    }

    /// <summary>A column of ones and zeros marks the events; otherwise every row is one.</summary>
    private static LocalDate[] DatesOf(MeasureSeries events) =>
        events.Columns is [var only] && events[only].Contains(1)
        && events[only].All(mark => mark is 0 or 1 or double.NaN)
            ? [.. events.Dates.Where((_, t) => events[only][t] == 1)]
            : [.. events.Dates];
}
