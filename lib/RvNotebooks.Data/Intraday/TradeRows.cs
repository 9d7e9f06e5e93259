using System.Buffers.Text;
using System.Text;

namespace RvNotebooks.Data;

/// <summary>
/// Tells trades at the market's price from the other rows of an event feed: orders, corrections, late reports.
/// </summary>
internal static class TradeRows
{
    private static readonly string[] EventHeaders =
        ["action", "event type", "event", "message type", "msg type", "tick type", "type"];

    // LOBSTER's executions and crosses are its types 4 to 6.
    private static readonly string[] Trades =
    [
        "t", "trade", "trades", "last", "execute", "executed", "execution", "exec", "e", "fill", "filled", "match", "4",
        "5", "6",
    ];
    private static readonly string[] Orders =
    [
        "add", "new", "insert", "submit", "order", "cancel", "delete", "remove", "modify", "amend", "replace",
        "bid", "ask", "bestbid", "bestask", "quote",
    ];

    // Polygon's codes for average-price, cash, derivatively priced, extended-hours, official, next-day, varied,
    // prior-reference, seller's, out-of-sequence and contingent trades: TAQ's rule T2.
    private static readonly int[] AbnormalConditions = [2, 7, 10, 12, 13, 15, 16, 20, 21, 22, 29, 32, 33, 38, 52, 53];

    /// <summary>The column that says what kind of event a row is, if some are not trades; else −1.</summary>
    public static int EventColumn(InputTable table)
    {
        var hasOrders = table.Find("order id") >= 0;
        foreach (var header in EventHeaders)
        {
            var column = table.Find(header);
            var isCoded = hasOrders || header == "action";
            if (column >= 0 && table.Cells(column).Distinct().Select(InputTable.Key)
                .Any(kind => Orders.Contains(kind) || (isCoded && kind is "a" or "c" or "m")
                    || (hasOrders && kind == "3")))
            {
                return column;
            }
        }

        // Under any other header, words for both trades and orders. Two tickers would hardly be such a pair.
        bool HasBoth(int column) => table.Cells(column).FirstOrDefault() is [var first, ..] && char.IsAsciiLetter(first)
            && table.Cells(column).Take(300).Distinct().Take(13).Select(InputTable.Key).ToList()
                is { Count: <= 12 } kinds
            && kinds.Exists(kind => kind.Length > 3 && Trades.Contains(kind)) && kinds.Exists(Orders.Contains);
        return Enumerable.Range(0, Math.Min(table.Header.Length, 32)).FirstOrDefault(HasBoth, -1);
    }

    /// <summary>A warning for prices that belong to orders, with nothing to tell which of them traded.</summary>
    public static string? Doubt(InputTable table) =>
        EventColumn(table) < 0 && table.Find("order id") is >= 0 and var order && table.Find("trade id", "exec id") < 0
            ? $"It has a column {table.NameOf(order)}, so its prices may be those of orders, not trades, which would "
                + "inflate every measure. Keep only the trades, or give the best bid and ask."
            : null;

    /// <summary>Gives the reason to drop a row, or null to keep it. Null itself if every row is a trade.</summary>
    public static Func<TableRows, string?>? Filter(Layout layout)
    {
        if (EventColumn(layout.Table) is >= 0 and var kind)
        {
            return rows => IsTrade(rows.Cells[kind]) ? null : Reasons.NotExecution;
        }

        var (correction, conditions) = (layout.Table.Find("correction"), layout.Table.Find("conditions"));
        return layout.Vendor.Name != "polygon" || Math.Max(correction, conditions) < 0 ? null : rows =>
            rows.Number(correction) > 0 ? Reasons.Corrected
            : IsAbnormal(rows.Cells[conditions]) ? Reasons.Condition
            : null;
    }

    private static bool IsTrade(ReadOnlySpan<byte> cell)
    {
        foreach (var word in Trades)
        {
            if (Ascii.EqualsIgnoreCase(cell, word))
            {
                return true;
            }
        }

        return false;
    }

    private static bool IsAbnormal(ReadOnlySpan<byte> codes)
    {
        foreach (var part in codes.SplitAny(",[] "u8))
        {
            if (Utf8Parser.TryParse(codes[part], out int code, out _) && AbnormalConditions.Contains(code))
            {
                return true;
            }
        }

        return false;
    }
}
