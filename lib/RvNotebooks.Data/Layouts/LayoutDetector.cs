namespace RvNotebooks.Data;

/// <summary>Works out from a table's header and first rows what it holds and in which columns.</summary>
internal static class LayoutDetector
{
    /// <param name="table">The table.</param>
    /// <param name="shownSymbol">A column that the data have shown to hold symbols.</param>
    public static Layout Detect(InputTable table, int? shownSymbol = null)
    {
        if (table.Sample.Count == 0)
        {
            throw table.Error("it has no rows of data");
        }

        var vendor = Vendor.Of(table);
        if (vendor.Name == "lobster")
        {
            return Lobster.LayoutOf(table, vendor);
        }

        if (table.Find("strike", "strike price") >= 0)
        {
            return new Layout(table, vendor, TableKind.Options);
        }

        var names = table.HasHeader ? table.Header : Headerless.Names(table, vendor);
        names = table.StackedHeader is var (_, _, dates) ? [.. names.Select((name, c) => c == dates ? "date" : name)] : names;
        var time = new TimeColumns(table, vendor, names);
        var symbolColumn = shownSymbol ?? FindSymbol(table, names, time);
        var pairs = symbolColumn < 0 ? DatePairs.Find(table, names, time) : [];
        DatePairs.RequireSymbols(table, names, pairs);
        symbolColumn = vendor.Name == "crsp" && shownSymbol is null ? LastingSymbol(table, symbolColumn) : symbolColumn;
        var isIntraday = IsIntraday(table, time, symbolColumn);
        var columns = Enumerable.Range(0, names.Length)
            .Where(c => !time.Uses(c) && !pairs.Contains(c) && c != symbolColumn && names[c] != "-"
                && !InputTable.Key(names[c]).StartsWith("unnamed", StringComparison.Ordinal))
            .ToList();
        var fileSymbol = table.Options.Name ?? (table.Source.Part is { } part && FileNames.Measure(part) is null && !part.StartsWith("Sheet", StringComparison.Ordinal)
            ? part : FileNames.Symbol(table.Source.FileName));

        var fields = Fields(table, names, columns);
        var layout = new Layout(
            table, vendor, vendor.Name == "taq" ? TableKind.Taq : isIntraday ? TableKind.Intraday : TableKind.Daily)
        {
            Time = time,
            SymbolColumn = symbolColumn,
            Side = time.DateColumn < 0
                ? null
                : SideNamedBy(names[time.ClockColumn < 0 ? time.DateColumn : time.ClockColumn]),
        };
        if (isIntraday && fields.TryGetValue("open", out var open) && fields.TryGetValue("price", out var last)
            && table.Cells(open).Take(50).Distinct().Skip(2).Any())
        {
            // Beside an open that changes from row to row, Last is a bar's close.
            fields.TryAdd("close", last);
        }

        if (symbolColumn < 0 && Stacked(table, names, columns, fields) is { Count: > 0 } stacked)
        {
            layout = stacked.Find(one => one.Symbol is "log" or "ln" or "Log" or "Ln" && one.Main.Key != "ret")
                is { } logs
                ? throw table.Error(
                    $"{table.NameOf(logs.Main.Value)} holds logarithms, which must be undone first with exp()")
                : layout with { Series = stacked };
        }
        else if (vendor.Name != "wide" && BarColumns.Find(table, names, columns, time) is { } bar)
        {
            fields = fields.Where(field => !bar.Contains(field.Value) || field.Key == "price").ToDictionary();
            (fields["open"], fields["high"], fields["low"], fields["close"]) = (bar[0], bar[1], bar[2], bar[3]);
            layout = layout with { Series = [new SeriesColumns(fileSymbol, fields)] };
        }
        else if (vendor.Name != "wide" && fields.Keys.Any(ColumnNames.IsAnchor))
        {
            layout = layout with { Series = [new SeriesColumns(fileSymbol, fields)] };
        }
        else if (layout.Kind == TableKind.Daily && symbolColumn >= 0 && names.Length == 2)
        {
            layout = layout with { Series = [new SeriesColumns(fileSymbol, new() { [DailySymbol.Event] = -1 })] };
        }
        else
        {
            layout = Unnamed(layout, names, columns, fileSymbol);
        }

        return layout.Kind == TableKind.Daily || layout.Series.All(series => series["close"] >= 0 || series["price"] >= 0 || series["adj_close"] >= 0 || (series["bid"] >= 0 && series["ask"] >= 0))
            ? DatePairs.Assign(layout, names, pairs)
            : throw (layout.Series[0]["ret"] >= 0 ? AreReturns(table, layout.Series[0]["ret"]) : NoPrice(table));
    }

    public static InputException AreReturns(InputTable table, int column) => table.Error(
        $"{table.NameOf(column)} holds returns, not prices. "
        + "Measures need the prices themselves, which the returns give "
        + "when cumulated from any start, such as 100 × exp(cumsum(r)) for decimal log returns");

    private static StampSide? SideNamedBy(string header) => InputTable.Key(header) switch
    {
        "endtime" or "end" or "barend" or "closetime" or "timeclose" or "periodend" or "eob" => StampSide.End,
        "starttime" or "start" or "barstart" or "opentime" or "timeopen" or "periodstart" or "bob" => StampSide.Start,
        _ => null,
    };

    private static InputException NoPrice(InputTable table) =>
        table.Error($"there is no price column (close, price, or bid and ask). {table.DescribeColumns()}. Choose one with --column price=NAME, or use --layout wide if each column is a symbol");

    private static int FindSymbol(InputTable table, string[] names, TimeColumns time)
    {
        if (table.Options.Fields?.GetValueOrDefault("symbol") is { } chosen)
        {
            return table.Require(chosen);
        }

        // A wide panel may have tickers called SYM or TIC, so a column of decimals is never the symbol.
        bool IsLabel(int c) => c != time.DateColumn && table.Cells(c).Any()
            && (InputTable.Key(names[c]) == "permno"
                || !table.Mostly(c, cell => Numbers.MarkShownBy(cell) is not null));
        var candidates = Enumerable.Range(0, Math.Min(names.Length, 64)).ToList();
        return candidates.Where(c => ColumnNames.Field(names[c]) == "symbol" && IsLabel(c)).OrderBy(c => InputTable.Key(names[c]) is "permno" or "secid")
            .Concat(candidates.Where(c => InputTable.Key(names[c]) == "instrumentid"))
            .Concat(candidates.Where(c => InputTable.Key(names[c]) is "index" or "name" or "stock" or "code" or "security" && IsLabel(c) && !table.Mostly(c, Numbers.IsNumber)))
            .FirstOrDefault(-1);
    }

    /// <summary>
    /// CRSP's tickers change, lapse and are shared by classes of shares. If any does, PERMNO names the symbols.
    /// </summary>
    private static int LastingSymbol(InputTable table, int ticker)
    {
        var permno = table.Find("permno");
        if (permno < 0 || ticker < 0 || ticker == permno || table.Options.Fields?.ContainsKey("symbol") == true)
        {
            return ticker;
        }

        var pairs = new HashSet<(string Permno, string Ticker)>();
        using var rows = table.Rows();
        while (pairs.Count <= Limits.Symbols && rows.Read())
        {
            pairs.Add((rows.Text(permno), rows.Text(ticker)));
        }

        return pairs.DistinctBy(pair => pair.Permno).Count() == pairs.Count
            && pairs.DistinctBy(pair => pair.Ticker).Count(pair => pair.Ticker.Length > 0) == pairs.Count
            ? ticker
            : permno;
    }

    /// <summary>Intraday data have two times on one day for one symbol, or too few rows to be anything else.</summary>
    private static bool IsIntraday(InputTable table, TimeColumns time, int symbolColumn)
    {
        var timeOf = new Dictionary<(string?, int), long>();
        foreach (var row in table.Sample)
        {
            if (time.TryParse(row, out var stamp))
            {
                var key = (symbolColumn < 0 ? null : row.ElementAtOrDefault(symbolColumn), stamp.Day);
                if (!timeOf.TryAdd(key, stamp.Nanosecond) && timeOf[key] != stamp.Nanosecond)
                {
                    return true;
                }
            }
        }

        // Thousands of symbols, sorted by time, fill the sample with the first minutes of one day.
        return timeOf.Keys.Select(key => key.Item2).Distinct().Count() == 1 && timeOf.Values.Any(nanosecond => nanosecond > 0)
            && !table.Header.Any(name => ColumnNames.IsMeasure(ColumnNames.Field(name)));
    }

    private static Dictionary<string, int> Fields(InputTable table, string[] names, List<int> columns)
    {
        var fields = new Dictionary<string, int>();
        foreach (var (field, header) in table.Options.Fields?.Where(pair => pair.Key is not ("date" or "symbol")) ?? [])
        {
            fields[ColumnNames.Field(field) ?? field] = table.Require(header);
        }

        var hasLetters = names.Length <= 12 && "ohlc".All(letter => names.Contains(letter.ToString(), StringComparer.OrdinalIgnoreCase));
        foreach (var c in columns.Except(fields.Values).ToList())
        {
            var key = InputTable.Key(names[c]);
            var field = ColumnNames.Field(names[c]) ?? key switch
            {
                "o" when hasLetters => "open",
                "h" when hasLetters => "high",
                "l" when hasLetters => "low",
                "c" when hasLetters => "close",
                "v" when hasLetters => "volume",
                "vol" when table.Find("close") >= 0 => "volume",
                "p" when names[c] == "p" => "price",
                "r" when table.Find("rv") >= 0 => "ret",
                "vol" or "sigma" or "sd" or "std" when columns.Count == 1 && names[c].Any(char.IsLower) =>
                    Quantities.Volatility,
                "bidopen" => "bid_open",
                "askopen" => "ask_open",
                _ => null,
            };
            if (field is not (null or "date" or "time" or "symbol") && fields.TryAdd(field, c))
            {
                continue;
            }

            if (field is not null && field != "volume" && fields.TryGetValue(field, out var other) && InputTable.Key(names[other]) == key && table.StackedHeader is null)
            {
                throw table.Error($"two columns are named {InputTable.Quote(names[c])}. Rename them with --columns");
            }

            if (key.Length > 0 && field is not ("date" or "time" or "symbol") && table.Mostly(c, Numbers.IsNumber))
            {
                fields.TryAdd(ColumnNames.Plain(names[c]), c);
            }
        }

        // Beside an open, a high and a low, the one column left is the close, whatever its name and however few the
        // rows.
        var others = fields.Where(pair => pair.Key is not ("open" or "high" or "low" or "volume")).ToList();
        if (others is [var only] && ColumnNames.Field(only.Key) is null
            && new[] { "open", "high", "low" }.All(fields.ContainsKey))
        {
            fields.Remove(only.Key);
            fields["close"] = only.Value;
        }

        return fields;
    }

    /// <summary>Columns that name a symbol and a field: yfinance's two header rows, or quantmod's SPY.Close.</summary>
    private static List<SeriesColumns> Stacked(InputTable table, string[] names, List<int> columns, Dictionary<string, int> plainFields)
    {
        IEnumerable<(string? Symbol, string? Field, int Column)> pairs = table.StackedHeader is var (tickers, prices, _)
            ? columns.Select(c => (Symbol: tickers.ElementAtOrDefault(c), Field: ColumnNames.Field(prices.ElementAtOrDefault(c) ?? string.Empty), Column: c))
            : plainFields.Keys.Any(ColumnNames.IsAnchor) ? []
            : columns.Select(c => names[c].LastIndexOfAny(['.', '_', ' ']) is > 0 and var cut ? (names[c][..cut], ColumnNames.Field(names[c][(cut + 1)..]), c) : (null, null, c));
        return [.. pairs.Where(pair => pair is { Symbol.Length: > 0, Field: not null }).GroupBy(pair => pair.Symbol!)
            .Select(group => new SeriesColumns(FileNames.Clean(group.Key), group.DistinctBy(pair => pair.Field).ToDictionary(pair => pair.Field!, pair => pair.Column)))
            .Where(series => series.Fields.Keys.Any(ColumnNames.IsAnchor))];
    }

    /// <summary>No header names a field: each column is a symbol, or the only one is the file's series.</summary>
    private static Layout Unnamed(Layout layout, string[] names, List<int> columns, string fileSymbol)
    {
        var table = layout.Table;
        var isDaily = layout.Kind == TableKind.Daily;
        columns.RemoveAll(c => (names[c].Length == 0 && (c == 0 || !table.Cells(c).Any())) || InputTable.Key(names[c]) is "volume" || (table.Cells(c).Any() && !table.Mostly(c, Numbers.IsNumber)));
        var isPlainWord = columns.Count == 1 && InputTable.Key(names[columns[0]]) is "value" or "" or "v1" or "x" or "variance";
        var field = isDaily ? FileNames.Measure(table.Source.Part) ?? FileNames.Measure(table.Source.FileName) ?? "value" : "price";
        if (columns.Count == 1 && (isPlainWord || (isDaily && layout.SymbolColumn >= 0)))
        {
            return layout with { Series = [new SeriesColumns(fileSymbol, new() { [field] = columns[0] })] };
        }

        // Intraday columns pass for symbols only if they look like tickers, lest "trades" be read as a price.
        var isBrokenBar = layout.Vendor.Name != "wide"
            && columns.Count(c => ColumnNames.Field(names[c]) is "open" or "high" or "low") == 3;
        if (columns.Count == 0 || layout.SymbolColumn >= 0 || isBrokenBar
            || (!isDaily && layout.Vendor.Name != "wide"
                && columns.Any(c => names[c].Any(char.IsLower) || ColumnNames.Field(names[c]) is "high")))
        {
            throw isDaily
                ? table.Error(
                    $"there is no column of realized variance (rv) or prices. {table.DescribeColumns()}. "
                    + "Choose one with --column rv=NAME or --column close=NAME")
                : NoPrice(table);
        }

        // A terminal's export describes the series in the first lines of each header cell, and ends with the ticker.
        names = Array.ConvertAll(names, name => name[(name.LastIndexOf('\n') + 1)..]);
        if (columns.GroupBy(c => names[c], StringComparer.OrdinalIgnoreCase).FirstOrDefault(group => group.Count() > 1 || group.Key.Length is 0 or > Limits.NameLength) is { } bad)
        {
            throw table.Error($"each column needs a symbol of its own, of at most {Limits.NameLength} characters, but column {bad.Last() + 1} is named {InputTable.Quote(bad.Key)}");
        }

        return layout with { IsWide = true, Series = columns.ConvertAll(c => new SeriesColumns(FileNames.Clean(names[c]), new() { [field] = c })) };
    }
}
