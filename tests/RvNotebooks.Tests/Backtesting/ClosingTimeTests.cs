namespace RvNotebooks.Tests;

public class ClosingTimeTests
{
    private static readonly BacktestOptions Options = new() { Window = 40, Filter = ForecastFilter.None };

    [Theory]
    [InlineData("N225", "SPX", 1)]
    [InlineData("SPX", "N225", 0)]
    [InlineData("FTSE", "GDAXI", 0)]
    [InlineData("GDAXI", "FTSE", 0)]
    [InlineData(".AORD", "^HSI", 1)]
    [InlineData("N225", "KS11", 1)]
    [InlineData("NSEI", "KSE", 1)]
    [InlineData("A", "B", 0)]
    [InlineData("A", "SPX", 0)]
    [InlineData("NSEI", "A", 0)]
    public void A_peer_is_known_once_its_market_has_closed(string own, string peer, int daysBehind) =>
        Assert.All(DaysBehind(Panel(own, peer), own, peer).Series[0].Forecasts, behind => Assert.Equal(daysBehind, behind));

    [Fact]
    public void Stated_hours_outrank_the_table_and_survive_changes_to_the_series()
    {
        var late = Panel("N225")[0].TradedOn(TradingCalendar.Parse("FX")).With("x", new double[150]).Where(day => day.Year > 2000).Named("HSI");
        Assert.All(DaysBehind(new([late, Panel("SPX")[0]]), "SPX", "HSI").Series[0].Forecasts, behind => Assert.Equal(1, behind));
    }

    [Fact]
    public void Unknown_hours_are_taken_as_the_latest_and_noted_for_a_model_that_looks_at_peers()
    {
        var table = DaysBehind(Panel("N225", "SPX", "A"), "N225", "A");
        Assert.All(table.Series[0].Forecasts, behind => Assert.Equal(1, behind));
        Assert.Contains("assumed to close with the last", Assert.Single(table.Notes).What);
        Assert.Contains("assumed to close together", Assert.Single(DaysBehind(Panel("A", "B"), "A", "B").Notes).What);
        Assert.Empty(DaysBehind(Panel("N225", "SPX"), "N225", "SPX").Notes);
        Assert.Empty(Backtest.Run(Panel("A", "B"), [Har.Log], Options).Notes);
    }

    [Fact]
    public void Every_index_of_the_Oxford_Man_library_has_hours()
    {
        const string symbols = "AEX AORD BFX BSESN BVLG BVSP DJI FCHI FTMIB FTSE GDAXI GSPTSE HSI IBEX IXIC KS11 KSE MXX N225 NSEI "
            + "OMXC20 OMXHPI OMXSPI OSEAX RUT SMSI SPX SSEC SSMI STI STOXX50E";
        Assert.All(Panel(symbols.Split(' ')), series => Assert.NotNull(MarketHours.Of(series)));
    }

    [Fact]
    public void Buckets_of_different_markets_are_ordered_by_the_clock()
    {
        // Six buckets: New York's first ends at 15:35 in London, after London's fifth and before its sixth.
        var market = ModelProperties.Market(1, 5).Map(series => series.Intraday!.RvBuckets(65));
        var panel = new Panel([market[0].TradedOn(TradingCalendar.Parse("XLON")), market[1].TradedOn(TradingCalendar.Nyse)]);
        int Seen(int bucket) => new History(panel, panel[0], 6 + bucket + 1).Peer(panel[1].Symbol).Count - 6;
        Assert.Equal([0, 0, 0, 0, 0, 1], Enumerable.Range(0, 6).Select(Seen));
    }

    [Theory]
    [InlineData("auto")]
    [InlineData("panel-har")]
    public void Tokyo_is_forecast_without_that_day_in_New_York(string name)
    {
        var panel = new Panel(Panel("SPX", "DJI", "IXIC", "RUT", "N225"), "N225");
        Model model = name == "auto" ? new AutoModel() : PanelHar.Pca;
        var day = panel[0].Dates[120];
        double Forecast(LocalDate origin, double factor)
        {
            var changed = panel.Map(one => one.Symbol != "SPX" ? one : one.With("rv", one["rv"].Select((rv, t) => t == 120 ? factor * rv : rv)));
            return Backtest.Run(changed, [model], Options)["N225", model.Name].Between(origin, origin).Forecasts[0];
        }

        Assert.Equal(Forecast(day, 1), Forecast(day, 9));
        Assert.NotEqual(Forecast(day.PlusDays(2), 1), Forecast(day.PlusDays(2), 9));
        ModelProperties.SeesOnlyThePast(panel, model, Options);
    }

    private static Panel Panel(params string[] symbols) =>
        new(symbols.Select((symbol, s) => Series.OfRv(Series.Lognormal(150, s + 1), symbol)));

    private static ForecastTable DaysBehind(Panel panel, string own, string peer) =>
        Backtest.Run(panel, [Model.Rule("behind", past => past.Count - past.Peer(peer).Count)], Options with { Symbols = [own] });
}
