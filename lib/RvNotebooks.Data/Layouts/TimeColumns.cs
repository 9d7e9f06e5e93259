using System.Runtime.CompilerServices;
using System.Text;

namespace RvNotebooks.Data;

/// <summary>
/// Where a row's time is: in one column, in a date and a time column, in a column for each part, or in a time column
/// and the file's name.
/// </summary>
internal sealed class TimeColumns
{
    private const int FirstRows = 60;
    private readonly StampParser parser;
    private readonly int fixedDay;
    private readonly ClockUnit unit;
    private readonly TimeParts? parts;
    private readonly NumberClock? correction;
    private readonly bool isPlain;

    public TimeColumns(InputTable table, Vendor vendor, string[] names)
    {
        parts = TimeParts.Find(table, names);
        names = parts is null ? names : [.. names.Select((name, c) => parts.Columns.Contains(c) ? "-" : name)];
        DateColumn = FindDate(table, names, mayGuess: parts?.HasDate != true);
        parser = DateColumn >= 0 ? table.Stamps(DateColumn, vendor.DateOrder) : new StampParser(DateOrder.Ymd);
        var hasTime = DateColumn >= 0 && table.Cells(DateColumn).Take(200).Any(cell => parser.TryParse(cell, out var stamp) && stamp.Nanosecond > 0);
        if (parts is not null && DateColumn >= 0)
        {
            // A whole stamp or date outranks parts that repeat it.
            parts = hasTime ? null : parts.ClockOnly();
        }

        ClockColumn = hasTime || parts?.HasClock == true ? -1 : Enumerable.Range(0, names.Length).FirstOrDefault(
            c => c != DateColumn && ColumnNames.IsTime(names[c]) && table.Mostly(c, cell => cell.Contains(':', StringComparison.Ordinal) || (ColumnNames.Field(names[c]) == "time" && Numbers.IsNumber(cell))), -1);
        if (ClockColumn < 0 && !hasTime && parts is null && DateColumn >= 0
            && names.ElementAtOrDefault(DateColumn + 1) is not (null or "-")
            && table.Mostly(DateColumn + 1, cell =>
                (cell is [_, ':', _, _, ..] or [_, _, ':', _, _, ..] && char.IsAsciiDigit(cell[0]))
                || (CountsTime(names[DateColumn + 1]) && Numbers.IsNumber(cell)))
            && table.Cells(DateColumn).Take(20).Distinct().Count() < 10)
        {
            // Times of day beside dates that repeat, under a header of any language.
            ClockColumn = DateColumn + 1;
        }

        if (DateColumn < 0 && parts?.HasDate != true)
        {
            fixedDay = ClockColumn < 0 && parts is null
                ? throw table.Error($"no column holds dates or times. {table.DescribeColumns()}")
                : Stamp.DayOf(table.Options.Date ?? FileNames.Date(table.Source.FileName) ?? throw table.Error(
                    "its rows have a time but no date, and neither has its name. "
                    + "If they are of one day, give it with --date; "
                    + "if a column holds the days, write them as 2020-01-31"));
        }

        unit = ClockColumn < 0 ? default : vendor.Name == "quantconnect" ? ClockUnit.Milliseconds : vendor.Name == "lobster" ? ClockUnit.Seconds : UnitOf(table, ClockColumn);
        SaysUtc = new[] { DateColumn, ClockColumn }.Any(c => c >= 0 && InputTable.Key(names[c]) is var key && (key.Contains("utc", StringComparison.Ordinal) || key.Contains("gmt", StringComparison.Ordinal)));

        var digits = table.Cells(DateColumn).FirstOrDefault() is { } first && Numbers.IsNumber(first)
            ? (first + ".").AsSpan().IndexOfAny('.', ',')
            : 0;

        // The first rows show whether times are off the minute; a count from some day zero needs its weekends too.
        var stamps = new List<Stamp>();
        foreach (var row in digits is 5 or > 8 ? table.Sample : table.Sample.Take(FirstRows))
        {
            if (TryParse(row, out var stamp)
                && (stamps.Count < FirstRows
                    || stamps[^1].Nanosecond / WeekEdges.Hour != stamp.Nanosecond / WeekEdges.Hour
                    || stamps[^1].Day != stamp.Day))
            {
                stamps.Add(stamp);
            }
        }

        var isFromSpreadsheet = table.Source.Part is not null || (ClockColumn >= 0 && unit == ClockUnit.Days);
        correction = NumberClock.Of(stamps, digits, isFromSpreadsheet, table, Notes);
        isPlain = ClockColumn < 0 && parts is null && correction is null;
    }

    /// <summary>What was inferred about the stamps.</summary>
    public List<string> Notes { get; } = [];

    public int DateColumn { get; }

    public int ClockColumn { get; }

    /// <summary>The header names UTC, as in timestamp_utc.</summary>
    public bool SaysUtc { get; }

    public bool Uses(int column) =>
        column == DateColumn || column == ClockColumn || parts?.Columns.Contains(column) == true;

    public string Describe(InputTable table) => "time from " + string.Join(" and ",
        new[] { DateColumn, ClockColumn }.Concat(parts?.Columns ?? []).Where(c => c >= 0).Select(table.NameOf));

    /// <summary>False, with the row counted as skipped, if the time is missing or was cut off.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryRead(TableRows rows, out Stamp stamp)
    {
        if (isPlain && parser.TryParseSameDay(rows.Cells.Untrimmed(DateColumn), out stamp))
        {
            return true;
        }

        // Through a local of its own, so that the caller's stamp can stay in registers.
        var isRead = TryParseRow(rows, out var other);
        stamp = other;
        return isRead;
    }

    public bool TryParse(string[] row, out Stamp stamp)
    {
        var isRead = TryParse(Bytes(row, DateColumn), Bytes(row, ClockColumn), out stamp)
            && (parts is null || parts.TryRead(row, ref stamp));
        stamp = isRead && correction is not null ? correction.Apply(stamp) : stamp;
        return isRead;
    }

    private static byte[] Bytes(string[] row, int column) => column >= 0 && column < row.Length ? Encoding.UTF8.GetBytes(row[column]) : [];

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private bool TryParseRow(TableRows rows, out Stamp stamp)
    {
        if (!TryParse(rows.Cells[DateColumn], rows.Cells[ClockColumn], out stamp))
        {
            return Reject(rows);
        }

        if (parts?.TryRead(rows, ref stamp) == false)
        {
            rows.Skip(rows.Cells.IsUnterminated
                ? Reasons.CutOff
                : throw rows.Error("its parts make no date or time of day"));
            return false;
        }

        stamp = correction is null ? stamp : correction.Apply(stamp);
        return true;
    }

    private bool Reject(TableRows rows)
    {
        var column = DateColumn >= 0 && !parser.TryParse(rows.Cells[DateColumn], out _) ? DateColumn : ClockColumn;
        rows.Skip(Numbers.IsMissing(rows.Text(column)) ? Reasons.NoTime
            : InputTable.Key(rows.Text(0))
                is "total" or "totals" or "grandtotal" or "sum" or "average" or "mean" or "end" ? Reasons.Note
            : rows.Cells.IsUnterminated && column == rows.Cells.Count - 1 ? Reasons.CutOff
            : throw rows.NotA(column == DateColumn ? "date" : "time of day", column));
        return false;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool TryParse(ReadOnlySpan<byte> date, ReadOnlySpan<byte> clock, out Stamp stamp)
    {
        stamp = new Stamp(fixedDay, 0);
        if (DateColumn >= 0 && !parser.TryParse(date, out stamp))
        {
            return false;
        }

        if (ClockColumn < 0)
        {
            return true;
        }

        // A spreadsheet keeps a time of day as a moment in December 1899.
        var rest = clock.Length > 11 && clock[4] == '-' ? clock[11..] : clock;
        if (Clocks.TryPlain(rest, out var nanosecond) || Clocks.TryCount(rest, unit, out nanosecond))
        {
            stamp = new Stamp(stamp.Day, nanosecond);
            return true;
        }

        var valid = Clocks.TryRead(ref rest, out nanosecond);
        stamp = new Stamp(stamp.Day, nanosecond);
        return valid && parser.TryZone(rest, ref stamp);
    }

    /// <summary>Of several columns with dates, the one that says most: an offset beats a time, which beats a bare date.</summary>
    private static int FindDate(InputTable table, string[] names, bool mayGuess)
    {
        if (table.Options.Fields?.GetValueOrDefault("date") is { } chosen)
        {
            return table.Require(chosen);
        }

        var either = new[] { new StampParser(DateOrder.Mdy, allowSerial: true), new StampParser(DateOrder.Dmy) };
        var (best, bestScore) = (-1, 0);
        var isDated = (table.Options.Date ?? FileNames.Date(table.Source.FileName)) is not null;
        for (var c = 0; c < Math.Min(names.Length, 64); c++)
        {
            var field = ColumnNames.Field(names[c]);
            var isFirst = c == 0 && field is null;

            // Oxford-Man's open_time, such as 93004, is no spreadsheet's serial.
            var mayBeSerial = field == "date" && InputTable.Key(names[c]) != "opentime";
            if (names[c] == "-"
                || !table.Mostly(c, cell =>
                    (StampParser.IsStamp(cell) && (field is "date" or "time" || isFirst || !Numbers.IsNumber(cell)))
                    || (mayBeSerial && either[0].TryParse(cell, out _))))
            {
                continue;
            }

            var stamps = table.Cells(c).Take(20).Select(cell => either[0].TryParse(cell, out var stamp) || either[1].TryParse(cell, out stamp) ? stamp : new Stamp(0, 0)).ToList();

            // As a Unix time, a packed time of day such as 155940708 falls in the 1970s.
            var isPacked = field == "time" && stamps.All(stamp => stamp is { Day: >= 0 and < 3653, OffsetSeconds: 0 })
                && table.Mostly(c, Numbers.IsNumber);
            var score = stamps.All(stamp => stamp.Day < -25_500) ? 0
                : isPacked ? (isDated || !mayGuess ? 0 : 1)
                : 1 + (field is "date" or "time" ? 4 : 0) + (stamps.Any(stamp => stamp.Nanosecond > 0) ? (stamps[0].HasOffset ? 2 : 1) : 0);
            (best, bestScore) = score > bestScore ? (c, score) : (best, bestScore);
        }

        // Without a better one, any column of datenums or of present-day Unix times, or a time column of serials.
        bool IsCounted(int c, string cell) => Numbers.IsNumber(cell) && either[0].TryParse(cell, out var stamp)
            && cell.TakeWhile(char.IsAsciiDigit).Count() switch
            {
                5 => !isDated && (ColumnNames.IsTime(names[c]) || (c == 0 && IsInOrder(table, c))),
                6 => ColumnNames.Field(names[c]) is null or "time",
                _ => ColumnNames.Field(names[c]) is null && stamp is { HasOffset: true, Day: > 7300 and < 25_000 },
            };
        best = best >= 0 || !mayGuess ? best : Enumerable.Range(0, Math.Min(names.Length, 64))
            .FirstOrDefault(c => names[c] != "-"
                && !(isDated && names.Any(ColumnNames.IsTime) && !ColumnNames.IsTime(names[c]))
                && table.Mostly(c, cell => IsCounted(c, cell)), -1);

        // A column that is called a date is one; its first bad cell is then reported by line.
        return best >= 0 ? best : Array.FindIndex(names, name => InputTable.Key(name) is "date" or "datetime" or "timestamp");
    }

    private static bool CountsTime(string header) => InputTable.Key(header) is var key
        && (key is "seconds" or "second" or "secs" or "sec" or "ms" or "msec" or "millis" or "milliseconds" or "timems"
            || key.EndsWith("ofday", StringComparison.Ordinal) || key.EndsWith("midnight", StringComparison.Ordinal));

    private static bool IsInOrder(InputTable table, int column)
    {
        var values = table.Sample.Take(20).Select(row => table.Number(row, column)).ToList();
        return values[0] != values[^1]
            && (values.SequenceEqual(values.Order()) || values.SequenceEqual(values.OrderDescending()));
    }

    private static ClockUnit UnitOf(InputTable table, int column)
    {
        // The last row may be a total.
        var cells = table.Cells(column).SkipLast(table.Sample.Count > 20 ? 1 : 0)
            .Where(Numbers.IsNumber)
            .Select(Encoding.UTF8.GetBytes)
            .ToList();
        var digits = cells.Select(cell => cell.AsSpan().IndexOfAny(".,"u8) is >= 0 and var point ? point : cell.Length).DefaultIfEmpty().Max();
        bool Fits(ClockUnit unit) => cells.All(cell => Clocks.TryCount(cell, unit, out _));

        // A plain count soon shows minutes or seconds above 59.
        ClockUnit Either(ClockUnit packed, ClockUnit count) =>
            Fits(packed) && (!Fits(count) || cells.Select(Convert.ToHexString).Distinct().Skip(30).Any())
                ? packed
                : count;
        return digits == 1 && Fits(ClockUnit.Days) ? ClockUnit.Days
            : digits <= 4 ? ClockUnit.HourMinute
            : digits > 12 ? Either(ClockUnit.PackedNanoseconds, ClockUnit.Nanoseconds)
            : digits > 9 ? Either(ClockUnit.PackedMicroseconds, ClockUnit.Microseconds)
            : digits > 6 && cells.Any(cell => cell.Length > 8 || cell.AsSpan().StartsWith("9"u8) && cell.Length == 8)
                ? Either(ClockUnit.PackedMilliseconds, ClockUnit.Milliseconds)
            : digits > 6 ? Either(
                cells[0][0] <= '2' || cells[0].Length == 7
                    ? ClockUnit.PackedCentiseconds
                    : ClockUnit.PackedMilliseconds,
                ClockUnit.Milliseconds)
            : digits == 6 || Fits(ClockUnit.HourMinuteSecond) ? ClockUnit.HourMinuteSecond
            : ClockUnit.Seconds;
    }
}
