namespace RvNotebooks;

/// <summary>One day of a <see cref="ReturnGrid"/>.</summary>
/// <param name="Date">The trading day.</param>
/// <param name="Open">The price from which the first return starts.</param>
/// <param name="Returns">Decimal log returns in time order. The grid keeps this memory; do not change it afterwards.</param>
public readonly record struct GridDay(LocalDate Date, double Open, ReadOnlyMemory<double> Returns)
{
    /// <summary>The price at the last grid point.</summary>
    public double Close => Open * Math.Exp(Reduce.Sum(Returns.Span));
}

/// <summary>One symbol's intraday log returns on an even grid, day by day. No return spans the night; a half day has fewer.</summary>
public sealed class ReturnGrid
{
    private readonly GridDay[] days;
    private int returnsPerDay;

    /// <summary>Wraps days that are already sampled. To sample prices, use <see cref="PriceSampler"/>.</summary>
    /// <exception cref="InputException">The dates do not increase.</exception>
    public ReturnGrid(string symbol, TradingCalendar calendar, Duration interval, IEnumerable<GridDay> days)
    {
        (Symbol, Calendar, Interval) = (symbol, calendar, interval);
        this.days = [.. days];
        Dates = Array.ConvertAll(this.days, day => day.Date);
        for (var i = 1; i < Count; i++)
        {
            if (Dates[i] <= Dates[i - 1])
            {
                throw new InputException($"{symbol}: days must be in increasing order, but {Dates[i].Iso()} follows {Dates[i - 1].Iso()}.");
            }
        }
    }

    /// <summary>The ticker or name of the asset.</summary>
    public string Symbol { get; }

    /// <summary>The market's hours.</summary>
    public TradingCalendar Calendar { get; }

    /// <summary>The time between grid points.</summary>
    public Duration Interval { get; }

    /// <summary>The trading days, in increasing order.</summary>
    public IReadOnlyList<LocalDate> Dates { get; }

    /// <summary>The days with their opening prices.</summary>
    public IReadOnlyList<GridDay> Days => days;

    /// <summary>The number of days.</summary>
    public int Count => days.Length;

    /// <summary>
    /// The number of returns on a full day: 78 for five minutes in New York. Where the exchange changed its hours, it
    /// follows those of most of the grid's days.
    /// </summary>
    public int ReturnsPerDay => returnsPerDay > 0 ? returnsPerDay : returnsPerDay = (int)Math.Ceiling(UsualLength() / Interval);

    /// <summary>The decimal log returns of one day.</summary>
    public ReadOnlySpan<double> this[int day] => days[day].Returns.Span;

    /// <summary>The same prices sampled every so many minutes.</summary>
    /// <exception cref="InputException">That is not a whole multiple of <see cref="Interval"/>.</exception>
    public ReturnGrid Every(int minutes) => Every(Duration.FromMinutes(minutes));

    /// <summary>The same prices on a coarser grid. If the step does not divide a session, the day's last return is shorter.</summary>
    /// <exception cref="InputException">The step is not a whole multiple of <see cref="Interval"/>.</exception>
    public ReturnGrid Every(Duration interval)
    {
        var step = ReturnsIn(interval);
        return step == 1 ? this : new(Symbol, Calendar, interval, days.Select(day => day with { Returns = Vectors.BlockSums(day.Returns.Span, step) }));
    }

    /// <summary>The days of regular length, without half days.</summary>
    public ReturnGrid FullDays()
    {
        var length = ReturnsPerDay;
        return Where(day => day.Returns.Length == length);
    }

    /// <summary>The days that meet a condition.</summary>
    public ReturnGrid Where(Func<GridDay, bool> keep) => new(Symbol, Calendar, Interval, days.Where(keep));

    /// <summary>A grid whose returns are those that <paramref name="change"/> gives for each day.</summary>
    public ReturnGrid Map(Func<GridDay, double[]> change) => new(Symbol, Calendar, Interval, days.Select(day => day with { Returns = change(day) }));

    /// <summary>One number a day, from that day's returns.</summary>
    public double[] Daily(Func<ReadOnlySpan<double>, double> measure) => Array.ConvertAll(days, day => measure(day.Returns.Span));

    /// <inheritdoc/>
    public override string ToString() => $"{Symbol}: {Count} days of {ReturnsPerDay} returns";

    internal int ReturnsIn(Duration interval)
    {
        var ratio = interval / Interval;
        return ratio >= 1 && Math.Abs(ratio - Math.Round(ratio)) < 1e-9
            ? (int)Math.Round(ratio)
            : throw new InputException(FormattableString.Invariant(
                $"{Symbol}: {interval.TotalMinutes} minutes is not a whole multiple of the grid's {Interval.TotalMinutes} minutes."));
    }

    internal int ReturnsInBucket(int minutes) =>
        ReturnsIn(Duration.FromMinutes(minutes)) is var size && ReturnsPerDay % size == 0
        ? size
        : throw new InputException($"{Symbol}: buckets of {minutes} minutes do not divide the trading day.");

    private Duration UsualLength() => Count == 0 ? Calendar.RegularLength
        : Calendar.RegularHoursOn(Dates[0]) is var first && first == Calendar.RegularHoursOn(Dates[^1]) ? first.Length
        : Dates.CountBy(date => Calendar.RegularHoursOn(date).Length).MaxBy(hours => hours.Value).Key;
}
