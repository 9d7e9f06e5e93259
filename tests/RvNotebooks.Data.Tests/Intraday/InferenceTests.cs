namespace RvNotebooks.Data.Tests;

/// <summary>Files whose headers do not say how to read them.</summary>
public class InferenceTests
{
    private static readonly List<Bar> Days = Bars.March[..312];

    private static readonly Dictionary<string, (string Header, Func<Bar, FormattableString> Row)> Forms = new()
    {
        ["Last for Close"] = ("time,Open,High,Low,Last", b => $"{b.Time()},{b.Ohlc}"),
        ["unknown words"] = ("Tarih,Saat,A,Y,D,K", b => $"{b.Time("yyyy-MM-dd,HH:mm")},{b.Ohlc}"),
        ["Chinese"] = ("时间,开盘,收盘", b => $"{b.Time("yyyy年M月d日 HH:mm")},{b.Open},{b.Close}"),
        ["SAS"] = ("dt,open,close", b => $"{b.Time("ddMMMyyyy:HH:mm:ss")},{b.Open},{b.Close}"),
        ["packed"] = ("time,open,close", b => $"{b.Time("yyyyMMddHHmmssfff")},{b.Open},{b.Close}"),
        ["parts"] = ("year,month,day,hour,minute,open,close", b => $"{b.Time("yyyy,M,d,H,m")},{b.Open},{b.Close}"),
        ["parts in other words"] =
            ("an,mois,jour,heure,mn,s,open,close", b => $"{b.Time("yyyy,M,d,H,m,s")},{b.Open},{b.Close}"),
        ["parts without a header"] = (string.Empty, b => $"{b.Time("yyyy,M,d,H,m")},{b.Ohlc}"),
        ["a month's name"] =
            ("day,month,year,time,open,close", b => $"{b.Time("d,MMM,yyyy,HH:mm")},{b.Open},{b.Close}"),
        ["seconds of the day"] = (
            "date,seconds,open,close",
            b => $"{b.Time("yyyyMMdd")},{Serial(b) % 1 * 86_400:F0},{b.Open},{b.Close}"),
        ["datenum with an exponent"] =
            ("date,open,close", b => $"{Serial(b) + 693_960:0.00000000000000e+00},{b.Open},{b.Close}"),
        ["two spellings of one time"] = ("datetime,open,close,timestamp,trades", b =>
            $"{b.Time()},{b.Open},{b.Close},{b.Start.ToUnixTimeMilliseconds()},7"),
        ["rounded serials"] = ("time,open,close", b => $"{Serial(b):F5},{b.Open},{b.Close}"),
        ["datenum"] = ("t,open,close", b => $"{Serial(b) + 693_960:F7},{b.Open},{b.Close}"),
        ["seconds since 1960"] = ("datetime,open,close", b => $"{(Serial(b) - 21_916) * 86_400:F0},{b.Open},{b.Close}"),
    };

    public static TheoryData<string> Names => [.. Forms.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void Other_spellings_give_the_same_measures_without_a_warning(string name)
    {
        var data = Bars.Read(Bars.Csv(Days, Forms[name].Header, Forms[name].Row));
        Bars.AssertMeasures(Days, data);
        Assert.Equal(new LocalDate(2024, 3, 7), data.Grids[0].Dates[0]);
        Assert.Empty(data.Reports[0].Warnings);
    }

    [Fact]
    public void Instruments_are_parted_by_a_column_of_any_name_or_by_folders_and_else_refused()
    {
        var other = Days.ConvertAll(bar => bar with { Open = 3000 - bar.Open, Close = 3000 - bar.Close });
        string Rows(List<Bar> bars, string label) => Bars.Csv(bars, null, b => $"{b.Time()},{b.Ohlc},{label}");
        using var folder = new TempFolder();
        folder.Write("A1/prices.csv", Bars.Csv(Days));
        folder.Write("B2/prices.csv", Bars.Csv(other));
        const string Header = "time,open,high,low,close,contract\n";
        foreach (var data in
            new[] { Bars.Read(Header + Rows(Days, "A1") + Rows(other, "B2")), MarketData.Read(folder.Path) })
        {
            Close.Relative(Bars.Variance(Days), data.ToPanel()["A1"]["rv"], 1e-9);
            Close.Relative(Bars.Variance(other), data.ToPanel()["B2"]["rv"], 1e-9);
        }

        Assert.Contains("several instruments", Bars.Refusal(Bars.Csv([.. Days, .. other])), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("UTC", 0)]
    [InlineData("Europe/Athens", 15)]
    [InlineData("America/New_York", 15)]
    public void Weekends_show_the_clock_of_a_currency(string zone, int plusMinutes)
    {
        var (random, price, bars, variances) = (new Random(1), 1.1, new List<Bar>(), new List<double>());
        foreach (var session in TradingCalendar.Parse("FX").Sessions(new(2024, 3, 4), new(2024, 4, 5)))
        {
            for (var i = 0; i < 96; i++)
            {
                bars.Add(new(
                    session.Open + Duration.FromMinutes(15 * i),
                    price,
                    price *= 1 + ((random.NextDouble() - 0.5) / 1000)));
            }

            variances.Add(bars[^96..].Sum(bar => Math.Pow(Math.Log(bar.Close / bar.Open), 2)));
        }

        var text = Bars.Csv(bars, row: b => $"{b.Time(zone: zone, plusMinutes: plusMinutes)},{b.Ohlc},0");
        Close.Relative(variances, Bars.Read(text, "exchange=FX every=15min").ToPanel()[0]["rv"], 1e-9);
        AssertWarns("round the clock", Bars.Read(text, "every=15min"));
    }

    [Theory]
    [InlineData(10, 1, true)]
    [InlineData(0.5, 200, true)]
    [InlineData(0.91, 200, false)]
    public void False_prices_are_named_and_dropped_on_request_and_a_crash_is_not(double factor, int bars, bool isFalse)
    {
        var text = Bars.Csv(Days.Select((bar, i) =>
            i >= 120 && i < 120 + bars ? bar with { Close = factor * bar.Close } : bar)
            .Select((bar, i) => i > 120 && i < 120 + bars ? bar with { Open = factor * bar.Open } : bar));
        LocalDate[] named = isFalse ? [new(2024, 3, 8)] : [];
        Assert.Equal(named, Bars.Read(text).Reports[0].ImpossibleDays);
        Assert.Equal(
            (4, 4 - named.Length),
            (Bars.Read(text).Grids[0].Count, Bars.Read(text, "impossible-days=drop").Grids[0].Count));
    }

    [Fact]
    public void A_lunch_break_is_named_with_hours_that_remove_it()
    {
        var bars = Days.FindAll(bar => bar.Time("HH") != "12");
        AssertWarns("--exchange XHKG", Bars.Read(Bars.Csv(bars)));
        var data = Bars.Read(Bars.Csv(bars), "exchange=XHKG");
        Assert.Equal((66, 0), (data.Grids[0].ReturnsPerDay, data.Reports[0].Warnings.Count));
    }

    [Fact]
    public void A_closing_auction_is_named_and_kept_on_request()
    {
        var text = Bars.Csv(Days[..78]) + "2024-03-07 16:05:00,1240,1240,1240,1240,90000\n";
        AssertWarns("--auction keep", Bars.Read(text));
        Bars.AssertMeasures([.. Days[..77], Days[77] with { Close = 1240 }], Bars.Read(text, "auction=keep"));
    }

    [Fact]
    public void Returns_are_refused_as_prices_and_orders_are_not_trades()
    {
        var returns = Bars.Csv(Days, null, b => $"{b.Time()},{Math.Log(b.Close / b.Open):F9}");
        Assert.Contains("returns, not prices", Bars.Refusal(returns), StringComparison.Ordinal);
        var events = Bars.Csv(Days, "time,action,price", b =>
            $"{b.Time()}.000,T,{b.Open}\n{b.Time("yyyy-MM-dd HH:mm", plusMinutes: 4)}:31.5,T,{b.Close}\n{b.Time("yyyy-MM-dd HH:mm", plusMinutes: 4)}:47.1,A,999");
        Bars.AssertMeasures(Days, Bars.Read(events));
    }

    [Fact]
    public void Orders_are_known_under_any_header_and_unmarked_ones_by_their_noise()
    {
        var events = Bars.Csv(Days, "time,msg,price", b =>
            $"{b.Time()}.000,TRADE,{b.Open}\n{b.Time("yyyy-MM-dd HH:mm", plusMinutes: 4)}:31.5,TRADE,{b.Close}\n{b.Time("yyyy-MM-dd HH:mm", plusMinutes: 4)}:47.1,ADD,999");
        Bars.AssertMeasures(Days, Bars.Read(events));
        var random = new Random(1);
        AssertWarns(
            "mostly noise",
            Bars.Read(Bars.Csv(Days, "time,price", b => $"{b.Time()},{b.Open + random.Next(-20, 21)}")));
        Assert.Contains(
            "logarithms",
            Bars.Refusal(Bars.Csv(Days, "time,log_price", b => $"{b.Time()},{Math.Log(b.Open)}")),
            StringComparison.Ordinal);
    }

    [Fact]
    public void A_day_full_of_false_prices_is_doubtful() => AssertWarns(
        "on 2024-03-08 the variance is",
        Bars.Read(Bars.Csv(Days.Select((bar, i) =>
            i is > 78 and < 155 && i % 2 == 0 ? bar with { Close = bar.Close / 2 } : bar))));

    [Fact]
    public void Folders_named_as_tickers_are_symbols_though_their_days_differ()
    {
        using var folder = new TempFolder();
        folder.Write("ACME/kurse.csv", Bars.Csv(Days[..156]));
        folder.Write("BOLT/kurse.csv", Bars.Csv(Days[156..]));
        Assert.Equal(["ACME", "BOLT"], MarketData.Read(folder.Path).ToPanel().Symbols);
    }

    [Fact]
    public void A_file_of_one_thin_day_loses_that_day_alone()
    {
        using var folder = new TempFolder();
        folder.Write("ABC_2024-03-07.csv", Bars.Csv(Days[..78].Where((_, i) => i % 12 == 0)));
        folder.Write("ABC_2024-03-08.csv", Bars.Csv(Days[78..]));
        var data = MarketData.Read(folder.Path, new ReadOptions { Every = null });
        Bars.AssertMeasures(Days[78..], data);
        Assert.Equal([new LocalDate(2024, 3, 7)], data.Reports[0].ShortDays);
    }

    private static double Serial(Bar bar) => bar.Start.InZone(Bar.NewYork).ToDateTimeUnspecified().ToOADate();

    private static void AssertWarns(string text, MarketData data) =>
        Assert.Contains(data.Reports[0].Warnings, warning => warning.Contains(text, StringComparison.Ordinal));
}
