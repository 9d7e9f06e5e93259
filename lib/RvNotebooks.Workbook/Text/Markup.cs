using System.Globalization;
using System.Text.RegularExpressions;

namespace RvNotebooks.Workbook;

/// <summary>Values as text, and text that stays text in each output.</summary>
internal static partial class Markup
{
    public static string Html(string text) => text.Replace("&", "&amp;").Replace("<", "&lt;").Replace(">", "&gt;").Replace("\"", "&quot;");

    public static string Markdown(string text) => MarkdownSyntax().Replace(text.ReplaceLineEndings(" "), @"\$0");

    /// <summary>A text field. One that a spreadsheet would run as a formula gets a leading apostrophe.</summary>
    public static string Csv(string text)
    {
        var isFormula = text.TrimStart() is ['=' or '+' or '-' or '@', ..] && !double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out _);
        var safe = isFormula ? "'" + text : text;
        return safe.Any(c => c is ',' or ';' or '"' or '\r' or '\n' or '\t') ? $"\"{safe.Replace("\"", "\"\"")}\"" : safe;
    }

    /// <summary>Invariant text with ISO dates.</summary>
    public static string Value(object? value, string? format = null) => value switch
    {
        null => "",
        double or float => Number(Convert.ToDouble(value, CultureInfo.InvariantCulture), format),
        bool yes => yes ? "yes" : "no",
        Sample sample => sample.Label,
        Provenance data => data.Name,
        Verdict verdict => verdict.Words(),
        DataMatch match => match.Words(),
        Estimate estimate when format is not null => Number(estimate.Value, format) + (double.IsNaN(estimate.Lower)
            ? " (no interval)"
            : $" ({Number(estimate.Lower, format)} to {Number(estimate.Upper, format)})"),
        LocalDate date => date.ToString(format ?? "uuuu-MM-dd", CultureInfo.InvariantCulture),
        YearMonth month => month.ToString(format ?? "uuuu-MM", CultureInfo.InvariantCulture),
        LocalTime time => time.ToString(format ?? (time.Second == 0 ? "HH:mm" : "HH:mm:ss"), CultureInfo.InvariantCulture),
        LocalDateTime time => time.ToString(format ?? "uuuu-MM-dd HH:mm:ss", CultureInfo.InvariantCulture),
        DateOnly date => date.ToString(format ?? "yyyy-MM-dd", CultureInfo.InvariantCulture),
        DateTime time => time.ToString(format ?? (time.TimeOfDay == default ? "yyyy-MM-dd" : "yyyy-MM-dd HH:mm:ss"), CultureInfo.InvariantCulture),
        IFormattable formattable => formattable.ToString(format, CultureInfo.InvariantCulture),
        string text => text,
        System.Collections.IEnumerable items => string.Join(", ", items.Cast<object?>().Select(item => Value(item, format))),
        _ => value.ToString() ?? "",
    };

    public static bool IsNumber(object? value) => value is double or float or decimal or int or long or short or byte or uint or ulong or ushort or sbyte;

    private static string Number(double value, string? format)
    {
        if (!double.IsFinite(value))
        {
            return double.IsNaN(value) ? "n/a" : value > 0 ? "∞" : "-∞";
        }

        format ??= Math.Abs(value) switch { 0 => "F3", < 1e-3 or >= 1e6 => "0.00e0", < 100 => "F3", _ => "F1" };
        var text = value.ToString(format, CultureInfo.InvariantCulture).Replace(" %", "%");
        return text[0] == '-' && !text.AsSpan().ContainsAnyInRange('1', '9') ? text[1..] : text;
    }

    [GeneratedRegex(@"[\\`*_\[\]<>|$&~#!]|^[-+](?=\s)|(?<=^\d+)[.)](?=\s)")]
    private static partial Regex MarkdownSyntax();
}
