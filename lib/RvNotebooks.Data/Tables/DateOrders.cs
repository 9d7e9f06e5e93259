using System.Text;

namespace RvNotebooks.Data;

/// <summary>Tells day-first from month-first dates by reading on until one date can be only one of them.</summary>
internal static class DateOrders
{
    public static DateOrder Detect(InputTable table, int column)
    {
        var sample = table.Cells(column).Take(20).Select(Parts).OfType<int[]>().ToList();
        if (sample.Count == 0)
        {
            return DateOrder.Mdy;
        }

        if (sample[0][2] < 100 && YearComesFirst(table, column))
        {
            return DateOrder.Ymd;
        }

        string? doubtful = null;
        foreach (var cell in table.Cells(column).Concat(table.Scan(column)))
        {
            if (Parts(cell) is [var first, var second, _])
            {
                if (first > 12 != second > 12)
                {
                    return first > 12 ? DateOrder.Dmy : DateOrder.Mdy;
                }

                doubtful ??= first != second ? cell : null;
            }
        }

        // Nobody writes the month first with points.
        return doubtful is null || doubtful.AsSpan(0, 3).Contains('.')
            ? DateOrder.Dmy
            : throw table.Error($"the date {InputTable.Quote(doubtful)} can be read day first or month first, and no other date in the file settles it. Say which with --date-order dmy or --date-order mdy");
    }

    /// <summary>With two-digit years, 21/11/26 fits either end. The day is the part that takes the most values.</summary>
    private static bool YearComesFirst(InputTable table, int column)
    {
        var dates = table.Cells(column).Select(Parts).OfType<int[]>().ToList();
        int Values(int part) => dates.Select(date => date[part]).Distinct().Count();
        return dates.All(date => date[1] <= 12 && date[2] is >= 1 and <= 31) && Values(2) > Math.Max(12, Values(0));
    }

    /// <summary>The three numbers of a date that starts with one or two digits; else null.</summary>
    private static int[]? Parts(string cell)
    {
        ReadOnlySpan<byte> rest = Encoding.UTF8.GetBytes(cell);
        var parts = new int[3];
        for (var i = 0; i < 3; i++)
        {
            var width = Clocks.Digits(ref rest, 5, out var number);
            if (width == 0 || width > (i < 2 ? 2 : 4))
            {
                return null;
            }

            parts[i] = (int)number;
            rest = rest.TrimStart(" ./-"u8);
        }

        return parts;
    }
}
