using System.Text.RegularExpressions;

namespace RvNotebooks.Data;

/// <summary>What a vendor's files leave unsaid. docs/data.md has the same facts as a table.</summary>
internal sealed partial record Vendor(string Name)
{
    public static readonly Vendor Any = new("table");

    private static readonly Vendor[] All =
    [
        Any,
        new("wide"),
        new("kibot") { Zone = "America/New_York", Stamp = StampSide.Start, DateOrder = Data.DateOrder.Mdy },
        new("firstrate") { Zone = "America/New_York", Stamp = StampSide.Start },
        new("pitrading") { Zone = "America/New_York", DateOrder = Data.DateOrder.Mdy },
        new("polygon") { Zone = "UTC", Stamp = StampSide.Start },
        new("alpaca") { Zone = "UTC", Stamp = StampSide.Start },
        new("databento") { Zone = "UTC", Stamp = StampSide.Start },
        new("interactive-brokers") { Stamp = StampSide.Start },
        new("stooq") { Zone = "Europe/Warsaw" },
        new("histdata") { Zone = "Etc/GMT+5", Stamp = StampSide.Start, Exchange = "FX" },
        new("binance") { Zone = "UTC", Stamp = StampSide.Start, Exchange = "24x7" },
        new("quantconnect") { Stamp = StampSide.Start },
        new("yahoo") { Stamp = StampSide.Start },
        new("lobster") { Zone = "America/New_York" },
        new("taq") { Zone = "America/New_York" },
        new("oxford-man"),
        new("fred"),
        new("cboe"),
        new("ninjatrader") { Zone = "UTC", Stamp = StampSide.End },
        new("metatrader"),
        new("crsp"),
        new("hf-data-library")
        {
            Zone = "America/New_York",
            Stamp = StampSide.Start,
            Break = (
                new(2022, 3, 1),
                "From March 2022 the bars hold only the trades of IEX, about 2 to 3% of the volume, "
                + "which breaks the series. Keep the years before with --to 2022-02-28."),
        },
    ];

    public static IEnumerable<string> Names => All.Select(vendor => vendor.Name);

    public string? Zone { get; init; }

    public StampSide? Stamp { get; init; }

    public DateOrder? DateOrder { get; init; }

    public string? Exchange { get; init; }

    /// <summary>The day from which its data are of another kind, and the warning for those that reach it.</summary>
    public (LocalDate Date, string Warning)? Break { get; init; }

    public static Vendor Named(string name) => Array.Find(All, vendor => InputTable.Key(vendor.Name) == InputTable.Key(name))
        ?? throw new InputException($"The layout {InputTable.Quote(name)} is unknown. Use one of: {string.Join(", ", Names)}.");

    public static Vendor Of(InputTable table)
    {
        if (table.Options.Layout is { } name)
        {
            return Named(name);
        }

        // A shape that many sources share names the layout, but is too weak to settle the zone, the stamp or the order of a date.
        var vendor = Signed(table) is { } signed ? Named(signed)
            : Resembled(table) is { } resembled ? new Vendor(resembled)
            : Any;
        return vendor.Name == "ninjatrader" && CurrencyPair().IsMatch(table.Source.FileName)
            ? vendor with { Exchange = "FX" }
            : vendor;
    }

    /// <summary>
    /// The first row as its vendor wrote it, before a program added a last separator or points to whole numbers.
    /// </summary>
    public static string[] FirstRow(InputTable table) =>
        Array.ConvertAll(
            table.Sample[0] is [_, .., ""] ? table.Sample[0][..^1] : table.Sample[0], Numbers.WithoutPointZero);

    /// <summary>
    /// Where a row of Binance's trades or aggregate trades has its time, which flags follow; −1 for any other.
    /// </summary>
    public static int BinanceTimeColumn(string[] row) =>
        Array.FindIndex(row, cell => bool.TryParse(cell, out _)) - 1 is (4 or 5) and var time
        && row[time].Length is 13 or 16
        && row[time].All(char.IsAsciiDigit) ? time : -1;

    private static string? Signed(InputTable table)
    {
        var keys = table.Header.Take(64).Select(InputTable.Key).ToHashSet();
        var (file, first) = (table.Source.FileName, FirstRow(table));
        return LobsterName().IsMatch(file) ? "lobster"
            : QuantConnectName().IsMatch(file) && !table.HasHeader ? "quantconnect"
            : !table.HasHeader && file.StartsWith("DAT_MT_", StringComparison.Ordinal) ? "histdata"
            : keys.IsSupersetOf(["calls", "puts", "strike"]) ? "cboe"
            : !table.HasHeader && file.ToUpperInvariant().Split('.')
                is [_, .., "LAST" or "BID" or "ASK", "TXT"] or [_, .., "LAST" or "BID" or "ASK", "TXT", _]
                ? "ninjatrader"
            : keys.IsSupersetOf(["bid", "ask"]) && (keys.Contains("flags") || table.Header.Contains("<BID>"))
                ? "metatrader"
            : keys.Overlaps(["prc", "dlyprc", "dlyret"]) || keys.IsSupersetOf(["permno", "ret"]) ? "crsp"
            : keys.Contains("isbuyermaker") || (!table.HasHeader && BinanceTimeColumn(first) >= 0) ? "binance"
            : keys.Overlaps(["windowstart", "siptimestamp"]) || keys.IsSupersetOf(["vwap", "transactions"]) ? "polygon"
            : keys.IsSupersetOf(["vwap", "tradecount"]) ? "alpaca"
            : keys.Contains("source") && table.Mostly(table.Find("source"), cell => cell == "pitrading")
                ? "hf-data-library"
            : keys.Contains("tsevent") ? "databento"
            : keys.Contains("barcount") ? "interactive-brokers"
            : keys.IsSupersetOf(["ticker", "per", "openint"]) ? "stooq"
            : keys.Overlaps(["symroot", "trscond", "trcorr", "ofr", "salecondition", "quotecondition"])
                || keys.IsSupersetOf(["ex", "cond", "price"]) ? "taq"
            : keys.IsSupersetOf(["rv5", "rsv"]) ? "oxford-man"
            : keys.Contains("observationdate") ? "fred"
            : keys.Overlaps(["adjclose", "stocksplits"]) || table.StackedHeader is not null ? "yahoo"
            : keys.IsSupersetOf(["opentime", "takerbuyvolume"]) || (!table.HasHeader && first.Length == 12 && first[0].Length is 13 or 16 && first[6].EndsWith("999", StringComparison.Ordinal)) ? "binance"
            : !table.HasHeader && HistDataStamp().IsMatch(first[0]) && (first.Length, first[0].Length) is (6, 15) or (4, 18) && first[^1] == "0" ? "histdata"
            : null;
    }

    private static string? Resembled(InputTable table) => table.Sample[0] switch
    {
        [[_, _, '/', ..], [_, _, ':', ..], ..] when !table.HasHeader => "kibot",
        [[_, _, '/', ..], { Length: 3 or 4 }, _, _, _, _, _] when table.Find("time") == 1 && table.Mostly(1, Numbers.IsNumber) => "pitrading",
        [[_, _, _, _, '-', _, _, '-', _, _, ' ', _, _, ':', _, _, ':', _, _], _, _, _, _, ..] when !table.HasHeader => "firstrate",
        _ => null,
    };

    [GeneratedRegex(@"_\d{4}-\d\d-\d\d_\d+_\d+_(message|orderbook)_\d+")]
    private static partial Regex LobsterName();

    [GeneratedRegex(@"^\d{8}_.+_(minute|second|tick)(_|\.)|^\d{8}_.+_(trade|quote)_tick", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex QuantConnectName();

    [GeneratedRegex(@"^\$?(USD|EUR|GBP|JPY|CHF|CAD|AUD|NZD|XAU|XAG)[A-Z]{3}\.")]
    private static partial Regex CurrencyPair();

    [GeneratedRegex(@"^\d{8} \d{6}(\d{3})?$")]
    private static partial Regex HistDataStamp();
}
