using System.Text;

namespace RvNotebooks.Data;

/// <summary>A date or a time of day spread over columns: year, month, day, hour, minute, second, millisecond.</summary>
internal sealed class TimeParts(int[] columns)
{
    private static readonly string[][] Keys =
    [
        ["year", "yr", "yyyy", "jahr", "年"], ["month", "mon", "mo", "mm", "monat", "月"], ["day", "dd", "tag", "日"],
        ["hour", "hours", "hr", "hh", "时", "時"],
        ["minute", "minutes", "min", "mi", "分"],
        ["second", "seconds", "sec", "ss", "秒"],
        ["millisecond", "milliseconds", "ms", "msec"],
    ];

    public bool HasDate => columns[0] >= 0;

    public bool HasClock => columns[3] >= 0;

    public IEnumerable<int> Columns => columns.Where(column => column >= 0);

    /// <summary>Null unless there is a year, a month and a day, or an hour and a minute.</summary>
    public static TimeParts? Find(InputTable table, string[] names)
    {
        string[] keys = [.. names.Take(64).Select(InputTable.Key)];
        var columns = Array.ConvertAll(Keys, part => Array.FindIndex(keys, part.Contains));

        // In hh, mm, ss the middle one is no month.
        columns[4] = columns[4] < 0 && columns[3] >= 0 ? Array.IndexOf(keys, "mm", columns[3]) : columns[4];
        bool AreWhole(Range parts) => columns[parts].All(c => table.Mostly(c, cell =>
            (cell.Length <= 6 && Numbers.IsWhole(cell) && Numbers.WithoutPointZero(cell).Length <= 4)
            || (c == columns[1] && StampParser.Month(Encoding.UTF8.GetBytes(cell)) > 0)));
        var (hasDate, hasClock) = (AreWhole(..3), AreWhole(3..5));
        var named = hasDate || hasClock
            ? new TimeParts([.. columns.Select((c, part) => (part < 3 ? hasDate : hasClock) ? c : -1)])
            : null;
        return !hasDate && !names.Any(name => ColumnNames.Field(name) == "date") && names[0] != "-"
            ? InOrder(table) ?? named
            : named;
    }

    /// <summary>A year, a month, a day and perhaps a time in the first columns, under any headers or none.</summary>
    public static TimeParts? InOrder(InputTable table)
    {
        bool Within(int c, int least, int most) => c < table.Header.Length - 1 && table.Cells(c).Any()
            && table.Cells(c).Take(500).All(cell => Numbers.IsWhole(cell) && Part(cell) >= least && Part(cell) <= most);
        var year = Within(0, 1900, 2100) ? 0 : 1;
        if (!(Within(year, 1900, 2100) && Within(year + 1, 1, 12) && Within(year + 2, 1, 31)))
        {
            return null;
        }

        // Seconds with a fraction fill the minute, as no price does.
        var seconds = table.Cells(year + 5).Take(500).Select(Part).DefaultIfEmpty().ToList();
        var hasSeconds = Within(year + 5, 0, 59) || (seconds.Min() is >= 0 and < 5 && seconds.Max() is > 55 and < 60);
        var count = Within(year + 3, 0, 24) && Within(year + 4, 0, 59) ? (hasSeconds ? 6 : 5) : 3;
        return new([.. Enumerable.Range(0, Keys.Length).Select(part => part < count ? year + part : -1)]);
    }

    /// <summary>A header for each of its columns.</summary>
    public IEnumerable<string> Names() => Keys.Take(Columns.Count()).Select(part => part[0]);

    /// <summary>Without the date; null if nothing is left.</summary>
    public TimeParts? ClockOnly() => HasClock ? new([-1, -1, -1, .. columns[3..]]) : null;

    public bool TryRead(TableRows rows, ref Stamp stamp) => TryRead(
        c => c == columns[1] && StampParser.Month(rows.Cells[c]) is > 0 and var month ? month : rows.Number(c),
        ref stamp);

    public bool TryRead(string[] row, ref Stamp stamp) =>
        TryRead(c => Part(row.ElementAtOrDefault(c) ?? string.Empty), ref stamp);

    private static double Part(string cell) => Numbers.TryParse(cell, '.', out var part) ? part
        : StampParser.Month(Encoding.UTF8.GetBytes(cell)) is > 0 and var month ? month : double.NaN;

    /// <summary>Fills in the stamp's day, its time or both. False if a part is not a number in its range.</summary>
    private bool TryRead(Func<int, double> number, ref Stamp stamp)
    {
        double Part(int part) => columns[part] < 0 ? 0 : number(columns[part]);
        var day = stamp.Day;
        var year = Part(0) is >= 0 and < 100 and var two ? two + (two < 50 ? 2000 : 1900) : Part(0);
        var (hour, minute, second) = (Part(3), Part(4), Part(5) + (Part(6) / 1000));
        if ((HasDate && !Stamp.TryDay((int)year, (int)Part(1), (int)Part(2), out day))
            || !(hour is >= 0 and <= 24 && minute is >= 0 and < 60 && second is >= 0 and < 60))
        {
            return false;
        }

        var time = (long)Math.Round(((3600 * hour) + (60 * minute) + second) * Stamp.Second);
        stamp = HasClock ? new Stamp(day, time) : stamp with { Day = day };
        return true;
    }
}
