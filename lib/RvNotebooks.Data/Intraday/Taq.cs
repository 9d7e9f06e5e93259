using System.Buffers;

namespace RvNotebooks.Data;

/// <summary>
/// TAQ trades or quotes, cleaned a symbol-day at a time. A first pass counts each day's rows, so that the second can
/// release a day as soon as it is complete: a sorted file is never held for more than one day, and any order is right.
/// </summary>
internal sealed class Taq
{
    // Regular, automatic, intermarket sweep, and odd lot, which was not reported when the rules were written.
    private static readonly SearchValues<byte> NormalConditions = SearchValues.Create("@ EFI"u8);
    private readonly List<Layout> layouts;
    private readonly Duration every;
    private readonly bool isQuotes;
    private readonly Dictionary<string, Stock> stocks = new(StringComparer.OrdinalIgnoreCase);
    private readonly HashSet<(string, LocalDate)> days = [];

    private Taq(List<Layout> layouts, bool isQuotes, Duration every)
    {
        (this.layouts, this.isQuotes, this.every) = (layouts, isQuotes, every);
        foreach (var row in Rows(isFirstPass: true))
        {
            var key = (row.Date, row.Venue);
            row.Stock.Activity[key] = row.Stock.Activity.GetValueOrDefault(key) + row.Size;
            row.Stock.Pending[row.Date] = row.Stock.Pending.GetValueOrDefault(row.Date) + 1;
            days.Add((row.Stock.Feed.Symbol, row.Date));
        }

        foreach (var stock in stocks.Values)
        {
            // D is FINRA's facility for trades made off the exchanges, and is no market of its own.
            var chosen = layouts[0].Table.Options.Venue?.ToUpperInvariant();
            foreach (var day in stock.Activity.GroupBy(
                pair => pair.Key.Date, pair => (pair.Key.Venue, Size: pair.Value)))
            {
                stock.Venues[day.Key] = chosen == "ALL" ? '\0' : chosen is [var code, ..] ? code
                    : day.MinBy(one => (one.Venue == 'D', -one.Size, one.Venue)).Venue;
            }

            var venues = string.Join(" or ", stock.Venues.Values.Where(venue => venue != 0).Distinct().Order());
            stock.Feed.Tally.Layouts[0] += venues.Length == 0 ? string.Empty : $" of exchange {venues}";
        }
    }

    public static IReadOnlyCollection<Feed> Read(List<Layout> layouts, Duration every)
    {
        var trades = new Taq(layouts.FindAll(layout => layout.Series[0]["price"] >= 0), isQuotes: false, every);
        var quotes = new Taq(layouts.FindAll(layout => layout.Series[0]["price"] < 0), isQuotes: true, every);
        var waiting = new Dictionary<(string, LocalDate), List<Tick>>();
        using var quoteDays = quotes.Days().GetEnumerator();
        foreach (var (feed, date, ticks) in trades.Days())
        {
            var key = (feed.Symbol, date);
            while (quotes.days.Contains(key) && !waiting.ContainsKey(key) && NextQuoteDay())
            {
            }

            Sample(feed, waiting.Remove(key, out var book) && book.Count > 0 ? TickRules.DropOutsideQuotes(ticks, book, feed.Tally) : TickRules.DropOutliers(ticks, feed.Tally));
        }

        while (NextQuoteDay())
        {
        }

        return [.. trades.stocks.Values.Concat(quotes.stocks.Values).Select(stock => stock.Feed)];

        bool NextQuoteDay()
        {
            if (!quoteDays.MoveNext())
            {
                return false;
            }

            var (feed, date, ticks) = quoteDays.Current;
            TickRules.DropBadSpreads(ticks, feed.Tally);
            ticks = TickRules.DropOutliers(ticks, feed.Tally);
            Sample(feed, ticks);
            _ = trades.days.Contains((feed.Symbol, date)) && waiting.TryAdd((feed.Symbol, date), ticks);
            return true;
        }
    }

    private static void Sample(Feed feed, List<Tick> ticks) =>
        ticks.ForEach(tick => feed.Sampler.Add(tick.Time, tick.Time, tick.Mid, tick.Mid, feed.IsQuotes ? tick.Spread / tick.Mid : double.NaN));

    private IEnumerable<(Feed Feed, LocalDate Date, List<Tick> Ticks)> Days()
    {
        var open = new Dictionary<(Stock, LocalDate), List<Tick>>();
        foreach (var row in Rows(isFirstPass: false))
        {
            var (stock, key) = (row.Stock, (row.Stock, row.Date));
            if (!open.TryGetValue(key, out var ticks))
            {
                open[key] = ticks = [];
            }

            if (row.Venue == 0 || (stock.Venues[row.Date] is var venue && (venue == 0 || venue == row.Venue)))
            {
                ticks.Add(row.Tick);
            }
            else
            {
                stock.Feed.Tally.Drop(Reasons.OtherVenue);
            }

            if (--stock.Pending[row.Date] == 0)
            {
                open.Remove(key);
                yield return (stock.Feed, row.Date, TickRules.MergeStamps(ticks, stock.Feed.Tally));
            }
        }
    }

    /// <summary>The rows that pass the rules which need no other row (P1, P2, T1, T2). Only the first pass counts the rest.</summary>
    private IEnumerable<(Stock Stock, LocalDate Date, Tick Tick, char Venue, double Size)> Rows(bool isFirstPass)
    {
        foreach (var layout in layouts)
        {
            var (table, series, calendar) = (layout.Table, layout.Series[0], PriceTable.CalendarOf(layout));
            var (clock, hours, sessions) = (ZoneClock.For(layout, calendar), new HoursCheck(layout, calendar, 0), SessionTable.Of(calendar));
            var (bid, ask) = isQuotes ? (series["bid"], series["ask"]) : (series["price"], series["price"]);
            var (venue, suffix, size) = (table.Find("ex", "exchange"), table.Find("sym_suffix"), series["volume"]);
            var (condition, correction) = isQuotes
                ? (-1, -1)
                : (table.Find("tr_scond", "cond", "sale condition"),
                    table.Find("tr_corr", "corr", "trade correction indicator"));
            var zone = clock.Describe(layout.Time.TryParse(table.Sample[0], out var first) ? first : new Stamp(0, 0));
            var map = new SymbolMap<Stock>(table, symbol => stocks.GetValueOrDefault(symbol)
                ?? (stocks[symbol] = new Stock(PriceTable.NewFeed(layout, symbol, isQuotes, every, hours, isQuotes ? "mid-quotes" : "trades", zone))));
            using var rows = table.Rows();
            while (rows.Read())
            {
                if (!layout.Time.TryRead(rows, out var stamp))
                {
                    continue;
                }

                var stock = layout.SymbolColumn < 0 ? map.For(series.Symbol)
                    : rows.Cells[suffix].IsEmpty || Numbers.IsMissing(rows.Text(suffix)) ? map.For(rows, layout.SymbolColumn)
                    : map.For($"{rows.Text(layout.SymbolColumn)}.{rows.Text(suffix)}");
                if (stock is null)
                {
                    continue;
                }

                var tick = new Tick(clock.Instant(stamp), rows.Number(bid), rows.Number(ask));
                var date = sessions.DateOf(tick.Time);
                var reason = date is null ? Reasons.OutsideSession
                    : !(tick.Bid > 0 && tick.Ask > 0 && double.IsFinite(4 * tick.Mid)) ? Reasons.NotPositive
                    : rows.Number(correction) > 0 ? Reasons.Corrected
                    : rows.Cells[condition].ContainsAnyExcept(NormalConditions) && !rows.Cells[condition].SequenceEqual("NA"u8) ? Reasons.Condition
                    : null;
                if (isFirstPass)
                {
                    hours.Offer(stamp, rows, size);
                    stock.Feed.Tally.Rows++;
                    stock.Feed.Tally.Drop(reason ?? string.Empty, reason is null ? 0 : 1);
                }

                if (reason is null)
                {
                    yield return (stock, date!.Value, tick, rows.Cells[venue] is [var code, ..] ? (char)code : '\0', rows.Number(size) is > 0 and var shares ? shares : 1);
                }
            }

            if (isFirstPass)
            {
                map.Items.FirstOrDefault()?.Feed.Tally.AddSkipped(rows);
                map.Items.ToList().ForEach(stock => stock.Feed.Tally.Files.Add(table.Name));
            }
        }
    }

    private sealed class Stock(Feed feed)
    {
        public Feed Feed => feed;

        public Dictionary<(LocalDate Date, char Venue), double> Activity { get; } = [];

        public Dictionary<LocalDate, long> Pending { get; } = [];

        /// <summary>Each day's exchange: codes and market shares change over the years.</summary>
        public Dictionary<LocalDate, char> Venues { get; } = [];
    }
}
