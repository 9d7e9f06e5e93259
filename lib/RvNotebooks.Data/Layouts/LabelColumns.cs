namespace RvNotebooks.Data;

/// <summary>
/// Finds a symbol column of any name by what it does: at one time, rows with different labels have different prices,
/// and rows with the same label do not.
/// </summary>
internal static class LabelColumns
{
    private const int MostRows = 20_000_000;
    private const int MostTimes = 100_000;

    // The side of a trade parts prices too, by the spread.
    private static readonly string[] Sides =
        ["b", "s", "a", "n", "buy", "sell", "bid", "ask", "true", "false", "0", "1", "2"];

    /// <summary>The layout with its symbol column; null if it has one already or no column is one.</summary>
    /// <param name="layout">The table.</param>
    /// <param name="resolution">The nanoseconds within which two rows count as simultaneous.</param>
    /// <param name="isSampleEnough">Judges by the first rows, without another pass over the file.</param>
    public static Layout? Split(Layout layout, long resolution, bool isSampleEnough = false)
    {
        var (table, fields, value) = (layout.Table, layout.Series[^1].Fields, layout.Series[^1].Main.Value);
        var known = fields.Where(pair => ColumnNames.Field(pair.Key) is not null)
            .Select(pair => pair.Value)
            .Append(value);
        var columns = Enumerable.Range(0, layout.SymbolColumn < 0 ? Math.Min(table.Header.Length, 32) : 0).Except(known)
            .Except([TradeRows.EventColumn(table)])
            .Where(c => !layout.Time.Uses(c) && table.Header[c] != "-" && table.Mostly(c, CanBeLabel))
            .Where(c => !isSampleEnough || table.Cells(c).Distinct().Take(1000).Count() is > 1 and < 1000)
            .Select(c => new Candidate(c)).ToList();
        foreach (var (stamp, price, cell) in columns.Count == 0 ? [] : Rows(layout, value, isSampleEnough))
        {
            columns.ForEach(column => column.Add(stamp.Clock / resolution, cell(column.Column), price));
            if (columns.RemoveAll(column => column.Labels.Count > Limits.Symbols) > 0 && columns.Count == 0)
            {
                break;
            }
        }

        if (columns.Where(column => column.IsSymbol(areTicks: resolution > 1)).MinBy(column => column.Labels.Count)
            is not { } found)
        {
            return null;
        }

        var note = $"The symbols were taken from {table.NameOf(found.Column)}, "
            + "as it parts different values at one time; --column symbol=NAME says otherwise.";
        return LayoutDetector.Detect(table, found.Column) with { Notes = [.. layout.Notes, note] };
    }

    private static bool CanBeLabel(string cell) =>
        (Numbers.MarkShownBy(cell) is null || cell.EndsWith(".0", StringComparison.Ordinal))
        && !(char.IsAsciiDigit(cell[0]) && cell.Contains(':', StringComparison.Ordinal));

    private static IEnumerable<(Stamp Stamp, double Value, Func<int, string> Cell)> Rows(
        Layout layout, int value, bool isSampleEnough)
    {
        var table = layout.Table;
        if (isSampleEnough)
        {
            foreach (var row in table.Sample)
            {
                if (layout.Time.TryParse(row, out var stamp) && table.Number(row, value) is > 0 and var price)
                {
                    yield return (stamp, price, column => row.ElementAtOrDefault(column) ?? string.Empty);
                }
            }

            yield break;
        }

        using var rows = table.Rows();
        Func<int, string> cell = rows.Text;
        for (var count = 0; count < MostRows && rows.Read(); count++)
        {
            if (layout.Time.TryRead(rows, out var stamp)
                && Numbers.TryParse(rows.Cells[value], table.DecimalMark, out var price)
                && !double.IsNaN(price))
            {
                yield return (stamp, price, cell);
            }
        }
    }

    private sealed class Candidate(int column)
    {
        private readonly Dictionary<long, (string Label, double Price)> first = [];
        private (long Count, double Distance) same, other;
        private long rows;

        public int Column => column;

        public HashSet<string> Labels { get; } = [];

        public void Add(long time, string label, double price)
        {
            rows++;
            Labels.Add(label);
            if (first.TryGetValue(time, out var known))
            {
                ref var sum = ref label == known.Label ? ref same : ref other;
                var distance = price == known.Price
                    ? 0
                    : 2 * Math.Abs(price - known.Price) / (Math.Abs(price) + Math.Abs(known.Price));
                sum = (sum.Count + 1, sum.Distance + distance);
            }
            else if (first.Count < MostTimes)
            {
                first[time] = (label, price);
            }
        }

        public bool IsSymbol(bool areTicks)
        {
            var (within, between) =
                (same.Distance / Math.Max(same.Count, 1), other.Distance / Math.Max(other.Count, 1));
            var recur = rows / (double)Labels.Count >= Math.Max(3, 0.05 * first.Count);
            return recur && other.Count >= Math.Max(2, 0.1 * first.Count) && between > 4 * within
                && (areTicks
                    ? between > 0.001 && !Labels.Select(InputTable.Key).All(Sides.Contains)
                    : same.Distance < 0.02 * other.Distance);
        }
    }
}
