using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;
using System.Text.Unicode;

namespace RvNotebooks.Data;

/// <summary>Numbers as people write them: either decimal mark, thousands separators, currency signs, and the spellings of "missing".</summary>
internal static class Numbers
{
    private static readonly HashSet<string> MissingWords = new(StringComparer.OrdinalIgnoreCase)
    {
        string.Empty, ".", "..", "-", "--", "---", "–", "—", "?", "na", "n/a", "n.a.", "n.a", "nan", "-nan", "nat", "nd", "null", "(null)", "none", "nil", "missing",
        "<na>", "\\n", "#n/a", "#n/a n/a", "#na", "#nv", "#value!", "#div/0!", "#num!", "#ref!", "#null!",
    };

    public static bool IsMissing(string text) => MissingWords.Contains(text);

    public static bool IsNumber(string text) => TryParse(text, '.', out _) || TryParse(text, ',', out _);

    /// <summary>Digits alone, or with the ".0" that a table of floating-point numbers adds.</summary>
    public static bool IsWhole(string text) =>
        WithoutPointZero(text) is { Length: > 0 } digits && digits.All(char.IsAsciiDigit);

    public static string WithoutPointZero(string text) =>
        text.EndsWith(".0", StringComparison.Ordinal) ? text[..^2] : text;

    /// <summary>A missing value parses as NaN.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool TryParse(ReadOnlySpan<byte> cell, char mark, out double value) => (value = PlainDecimal.Parse(cell, mark)) >= 0 || TryParseRare(cell, mark, out value);

    /// <summary>A missing value does not parse.</summary>
    public static bool TryParse(string text, char mark, out double value)
    {
        value = double.NaN;
        if (text.Length is 0 or > 400)
        {
            return false;
        }

        var rest = text.AsSpan().Trim();
        var percent = rest.EndsWith('%');
        var negative = rest is ['(', .., ')'];
        rest = (negative ? rest[1..^1] : rest).Trim("$€£¥₹%' \u00a0\u202f");
        if (rest is ['-' or '−' or '–' or '+', ..])
        {
            negative = rest[0] != '+';
            rest = rest[1..].TrimStart("$€£¥₹");
        }

        if (rest.IsEmpty || !(char.IsAsciiDigit(rest[0]) || rest[0] == mark))
        {
            return false;
        }

        Span<char> plain = stackalloc char[rest.Length];
        var (length, group, grouped, whole) = (0, 0, false, true);
        foreach (var c in rest)
        {
            if (char.IsAsciiDigit(c))
            {
                plain[length++] = c;
                group++;
            }
            else if (whole && c != mark && c is '.' or ',' or ' ' or '\'' or '’' or '\u00a0' or '\u202f' or '\u2009')
            {
                // Groups have three digits, or two in the Indian style, and never follow a leading zero.
                if (group is 0 or > 3 || (grouped && group < 2) || plain[0] == '0')
                {
                    return false;
                }

                (group, grouped) = (0, true);
            }
            else if ((whole && grouped && group != 3) || (c == '.' && mark != '.'))
            {
                return false;
            }
            else
            {
                plain[length++] = c == mark ? '.' : c == '−' ? '-' : c;
                whole = false;
            }
        }

        if ((whole && grouped && group != 3)
            || !double.TryParse(plain[..length], NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent, CultureInfo.InvariantCulture, out value))
        {
            return false;
        }

        value = (negative ? -value : value) / (percent ? 100 : 1);
        return double.IsFinite(value);
    }

    /// <summary>The decimal mark that a cell proves; '?' if both fit and disagree, as in 1,234; null if it shows nothing.</summary>
    public static char? MarkShownBy(string text) => !text.AsSpan().ContainsAny('.', ',') || (!text.Contains(',', StringComparison.Ordinal) && text.AsSpan().ContainsAny('e', 'E')) ? null
        : (TryParse(text, '.', out _), TryParse(text, ',', out _)) switch
        {
            (true, true) => '?',
            (true, false) => '.',
            (false, true) => ',',
            _ => null,
        };

    private static bool TryParseRare(ReadOnlySpan<byte> cell, char mark, out double value)
    {
        // With an exponent, a point cannot be a thousands separator.
        if ((mark == '.' || cell.ContainsAny((byte)'e', (byte)'E')) && double.TryParse(cell, NumberStyles.Float, CultureInfo.InvariantCulture, out value))
        {
            return !double.IsInfinity(value);
        }

        value = double.NaN;
        var text = Utf8.IsValid(cell) ? Encoding.UTF8.GetString(cell) : CodePagesEncodingProvider.Instance.GetEncoding(1252)!.GetString(cell).Trim();
        return IsMissing(text) || TryParse(text, mark, out value);
    }
}
