using System.Runtime.CompilerServices;

namespace RvNotebooks.Data;

/// <summary>Streams a table of bars, trades or quotes into one sampler a symbol.</summary>
internal sealed class PriceTable
{
    public const string NoOpen = "The bars have no open, so each day's first return is zero.";
    private const string MissingOpen = "Some bars have no open. Their close stands in, which matters only for a day's first return.";
    private const int StraysToReconsider = 24;
    private readonly Layout layout;
    private readonly TradingCalendar calendar;
    private readonly Duration every;
    private readonly Timing timing;
    private readonly ZoneClock clock;
    private readonly HoursCheck hours;
    private readonly SymbolMap<Feed> feeds;
    private readonly Source[] sources;
    private readonly double unit;
    private readonly long before;
    private readonly long after;
    private readonly Func<TableRows, string?>? filter;
    private readonly WeekEdges edges = new();
    private readonly List<Stamp> strays = [];
    private long lastStrayLine;

    private PriceTable(Layout layout, Timing timing, DateTimeZone zone, Duration every)
    {
        var (table, options) = (layout.Table, layout.Table.Options);
        (this.layout, this.timing, this.every, calendar) = (layout, timing, every, CalendarOf(layout));
        (before, after) = (timing.Before, timing.After);
        clock = new ZoneClock(zone, options.IgnoreOffsets);
        hours = new HoursCheck(layout, calendar, (after - before) / 2);

        // In a feed of orders, the book has the market's price.
        var preferQuotes = options.PreferQuotes || TradeRows.EventColumn(table) >= 0;
        sources = [.. layout.Series.Select(series => new Source(layout, series, preferQuotes))];
        var first = sources[0];
        filter = first.IsQuotes ? null : TradeRows.Filter(layout);
        unit = PriceUnit(layout, first.IsQuotes ? first.Bid : first.Close);
        if (!first.IsQuotes && table.Cells(first.Close).Take(50).Count(cell => cell[0] == '-') > 5
            && Quantities.ChangeSignOften([.. table.Sample.Take(200).Select(row => table.Number(row, first.Close))]))
        {
            throw LayoutDetector.AreReturns(table, first.Close);
        }

        var zoneName = clock.Describe(FirstStamp);
        var usualVolume = UsualVolume(table, first.Volume);
        var doubt = first.IsQuotes ? null : TradeRows.Doubt(table);
        feeds = new SymbolMap<Feed>(table, symbol =>
        {
            var columns = (Array.Find(sources, source => source.Symbol == symbol) ?? first)
                .Columns(timing.Side is not null);
            var feed = NewFeed(
                layout, symbol, first.IsQuotes, every, hours, timing.Describe(first.IsQuotes),
                zoneName, timing, columns);
            feed.UsualVolume = usualVolume;
            feed.Tally.Warn(doubt);
            return feed;
        });
    }

    private Stamp FirstStamp => layout.Time.TryParse(layout.Table.Sample[0], out var stamp) ? stamp : new Stamp(0, 0);

    public static TradingCalendar CalendarOf(Layout layout) =>
        layout.Table.Options.Calendar ?? (layout.Vendor.Exchange is { } exchange ? TradingCalendar.Parse(exchange) : TradingCalendar.Nyse);

    public static Feed NewFeed(
        Layout layout, string symbol, bool isQuotes, Duration every, HoursCheck hours, string content, string zone,
        Timing? timing = null, Dictionary<string, int>? columns = null)
    {
        var options = layout.Table.Options;
        var sampling = new SamplingOptions
        {
            Duplicates = options.Duplicates == DuplicateStamps.Last == (timing?.IsNewestFirst ?? false) ? DuplicateStamps.First : DuplicateStamps.Last,
            PartialDays = options.KeepPartialDays ? PartialDays.Pad : PartialDays.Drop,
            MinimumCoverage = options.MinimumCoverage,
            DropCoarseDays = true,
        };
        var sampler = new PriceSampler(symbol, CalendarOf(layout), every, sampling)
        {
            TickSpacing = timing?.Spacing > Stamp.Second ? timing.Spacing : 0,
            Wanted = (options.From, options.To),
        };
        var feed = new Feed(symbol, isQuotes, sampler, hours) { Timing = timing, Vendor = layout.Vendor };
        feed.Tally.Describe(layout, content, columns ?? []);
        feed.Tally.Zones.Add(zone);
        return feed;
    }

    /// <summary>
    /// Reads the table again whenever all its rows show more than the first did: a symbol column, or another clock.
    /// </summary>
    public static IReadOnlyCollection<Feed> Read(Layout layout, Duration every)
    {
        var timing = Timing.Of(layout, CalendarOf(layout), []);
        var resolution = timing.Spacing > Stamp.Second ? 1 : 60 * Stamp.Second;
        if (resolution > 1 && LabelColumns.Split(layout, resolution, isSampleEnough: true) is { } shown)
        {
            return Read(shown, every);
        }

        var reader = ReadOnLattice(layout, timing, every);
        var areMerged = layout.SymbolColumn < 0
            && (resolution > 1 ? reader.edges.HasTurned : reader.feeds.Items.Any(feed => feed.Sampler.Conflicts > 2));
        if (areMerged && LabelColumns.Split(layout, resolution) is { } split)
        {
            return Read(split, every);
        }

        reader = WeekEdges.AreTelling(reader.calendar) ? reader.OnTheWeeksClock() : reader;
        reader.CheckSpacing();
        return reader.feeds.Items;
    }

    private static PriceTable ReadOnLattice(Layout layout, Timing timing, Duration every)
    {
        var (strays, calendar) = (new List<Stamp>(), CalendarOf(layout));
        for (var attempt = 0; ; attempt++)
        {
            var reader = new PriceTable(layout, timing, ZoneClock.ZoneOf(layout, calendar), every);
            if (reader.Stream(watchLattice: attempt < 4 && layout.Table.Options.BarLength is null))
            {
                return reader;
            }

            strays.AddRange(reader.strays);
            timing = Timing.Of(layout, calendar, strays);
        }
    }

    /// <summary>The geometric mean in the first rows, which one heavy row hardly moves.</summary>
    private static double UsualVolume(InputTable table, int column)
    {
        var (sum, count) = (0.0, 0);
        foreach (var row in table.Sample.Take(50))
        {
            (sum, count) = table.Number(row, column) is > 0 and var size
                ? (sum + Math.Log(size), count + 1)
                : (sum, count);
        }

        return Math.Exp(sum / count);
    }

    /// <summary>Vendors that write prices as whole numbers of a small unit.</summary>
    private static double PriceUnit(Layout layout, int column) => layout.Vendor.Name switch
    {
        "quantconnect" when layout.Table.Cells(column).All(Numbers.IsWhole) => 1e4,
        "databento" when layout.Table.Mostly(column, cell => cell.Length >= 7 && Numbers.IsWhole(cell)) => 1e9,
        _ => 1,
    };

    /// <summary>This reading, or one on the clock under which the weeks open and close on time.</summary>
    private PriceTable OnTheWeeksClock()
    {
        var (options, zone) = (layout.Table.Options, ZoneClock.ZoneOf(layout, calendar));
        var isZoneOpen = options.TimeZone is null
            && (options.IgnoreOffsets || !(FirstStamp.HasOffset || layout.Time.SaysUtc));
        if (edges.Better(calendar, zone, timing, isZoneOpen, options.Stamp is null, options.IgnoreOffsets)
            is not var (better, side))
        {
            var doubt = edges.HasWeekend
                ? edges.Fit(calendar, clock, timing)
                    ? null
                    : $"The weeks do not open and close when those of {calendar.Name} do."
                : isZoneOpen && calendar.Open != LocalTime.Midnight && layout.Vendor.Name != "ninjatrader"
                    ? $"No weekend shows the time zone, so {zone.Id} was assumed." : null;
            foreach (var feed in doubt is null ? [] : feeds.Items)
            {
                feed.Tally.Warn(
                    $"{doubt} If the stamps are in UTC or a broker's time, "
                    + "use --time-zone UTC or --time-zone America/New_York+7.");
            }

            return this;
        }

        var note = $"The weeks open and close on time with --time-zone {better.Id}"
            + (side is null ? null : $" --stamp {(side == StampSide.End ? "end" : "start")}")
            + ", so it was read that way.";
        var reader = new PriceTable(
            layout with { Notes = [.. layout.Notes, note] },
            timing with { Side = side, IsSideAssumed = false },
            better,
            every);
        reader.Stream(watchLattice: false);
        return reader;
    }

    private void CheckSpacing()
    {
        var (step, spacing) = (every.ToInt64Nanoseconds(), Intervals.Format(timing.Spacing));
        foreach (var feed in feeds.Items.Where(_ => timing.Side is not null && timing.Spacing == step && sources[0].Open < 0 && sources[0].BidOpen < 0 && !calendar.IsContinuous))
        {
            feed.Tally.Warnings.Add(NoOpen);
        }

        foreach (var feed in feeds.Items.Where(
            _ => timing.Spacing > Stamp.Second && timing.Spacing < step && step % timing.Spacing != 0))
        {
            feed.Tally.Warnings.Add($"The prices are {spacing} apart, which does not divide the sampling interval of {Intervals.Format(every)}, so the returns cover unequal times.");
        }
    }

    /// <summary>False if the bars turned out to be shorter further down than in the first rows.</summary>
    private bool Stream(bool watchLattice)
    {
        using var rows = layout.Table.Rows();
        foreach (var source in sources)
        {
            source.Feed = layout.SymbolColumn < 0 ? feeds.For(source.Symbol) : null;
        }

        int[] widths = [.. layout.Table.Sample.Take(50).Select(row => row.Length).Order()];
        var isWanted = layout.SymbolColumn >= 0 || sources.Length > 1 || sources[0].Feed is not null;
        if (isWanted && !AddRows(rows, layout.IsWide ? 0 : widths[widths.Length / 2], watchLattice ? timing.Spacing : 0))
        {
            return false;
        }

        feeds.Items.FirstOrDefault()?.Tally.AddSkipped(rows);
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool AddRows(TableRows rows, int width, long spacing)
    {
        var (time, symbolColumn, phase, previous) = (layout.Time, layout.SymbolColumn, timing.Phase, long.MinValue);
        var last = FirstStamp;
        while (rows.Read())
        {
            if (rows.Cells.Count < width)
            {
                rows.Skip(Reasons.ShortRow);
                continue;
            }

            if (!time.TryRead(rows, out var stamp))
            {
                continue;
            }

            // Strays count only in a run, as a finer stretch of the file gives them and scattered prints do not.
            if (spacing > 0 && stamp.Nanosecond - previous != spacing && stamp.Nanosecond % spacing != phase)
            {
                if (IsStrayRun(stamp, rows.Line))
                {
                    return false;
                }
            }
            else
            {
                previous = stamp.Nanosecond;
            }

            if (Math.Abs(stamp.Clock - last.Clock) > WeekEdges.Hour)
            {
                edges.Add(last, stamp, timing.IsNewestFirst);
            }

            last = stamp;
            hours.Offer(stamp, rows, sources[0].Volume);
            var instant = clock.Instant(stamp);
            foreach (var source in sources)
            {
                if ((symbolColumn < 0 ? source.Feed : feeds.For(rows, symbolColumn)) is { } feed)
                {
                    Add(rows, source, feed, instant);
                }
            }
        }

        edges.AddEnds(FirstStamp, last);
        return true;
    }

    private bool IsStrayRun(Stamp stamp, long line)
    {
        if (line - lastStrayLine > 20)
        {
            strays.Clear();
        }

        lastStrayLine = line;
        if (strays.Count == 0 || strays[^1] != stamp)
        {
            strays.Add(stamp);
        }

        return strays.Count >= StraysToReconsider;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Add(TableRows rows, Source source, Feed feed, long instant)
    {
        feed.Tally.Rows++;
        if (filter?.Invoke(rows) is { } reason)
        {
            feed.Tally.Drop(reason);
            return;
        }

        double open, close, spread = double.NaN;
        if (source.Bid >= 0)
        {
            var (bid, ask) = (rows.Number(source.Bid), rows.Number(source.Ask));
            if (source.OmitsUnchanged)
            {
                (bid, ask) = source.LastQuote =
                    (bid > 0 ? bid : source.LastQuote.Bid, ask > 0 ? ask : source.LastQuote.Ask);
            }

            spread = bid > 0 && ask >= bid && ask < 9e18 ? 2 * (ask - bid) / (ask + bid) : double.NaN;
            if (source.IsQuotes && double.IsNaN(spread))
            {
                feed.Tally.Drop(bid > ask && ask > 0 ? Reasons.Crossed : bid <= 0 || ask <= 0 ? Reasons.NotPositive : Reasons.NoPrice);
                return;
            }

            (open, close) = source.IsQuotes ? ((rows.Number(source.BidOpen) + rows.Number(source.AskOpen)) / 2, (bid + ask) / 2) : (rows.Number(source.Open), rows.Number(source.Close));
        }
        else
        {
            close = rows.Number(source.Close);
            open = source.Open < 0 ? close : rows.Number(source.Open);
        }

        // Databento writes the largest 64-bit integer for an undefined price.
        if (close is not (> 0 and < 9e18))
        {
            feed.Tally.Drop(close <= 0 ? Reasons.NotPositive : Reasons.NoPrice);
        }
        else if (rows.Cells.IsUnterminated && source.Close == rows.Cells.Count - 1 && close < source.LastPrice / 5)
        {
            feed.Tally.Drop(Reasons.CutOff);
        }
        else
        {
            source.LastPrice = close;
            if (timing.Side is null || open is not (> 0 and < 9e18))
            {
                open = close;
                if (timing.Side is not null && !source.IsQuotes && !feed.Tally.Warnings.Contains(MissingOpen))
                {
                    feed.Tally.Warnings.Add(MissingOpen);
                }
            }

            (open, close) = unit == 1 ? (open, close) : (open / unit, close / unit);
            if (!feed.Sampler.Add(instant - before, instant + after, open, close, spread))
            {
                feed.ClosingPrints.Offer(feed.Sampler.Late, close, rows, source.Volume);
            }
        }
    }

    /// <summary>A series' columns, looked up once.</summary>
    private sealed class Source
    {
        public Source(Layout layout, SeriesColumns series, bool preferQuotes)
        {
            (Symbol, Open, Volume, BidOpen, AskOpen) = (series.Symbol, series["open"], series["volume"], series["bid_open"], series["ask_open"]);
            Close = new[] { series["close"], series["price"], series["adj_close"] }.FirstOrDefault(column => column >= 0, -1);
            (Bid, Ask) = series["bid"] >= 0 && series["ask"] >= 0 ? (series["bid"], series["ask"]) : (-1, -1);
            IsQuotes = Bid >= 0
                && (Close < 0 || preferQuotes
                    || !layout.Table.Sample.Exists(row => layout.Table.Number(row, Close) > 0));
            OmitsUnchanged = layout.Vendor.Name == "metatrader" && layout.SymbolColumn < 0;
        }

        /// <summary>A blank bid or ask means that it has not changed.</summary>
        public bool OmitsUnchanged { get; }

        public (double Bid, double Ask) LastQuote { get; set; } = (double.NaN, double.NaN);

        public string Symbol { get; }

        public int Open { get; }

        public int Close { get; }

        public int Volume { get; }

        public int Bid { get; }

        public int Ask { get; }

        public int BidOpen { get; }

        public int AskOpen { get; }

        public bool IsQuotes { get; }

        public Feed? Feed { get; set; }

        public double LastPrice { get; set; }

        public Dictionary<string, int> Columns(bool areBars) => IsQuotes ? new() { ["bid"] = Bid, ["ask"] = Ask }
            : areBars ? new() { ["open"] = Open, ["close"] = Close } : new() { ["price"] = Close };
    }
}
