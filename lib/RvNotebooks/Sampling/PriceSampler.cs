namespace RvNotebooks;

/// <summary>Which price stands when several carry the same time stamp.</summary>
public enum DuplicateStamps
{
    /// <summary>The one added last.</summary>
    Last,

    /// <summary>The one added first.</summary>
    First,
}

/// <summary>What becomes of a day whose prices start late or end early.</summary>
public enum PartialDays
{
    /// <summary>Leave it out and list it.</summary>
    Drop,

    /// <summary>Keep it, with zero returns where there were no prices.</summary>
    Pad,
}

/// <summary>The choices of <see cref="PriceSampler"/>.</summary>
public sealed record SamplingOptions
{
    /// <summary>Default: the last price of a stamp stands.</summary>
    public DuplicateStamps Duplicates { get; init; }

    /// <summary>Default: partial days are dropped.</summary>
    public PartialDays PartialDays { get; init; }

    /// <summary>A day is partial if it has no price for longer than this (or one grid step) after the open or before the close. Default: 30 minutes.</summary>
    public Duration EdgeTolerance { get; init; } = Duration.FromMinutes(30);
}

/// <summary>A returns grid and what was left out to make it.</summary>
/// <param name="Grid">The returns of the days kept.</param>
/// <param name="OutsideSession">Prices that fell in no session.</param>
/// <param name="PartialDays">Days whose prices start late or end early.</param>
/// <param name="EmptyIntervals">Grid intervals of the days kept that had no price and repeat the one before.</param>
public sealed record SampledPrices(ReturnGrid Grid, long OutsideSession, IReadOnlyList<LocalDate> PartialDays, long EmptyIntervals);

/// <summary>
/// Previous-tick sampling: each grid point takes the last price at or before it. A day starts from its own first
/// price, so no return spans the night; in a 24-hour market it starts from the last price of the day before.
/// Prices may come in any order, and memory follows the grid, not the ticks.
/// </summary>
public sealed class PriceSampler
{
    private readonly Dictionary<LocalDate, Day?> days = [];
    private readonly string symbol;
    private readonly TradingCalendar calendar;
    private readonly Duration every;
    private readonly long step;
    private readonly SamplingOptions options;
    private Day? current;
    private long outsideSession;

    /// <summary>Starts an empty grid with points <paramref name="every"/> apart from each session's open.</summary>
    public PriceSampler(string symbol, TradingCalendar calendar, Duration every, SamplingOptions? options = null)
    {
        if (every < Duration.FromMilliseconds(100) || every > calendar.RegularLength)
        {
            throw new InputException("The sampling interval must lie between 0.1 seconds and the length of a session.");
        }

        (this.symbol, this.calendar, this.every, this.options) = (symbol, calendar, every, options ?? new());
        step = every.ToInt64Nanoseconds();
    }

    /// <summary>Adds a trade or a mid-quote.</summary>
    public void AddTick(Instant time, double price) => Add(Nanoseconds(time), Nanoseconds(time), price, price);

    /// <summary>Adds a bar: its open is a price at <paramref name="start"/>, its close one at <paramref name="end"/>.</summary>
    public void AddBar(Instant start, Instant end, double open, double close) => Add(Nanoseconds(start), Nanoseconds(end), open, close);

    /// <summary>The log returns between grid points.</summary>
    public SampledPrices Build()
    {
        var tolerance = Math.Max(step, options.EdgeTolerance.ToInt64Nanoseconds());
        List<GridDay> kept = [];
        List<LocalDate> partial = [];
        long empty = 0;
        Day? previous = null;
        foreach (var day in days.Values.OfType<Day>().Where(d => d.FirstStamp != long.MaxValue).OrderBy(d => d.Open))
        {
            var carriesOver = previous is not null && previous.Close == day.Open && day.Open - previous.LastStamp <= tolerance;
            var open = carriesOver ? previous!.LastPrice : day.FirstPrice;
            previous = day;
            if (day.FirstStamp - day.Open > tolerance || day.Close - day.LastStamp > tolerance)
            {
                partial.Add(day.Date);
                if (options.PartialDays == PartialDays.Drop)
                {
                    continue;
                }
            }

            var last = day.Prices[0] > 0 ? day.Prices[0] : open;
            open = last;
            var returns = new double[day.Prices.Length - 1];
            for (var i = 0; i < returns.Length; i++)
            {
                if (day.Prices[i + 1] == 0)
                {
                    empty++;
                    continue;
                }

                returns[i] = Math.Log(day.Prices[i + 1] / last);
                last = day.Prices[i + 1];
            }

            kept.Add(new(day.Date, open, returns));
        }

        return new(new ReturnGrid(symbol, calendar, every, kept), outsideSession, partial, empty);
    }

    /// <summary>Adds a bar, or a tick if both times are equal. Times are nanoseconds since 1970.</summary>
    internal void Add(long start, long end, double open, double close)
    {
        if (!(open > 0 && close > 0 && double.IsFinite(open + close)))
        {
            throw new InputException($"{symbol}: a price must be a positive number.");
        }

        var day = current is not null && current.Holds(start, end, calendar.IsContinuous) ? current : Find(start, end);
        if (day is null)
        {
            outsideSession++;
            return;
        }

        current = day;
        var replaces = options.Duplicates == DuplicateStamps.Last;
        if (start < day.FirstStamp || (start == day.FirstStamp && replaces))
        {
            (day.FirstStamp, day.FirstPrice) = (start, open);
        }

        var slot = (int)((end - day.Open + step - 1) / step);
        if (day.Prices[slot] == 0 || end > day.Stamps[slot] || (end == day.Stamps[slot] && replaces))
        {
            (day.Stamps[slot], day.Prices[slot]) = (end, close);
            if (end >= day.LastStamp)
            {
                (day.LastStamp, day.LastPrice) = (end, close);
            }
        }
    }

    private static long Nanoseconds(Instant time) => (time - NodaConstants.UnixEpoch).ToInt64Nanoseconds();

    private Day? Find(long start, long end)
    {
        var date = NodaConstants.UnixEpoch.PlusNanoseconds(start).InZone(calendar.Zone).Date;

        // The earliest first: a tick on the boundary of two sessions closes the first and carries over to the second.
        for (var shift = -1; shift <= 1; shift++)
        {
            var candidate = date.PlusDays(shift);
            if (!days.TryGetValue(candidate, out var day))
            {
                days[candidate] = day = calendar.SessionOn(candidate) is { } session ? new Day(session, every) : null;
            }

            if (day is not null && day.Holds(start, end, excludesOpeningTick: false))
            {
                return day;
            }
        }

        return null;
    }

    private sealed class Day(Session session, Duration every)
    {
        public LocalDate Date { get; } = session.Date;

        public long Open { get; } = Nanoseconds(session.Open);

        public long Close { get; } = Nanoseconds(session.Close);

        public double[] Prices { get; } = new double[session.Intervals(every) + 1];

        public long[] Stamps { get; } = new long[session.Intervals(every) + 1];

        public long FirstStamp { get; set; } = long.MaxValue;

        public double FirstPrice { get; set; }

        public long LastStamp { get; set; } = long.MinValue;

        public double LastPrice { get; set; }

        public bool Holds(long start, long end, bool excludesOpeningTick) => start >= Open && end <= Close && !(excludesOpeningTick && end == Open);
    }
}
