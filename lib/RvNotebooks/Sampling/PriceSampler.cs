using System.Runtime.CompilerServices;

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

    /// <summary>A day is dropped unless this share of its intervals, counted as at least five minutes each, holds a price. Default: 0.</summary>
    public double MinimumCoverage { get; init; }

    /// <summary>Drops a day whose prices fall only on every second, third or later grid point, as coarser bars do. Default: false.</summary>
    public bool DropCoarseDays { get; init; }
}

/// <summary>A returns grid and what was left out to make it.</summary>
/// <param name="Grid">The returns of the days kept.</param>
/// <param name="OutsideSession">Prices that fell in no session.</param>
/// <param name="PartialDays">Days whose prices start late or end early.</param>
/// <param name="EmptyIntervals">Grid intervals of the days kept that had no price and repeat the one before.</param>
public sealed record SampledPrices(ReturnGrid Grid, long OutsideSession, IReadOnlyList<LocalDate> PartialDays, long EmptyIntervals)
{
    /// <summary>Each day that had prices but is not in the grid, with the number of its prices.</summary>
    internal List<(LocalDate Date, DayFault Fault, long Prices)> DaysLeftOut { get; init; } = [];

    /// <summary>Bars with the stamp of an earlier one.</summary>
    internal long RepeatedBars { get; init; }

    /// <summary>Those of them that met another price at a grid point.</summary>
    internal long ConflictingBars { get; init; }

    /// <summary>Each day's mean relative spread at the grid points; empty if there were no quotes.</summary>
    internal Dictionary<LocalDate, double> Spreads { get; init; } = [];
}

internal enum DayFault
{
    Partial,
    Sparse,
    Coarse,
}

/// <summary>
/// Previous-tick sampling: each grid point takes the last price at or before it. A day starts from its own first
/// price, so no return spans the night; in a 24-hour market it starts from the last price of the day before.
/// The grid's clock stops during a break, so a move over lunch falls in the first return after it.
/// Prices may come in any order, and memory follows the grid, not the ticks.
/// </summary>
public sealed class PriceSampler
{
    private const long CoverageInterval = 5 * NodaConstants.NanosecondsPerMinute;
    private readonly Dictionary<LocalDate, SampledDay> days = [];
    private readonly string symbol;
    private readonly TradingCalendar calendar;
    private readonly SessionTable sessions;
    private readonly Duration every;
    private readonly long step;
    private readonly SamplingOptions options;
    private readonly bool laterStands;
    private SampledDay? current;

    // The stretch of the last price, which nearly always holds the next one too.
    private long from;
    private long to;
    private long shut;
    private long outsideSession;

    /// <summary>Starts an empty grid with points <paramref name="every"/> apart from each session's open.</summary>
    public PriceSampler(string symbol, TradingCalendar calendar, Duration every, SamplingOptions? options = null)
    {
        if (every < Duration.FromMilliseconds(100) || every > calendar.RegularLength)
        {
            throw new InputException("The sampling interval must lie between 0.1 seconds and the length of a session.");
        }

        (this.symbol, this.calendar, this.every, this.options) = (symbol, calendar, every, options ?? new());
        (step, sessions, laterStands) = (every.ToInt64Nanoseconds(), SessionTable.Of(calendar), this.options.Duplicates == DuplicateStamps.Last);
    }

    /// <summary>The nanoseconds between prices that come at regular times. Two at one time then count as a repeat, as two bars do; 0 for true ticks.</summary>
    internal long TickSpacing { get; init; }

    /// <summary>The first and last day wanted.</summary>
    internal (LocalDate? First, LocalDate? Last) Wanted { get; init; }

    /// <summary>The prices of other days than those wanted.</summary>
    internal long Unwanted { get; private set; }

    /// <summary>
    /// For the last price that fell in no session: the day that closed before it, and how long before; −1 if none did.
    /// </summary>
    internal (LocalDate Date, long By) Late { get; private set; }

    /// <summary>The days that have a price.</summary>
    internal IEnumerable<LocalDate> Dates => days.Keys;

    /// <summary>
    /// How many days have no price before the end of their first interval, and none after the start of their last.
    /// </summary>
    internal (int Late, int Early) DaysShortOfAnInterval => (
        days.Values.Count(day => day.FirstStamp - day.Session.Open >= step),
        days.Values.Count(day => day.Session.Close - day.LastStamp >= step));

    /// <summary>The grid points at which repeated bars disagree.</summary>
    internal long Conflicts => days.Values.Sum(day => day.Conflicts);

    /// <summary>The grid points that hold a price.</summary>
    internal long Filled => days.Values.Sum(day => (long)day.Coverage().Filled);

    /// <summary>Adds a trade or a mid-quote.</summary>
    public void AddTick(Instant time, double price) => AddBar(time, time, price, price);

    /// <summary>Adds a bar: its open is a price at <paramref name="start"/>, its close one at <paramref name="end"/>.</summary>
    public void AddBar(Instant start, Instant end, double open, double close) => Add(SessionTable.Nanoseconds(start), SessionTable.Nanoseconds(end), open, close);

    /// <summary>The log returns between grid points.</summary>
    public SampledPrices Build() => Build(reuseMemory: false);

    /// <summary>As <see cref="Build()"/>, but the returns overwrite the prices, which halves the memory and ends the sampler's use.</summary>
    internal SampledPrices Finish() => Build(reuseMemory: true);

    /// <summary>Adds a bar, or a tick if both times are equal. Times are nanoseconds since 1970; the spread is relative, or NaN.</summary>
    /// <returns>False if it fell in no session.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal bool Add(long start, long end, double open, double close, double spread = double.NaN)
    {
        if (!(open > 0 && close > 0 && double.IsFinite(open + close)) || end < start)
        {
            throw new InputException($"{symbol}: a price must be a positive number, and a bar cannot end before it starts.");
        }

        if (start >= from && end <= to && end > from && current is { } day)
        {
            day.Add(start - shut, end - shut, open, close, spread, laterStands);
            return true;
        }

        return AddElsewhere(start, end, open, close, spread);
    }

    /// <summary>How many prices a day was given, without repeated bars.</summary>
    internal long PricesOn(LocalDate date) => days[date].Count;

    /// <summary>Makes a price the last of its day, whatever stood there.</summary>
    internal void CloseAt(LocalDate date, double price) => days.GetValueOrDefault(date)?.CloseAt(price);

    /// <summary>Takes over the prices of a sampler for the same symbol, as if they had been added after this one's.</summary>
    internal void Absorb(PriceSampler later, bool laterStands)
    {
        if (later.calendar.Name != calendar.Name)
        {
            throw new InputException($"{symbol}: its files imply different exchanges, {calendar.Name} and {later.calendar.Name}. Choose one with --exchange.");
        }

        (outsideSession, Unwanted) = (outsideSession + later.outsideSession, Unwanted + later.Unwanted);
        foreach (var (date, day) in later.days)
        {
            if (!days.TryAdd(date, day))
            {
                days[date].Absorb(day, laterStands);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private bool AddElsewhere(long start, long end, double open, double close, double spread)
    {
        Late = (default, -1);

        // The earliest first: a tick on the boundary of two sessions closes the first and carries over to the second.
        foreach (ref readonly var span in sessions.Near(start).AsSpan())
        {
            // Hourly bars from 09:30 end with a short one, which the close cuts. A break may cut a bar at either end.
            var (resumes, pauses) = (span.ShutBefore > 0, span.Close - span.ShutBefore < span.Day.Close);
            if ((start >= span.Open || (resumes && end > span.Open))
                && (end <= span.Close
                    || (start < span.Close && (resumes || pauses || (start - span.Open) % (end - start) == 0))))
            {
                if (span.Date < Wanted.First || span.Date > Wanted.Last)
                {
                    Unwanted++;
                    return true;
                }

                if (!days.TryGetValue(span.Date, out current))
                {
                    days[span.Date] = current = new SampledDay(
                        new(span.Date, span.Day.Open, span.Day.Close), step, TickSpacing);
                }

                // The tick that reopens the market must not displace the one that paused it.
                var nudge = resumes && end == span.Open ? 1 : 0;
                (from, to, shut) = (span.Open, span.Close, span.ShutBefore);
                current.Add(
                    Math.Max(start, from) - shut + nudge, Math.Min(end, to) - shut + nudge,
                    open, close, spread, laterStands);
                return true;
            }

            Late = !pauses && start >= span.Close ? (span.Date, start - span.Close) : Late;
        }

        outsideSession++;
        return false;
    }

    private SampledPrices Build(bool reuseMemory)
    {
        var tolerance = Math.Max(step, options.EdgeTolerance.ToInt64Nanoseconds());
        List<GridDay> kept = [];
        List<LocalDate> partial = [];
        List<(LocalDate, DayFault, long)> leftOut = [];
        Dictionary<LocalDate, double> spreads = [];
        long empty = 0;
        SampledDay? previous = null;
        foreach (var day in days.Values.OrderBy(day => day.Session.Open))
        {
            var (date, open, close) = day.Session;
            var carriesOver = previous is not null && previous.Session.Close == open && open - previous.LastStamp <= tolerance;
            var first = carriesOver ? previous!.LastPrice : day.FirstPrice;
            var isPartial = day.FirstStamp - open > tolerance || close - day.LastStamp > tolerance;
            var (filled, stride) = day.Coverage();
            previous = day;
            if (isPartial)
            {
                partial.Add(date);
            }

            DayFault? fault = isPartial && options.PartialDays == PartialDays.Drop ? DayFault.Partial
                : options.DropCoarseDays && stride > 1 && filled > 5 ? DayFault.Coarse
                : filled < options.MinimumCoverage * (day.LastStamp - day.FirstStamp) / Math.Max(step, CoverageInterval) || (options.MinimumCoverage > 0 && filled < Math.Min(3, day.Intervals)) ? DayFault.Sparse
                : null;
            if (fault is not null)
            {
                leftOut.Add((date, fault.Value, day.Count));
                continue;
            }

            if (day.MeanSpread() is { } spread)
            {
                spreads[date] = spread;
            }

            empty += day.Intervals - filled;
            kept.Add(day.ToReturns(first, reuseMemory));
        }

        return new(new ReturnGrid(symbol, calendar, every, kept), outsideSession, partial, empty)
        {
            DaysLeftOut = leftOut,
            RepeatedBars = days.Values.Sum(day => day.Repeats),
            ConflictingBars = Conflicts,
            Spreads = spreads,
        };
    }
}
