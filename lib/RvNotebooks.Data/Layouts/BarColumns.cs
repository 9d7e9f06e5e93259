namespace RvNotebooks.Data;

/// <summary>
/// Recognises open, high, low and close under headers of any language, by how the four lie to each other.
/// </summary>
internal static class BarColumns
{
    private static readonly string[] Roles = ["open", "high", "low", "close"];

    /// <summary>
    /// The columns of the open, high, low and close; null if they are named already, or are not there.
    /// </summary>
    public static int[]? Find(InputTable table, string[] names, List<int> columns, TimeColumns time)
    {
        var fields = Array.ConvertAll(names, ColumnNames.Field);
        if (columns.Count is < 4 or > 16 || fields.Intersect(Roles).Count() == 4 || table.Sample.Count < 10
            || table.Options.Fields?.Keys.Any(field => field is not ("date" or "symbol")) == true)
        {
            return null;
        }

        var rows = table.Sample.Take(200).ToList();
        if (time.TryParse(rows[0], out var first) && time.TryParse(rows[^1], out var last) && first.Clock > last.Clock)
        {
            rows.Reverse();
        }

        var found = new List<int[]>();
        for (var at = 0; at + 4 <= columns.Count; at++)
        {
            var four = columns[at..(at + 4)];
            if (!four.Exists(c => ColumnNames.IsMeasure(fields[c])) && Order(table, rows, four) is { } bar)
            {
                found.Add(bar);
                at += 3;
            }
        }

        bool Agrees(int column, string role) =>
            fields[column] is null || fields[column] == role || (fields[column], role) is ("price", "close");
        return found is [var only] && only.Zip(Roles, Agrees).All(agrees => agrees) ? only : null;
    }

    private static int[]? Order(InputTable table, List<string[]> rows, List<int> four)
    {
        if (!four.TrueForAll(c => table.Mostly(c, Numbers.IsNumber)))
        {
            return null;
        }

        var bars = rows.Select(row => four.Select(c => table.Number(row, c)).ToArray())
            .Where(bar => bar.All(x => x > 0))
            .ToList();
        int Always(Func<double[], double> pick) =>
            Enumerable.Range(0, 4).FirstOrDefault(i => bars.Count(bar => bar[i] == pick(bar)) >= 0.97 * bars.Count, -1);
        var (high, low) = (Always(Enumerable.Max), Always(Enumerable.Min));
        if (bars.Count < 10 || high < 0 || low < 0
            || Enumerable.Range(0, 4).Except([high, low]).ToArray() is not [var a, var b])
        {
            return null;
        }

        // An open lies nearer the last close than a close does to the last open. Four shares lie far apart, or keep
        // their order.
        double Step(int from, int to) =>
            bars.Zip(bars.Skip(1), (one, next) => Math.Abs(Math.Log(next[to] / one[from]))).Average();
        var (open, close) = Step(b, a) <= Step(a, b) ? (a, b) : (b, a);
        var range = bars.Average(bar => Math.Log(bar[high] / bar[low]));
        return range < 5 * Step(close, close) && Step(close, open) < 0.8 * Step(open, close)
            ? [four[open], four[high], four[low], four[close]]
            : null;
    }
}
