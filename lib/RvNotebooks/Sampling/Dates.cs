using NodaTime.Text;

namespace RvNotebooks;

/// <summary>Dates as text that does not depend on the culture.</summary>
public static class Dates
{
    /// <summary>The date as yyyy-MM-dd.</summary>
    public static string Iso(this LocalDate date) => LocalDatePattern.Iso.Format(date);
}
