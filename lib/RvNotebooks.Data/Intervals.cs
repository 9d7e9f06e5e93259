using System.Globalization;

namespace RvNotebooks.Data;

/// <summary>Lengths of time as users write them: 5min, 30s, 1h.</summary>
internal static class Intervals
{
    /// <summary>A bare number counts minutes.</summary>
    public static Duration Parse(string text)
    {
        var number = text.Trim().TrimEnd("abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ ".ToCharArray());
        var seconds = text.Trim()[number.Length..].Trim().ToLowerInvariant() switch
        {
            "ms" => 0.001,
            "s" or "sec" or "secs" or "second" or "seconds" => 1,
            "" or "m" or "min" or "mins" or "minute" or "minutes" => 60,
            "h" or "hr" or "hour" or "hours" => 3600,
            _ => double.NaN,
        };
        return double.TryParse(number, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out var count) && count * seconds is >= 0.001 and <= 86_400
            ? Duration.FromMilliseconds((long)Math.Round(count * seconds * 1000))
            : throw new InputException($"{InputTable.Quote(text)} is not an interval of at most a day. Write it as 5min, 30s or 1h.");
    }

    public static string Format(Duration interval) => interval.TotalSeconds % 60 == 0
        ? string.Create(CultureInfo.InvariantCulture, $"{interval.TotalMinutes}min")
        : string.Create(CultureInfo.InvariantCulture, $"{interval.TotalSeconds}s");

    public static string Format(long nanoseconds) => Format(Duration.FromNanoseconds(nanoseconds));
}
