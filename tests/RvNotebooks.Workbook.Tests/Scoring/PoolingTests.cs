namespace RvNotebooks.Workbook.Tests;

public class PoolingTests
{
    private static readonly BacktestOptions Design =
        new() { Window = 1000, RefitEvery = 20, Filter = ForecastFilter.None };
    private static readonly SimulatedMarket Market = new(new() { Stocks = 3, Days = 260 });

    [Fact]
    public void A_balanced_sample_has_the_stocks_that_span_it_on_their_shared_full_days()
    {
        var stocks = Market.Grids.Where(grid => grid.Symbol != SimulatedMarket.IndexSymbol).ToArray();
        var (days, index) = (stocks[0].FullDays().Dates, Market.Grids.Except(stocks).Single());
        var withGap = stocks[1].Where(day => day.Date != days[5]);
        var late = stocks[2].Where(day => day.Date > days[30]);
        var sample = Sample.Balanced(Prices(index, stocks[0], withGap, late), Design);

        Assert.True(days.Count < stocks[0].Count);
        Assert.Equal([stocks[0].Symbol, stocks[1].Symbol], sample.Symbols);
        Assert.All(sample.Panel, series => Assert.Equal(days.Except([days[5]]), series.Dates));
        var forecasts = Backtest.Run(
            sample.Panel, [Har.Standard, Model.Rule("last", past => past.Last("rv"))], sample.Design);
        Assert.Single(forecasts.Series.Select(series => series.Origins[0]).Distinct());
    }

    [Theory]
    [InlineData(30, 13)]
    [InlineData(60, 6)]
    [InlineData(14, 26)]
    public void Buckets_add_up_to_the_day_and_keep_the_design_in_days(int minutes, int perDay)
    {
        var days = Sample.Balanced(Prices([.. Market.Grids]), Design);
        var buckets = days.InBuckets(minutes);

        Assert.Equal((perDay, $"{minutes}-min"), (buckets.Panel[0].PeriodsPerDay, buckets.Period));
        Assert.Equal((days.Design.Window * perDay, 20 * perDay), (buckets.Design.Window, buckets.Design.RefitEvery));
        Assert.Equal(1, buckets.Panel[0]["rv"].Take(perDay).Sum() / days.Panel[0]["rv"][0], 12);
        Assert.Contains($"window shortened to {days.Design.Window} days from 1,000", buckets.Description);
    }

    [Fact]
    public void Prices_that_are_too_coarse_give_no_buckets()
    {
        var coarse = Sample.Balanced(Prices([.. Market.Grids.Select(grid => grid.Every(30))]), Design);
        Assert.Contains("No bucket of about 30 minutes",
            Assert.Throws<MissingDataException>(() => coarse.InBuckets(30)).Message);
    }

    [Fact]
    public void Utility_is_net_of_the_spreads_known_before_the_origin()
    {
        var grid = Market.Grids.First(one => one.Symbol != SimulatedMarket.IndexSymbol);
        var spreads = new MeasureSeries(
            grid.Symbol, grid.Dates, ("spread", grid.Dates.Select((_, t) => t == 0 ? 0.001 : 0.5)));
        LocalDate[] origins = [grid.Dates[0], grid.Dates[1]];
        ForecastSeries Forecasts(string model, params double[] values) =>
            new(grid.Symbol, model, 1, origins, values, [0.01, 0.04]);
        var table = new ForecastTable([Forecasts("perfect", 0.01, 0.04), Forecasts("negative", 0.01, -1)]);
        Deedle.Frame<int, string> On(IntradayData data) =>
            new[] { new SampleForecasts(Sample.Balanced(data, Design), table) }.Utility(new(), assumedSpread: 0.004);

        // The position goes from 2 to 1 once in two days, so the cost is half a spread a day.
        var (quoted, assumed) = (On(Prices(grid) with { Spreads = spreads }), On(Prices(grid)));
        Assert.Equal([4, 3.95],
            quoted.Keep("model", "perfect").Numbers("value").Select(value => Math.Round(value, 10)));
        Assert.Equal([4, 3.8],
            assumed.Keep("model", "perfect").Numbers("value").Select(value => Math.Round(value, 10)));
        Assert.Equal([1, 0, 1, 0], quoted.Numbers("best"));
        Assert.Equal("a forecast is not positive", quoted.Keep("model", "negative").Labels("why")[0]);
    }

    private static IntradayData Prices(params ReturnGrid[] grids) => new(RecordingHost.Real, grids)
    {
        Indices = [.. grids.Select(grid => grid.Symbol).Where(symbol => symbol == SimulatedMarket.IndexSymbol)],
    };
}
