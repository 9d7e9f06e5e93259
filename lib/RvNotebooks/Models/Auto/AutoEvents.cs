namespace RvNotebooks;

/// <summary>
/// What one symbol's events do to its log variance, on the day and on the next. A firm that reports after the close
/// moves the next day, and the dates do not say which firms do, so both effects are learnt from the symbol's own past
/// events.
/// </summary>
internal sealed class AutoEvents
{
    private FadingMean onTheDay = new(12), dayAfter = new(12), lately = new(4);
    private bool isToday;
    private double daysToNext;

    public bool HasHadAny { get; private set; }

    /// <summary>The part of today's log variance that an event explains, and that will not persist.</summary>
    public double Today { get; private set; }

    /// <summary>The same, averaged over recent days.</summary>
    public double Lately => lately.Value;

    private double OnTheDay => onTheDay.Shrunk(zeros: 1);

    private double DayAfter => dayAfter.Shrunk(zeros: 1);

    /// <param name="past">The symbol through today.</param>
    /// <param name="log">Today's log variance.</param>
    /// <param name="weeklyLevels">Each row's weekly average of it; null while they are too few to learn from.</param>
    public void Add(History past, double log, List<double>? weeklyLevels)
    {
        var wasYesterday = isToday;
        (isToday, daysToNext) = (past.Last(EventColumns.Today) > 0, past.Last(EventColumns.Next));
        Today = (isToday ? OnTheDay : 0) + (wasYesterday ? DayAfter : 0);
        lately.Add(Today);
        if (isToday && weeklyLevels is not null)
        {
            onTheDay.Add(log - weeklyLevels[^2]);
            HasHadAny = true;
        }

        if (wasYesterday && weeklyLevels is not null)
        {
            dayAfter.Add(log - weeklyLevels[^3]);
        }
    }

    /// <summary>The logarithm of the factor by which today's event and the next one raise the target.</summary>
    public double Ahead(int horizon, ForecastTarget target)
    {
        var first = target == ForecastTarget.SingleDay ? horizon : 1;
        double Excess(double day, double effect) => day >= first && day <= horizon ? Math.Exp(effect) - 1 : 0;
        var excess = (isToday ? Excess(1, DayAfter) : 0)
            + (daysToNext > 0 ? Excess(daysToNext, OnTheDay) + Excess(daysToNext + 1, DayAfter) : 0);

        // Events on successive days could otherwise take away more than the whole.
        return Math.Log(Math.Max(1 + (excess / (horizon - first + 1)), 0.05));
    }
}
