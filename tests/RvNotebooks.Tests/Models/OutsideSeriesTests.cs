namespace RvNotebooks.Tests;

public class OutsideSeriesTests
{
    private static readonly LocalDate[] Sessions =
        [.. TradingCalendar.Nyse.Sessions(new(2015, 1, 1), new(2020, 12, 31)).Select(session => session.Date)];

    private readonly List<string> said = [];

    [Fact]
    public void A_value_is_known_only_after_its_own_market_closes_and_until_it_is_stale()
    {
        var days = Sessions[..40];
        var vix = new MeasureSeries("VIX", days[2..20], ("value", Enumerable.Range(2, 18).Select(t => (double)t)));
        var panel = new Panel([Flat("SPX", days), Flat("N225", days)]).With("implied", vix, said.Add);

        Assert.Equal([double.NaN, double.NaN, 2, 3], panel["SPX"]["implied"].Take(4));
        Assert.Equal([double.NaN, double.NaN, double.NaN, 2], panel["N225"]["implied"].Take(4));
        Assert.Equal([19, 19, 19, 19, 19, double.NaN], panel["SPX"]["implied"].Skip(20).Take(6));
        Assert.Contains(said, text => text.Contains("its last value, of 2015-01-30, is stale"));
    }

    [Fact]
    public void A_monthly_series_is_not_stale_within_its_month()
    {
        LocalDate[] firsts = [.. Enumerable.Range(-6, 12).Select(new LocalDate(2015, 1, 1).PlusMonths)];
        var survey = new MeasureSeries("SURVEY", firsts, ("value", firsts.Select(day => (double)day.Month)));
        var joined = new Panel([Flat("X", Sessions[..120])]).With("survey", survey)[0];
        Assert.Equal(joined.Dates.Select(day => (double)day.Month), joined["survey"]);
    }

    [Fact]
    public void Events_count_trading_days_and_only_within_the_notice()
    {
        // Monday 19 January 2015 was a holiday, and the 24th a Saturday.
        var events = Dates("X", [new(2015, 1, 20), new(2015, 1, 24)]);
        var series = Flat("X", Sessions[..20]).Between(new(2015, 1, 13), new(2015, 1, 27));
        var joined = new Panel([series.TradedOn(TradingCalendar.Nyse)]).WithEvents(events, notice: 3, said.Add)[0];

        Assert.Equal([0, 3, 2, 1, 0, 3, 2, 1, 0, 0], joined["next_event"]);
        Assert.Equal([0, 0, 0, 0, 1, 0, 0, 0, 1, 0], joined["event"]);
        Assert.Contains("may be stale", Assert.Single(said));
    }

    [Fact]
    public void Returns_and_closes_in_any_units_give_the_same_column_and_a_split_is_left_out()
    {
        var days = Sessions[..100];
        double[] returns = [.. new Rng(1).Normals(100).Select(z => z / 100)];
        var log = 0.0;
        var closes = returns.Select((r, t) => Math.Exp(log += r) * (t < 50 ? 100 : 50));
        var inPercent = new Panel([new("X", days, ("rv", days.Select(_ => 1.0)))]);
        IReadOnlyList<double> Joined(string column, IEnumerable<double> values) =>
            inPercent.With("returns", new MeasureSeries("x", days, (column, values)), said.Add)[0]["returns"];

        Close.Relative([.. returns.Select(r => 100 * r)], [.. Joined("ret", returns)], 1e-12);
        Close.Relative([.. returns.Select(r => 100 * r)], [.. Joined("value", returns.Select(r => 100 * r))], 1e-12);
        Assert.Empty(said);
        Assert.All(Joined("close", closes).Index(), day =>
            Assert.Equal(day.Index is 0 or 50 ? double.NaN : 100 * returns[day.Index], day.Item, 1e-9));
        Assert.Contains(said, text => text.Contains("as after a split"));
    }

    [Fact]
    public void Series_that_fit_no_symbol_or_no_day_are_refused()
    {
        var panel = new Panel([Flat("A", Sessions[..30]), Flat("B", Sessions[..30])]);
        string Refusal(string role, Panel outside) => Assert.Throws<InputException>(() => panel.With(role, outside)).Message;
        Assert.Contains("no series (C)", Refusal("returns", Flat("C", Sessions[..30])));
        Assert.Contains("give just one", Refusal("implied", new([Flat("C", Sessions[..30]), Flat("D", Sessions[..30])])));
        Assert.Contains("no value on any day", Refusal("implied", Flat("C", Sessions[40..60])));
        Assert.Contains("already", Refusal("rv", Flat("C", Sessions[..30])));
    }

    [Fact]
    public void Auto_learns_for_each_symbol_whether_the_day_or_the_next_one_moves()
    {
        bool IsEvent(int t) => (t * t) % 37 == 1;
        MeasureSeries Stock(string symbol, int delay) => new(
            symbol, Sessions, ("rv", Series.Lognormal(Sessions.Length, 1 + delay).Select((rv, t) => IsEvent(t - delay) ? 3 * rv : rv)));
        LocalDate[] dates = [.. Sessions.Where((_, t) => IsEvent(t))];
        var panel = new Panel([Stock("DAY", 0), Stock("NEXT", 1)]).Map(series => series.TradedOn(TradingCalendar.Nyse))
            .With("events", Dates("BOTH", dates));

        var table = Backtest.Run(panel, [new AutoModel()], new() { Window = 600 });
        foreach (var (delay, one) in table.Series.Index())
        {
            var first = Array.IndexOf(Sessions, one.Origins[0]);
            var shown = Enumerable.Range(0, one.Count).Where(i => IsEvent(first + i + 1 - delay));
            Assert.InRange(shown.Average(i => one.Actuals[i] / one.Forecasts[i]), 0.75, 1.4);
        }
    }

    [Fact]
    public void Auto_gains_from_an_implied_volatility_that_knows_tomorrow()
    {
        var rv = Series.Lognormal(Sessions.Length + 1);
        var implied = new MeasureSeries("X", Sessions, ("value", rv[1..].Select(Math.Sqrt)));
        var panel = new Panel([new("X", Sessions, ("rv", rv[..^1]))]);
        double Loss(Panel data) =>
            Backtest.Run(data, [new AutoModel()], new() { Window = 500 }).Losses(RvNotebooks.Loss.Qlike).Mean("auto");
        Assert.InRange(Loss(panel.With("implied", implied)) / Loss(panel), 0, 0.3);
    }

    [Fact]
    public void With_outside_series_no_forecast_sees_later_data()
    {
        var market = ModelProperties.Market(2, 260);
        var days = market[0].Dates;
        var plain = market.Map(series => new MeasureSeries(series.Symbol, series.Dates, ("rv", series["rv"])))
            .Map(series => series.Symbol == "SIM01" ? series.Where(day => day.Day != 9) : series);
        var options = new BacktestOptions { Window = 60, Horizons = [1, 5] };

        // The outside series are part of the audited panel, so their futures are replaced before they are joined.
        var vix = new MeasureSeries("VIX", days, ("rv", Series.Lognormal(260)));
        Panel Joined(Panel all) => all.Keep(series => plain.Symbols.Contains(series.Symbol))
            .With("returns", all.Keep(series => series.Has("close")).Map(series => series.Named(series.Symbol[1..])))
            .With("implied", all["VIX"])
            .WithEvents(Dates("ALL", [.. days.Where((_, t) => t % 30 == 0)]), notice: 10);
        var everything = new Panel([.. plain, .. market.Select(series => series.Named("$" + series.Symbol)), vix]);
        var audit = LookAheadAudit.Run(everything, all => Backtest.Run(Joined(all), [new AutoModel()], options));
        Assert.True(audit is { Passed: true, Compared: > 0, CutsRefused: 0 }, audit.ToString());

        ModelProperties.SeesOnlyThePast(Joined(everything), new AutoModel(), options);
        var day = days[200];
        var ahead = Backtest.Ahead(Joined(everything.Map(series => series.Between(null, day))), [new AutoModel()], options);
        var backtest = Backtest.Run(Joined(everything), [new AutoModel()], options);
        Assert.All(ahead.Series, one =>
            Assert.Equal(backtest[one.Symbol, "auto", one.Horizon].Between(day, day).Forecasts, one.Forecasts));
    }

    [Fact]
    public void The_blend_becomes_log_har_once_its_record_is_worse()
    {
        var (blend, usualLoss) = (new AutoBlend(22), new FadingMean(1000));
        var pair = new AutoBlend.Logs(Usual: 0.5, Rival: 0);
        Assert.Equal(0.5, blend.Mix(pair));
        foreach (var outcome in new Rng(1).Normals(300))
        {
            blend.Judge(pair, (outcome / 2) - 0.125, ref usualLoss, symbols: 1);
        }

        Assert.Equal(0, blend.Mix(pair));
    }

    private static MeasureSeries Flat(string symbol, LocalDate[] days) => new(symbol, days, ("rv", days.Select(_ => 1e-4)));

    private static MeasureSeries Dates(string symbol, LocalDate[] days) => new(symbol, days, ("event", days.Select(_ => 1.0)));
}
