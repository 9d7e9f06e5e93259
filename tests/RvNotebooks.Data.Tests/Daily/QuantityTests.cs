namespace RvNotebooks.Data.Tests;

public class QuantityTests
{
    private static readonly LocalDate[] Days =
        [.. TradingCalendar.Nyse.Sessions(new(2019, 1, 2), new(2019, 6, 28)).Select(day => day.Date)];
    private static readonly double[] Variances = Draw(u => 1e-4 * Math.Exp(2 * u));
    private static readonly double[] Returns = Draw(u => u / 25);
    private static readonly double[] Closes = [.. Days.Select((_, t) => 80 * Math.Exp(Returns[..(t + 1)].Sum()))];

    [Fact]
    public void Standard_deviations_are_squared_and_doubtful_ones_need_the_option()
    {
        Close.Relative(Variances, Series("realized_vol", Variances.Select(Math.Sqrt))["rv"], 1e-12);
        var annual = Csv("volatility", Variances.Select(rv => Math.Sqrt(252 * rv)));
        Assert.Contains("--values annual-volatility", Bars.Refusal(annual), StringComparison.Ordinal);
        Close.Relative(Variances, Bars.Read(annual, "values=annual-volatility").ToPanel()[0]["rv"], 1e-12);
    }

    [Fact]
    public void Closes_and_returns_give_decimal_returns_and_never_pass_for_variances()
    {
        Close.Relative(Returns[1..], [.. Series("XYZ", Closes)["ret"].Skip(1)], 1e-9);
        Close.Relative(Returns, Series("XYZ", Returns.Select(r => 100 * r))["ret"], 1e-9);
        Assert.Contains(
            "--values prices", Bars.Refusal(Csv("close", Closes), "column=rv=close"), StringComparison.Ordinal);
        Assert.Contains("never negative", Bars.Refusal(Csv("return", Closes)), StringComparison.Ordinal);
    }

    [Fact]
    public void CRSP_signs_and_codes_are_not_values()
    {
        var series = Bars.Read("PERMNO,date,PRC,RET\n7,20200102,-31.5,C\n7,20200103,32,0.015\n7,20200106,31,-99\n")
            .ToPanel()["7"];
        Assert.Equal([31.5, 32, 31], series["close"]);
        Assert.Equal([double.NaN, 0.015, double.NaN], series["ret"]);
    }

    [Fact]
    public void A_CRSP_share_whose_ticker_changes_stays_one_series()
    {
        const string Rows = "PERMNO,date,TICKER,PRC\n7,20200102,OLD,31.5\n7,20200103,OLD,32\n";
        Assert.Equal(["OLD"], Bars.Read(Rows).ToPanel().Symbols);
        Assert.Equal([31.5, 32, 31], Bars.Read(Rows + "7,20200106,NEW,31\n").ToPanel()["7"]["close"]);
    }

    [Fact]
    public void A_volatility_beside_closes_is_the_target_unless_the_prices_are_asked_for()
    {
        var text = Bars.Lines("date,close,realized_vol", Days.Select((day, t) =>
            (FormattableString)$"{day.Iso()},{Closes[t]},{Math.Sqrt(Variances[t])}"));
        Close.Relative(Variances, Bars.Read(text).ToPanel()[0]["rv"], 1e-12);
        Assert.Equal(Closes, Bars.Read(text, "values=prices").ToPanel()[0]["close"]);
    }

    [Fact]
    public void Variances_annualised_from_some_day_and_a_lone_return_in_percent_are_named()
    {
        string Warning(string text) => Assert.Single(Bars.Read(text).Reports[0].Warnings);
        Assert.Contains(
            Days[90].Iso(),
            Warning(Csv("rv", Variances.Select((rv, t) => t < 90 ? rv : 252 * rv))),
            StringComparison.Ordinal);
        Assert.Contains(
            Days[60].Iso(),
            Warning(Csv("ret", Returns.Select((r, t) => t == 60 ? 1.2 : r))),
            StringComparison.Ordinal);
    }

    [Fact]
    public void A_day_on_another_scale_is_dropped_on_request_and_its_leap_goes_with_it()
    {
        var variances = Bars.Read(
            Csv("rv", Variances.Select((rv, t) => t == 50 ? 1e4 * rv : rv)), "impossible-days=drop");
        Assert.Equal(Variances.Where((_, t) => t != 50), variances.ToPanel()[0]["rv"]);
        var closes = Bars.Read(
            Csv("close", Closes.Select((price, t) => t >= 50 ? 100 * price : price)), "impossible-days=drop");
        Close.Relative([.. Returns[1..50], .. Returns[51..]], [.. closes.ToPanel()[0]["ret"].Skip(1)], 1e-9);
    }

    [Theory]
    [InlineData(1960)]
    [InlineData(1970)]
    public void Weekends_show_the_day_from_which_dates_are_counted(int year) =>
        Assert.Equal(
            Days,
            Bars.Read(Csv("rv", Variances, t => Period.DaysBetween(new(year, 1, 1), Days[t]))).ToPanel()[0].Dates);

    [Fact]
    public void Weekly_rows_and_a_gap_of_years_are_named()
    {
        string Warning(Func<int, LocalDate> date) =>
            Assert.Single(Bars.Read(Csv("rv", Variances, t => date(t).Iso())).Reports[0].Warnings);
        Assert.Contains("a week apart", Warning(Days[0].PlusWeeks), StringComparison.Ordinal);
        Assert.Contains(
            $"--to {Days[99].Iso()}", Warning(t => Days[t].PlusWeeks(t < 100 ? 0 : 104)), StringComparison.Ordinal);
        Assert.Equal(
            Days[10..100],
            Bars.Read(Csv("rv", Variances), $"from={Days[10].Iso()} to={Days[99].Iso()}").ToPanel()[0].Dates);
    }

    [Fact]
    public void Series_side_by_side_keep_their_own_dates()
    {
        var panel = Bars.Read("Date,A,Date,B\n2020-01-02,1,2020-01-03,4\n2020-01-03,2,2020-01-06,5\n2020-01-06,3,,\n")
            .ToPanel();
        Assert.Equal(
            [(new LocalDate(2020, 1, 3), 4.0), (new LocalDate(2020, 1, 6), 5.0)],
            panel["B"].Dates.Zip(panel["B"]["rv"]));
        var reversed = Bars.Refusal("A,Date,B,Date\n1,2020-01-02,4,2020-01-03\n2,2020-01-03,5,2020-01-06\n");
        Assert.Contains("before its values", reversed, StringComparison.Ordinal);
    }

    [Fact]
    public void Oxford_Mans_opening_time_is_not_its_date()
    {
        var series = Bars.Read(",Symbol,open_time,rv5,rsv\n2000-01-03 00:00:00+00:00,.SPX,93004.0,2e-4,1e-4\n"
            + "2000-01-04 00:00:00+00:00,.SPX,93009.0,3e-4,1e-4\n").ToPanel()["SPX"];
        Assert.Equal([new(2000, 1, 3), new(2000, 1, 4)], series.Dates);
    }

    private static double[] Draw(Func<double, double> shape)
    {
        var random = new Random(1);
        return [.. Days.Select(_ => shape(random.NextDouble() - 0.5))];
    }

    private static string Csv(string header, IEnumerable<double> values, Func<int, object>? date = null) =>
        Bars.Lines(
            $"date,{header}",
            values.Select((value, t) => (FormattableString)$"{date?.Invoke(t) ?? Days[t].Iso()},{value}"));

    private static MeasureSeries Series(string header, IEnumerable<double> values) =>
        Bars.Read(Csv(header, values)).ToPanel()[0];
}
