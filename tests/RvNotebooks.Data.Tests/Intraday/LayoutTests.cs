namespace RvNotebooks.Data.Tests;

public class LayoutTests
{
    private static readonly Dictionary<string, (string Layout, string? Header, Func<Bar, FormattableString> Row)> Forms = new()
    {
        ["kibot"] = ("kibot", null, b => $"{b.Time("MM/dd/yyyy,HH:mm")},{b.Ohlc},100"),
        ["firstrate"] = ("firstrate", null, b => $"{b.Time()},{b.Ohlc},100"),
        ["pitrading"] = ("pitrading", "Date,Time,Open,High,Low,Close,Volume", b => $"{b.Time("MM/dd/yyyy,HHmm", plusMinutes: 5)},{b.Ohlc},100"),
        ["quantquote"] = ("table", null, b => $"{b.Time("yyyyMMdd,Hmm", plusMinutes: 5)},{b.Ohlc},100,1,0,0"),
        ["polygon"] = ("polygon", "ticker,volume,open,close,high,low,window_start,transactions", b => $"ABC,100,{b.Open},{b.Close},{b.High},{b.Low},{b.Start.ToUnixTimeSeconds()}000000000,3"),
        ["alpaca"] = ("alpaca", "symbol,timestamp,open,high,low,close,volume,trade_count,vwap", b => $"ABC,{b.Time("yyyy-MM-dd HH:mm:sszzz", "UTC")},{b.Ohlc},100,3,1"),
        ["databento"] = ("databento", "ts_event,rtype,publisher_id,instrument_id,open,high,low,close,volume",
            b => $"{b.Start.ToUnixTimeSeconds()}000000000,33,1,7,{b.Open * 1e9:F0},{b.High * 1e9:F0},{b.Low * 1e9:F0},{b.Close * 1e9:F0},100"),
        ["interactive brokers"] = ("interactive-brokers", "date,open,high,low,close,volume,average,barCount", b => $"{b.Time("yyyyMMdd  HH:mm:ss")} US/Eastern,{b.Ohlc},100,1,3"),
        ["stooq"] = ("stooq", "<TICKER>,<PER>,<DATE>,<TIME>,<OPEN>,<HIGH>,<LOW>,<CLOSE>,<VOL>,<OPENINT>", b => $"ABC.US,5,{b.Time("yyyyMMdd,HHmmss", "Europe/Warsaw")},{b.Ohlc},100,0"),
        ["histdata"] = ("histdata", null, b => $"{b.Time("yyyyMMdd HHmmss", "Etc/GMT+5")};{b.Ohlc.Replace(',', ';')};0"),
        ["binance"] = ("binance", null, b => $"{b.Start.ToUnixTimeMilliseconds()},{b.Ohlc},1,{b.Start.ToUnixTimeMilliseconds() + 299_999},1,1,1,1,0"),
        ["yfinance"] = ("yahoo", "Price,Close,High,Low,Open,Volume\nTicker,ABC,ABC,ABC,ABC,ABC\nDatetime,,,,,", b => $"{b.Time("yyyy-MM-dd HH:mm:sszzz")},{b.Close},{b.High},{b.Low},{b.Open},100"),
        ["quantmod"] = ("table", "Index,ABC.Open,ABC.High,ABC.Low,ABC.Close", b => $"{b.Time()},{b.Ohlc}"),
        ["a title, odd headers and blank rows"] = ("table", "Prices of ABC,,,,\nExported,2024-04-02,,,\n\n Date Time , OPEN ,High,low,Close (USD)", b => $"{b.Time()},{b.Ohlc}\n,,,,"),
        ["a German spreadsheet"] = ("table", "sep=;\nDatum;Zeit;Open;High;Low;Close", b => $"{b.Time("dd.MM.yyyy;HH:mm")};{German(b.Open)};{German(b.High)};{German(b.Low)};{German(b.Close)}"),
        ["an American spreadsheet"] = ("table", "Time,Open,Close", b => $"{b.Time("M/d/yyyy h:mm tt")},\"${b.Open:N2}\",\"${b.Close:N2}\""),
        ["tabs and a UTC header"] = ("table", "timestamp_utc\topen\tclose", b => $"{b.Time(zone: "UTC")}\t{b.Open}\t{b.Close}"),
        ["R's write.table"] = ("table", "\"time\" \"open\" \"close\"", b => $"\"{b.Start.ToUnixTimeSeconds() % 9973}\" \"{b.Time()}\" {b.Open} {b.Close}"),
    };

    public static TheoryData<string> Names => [.. Forms.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void Each_layout_gives_the_same_measures_across_both_clock_changes(string name)
    {
        var (layout, header, row) = Forms[name];
        var data = Bars.Read(Bars.Csv(Bars.March, header, row), "exchange=XNYS");
        Bars.AssertMeasures(Bars.March, data);
        Assert.StartsWith($"{layout}, 5min bars", data.Reports[0].Layout, StringComparison.Ordinal);
        Assert.Equal(0, data.Reports[0].RowsDropped);
        Close.Relative(Bars.March[0].Open, data.Grids[0].Days[0].Open, 1e-12);
    }

    [Fact]
    public void QuantConnect_takes_its_day_and_symbol_from_the_name()
    {
        var day = Bars.March[..78];
        var text = Bars.Csv(day, null, b => $"{b.Start.InZone(Bar.NewYork).NanosecondOfDay / 1_000_000},{b.Open * 1e4:F0},{b.High * 1e4:F0},{b.Low * 1e4:F0},{b.Close * 1e4:F0},100");
        var data = Bars.Read(text, name: "20240307_abc_minute_trade.csv");
        Bars.AssertMeasures(day, data);
        Assert.Equal(("abc", new LocalDate(2024, 3, 7), 1234.5), (data.Grids[0].Symbol, data.Grids[0].Dates[0], data.Grids[0].Days[0].Open));
    }

    [Fact]
    public void A_wide_table_of_prices_gives_a_grid_for_each_column()
    {
        var text = Bars.Csv(Bars.March[..78], "time,LOW,C", b => $"{b.Time()},{b.Open},{2 * b.Open}") + FormattableString.Invariant($"2024-03-07 16:00:00,{Bars.March[77].Close},{2 * Bars.March[77].Close}\n");
        var panel = Bars.Read(text).ToPanel();
        Assert.Equal(["C", "LOW"], panel.Symbols);
        Assert.All(panel, series => Close.Relative(Bars.Variance(Bars.March[..78]), series["rv"], 1e-9));
    }

    [Fact]
    public void Pitrading_bars_that_could_be_stamped_either_way_need_the_option()
    {
        var inner = Bars.March.Where(bar => bar.Time("HHmm") is not ("0930" or "1555"));
        Assert.Contains("--stamp", Bars.Refusal(Bars.Csv(inner, Forms["pitrading"].Header, Forms["pitrading"].Row)), StringComparison.Ordinal);
    }

    [Fact]
    public void A_symbol_may_span_overlapping_files_found_by_a_glob()
    {
        using var folder = new TempFolder();
        folder.Write("a/BRK-B_5min_2023.csv", Bars.Csv(Bars.March[..200]));
        folder.Write("b/c/BRK-B_5min_2024.csv", Bars.Csv(Bars.March[190..]));
        var data = MarketData.Read(Path.Combine(folder.Path, "**", "*.csv"));
        Bars.AssertMeasures(Bars.March, data);
        Assert.Equal(("BRK-B", 10), (data.Reports[0].Symbol, data.Reports[0].Dropped[Reasons.RepeatedStamp]));
    }

    private static string German(double price) => price.ToString("N2", System.Globalization.CultureInfo.GetCultureInfo("de-DE"));
}
