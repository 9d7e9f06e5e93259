namespace RvNotebooks.Data;

/// <summary>A quote, or a trade with both prices equal.</summary>
internal readonly record struct Tick(long Time, double Bid, double Ask)
{
    public double Mid => (Bid + Ask) / 2;

    public double Spread => Ask - Bid;
}

/// <summary>
/// The rules of Barndorff-Nielsen, Hansen, Lunde and Shephard (2009, section 3.1) that compare a tick with others of its day.
/// They look at later ticks of that day, never at later days.
/// </summary>
internal static class TickRules
{
    private const int Neighbours = 25;

    /// <summary>Q1 and T3: sorts by time, and replaces the ticks of one stamp by their median.</summary>
    public static List<Tick> MergeStamps(List<Tick> ticks, Tally tally)
    {
        ticks.Sort((a, b) => a.Time.CompareTo(b.Time));
        var merged = new List<Tick>(ticks.Count);
        for (int from = 0, to = 0; from < ticks.Count; from = to)
        {
            while (to < ticks.Count && ticks[to].Time == ticks[from].Time)
            {
                to++;
            }

            merged.Add(to - from == 1 ? ticks[from] : new Tick(ticks[from].Time, Median(ticks[from..to].Select(tick => tick.Bid)), Median(ticks[from..to].Select(tick => tick.Ask))));
        }

        tally.Drop(Reasons.Merged, ticks.Count - merged.Count);
        return merged;
    }

    /// <summary>Q2 and Q3: negative spreads, and spreads over 50 times the day's median.</summary>
    public static void DropBadSpreads(List<Tick> quotes, Tally tally)
    {
        tally.Drop(Reasons.Crossed, quotes.RemoveAll(quote => quote.Spread < 0));
        var median = quotes.Count > 0 ? Median(quotes.Select(quote => quote.Spread)) : 0;
        tally.Drop(Reasons.WideSpread, quotes.RemoveAll(quote => median > 0 && quote.Spread > 50 * median));
    }

    /// <summary>
    /// Q4: more than ten mean absolute deviations from the median of the 25 ticks before and the 25 after. Among equal
    /// neighbours that deviation is zero and any move would go, so the day's mean deviation is its floor.
    /// </summary>
    public static List<Tick> DropOutliers(List<Tick> ticks, Tally tally)
    {
        if (ticks.Count < 3)
        {
            return ticks;
        }

        var (distance, deviation) = (new double[ticks.Count], new double[ticks.Count]);
        var window = ticks.Take(Neighbours + 1).Select(tick => tick.Mid).Order().ToList();
        for (var i = 0; i < ticks.Count; i++)
        {
            window.RemoveAt(window.BinarySearch(ticks[i].Mid));
            var median = (window[(window.Count - 1) / 2] + window[window.Count / 2]) / 2;
            foreach (var mid in window)
            {
                deviation[i] += Math.Abs(mid - median) / window.Count;
            }

            distance[i] = Math.Abs(ticks[i].Mid - median);
            Insert(window, ticks[i].Mid);
            if (i >= Neighbours)
            {
                window.RemoveAt(window.BinarySearch(ticks[i - Neighbours].Mid));
            }

            if (i + Neighbours + 1 < ticks.Count)
            {
                Insert(window, ticks[i + Neighbours + 1].Mid);
            }
        }

        var floor = deviation.Average();
        var kept = ticks.Where((_, i) => distance[i] <= 10 * Math.Max(deviation[i], floor)).ToList();
        tally.Drop(Reasons.Outlier, ticks.Count - kept.Count);
        return kept;
    }

    /// <summary>T4: trades above the ask plus the spread or below the bid less the spread, by the last quote at or before them.</summary>
    public static List<Tick> DropOutsideQuotes(List<Tick> trades, List<Tick> quotes, Tally tally)
    {
        var (kept, next) = (new List<Tick>(trades.Count), 0);
        foreach (var trade in trades)
        {
            while (next < quotes.Count && quotes[next].Time <= trade.Time)
            {
                next++;
            }

            // The allowance keeps a trade exactly on the bound, which rounding might otherwise drop.
            if (next == 0 || Math.Abs(trade.Mid - quotes[next - 1].Mid) <= (1.5 * quotes[next - 1].Spread) + (1e-12 * trade.Mid))
            {
                kept.Add(trade);
            }
        }

        tally.Drop(Reasons.OutsideQuotes, trades.Count - kept.Count);
        return kept;
    }

    private static void Insert(List<double> sorted, double value) => sorted.Insert(sorted.BinarySearch(value) is var at && at < 0 ? ~at : at, value);

    private static double Median(IEnumerable<double> values) => MathNet.Numerics.Statistics.Statistics.Median(values);
}
