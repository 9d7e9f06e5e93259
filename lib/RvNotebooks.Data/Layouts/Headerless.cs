namespace RvNotebooks.Data;

/// <summary>Names the columns of a file that has no header, from its vendor or from what the cells hold.</summary>
internal static class Headerless
{
    public static string[] Names(InputTable table, Vendor vendor)
    {
        var width = table.Header.Length;
        var isQuote = table.Source.FileName.Contains("quote", StringComparison.OrdinalIgnoreCase);
        var first = Vendor.FirstRow(table);
        var known = (vendor.Name, table.Cells(width - 1).Any() ? width : first.Length) switch
        {
            ("binance", _) when Vendor.BinanceTimeColumn(first) is > 0 and var time =>
                time == 4 ? "- price volume - date" : "- price volume - - date",
            ("ninjatrader", 5) when !IsOhlc(table, 1) || table.Cells(4).All(Numbers.IsWhole) =>
                "date price bid ask volume",
            ("ninjatrader", 3) => "date price volume",
            ("binance", _) => "date open high low close volume",
            ("histdata", 4) => "date bid ask",
            ("quantconnect", _) when table.Source.FileName.Contains("tick", StringComparison.OrdinalIgnoreCase) => isQuote ? (width < 5 ? "time bid ask" : "time bid - ask") : "time price volume",
            ("quantconnect", 11) => "time bid_open - - bid - ask_open - - ask",
            ("quantconnect", 6) when table.Mostly(0, Numbers.IsNumber) => "time open high low close volume",
            ("kibot", 6) when table.Mostly(1, IsClock) && !IsOhlc(table, 2) => "date time price bid ask volume",
            _ => null,
        };
        List<string> names = known is null ? ByContent(table) : [.. known.Split(' ')];
        return [.. names.Concat(Enumerable.Repeat("-", width)).Take(width)];
    }

    private static List<string> ByContent(InputTable table)
    {
        var width = table.Header.Length;
        var names = new List<string>();
        if (!table.Mostly(0, cell => Numbers.IsNumber(cell) || StampParser.IsStamp(cell) || IsClock(cell)))
        {
            names.Add("symbol");
        }

        if (TimeParts.InOrder(table) is { } parts && parts.Columns.First() == names.Count)
        {
            names.AddRange(parts.Names());
            return WithValues(table, names, parts.HasClock);
        }

        names.Add(table.Mostly(names.Count, cell => IsClock(cell) && !StampParser.IsStamp(cell)) ? "time" : "date");

        // A bare 931 is a time only if the dates repeat, and the prices start after it.
        var (date, next) = (names.Count - 1, names.Count);
        if (table.Mostly(next, IsClock) || (width - next is 2 or >= 5 && table.Mostly(next, cell => cell.Length <= 6 && cell.All(char.IsAsciiDigit))
            && table.Cells(date).Distinct().Count() < table.Sample.Count && (width - next == 2 || IsOhlc(table, next + 1))))
        {
            names.Add("time");
        }

        return WithValues(table, names, names[^1] == "time" || table.Mostly(date, cell => cell.Length > 10));
    }

    private static List<string> WithValues(InputTable table, List<string> names, bool hasTimes)
    {
        var isLone = table.Header.Length - names.Count == 1;
        return isLone ? [.. names, hasTimes ? "price" : "value"]
            : IsOhlc(table, names.Count) ? [.. names, "open", "high", "low", "close", "volume"]
            : throw table.Error("it has no header, and its columns are not a time followed by one price or by open, high, low and close. Name them, as in --columns date,time,price,-");
    }

    private static bool IsClock(string cell) => cell.IndexOf(':', StringComparison.Ordinal) is 1 or 2;

    private static bool IsOhlc(InputTable table, int first)
    {
        var rows = table.Sample.Take(200).Where(row => row.Length >= first + 4)
            .Select(row => Array.ConvertAll(row[first..(first + 4)], cell => Numbers.TryParse(cell, table.DecimalMark == ',' ? ',' : '.', out var x) ? x : double.NaN))
            .Where(bar => !double.IsNaN(bar.Sum())).ToList();
        return rows.Count > 0 && rows.Count(bar => bar[1] == bar.Max() && bar[2] == bar.Min()) >= 0.9 * rows.Count;
    }
}
