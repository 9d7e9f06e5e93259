using System.Runtime.CompilerServices;
using System.Text;

namespace RvNotebooks.Data;

/// <summary>What a bare number in a time-of-day column counts.</summary>
internal enum ClockUnit
{
    HourMinute,
    HourMinuteSecond,
    Seconds,
    Milliseconds,
    Days,
    Microseconds,
    Nanoseconds,

    // HHmmss, followed by two, three, six or nine digits of the second.
    PackedCentiseconds,
    PackedMilliseconds,
    PackedMicroseconds,
    PackedNanoseconds,
}

/// <summary>Times of day and offsets. Each reader consumes the front of a span.</summary>
internal static class Clocks
{
    public static bool IsDigit(byte c) => (uint)(c - '0') <= 9;

    /// <summary>Exactly HH:mm:ss, which is nearly every row of nearly every file.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool TryPlain(ReadOnlySpan<byte> text, out long nanosecond)
    {
        nanosecond = 0;
        if (text.Length != 8 || text[2] != ':' || text[5] != ':')
        {
            return false;
        }

        uint h1 = text[0] - 48u, h2 = text[1] - 48u, m1 = text[3] - 48u, m2 = text[4] - 48u, s1 = text[6] - 48u, s2 = text[7] - 48u;
        nanosecond = ((36_000L * h1) + (3600L * h2) + (600L * m1) + (60L * m2) + (10L * s1) + s2) * Stamp.Second;
        return h1 <= 2 && h2 <= 9 && m1 <= 5 && m2 <= 9 && s1 <= 5 && s2 <= 9 && nanosecond <= Stamp.DayLength;
    }

    /// <summary>H:mm[:ss[.f]] [AM|PM], or HHmm, HHmmss and HHmmssfff.</summary>
    public static bool TryRead(ref ReadOnlySpan<byte> text, out long nanosecond)
    {
        nanosecond = 0;
        var width = Digits(ref text, 10, out var hour);
        long minute = 0, second = 0, fraction = 0;
        if (width is 4 or 6 or 9)
        {
            var packed = hour * (width == 4 ? 100_000 : width == 6 ? 1000 : 1);
            (hour, minute, second, fraction) = (packed / 10_000_000, packed / 100_000 % 100, packed / 1000 % 100, packed % 1000 * 1_000_000);

            // NinjaTrader's ticks: HHmmss fffffff.
            if (width == 6 && text is [(byte)' ', >= (byte)'0' and <= (byte)'9', _, _, _, _, _, _])
            {
                text = text[1..];
                fraction = Digits(ref text, 7, out var ticks) == 7 ? 100 * ticks : 0;
            }
        }
        else if (width is not (1 or 2) || !TryPart(ref text, out minute))
        {
            return false;
        }
        else
        {
            _ = TryPart(ref text, out second);
        }

        fraction += Fraction(ref text);
        var suffix = text.TrimStart(" \u202f\u00a0"u8);
        var half = suffix is [_, (byte)'.', _, (byte)'.', ..] ? 4 : 2;
        if (suffix.Length >= half && (suffix[0] | 32) is 'a' or 'p' && (suffix[half / 2] | 32) == 'm' && (suffix.Length == half || suffix[half] == ' '))
        {
            hour = hour > 12 ? hour : (hour % 12) + ((suffix[0] | 32) == 'p' ? 12 : 0);
            text = suffix[half..];
        }

        var valid = TryCompose(hour, minute, second, out nanosecond);
        nanosecond += fraction;
        return valid;
    }

    /// <summary>A time of day written as one number.</summary>
    public static bool TryCount(ReadOnlySpan<byte> text, ClockUnit unit, out long nanosecond)
    {
        nanosecond = 0;
        var width = Digits(ref text, 15, out var number);
        var fraction = Fraction(ref text);
        if (width == 0 || !text.IsEmpty)
        {
            return false;
        }

        if (unit is ClockUnit.HourMinute or ClockUnit.HourMinuteSecond)
        {
            number *= unit == ClockUnit.HourMinute ? 100 : 1;
            var valid = TryCompose(number / 10_000, number / 100 % 100, number % 100, out nanosecond);
            nanosecond += fraction;
            return valid;
        }

        var perSecond = unit switch
        {
            ClockUnit.PackedCentiseconds => 100,
            ClockUnit.Milliseconds or ClockUnit.PackedMilliseconds => 1000,
            ClockUnit.Microseconds or ClockUnit.PackedMicroseconds => 1_000_000,
            ClockUnit.Nanoseconds or ClockUnit.PackedNanoseconds => Stamp.Second,
            _ => 1,
        };
        var (whole, part) = Math.DivRem(number, perSecond);
        var rest = (part * (Stamp.Second / perSecond)) + (fraction / perSecond);
        if (unit >= ClockUnit.PackedCentiseconds)
        {
            var valid = TryCompose(whole / 10_000, whole / 100 % 100, whole % 100, out nanosecond);
            nanosecond += rest;
            return valid;
        }

        nanosecond = unit == ClockUnit.Days ? (number > 0 ? -1 : (long)Math.Round(fraction * 86_400e-6) * 1_000_000)
            : whole > 86_400 ? -1 : (whole * Stamp.Second) + rest;
        return nanosecond is >= 0 and <= Stamp.DayLength;
    }

    /// <summary>Z, UTC or GMT, and ±H, ±HHmm or ±HH:mm, either or both.</summary>
    public static bool TryOffset(ReadOnlySpan<byte> text, out int seconds)
    {
        seconds = 0;
        if (text.Length >= 3 && (Ascii.EqualsIgnoreCase(text[..3], "UTC"u8) || Ascii.EqualsIgnoreCase(text[..3], "GMT"u8)))
        {
            text = text[3..];
        }

        if (text is [] or [(byte)'Z' or (byte)'z'])
        {
            return true;
        }

        var sign = text[0] == '+' ? 1 : text[0] == '-' ? -1 : 0;
        text = text[1..];
        var width = Digits(ref text, 4, out var hours);
        var minutes = 0L;
        if (width == 4)
        {
            (hours, minutes) = Math.DivRem(hours, 100);
        }
        else
        {
            _ = TryPart(ref text, out minutes);
        }

        seconds = sign * (int)((3600 * hours) + (60 * minutes));
        return sign != 0 && width is 1 or 2 or 4 && hours <= 18 && minutes < 60 && text is [] or [(byte)'[', .., (byte)']'];
    }

    public static bool TryCompose(long hour, long minute, long second, out long nanosecond)
    {
        nanosecond = ((3600 * hour) + (60 * minute) + second) * Stamp.Second;
        return hour <= 24 && minute < 60 && second < 60 && nanosecond <= Stamp.DayLength;
    }

    /// <summary>Consumes up to <paramref name="most"/> digits and returns how many there were.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Digits(ref ReadOnlySpan<byte> text, int most, out long number)
    {
        var (count, sum) = (0, 0L);
        for (; count < text.Length && count < most && IsDigit(text[count]); count++)
        {
            sum = unchecked((10 * sum) + (text[count] - '0'));
        }

        text = text[count..];
        number = sum;
        return count;
    }

    /// <summary>Consumes a decimal fraction, if there is one, and returns it in billionths.</summary>
    public static long Fraction(ref ReadOnlySpan<byte> text)
    {
        if (text is not [(byte)'.' or (byte)',', >= (byte)'0' and <= (byte)'9', ..])
        {
            return 0;
        }

        text = text[1..];
        var width = Digits(ref text, 9, out var billionths);
        for (; width < 9; width++)
        {
            billionths *= 10;
        }

        text = text.TrimStart("0123456789"u8);
        return billionths;
    }

    private static bool TryPart(ref ReadOnlySpan<byte> text, out long number)
    {
        number = 0;
        if (text is not [(byte)':', >= (byte)'0' and <= (byte)'9', ..])
        {
            return false;
        }

        text = text[1..];
        return Digits(ref text, 2, out number) > 0;
    }
}
