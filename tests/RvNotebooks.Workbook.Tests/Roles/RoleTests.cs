namespace RvNotebooks.Workbook.Tests;

public class RoleTests
{
    private static readonly MarketSettings Small = new() { Stocks = 2, Days = 30 };

    [Fact]
    public void The_simulator_gives_one_labelled_dataset_however_many_public_ones_are_named()
    {
        var source = Source("simulated");
        var prices = Assert.Single(source.Intraday(["us-5min", "nifty-1min"], Small));
        Assert.True(prices.IsSimulated && source.Daily("capire", Small).IsSimulated && source.Ohlc("index-ohlc", Small).IsSimulated);
        Assert.Equal((2, SimulatedMarket.IndexSymbol, 30), (prices.Stocks.Count, prices.Measure().Index, prices.Market!.Truth("SIM01").Count));
        Assert.Same(prices, source.Intraday("us-1min", Small with { }));
        Assert.Null(source.Try(data => data.Series("macro"), out var why));
        Assert.Contains("--data public", why, StringComparison.Ordinal);
        Assert.Throws<InputException>(() => source.Intraday("us-5mn", Small));
    }

    [Fact]
    public void A_folder_is_sorted_into_roles_and_a_missing_one_is_named()
    {
        using var folder = new TempFolder();
        folder.Write("measures.csv", "date,symbol,rv,rq\n2020-01-02,SPY,1.5,4\n2020-01-03,SPY,0.5,1\n2020-01-02,ABC,2,9\n");
        folder.Write("prices/GSPC.csv", "Date,Open,High,Low,Close\n2020-01-02,10,12,9,11\n");
        folder.Write("VIXCLS.csv", "observation_date,VIXCLS\n2020-01-02,12.5\n");
        var source = Source(folder.Path);
        var daily = source.Daily("capire");
        Close.Relative([1.5e-4, 4e-8], [daily.Main["rv"][0], daily.Main["rq"][0]], 1e-12);
        Assert.Contains("percent squared", daily.Description, StringComparison.Ordinal);
        Assert.Equal(("SPY", "ABC", "GSPC", 12.5), (daily.Index, daily.Stocks.Single().Symbol, source.Ohlc("index-ohlc").Panel.Single().Symbol, source.Series("macro")["VIX"]["value"][0]));
        Assert.Contains("intraday prices", Assert.Throws<MissingDataException>(() => source.Intraday("us-5min")).Message, StringComparison.Ordinal);
        Assert.Throws<MissingDataException>(() => daily.Require("bv"));

        folder.Write("rvnb.json", """{ "index": "ABC", "units": "decimal", "ohlc": { "files": "prices", "rename": { "GSPC": "SPY" } } }""");
        Assert.Equal(("ABC", 2.0, "SPY"), (source.Daily("capire").Index, source.Daily("capire").Main["rv"][0], source.Ohlc("index-ohlc").Main.Symbol));

        folder.Write("rvnb.json", """{ "exchnage": "XNYS" }""");
        Assert.Contains("\"exchnage\" is unknown", Assert.Throws<InputException>(() => source.Daily("capire")).Message, StringComparison.Ordinal);
    }

    [RealDataFact]
    public void Public_sets_come_from_the_mirror_in_decimal_units_and_agree_with_each_other()
    {
        using var folder = new TempFolder();
        Environment.SetEnvironmentVariable("RVNB_MIRROR", RealData.File("public"));
        Environment.SetEnvironmentVariable("RVNB_DOWNLOADS", folder.Path);
        var source = Source("public");
        var (india, sydney) = (source.Intraday("nse-index-1min"), source.Intraday("aord-1min"));
        Assert.Equal(["NIFTY", "BANKNIFTY"], india.Indices);
        Assert.Equal((1967, 1983, 375), (india.Main.Count, india["BANKNIFTY"].Count, india.Main.ReturnsPerDay));
        Assert.Equal([new(2015, 3, 30), new(2015, 6, 24)], india.Reports.SelectMany(report => report.ImpossibleDays));
        Assert.Equal(("AORD", 5030, 360), (sydney.Index, sydney.Main.Count, sydney.Main.ReturnsPerDay));
        var sets = source.Daily(["oxford-man", "oxford-man-full", "bpq-sp500"]);
        var spx = new Panel(sets.Select(set => set["SPX"].Named(set.Name))).OnCommonDates();
        double MedianRatio(IEnumerable<double> a, IEnumerable<double> b) => a.Zip(b, (x, y) => x / y).Order().ElementAt(a.Count() / 2);
        Assert.InRange(MedianRatio(spx[0]["rv"], spx[1]["rv"]), 0.999, 1.001);
        Assert.InRange(MedianRatio(spx[2]["rv"], spx[1]["rv"]), 0.8, 1.25);
        Assert.InRange(MedianRatio(spx[2]["rq"], spx[2]["rv"].Select(rv => rv * rv)), 1, 2);
        Assert.Equal(["KSE"], sets[0].Panel.Symbols.Except(source.Ohlc("index-ohlc").Panel.Symbols));
        Assert.All(sets[1].Panel, series => Assert.DoesNotContain(series.Dates, date => date.DayOfWeek > IsoDayOfWeek.Friday));

        double On(MeasureSeries series, LocalDate date) => series["value"][series.Dates.ToList().IndexOf(date)];
        var (implied, returns, earnings) =
            (source.Series("implied-vol"), source.Series("capire"), source.Events("earnings"));
        Assert.Equal(83.61, On(implied["INDIAVIX"], new(2020, 3, 24)), 1e-4);
        Assert.Equal(85.62, On(implied["VSTOXX"], new(2020, 3, 16)));
        Assert.Equal(source.Daily("capire").Panel.Symbols.Order(), returns.Panel.Symbols.Order());
        Assert.Equal(-4.981814174, On(returns["AAPL"], new(2025, 4, 8)), 1e-9);
        Assert.Equal((601, 121), (earnings.Panel.Count, earnings["AAPL"].Count));
    }

    private static DataSource Source(string choice) =>
        new(StudySettings.Parse(choice, "quick", "out"), _ => { }, CancellationToken.None);
}
