using System.Runtime.CompilerServices;
using System.Text;

namespace RvNotebooks.Data;

/// <summary>
/// Parses one column's dates and times without allocating. It remembers the last date's text, since a file repeats
/// it for a whole day; so one instance serves one thread.
/// </summary>
internal sealed class StampParser(DateOrder order, bool allowSerial = false)
{
    private static readonly string[] Months = ["january", "february", "march", "april", "may", "june", "july", "august", "september", "october", "november", "december"];
    private static readonly string[] Weekdays = ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"];
    private readonly byte[] lastDate = new byte[48];
    private int lastLength;
    private int lastDay;
    private byte[] lastZoneName = [];
    private DateTimeZone? lastZone;

    public static bool IsStamp(string text)
    {
        var cell = Encoding.UTF8.GetBytes(text);
        return new StampParser(DateOrder.Mdy).TryParse(cell, out _) || new StampParser(DateOrder.Dmy).TryParse(cell, out _);
    }

    /// <summary>MATLAB's count of days, from 1889 to 2108.</summary>
    public static bool IsDatenum(double number) => number is > 690_000 and < 770_000;

    /// <summary>The number of a month's English name, whole or shortened; else 0.</summary>
    public static int Month(ReadOnlySpan<byte> word) => Find(Months, word);

    public bool TryParse(string text, out Stamp stamp) => TryParse(Encoding.UTF8.GetBytes(text), out stamp);

    /// <summary>Succeeds only for the last date again, in ten characters, followed by HH:mm:ss: nearly every row of most files.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryParseSameDay(ReadOnlySpan<byte> cell, out Stamp stamp)
    {
        var nanosecond = 0L;
        var isPlain = cell.Length == 19 && lastLength == 10 && cell[..10].SequenceEqual(lastDate.AsSpan(0, 10))
            && cell[10] is (byte)' ' or (byte)'T' && Clocks.TryPlain(cell[11..], out nanosecond);
        stamp = new Stamp(lastDay, nanosecond);
        return isPlain;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryParse(ReadOnlySpan<byte> cell, out Stamp stamp)
    {
        stamp = default;
        if (lastLength == 0 || !cell.StartsWith(lastDate.AsSpan(0, lastLength)) || (cell.Length > lastLength && cell[lastLength] is not ((byte)' ' or (byte)'T')))
        {
            if (TryNumeric(cell, out stamp))
            {
                return true;
            }

            lastLength = ReadDate(cell, out lastDay);
            if (lastLength == 0 || lastLength > lastDate.Length)
            {
                lastLength = 0;
                return false;
            }

            cell[..lastLength].CopyTo(lastDate);
        }

        var rest = cell[lastLength..];
        if (rest.Length == 9 && rest[0] is (byte)' ' or (byte)'T' && Clocks.TryPlain(rest[1..], out var plain))
        {
            stamp = new Stamp(lastDay, plain);
            return true;
        }

        // SAS puts a colon before the time, and FIX a dash.
        rest = rest is [(byte)'-', _, _, _, _, _, _, _, _, ..] ? rest[1..] : rest.TrimStart(" ,T_:\u00a0日일"u8);
        rest = rest.StartsWith("at "u8) ? rest[3..] : rest;
        var nanosecond = 0L;
        if (!rest.IsEmpty && Clocks.IsDigit(rest[0]) && !Clocks.TryRead(ref rest, out nanosecond))
        {
            return false;
        }

        stamp = new Stamp(lastDay, nanosecond);
        return TryZone(rest, ref stamp);
    }

    /// <summary>Completes a stamp from what follows its time: nothing, an offset, an abbreviation or a zone's name.</summary>
    public bool TryZone(ReadOnlySpan<byte> text, ref Stamp stamp)
    {
        text = text.TrimStart((byte)' ');
        if (text.IsEmpty)
        {
            return true;
        }

        if (!Clocks.TryOffset(text, out var offset))
        {
            if (!text.SequenceEqual(lastZoneName))
            {
                // EST is written all year by some and for winter alone by others; New York time is right for both.
                var name = Encoding.UTF8.GetString(text);
                name = name is "ET" or "EST" or "EDT" ? "America/New_York" : name is "CEST" ? "CET" : name;
                (lastZoneName, lastZone) = (text.ToArray(), name.Contains('/', StringComparison.Ordinal) || name is "CET" ? DateTimeZoneProviders.Tzdb.GetZoneOrNull(name) : null);
            }

            if (lastZone is null)
            {
                return false;
            }

            offset = lastZone.AtLeniently(stamp.Date.AtMidnight().PlusNanoseconds(stamp.Nanosecond)).Offset.Seconds;
        }

        stamp = stamp with { OffsetSeconds = offset };
        return true;
    }

    /// <summary>
    /// Stamps that are one number: epoch seconds to nanoseconds (told apart by size), yyyyMMddHHmm[ss[fff]],
    /// spreadsheet serials and MATLAB's datenum.
    /// </summary>
    private bool TryNumeric(ReadOnlySpan<byte> cell, out Stamp stamp)
    {
        stamp = default;

        // MATLAB's save -ascii -double. With fewer digits the time of day would be lost.
        if (cell is [_, (byte)'.', .., (byte)'e', (byte)'+', (byte)'0', (byte)'5'] and { Length: >= 16 and < 32 })
        {
            return TryNumeric([cell[0], .. cell[2..7], (byte)'.', .. cell[7..^4]], out stamp);
        }

        var rest = cell;
        var digits = Clocks.Digits(ref rest, 19, out var number);
        if (digits < 5 || digits is 7 or 8 or 11 || number < 0 || (digits == 6 && !IsDatenum(number)))
        {
            return false;
        }

        var fraction = Clocks.Fraction(ref rest);
        if (!rest.IsEmpty)
        {
            return false;
        }

        if (digits <= 6)
        {
            var milliseconds = (long)Math.Round(fraction * 86_400e-6);
            stamp = new Stamp((int)number - (digits == 5 ? 25_569 : 719_529), milliseconds * 1_000_000);
            return allowSerial;
        }

        if (digits is 14 or 17 || (digits == 12 && cell[0] <= '2'))
        {
            (number, fraction) = digits == 17 ? (number / 1000, number % 1000 * 1_000_000) : (number, fraction);
            var (date, time) = Math.DivRem(digits == 12 ? number * 100 : number, 1_000_000);
            var valid = Stamp.TryDay((int)(date / 10_000), (int)(date / 100 % 100), (int)(date % 100), out var day)
                & Clocks.TryCompose(time / 10_000, time / 100 % 100, time % 100, out var nanosecond);
            stamp = new Stamp(day, nanosecond + fraction);
            return valid;
        }

        var unit = digits <= 10 ? Stamp.Second : digits <= 13 ? 1_000_000 : digits <= 16 ? 1_000 : 1;
        if (number > 7_000_000_000 * (Stamp.Second / unit))
        {
            return false;
        }

        var (days, ofDay) = Math.DivRem((number * unit) + (fraction * unit / Stamp.Second), Stamp.DayLength);
        stamp = new Stamp((int)days, ofDay, 0);
        return true;
    }

    /// <summary>Returns the length of the date at the start of the cell, or 0.</summary>
    private int ReadDate(ReadOnlySpan<byte> cell, out int day)
    {
        day = 0;
        Span<int> parts = stackalloc int[3];
        Span<int> widths = stackalloc int[3];
        var rest = cell;
        var (count, month) = (0, 0);
        while (count + (month > 0 ? 1 : 0) < 3)
        {
            rest = rest.Length < cell.Length ? rest.TrimStart(" ,./-\u00a0年月년월"u8) : rest;
            if (Clocks.Digits(ref rest, 9, out var number) is > 0 and var width)
            {
                if (width == 8 && count == 0 && month == 0)
                {
                    rest = rest.SequenceEqual(".0"u8) ? default : rest;
                    return Stamp.TryDay((int)number / 10_000, (int)number / 100 % 100, (int)number % 100, out day) ? cell.Length - rest.Length : 0;
                }

                (parts[count], widths[count++]) = ((int)number, width);
                rest = rest.StartsWith("st"u8) || rest.StartsWith("nd"u8) || rest.StartsWith("rd"u8) || rest.StartsWith("th"u8) ? rest[2..] : rest;
                continue;
            }

            if (rest.IsEmpty)
            {
                // A month alone, 2020-01, stands for its first day.
                return cell is [_, _, _, _, (byte)'-', _, _] && count == 2 && Stamp.TryDay(parts[0], parts[1], 1, out day) ? cell.Length : 0;
            }

            var letters = 0;
            while (letters < rest.Length && char.IsAsciiLetter((char)rest[letters]))
            {
                letters++;
            }

            var found = Find(Months, rest[..letters]);
            if (month > 0 || (found == 0 && (count > 0 || Find(Weekdays, rest[..letters]) == 0)))
            {
                return 0;
            }

            month = found;
            rest = rest[letters..];
        }

        var yearFirst = widths[0] == 4 || (order == DateOrder.Ymd && widths[count - 1] != 4);
        var (year, yearWidth) = yearFirst ? (parts[0], widths[0]) : (parts[count - 1], widths[count - 1]);
        var (m, d) = month > 0 ? (month, parts[yearFirst ? 1 : 0]) : yearFirst ? (parts[1], parts[2]) : order == DateOrder.Mdy ? (parts[0], parts[1]) : (parts[1], parts[0]);
        year += yearWidth != 2 ? 0 : year < 50 ? 2000 : 1900;
        return Stamp.TryDay(year, m, d, out day) ? cell.Length - rest.Length : 0;
    }

    private static int Find(string[] names, ReadOnlySpan<byte> word)
    {
        for (var i = 0; i < names.Length && word.Length >= 3; i++)
        {
            if (word.Length <= names[i].Length && Ascii.EqualsIgnoreCase(word, names[i].AsSpan(0, word.Length)))
            {
                return i + 1;
            }
        }

        return 0;
    }
}
