namespace RvNotebooks.Data;

/// <summary>Where the data begin among a file's first rows, and which row above them is the header.</summary>
internal sealed record TableShape(int FirstDataRow, string[] Header, bool HasHeader)
{
    private const int MostRowsAboveData = 100;

    public static TableShape Of(List<string[]> rows)
    {
        if (rows.Count == 0)
        {
            return new TableShape(0, [], false);
        }

        // The later rows show what data look like; the very last may be a footer or cut off.
        var body = rows.Skip(Math.Min(rows.Count / 2, MostRowsAboveData)).Take(9).ToList();
        var width = body.GroupBy(row => row.Length).OrderByDescending(group => group.Count()).ThenByDescending(group => group.Key).First().Key;
        var (key, test) = KeyColumn(body, width);
        var first = key < 0 ? 1 : rows.FindIndex(row => key < row.Length && test(row[key]));

        // A title may itself hold a date or number, as in "Exported,2024-01-05".
        var header = BestHeader(rows, first, width);
        if (header < 0 || Known(rows[header]) == 0)
        {
            var later = rows.FindIndex(first, Math.Min(rows.Count - first, 10), row => Known(row) >= 2 && !row.Any(StampParser.IsStamp));
            (header, first) = later >= 0 ? (later, later + 1) : (header, first);
        }

        if (header < 0)
        {
            return new TableShape(first, [.. Enumerable.Repeat(string.Empty, width)], false);
        }

        // A row of numbers below the header is data, even if its date is bad: it must be reported, not swallowed.
        while (first - 1 > header && rows[first - 1].Any(Numbers.IsNumber) && !rows[first - 1].Any(cell => InputTable.Key(cell) == "ticker"))
        {
            first--;
        }

        // R's write.table gives its row names no header cell.
        var names = rows[header];
        var hasRowNames = names.Length == width - 1 && body.All(row => row[^1].Length > 0 && !row[0].Contains(',', StringComparison.Ordinal))
            && (key == 1 ? Known(names[..1]) == 1 : Known(names[..1]) == 0 || !ColumnNames.IsTime(names[0]));
        return new TableShape(first, hasRowNames ? [string.Empty, .. names] : names, true);
    }

    private static (int Column, Func<string, bool> Test) KeyColumn(List<string[]> body, int width)
    {
        foreach (var test in new Func<string, bool>[] { cell => !Numbers.IsNumber(cell) && StampParser.IsStamp(cell), Numbers.IsNumber })
        {
            for (var column = 0; column < Math.Min(width, 64); column++)
            {
                if (2 * body.Count(row => column < row.Length && test(row[column])) >= body.Count)
                {
                    return (column, test);
                }
            }
        }

        return (-1, _ => false);
    }

    private static int BestHeader(List<string[]> rows, int firstDataRow, int width)
    {
        var (best, bestScore) = (-1, (0, 0));
        for (var i = 0; i < firstDataRow; i++)
        {
            var filled = rows[i].Count(cell => cell.Length > 0);
            var score = (Known(rows[i]), filled);
            if (2 * filled >= Math.Min(width, 4) && rows[i].Length >= Math.Min(width, 2) - (Known(rows[i]) > 0 ? 1 : 0) && score.CompareTo(bestScore) >= 0)
            {
                (best, bestScore) = (i, score);
            }
        }

        return best;
    }

    private static int Known(string[] row) => row.Take(64).Count(cell => ColumnNames.Field(cell) is not null);
}
