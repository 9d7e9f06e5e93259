using System.Text.RegularExpressions;

namespace RvNotebooks.Data;

/// <summary>What a file's name says about its content.</summary>
internal static partial class FileNames
{
    /// <summary>The first words of the name that are not an interval, a date or a description: BRK-B in BRK-B_5min_2020.csv.gz.</summary>
    public static string Symbol(string fileName)
    {
        var stem = Extension().Replace(fileName, string.Empty).Replace("DAT_MT_", "DAT_", StringComparison.Ordinal);
        var words = Word().Matches(stem);
        var first = words.FirstOrDefault(word => !IsDescription(word.Value));
        var last = words.SkipWhile(word => word != first).TakeWhile(word => !IsDescription(word.Value)).LastOrDefault();
        return Clean(first is null || last is null ? stem : stem[first.Index..(last.Index + last.Length)]);
    }

    /// <summary>Index symbols lose the mark that Yahoo (^) or Reuters (.) puts before them, so that sources agree.</summary>
    public static string Clean(string symbol) => symbol.Length > 1 && symbol[0] is '^' or '.' ? symbol[1..]
        : Numbers.IsWhole(symbol) ? Numbers.WithoutPointZero(symbol) : symbol;

    public static LocalDate? Date(string fileName) =>
        DatePart().Match(fileName) is { Success: true } match && new StampParser(DateOrder.Ymd).TryParse(match.Value, out var stamp) ? stamp.Date : null;

    /// <summary>The measure that a sheet or file is named after, such as bv for BPV_5.</summary>
    public static string? Measure(string? name) => name is null ? null
        : Word().Matches(Extension().Replace(name, string.Empty)).Select(word => word.Value).Prepend(Extension().Replace(name, string.Empty))
            .Select(ColumnNames.Field).FirstOrDefault(field => ColumnNames.IsMeasure(field) || field == "ret");

    /// <summary>
    /// Whether a file's or folder's name is no symbol: a date, a month, an interval or a word such as prices.
    /// </summary>
    public static bool SaysNothing(string name) =>
        Word().Matches(name).Select(match => match.Value).All(word => IsDescription(word) || IsCommonplace(word));

    /// <summary>A short word in capitals, such as MAR or RAW, may be a ticker.</summary>
    private static bool IsCommonplace(string word) =>
        word.TrimEnd("0123456789".ToCharArray()) is var stem && stem.ToLowerInvariant() switch
        {
            "" => word.Length <= 2,
            "q" => stem != word,
            "." or ".." or "price" or "prices" or "data" or "history" or "export" or "candles" or "klines"
                or "part" => true,
            "january" or "february" or "march" or "april" or "may" or "june" or "july" or "august" or "september"
                or "october" or "november" or "december" => true,
            "raw" or "csv" or "jan" or "feb" or "mar" or "apr" or "jun" or "jul" or "aug" or "sep" or "oct"
                or "nov" or "dec" => stem.Any(char.IsLower),
            _ => false,
        };

    private static bool IsDescription(string word) => Description().IsMatch(word) || ColumnNames.IsMeasure(ColumnNames.Field(word));

    [GeneratedRegex(
        @"(\.(csv|tsv|txt|dat|tab|gz|bz2|xz|zip|parquet|pq|xlsx|xlsm|rda|rdata|rds|mat|dta|7z|json|jsonl|ndjson|(last|bid|ask)(?=\.txt)))+$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Extension();

    [GeneratedRegex(@"[^_\- ]+")]
    private static partial Regex Word();

    [GeneratedRegex(
        @"^(\d+(s|sec|m|min|mins|minute|h|hour|d|day)(\.txt)?|m(1|5|15|30)|(19|20)\d\d([01]\d([0-3]\d)?)?|daily|intraday|minute|second|ticks?|trades?|aggtrades|quotes?|bars|full|sample|ohlcv?|dat|ascii|adjusted|unadjusted|quotedata)$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Description();

    [GeneratedRegex(@"(?<!\d)(19|20)\d\d(-\d\d-\d\d|\d{4})(?!\d)")]
    private static partial Regex DatePart();
}
