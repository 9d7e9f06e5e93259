namespace RvNotebooks.Tests;

public class LookAheadAuditTests
{
    private static readonly Panel Market = ModelProperties.Market(2, 80);
    private static readonly BacktestOptions Options = new() { Window = 20, Filter = ForecastFilter.None, Symbols = ["SIM01"] };

    // Each reads one fact about the day after the origin, row t, or about the whole sample.
    private static readonly Dictionary<string, Func<Panel, int, bool>> Leaks = new()
    {
        ["the sign of the return"] = (data, t) => data[0]["ret"][t] < 0,
        ["the bipower share"] = (data, t) => data[0]["bv"][t] / data[0]["rv"][t] > 0.9,
        ["which semivariance is larger"] = (data, t) => data[0]["rs_neg"][t] > data[0]["rs_pos"][t],
        ["the sign of the signed jump"] = (data, t) => data[0]["signed_jump"][t] > 0,
        ["whether there is a jump"] = (data, t) => data[0]["jump"][t] > 0,
        ["the jump test"] = (data, t) => data[0]["z_bns"][t] > 2.33,
        ["the quarticity ratio"] = (data, t) => data[0]["rq"][t] > 2 * Math.Pow(data[0]["rv"][t], 2),
        ["whether variance rises"] = (data, t) => data[0]["rv"][t] > data[0]["rv"][t - 1],
        ["whether it sets a record"] = (data, t) => data[0]["rv"][t] > data[0]["rv"].Take(t).Max(),
        ["whether the day closes up"] = (data, t) => data[0]["close"][t] > data[0]["open"][t],
        ["the sign of the gap"] = (data, t) => data[0]["open"][t] > data[0]["close"][t - 1],
        ["a wide range"] = (data, t) => data[0]["high"][t] > 1.05 * data[0]["low"][t],
        ["the first intraday return"] = (data, t) => data[0].Intraday![t][0] > 0,
        ["the sum of the intraday returns"] = (data, t) => data[0].Intraday![t].ToArray().Sum() > 0,
        ["the grid's gap"] = (data, t) => data[0].Intraday!.Days[t].Open > data[0].Intraday!.Days[t - 1].Close,
        ["a peer's sign"] = (data, t) => data[1]["ret"][t] < 0,
        ["a sign four days on"] = (data, t) => data[0]["ret"][Math.Min(t + 3, data[0].Count - 1)] < 0,
        ["the whole sample's median"] = (data, t) => data[0]["rv"][t - 1] > new Summary(data[0]["rv"]).Median,
        ["how long the symbol survives"] = (data, t) => data[0].Count - t < 10,
    };

    public static TheoryData<string> Names => [.. Leaks.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void A_leak_is_caught_at_a_single_cut_wherever_that_falls(string name)
    {
        foreach (var days in Enumerable.Range(70, 10))
        {
            var panel = Market.Map(series => series.Between(null, series.Dates[days]));
            ForecastTable Leaky(Panel data) => Backtest.Run(data, [Model.Rule("m", past => Leaks[name](data, past.Count) ? 2 : 1)], Options);
            Assert.False(LookAheadAudit.Run(panel, Leaky, cuts: 1).Passed, $"Missed with {days} days.");
        }
    }

    [Fact]
    public void The_same_facts_about_the_origin_itself_pass()
    {
        foreach (var fact in Leaks.Values.Take(16))
        {
            ForecastTable Sound(Panel data) => Backtest.Run(data, [Model.Rule("m", past => fact(data, past.Count - 1) ? 2 : 1)], Options);
            Assert.True(LookAheadAudit.Run(Market, Sound) is { Passed: true, Compared: > 0, CutsRefused: 0 });
        }
    }

    [Theory]
    [InlineData("XLON", true)]
    [InlineData("XNYS", false)]
    public void The_same_day_of_a_market_that_closes_later_is_a_leak(string market, bool isLeak)
    {
        var panel = new Panel([Market[0].TradedOn(TradingCalendar.Parse(market)), Market[1]]);
        ForecastTable SameDay(Panel data) => Backtest.Run(data, [Model.Rule("m", past => data[1]["rv"][past.Count - 1])], Options);
        Assert.Equal(!isLeak, LookAheadAudit.Run(panel, SameDay).Passed);
    }

    [Fact]
    public void A_pipeline_that_cannot_run_on_fewer_days_is_still_audited_and_the_result_says_so()
    {
        ForecastTable Dated(Panel data) => Backtest.Run(data, [Har.RandomWalk], Options with { To = data[0].Dates[75] });
        var audit = LookAheadAudit.Run(Market, Dated);
        Assert.True(audit is { Passed: true, Compared: > 0 });
        Assert.Contains("would not run on 2 of the shortened samples", audit.ToString());
    }
}
