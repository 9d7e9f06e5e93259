namespace RvNotebooks.Data.Tests;

public class DailyTests
{
    [Fact]
    public void Oxford_Man_rows_keep_the_date_as_written_and_gain_the_upside_semivariance()
    {
        var data = Bars.Read(",Symbol,rv5,rsv,open_price,close_price\n2019-07-01 00:00:00+01:00,.SPX,3e-5,1e-5,100,101\n2019-07-02 00:00:00+01:00,.SPX,0,0,101,101\n2019-07-01 00:00:00+01:00,.AEX,4e-5,1e-5,50,51\n");
        var spx = data.ToPanel()["SPX"];
        Assert.Equal([new LocalDate(2019, 7, 1)], spx.Dates);
        Close.Relative([2e-5, Math.Log(1.01)], [spx["rs_pos"][0], spx["ret"][0]], 1e-12);
        Assert.Equal(1, data.Reports[0].Dropped[Reasons.NoVariance]);
    }

    [Fact]
    public void Wide_files_named_after_their_measures_join_by_symbol_even_if_a_ticker_is_a_field_name()
    {
        using var folder = new TempFolder();
        folder.Write("rv.csv", "Date,LOW,V,10107\n2020-01-03,1.5,NA,3\n2020-01-02,1,2,3.5\n");
        folder.Write("bpv_5.csv", "Date,V,LOW\n2020-01-02,1.9,0.9\n");
        var panel = MarketData.Read(folder.Path).ToPanel();
        Assert.Equal([1, 1.5], panel["LOW"]["rv"]);
        Assert.Equal([0.9, double.NaN], panel["LOW"]["bv"]);
        Assert.Equal((1, 2), (panel["V"].Count, panel["10107"].Count));
    }

    [Fact]
    public void A_FRED_series_keeps_zeros_and_loses_holidays()
    {
        var series = Bars.Read("observation_date,DTB3\n2020-03-24,0.00\n2020-03-25,-0.04\n2020-03-26,.\n2020-03-27,\n").ToPanel()["DTB3"];
        Assert.Equal([0, -0.04], series["value"]);
    }

    [Theory]
    [InlineData("date,rv\n2020-01-02,-9\n2020-01-03,-8\n2020-01-06,-9\n2020-01-07,-7\n", "logarithms")]
    [InlineData("date,firm,rv\n2020-01-02,A,1\n2020-01-02,B,2\n2020-01-02,C,3\n2020-01-02,D,4\n2020-01-02,E,5\n2020-01-02,F,6\n2020-01-02,G,7\n", "--column symbol=")]
    public void Columns_that_cannot_be_what_they_seem_are_refused(string text, string expected) => Assert.Contains(expected, Bars.Refusal(text), StringComparison.Ordinal);

    [Fact]
    public void A_Cboe_chain_and_a_long_table_give_the_same_options()
    {
        var cboe = Bars.Read(
            "\nS&P 500 INDEX,Last: 5000.5,Change: 1\n\"Date: March 7, 2024 at 4:15 PM EST\",Bid: 1,Ask: 2\nExpiration Date,Calls,Last Sale,Bid,Ask,IV,Strike,Puts,Last Sale,Bid,Ask,IV\n"
            + "Fri Apr 19 2024,SPX240419C05000000,9,10,12,0.2,5000.00,SPX240419P05000000,9,20,22,0\n",
            name: "spx_quotedata.csv").Options[0];
        var table = Bars.Read("date,expiry,strike,type,bid,ask,iv,spot\n2024-03-07,2024-04-19,5000,put,20,22,,5000.5\n2024-03-07,2024-04-19,5000,C,10,12,20,5000.5\n", name: "SPX.csv").Options[0];
        Assert.Equal(("SPX", new LocalDate(2024, 3, 7), 5000.5), (cboe.Symbol, cboe.Date, cboe.Spot));
        Assert.Equal(new OptionQuote(new LocalDate(2024, 4, 19), 5000, true, 10, 12, 11, 0.2, "SPX"), cboe.Quotes[0]);
        Assert.Equal(cboe.Quotes.Select(quote => quote with { Root = string.Empty }), table.Quotes);
    }
}
