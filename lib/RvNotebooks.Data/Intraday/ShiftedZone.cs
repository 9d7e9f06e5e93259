using System.Globalization;
using NodaTime.TimeZones;

namespace RvNotebooks.Data;

/// <summary>
/// A clock some hours from a zone's, which changes when that does. Brokers keep New York's plus seven.
/// </summary>
internal sealed class ShiftedZone(DateTimeZone zone, int hours) : DateTimeZone(
    FormattableString.Invariant($"{zone.Id}{hours:+0;-0}"), false, Offset.MinValue, Offset.MaxValue)
{
    /// <summary>An IANA name in any letter case, alone or with whole hours added: <c>America/New_York+7</c>.</summary>
    public static DateTimeZone Parse(string text)
    {
        static string? Known(string name) =>
            DateTimeZoneProviders.Tzdb.Ids.FirstOrDefault(id => id.Equals(name, StringComparison.OrdinalIgnoreCase));
        var cut = text.LastIndexOfAny(['+', '-']);
        if (Known(text) is null && cut > 0 && Known(text[..cut]) is { } id
            && sbyte.TryParse(text[cut..], CultureInfo.InvariantCulture, out var hours))
        {
            var zone = TradingCalendar.FindZone(id);
            if (Math.Max(Math.Abs(zone.MinOffset.Seconds + (3600 * hours)), zone.MaxOffset.Seconds + (3600 * hours))
                <= 18 * 3600)
            {
                return new ShiftedZone(zone, hours);
            }
        }

        return TradingCalendar.FindZone(Known(text) ?? text);
    }

    public override ZoneInterval GetZoneInterval(Instant instant)
    {
        var same = zone.GetZoneInterval(instant);
        return new(Id, same.HasStart ? same.Start : null, same.HasEnd ? same.End : null,
            same.WallOffset + Offset.FromHours(hours), same.Savings);
    }
}
