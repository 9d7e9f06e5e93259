using System.Numerics;
using System.Runtime.CompilerServices;

namespace RvNotebooks;

/// <summary>The last price at or before each grid point of one session, as far as the prices added so far show it.</summary>
internal sealed class SampledDay(SessionSpan session, long step, long tickSpacing)
{
    /// <summary>Slot 0 is the open itself. Zero means no price yet.</summary>
    private readonly double[] prices = new double[((session.Close - session.Open + step - 1) / step) + 1];

    /// <summary>How long before its grid point each price was; null while all were exactly on theirs.</summary>
    private long[]? lags;
    private double[]? spreads;

    /// <summary>A bit for each bar of the day, to count repeats in any order.</summary>
    private ulong[] barsSeen = [];
    private long barLength;
    private long lastBar;
    private int lastSlot;

    public SessionSpan Session { get; } = session;

    public int Intervals => prices.Length - 1;

    public long FirstStamp { get; private set; } = long.MaxValue;

    public double FirstPrice { get; private set; }

    public long LastStamp { get; private set; } = long.MinValue;

    public double LastPrice { get; private set; }

    /// <summary>The prices added, without repeated bars.</summary>
    public long Count { get; private set; }

    public long Repeats { get; private set; }

    public long Conflicts { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(long start, long end, double open, double close, double spread, bool laterStands)
    {
        var length = end > start ? end - start : tickSpacing;
        if (length > 0 && IsRepeat(start - Session.Open, length))
        {
            Repeats++;
        }
        else
        {
            Count++;
        }

        if (start < FirstStamp || (start == FirstStamp && laterStands))
        {
            (FirstStamp, FirstPrice) = (start, open);
        }

        // In time order a price falls in the last one's slot or the next, which spares a 64-bit division.
        var lag = Session.Open + (lastSlot * step) - end;
        if (lag < 0 || lag >= step)
        {
            lastSlot = lag < 0 && lag >= -step ? lastSlot + 1 : (int)((end - Session.Open + step - 1) / step);
            lag = Session.Open + (lastSlot * step) - end;
        }

        Offer(lastSlot, lag, close, spread, laterStands);
    }

    /// <summary>A day that stopped early stays a partial one, so the time of its last price is left alone.</summary>
    public void CloseAt(double price) => prices[^1] = LastPrice = price;

    public void Absorb(SampledDay later, bool laterStands)
    {
        var shared = 0;
        for (var i = 0; barLength == later.barLength && i < barsSeen.Length; i++)
        {
            shared += BitOperations.PopCount(barsSeen[i] & later.barsSeen[i]);
            barsSeen[i] |= later.barsSeen[i];
        }

        (Count, Repeats, Conflicts) = (Count + later.Count - shared, Repeats + later.Repeats + shared, Conflicts + later.Conflicts);
        if (later.FirstStamp < FirstStamp || (later.FirstStamp == FirstStamp && laterStands))
        {
            (FirstStamp, FirstPrice) = (later.FirstStamp, later.FirstPrice);
        }

        for (var slot = 0; slot < prices.Length; slot++)
        {
            if (later.prices[slot] > 0)
            {
                Offer(slot, later.lags?[slot] ?? 0, later.prices[slot], later.spreads?[slot] ?? double.NaN, laterStands);
            }
        }
    }

    /// <summary>The intervals that hold a price, and the greatest common divisor of the distances between them.</summary>
    public (int Filled, int Stride) Coverage()
    {
        int filled = 0, stride = 0, previous = 0;
        for (var slot = 1; slot < prices.Length; slot++)
        {
            if (prices[slot] > 0)
            {
                for (var gap = filled > 0 && stride != 1 ? slot - previous : 0; gap > 0;)
                {
                    (stride, gap) = (gap, stride % gap);
                }

                (filled, previous) = (filled + 1, slot);
            }
        }

        return (filled, stride);
    }

    /// <summary>The mean of the spread in force at each grid point after the open.</summary>
    public double? MeanSpread()
    {
        var (sum, count, inForce) = (0.0, 0, double.NaN);
        for (var slot = 0; slot < spreads?.Length; slot++)
        {
            inForce = double.IsNaN(spreads[slot]) ? inForce : spreads[slot];
            (sum, count) = slot == 0 || double.IsNaN(inForce) ? (sum, count) : (sum + inForce, count + 1);
        }

        return count == 0 ? null : sum / count;
    }

    /// <param name="first">The price to start from, unless one lies exactly on the open.</param>
    /// <param name="reuseMemory">Writes the returns over the prices.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public GridDay ToReturns(double first, bool reuseMemory)
    {
        var open = prices[0] > 0 ? prices[0] : first;
        var (returns, last) = (reuseMemory ? prices : new double[Intervals], open);
        for (var i = 0; i < Intervals; i++)
        {
            var price = prices[i + 1] > 0 ? prices[i + 1] : last;
            (returns[i], last) = (Math.Log(price / last), price);
        }

        return new GridDay(Session.Date, open, returns.AsMemory(0, Intervals));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Offer(int slot, long lag, double price, double spread, bool laterStands)
    {
        if (prices[slot] > 0)
        {
            var standing = lags?[slot] ?? 0;
            Conflicts += lag == standing && barLength > 0 && price != prices[slot] ? 1 : 0;
            if (lag > standing || (lag == standing && !laterStands))
            {
                return;
            }
        }

        prices[slot] = price;
        if (lag != 0 || lags is not null)
        {
            (lags ??= new long[prices.Length])[slot] = lag;
        }

        if (!double.IsNaN(spread))
        {
            (spreads ??= [.. Enumerable.Repeat(double.NaN, prices.Length)])[slot] = spread;
        }

        var stamp = Session.Open + (slot * step) - lag;
        if (stamp >= LastStamp)
        {
            (LastStamp, LastPrice) = (stamp, price);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsRepeat(long sinceOpen, long length)
    {
        if (barLength == 0 && length >= NodaConstants.NanosecondsPerSecond)
        {
            (barLength, barsSeen) = (length, new ulong[((Session.Close - Session.Open) / length / 64) + 1]);
        }

        var (index, remainder) = sinceOpen == (lastBar + 1) * length ? (lastBar + 1, 0) : Math.DivRem(sinceOpen, length);
        lastBar = index;
        if (length != barLength || remainder != 0)
        {
            return false;
        }

        var wasSeen = (barsSeen[index >> 6] & (1UL << (int)index)) != 0;
        barsSeen[index >> 6] |= 1UL << (int)index;
        return wasSeen;
    }
}
