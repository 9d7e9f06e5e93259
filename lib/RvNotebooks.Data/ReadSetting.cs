using System.Globalization;

namespace RvNotebooks.Data;

/// <summary>One of <see cref="ReadOptions"/> as text. The command line, a folder's settings file and the catalogue share these names.</summary>
/// <param name="Name">The option, without its dashes.</param>
/// <param name="Value">What its value looks like; null for a switch.</param>
/// <param name="Help">One line for --help.</param>
/// <param name="Apply">Sets it from text.</param>
internal sealed record ReadSetting(string Name, string? Value, string Help, Func<ReadOptions, string, ReadOptions> Apply)
{
    public static IReadOnlyList<ReadSetting> All { get; } =
    [
        new("every", "5min", "The sampling interval. Default: 5min.", (o, v) => o with { Every = Intervals.Parse(v) }),
        new("exchange", "XNYS", "An exchange code, 24x7, or hours such as 09:15-15:30@Asia/Kolkata. Default: XNYS.", (o, v) => o with { Calendar = TradingCalendar.Parse(v) }),
        new("time-zone", "ZONE", "The zone of stamps without an offset, such as UTC. Default: the vendor's, or the exchange's.", (o, v) => o with { TimeZone = Zone(v) }),
        new("stamp", "start|end", "Which end of a bar its stamp names. Default: detected, else start.", (o, v) => o with { Stamp = Choice<StampSide>("stamp", v) }),
        new("symbol", "A,B", "The symbols to keep. Default: all.", (o, v) => o with { Symbols = List(v) }),
        new("layout", "NAME", $"One of: {string.Join(", ", Vendor.Names)}.", (o, v) => o with { Layout = Vendor.Named(v).Name }),
        new("columns", "date,time,price", "Names for the columns, in order; - leaves one out.", (o, v) => o with { Columns = v.Split(',', StringSplitOptions.TrimEntries) }),
        new("column", "FIELD=HEADER", "The column that holds a field, such as price=Last,rv=rk_parzen.", (o, v) => o with { Fields = Fields(v) }),
        new("name", "SYMBOL", "The symbol of files without a symbol column. Default: from the file's name.", (o, v) => o with { Name = v }),
        new("rename", "OLD=NEW", "New names for symbols, such as GSPC=SPX.", (o, v) => o with { Renames = Pairs("rename", v) }),
        new("sheet", "NAME", "The only worksheet or R object to read.", (o, v) => o with { Sheet = v }),
        new("delimiter", "CHAR", "The character between cells, or tab or space.", (o, v) => o with { Delimiter = Delimiter(v) }),
        new("decimal", "point|comma", "The decimal mark.", (o, v) => o with { DecimalMark = v is "." or "," ? v[0] : Either("decimal", v, "point", "comma") ? '.' : ',' }),
        new("date-order", "mdy|dmy|ymd", "The order of day, month and year.", (o, v) => o with { DateOrder = Choice<DateOrder>("date-order", v) }),
        new("encoding", "NAME", "The text encoding, such as windows-1250.", (o, v) => o with { Encoding = v }),
        new("date", "DAY", "The day of a file whose rows have only a time.",
            (o, v) => o with { Date = Day("date", v) }),
        new("bar", "1min", "The length of a bar.", (o, v) => o with { BarLength = Intervals.Parse(v) }),
        new("ignore-offsets", null, "Read clock times as written, although the stamps claim an offset or UTC.", (o, v) => o with { IgnoreOffsets = Either("ignore-offsets", v, "true", "false") }),
        new("prices", "trades|quotes", "What to sample where there are both. Default: trades.", (o, v) => o with { PreferQuotes = !Either("prices", v, "trades", "quotes") }),
        new("venue", "CODE|all", "The TAQ exchange to keep. Default: each day's busiest.",
            (o, v) => o with { Venue = v }),
        new("duplicates", "last|first", "Which price of a repeated stamp stands. Default: last.", (o, v) => o with { Duplicates = Choice<DuplicateStamps>("duplicates", v) }),
        new("partial-days", "drop|pad", "Days that start or end over 30 minutes short. Default: drop.", (o, v) => o with { KeepPartialDays = !Either("partial-days", v, "drop", "pad") }),
        new("min-coverage", "0.2", "The share of a day's intervals that must hold a price. Default: 0.2.", (o, v) => o with { MinimumCoverage = Share(v) }),
        new("impossible-days", "keep|drop", "Days with values that no market gives. Default: keep, with a warning.",
            (o, v) => o with { ImpossibleDays = Choice<ImpossibleDays>("impossible-days", v) }),
        new("values", "KIND", "What daily values are: variance, volatility, annual-volatility, prices or returns.",
            (o, v) => o with { Values = Values(v) }),
        new("from", "DAY", "The first day to keep.", (o, v) => o with { From = Day("from", v) }),
        new("to", "DAY", "The last day to keep.", (o, v) => o with { To = Day("to", v) }),
        new("day-zero", "DAY", "The day from which dates written as numbers count, such as 1960-01-01.",
            (o, v) => o with { DayZero = Day("day-zero", v) }),
        new("auction", "keep|drop",
            "Whether a closing auction just after the close sets the last price. Default: drop.",
            (o, v) => o with { KeepClosingAuction = Either("auction", v, "keep", "drop") }),
    ];

    public static ReadSetting? Named(string name) => All.FirstOrDefault(setting => InputTable.Key(setting.Name) == InputTable.Key(name));

    private static string[] List(string text) => text.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);

    private static Dictionary<string, string> Pairs(string option, string text)
    {
        var pairs = new Dictionary<string, string>();
        foreach (var item in List(text))
        {
            var parts = item.Split('=', 2, StringSplitOptions.TrimEntries);
            pairs[parts[0]] = parts is [[_, ..], [_, ..] value] ? value : throw Bad(option, item, "pairs such as A=B");
        }

        return pairs;
    }

    private static Dictionary<string, string> Fields(string text) => Pairs("column", text)
        .Select(pair => (Field: ColumnNames.Field(pair.Key) ?? pair.Key, Header: pair.Value))
        .Select(pair => (pair.Field switch { "time" => "date", "price" => "close", var field => field }, pair.Header)).DistinctBy(pair => pair.Item1).ToDictionary();

    private static T Choice<T>(string option, string text)
        where T : struct, Enum => Enum.GetNames<T>().Contains(text, StringComparer.OrdinalIgnoreCase)
            ? Enum.Parse<T>(text, ignoreCase: true)
            : throw Bad(option, text, string.Join(" or ", Enum.GetNames<T>()).ToLowerInvariant());

    private static Quantity Values(string text) =>
        Enum.GetNames<Quantity>().FirstOrDefault(name => InputTable.Key(name) == InputTable.Key(text)) is { } known
            ? Enum.Parse<Quantity>(known)
            : throw Bad("values", text, "variance, volatility, annual-volatility, prices or returns");

    private static bool Either(string option, string text, string first, string second) =>
        text.Equals(first, StringComparison.OrdinalIgnoreCase) || (text.Equals(second, StringComparison.OrdinalIgnoreCase) ? false : throw Bad(option, text, $"{first} or {second}"));

    private static char Delimiter(string text) => text switch
    {
        "tab" or "\\t" => '\t',
        "space" => ' ',
        [> '\0' and < '\x7f' and not ('"' or '\n' or '\r') and var c] => c,
        _ => throw Bad("delimiter", text, "one character, tab or space"),
    };

    private static DateTimeZone Zone(string text) =>
        text is ['+' or '-', ..] && Clocks.TryOffset(System.Text.Encoding.UTF8.GetBytes(text), out var seconds) && Math.Abs(seconds) <= 18 * 3600
            ? DateTimeZone.ForOffset(Offset.FromSeconds(seconds))
            : ShiftedZone.Parse(text);

    private static LocalDate Day(string option, string text) =>
        new StampParser(DateOrder.Ymd).TryParse(text, out var stamp)
        && text.AsSpan(0, 4).IndexOfAnyExceptInRange('0', '9') < 0
            ? stamp.Date : throw Bad(option, text, "a day such as 2020-01-31");

    private static double Share(string text) =>
        double.TryParse(text, CultureInfo.InvariantCulture, out var share) && share is >= 0 and <= 1 ? share : throw Bad("min-coverage", text, "a number from 0 to 1");

    private static InputException Bad(string option, string text, string expected) => new($"--{option} takes {expected}, not {InputTable.Quote(text)}.");
}
