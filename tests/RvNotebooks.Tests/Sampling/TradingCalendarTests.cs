using NodaTime.Text;

namespace RvNotebooks.Tests;

public class TradingCalendarTests
{
    [RealDataFact]
    public void Nyse_sessions_are_the_days_on_which_the_VIX_and_the_S_and_P_500_closed()
    {
        LocalDate[] Closes(string file) => [.. File.ReadLines(RealData.File(file)).Skip(1).Select(line => ParseDate(line[..10]))];
        var index = Closes("public/index-ohlc/GSPC.csv").Order().ToArray();
        Assert.Equal(index, TradingCalendar.Nyse.Sessions(index[0], index[^1]).Select(s => s.Date));

        // The VIX file lacks a few early days, so it can only show that no real session is taken for a holiday.
        var nineties = Closes("public/macro/vix-daily.csv").Where(date => date.Year < 2000).ToArray();
        Assert.All(nineties, date => Assert.NotNull(TradingCalendar.Nyse.SessionOn(date)));
        Assert.InRange(TradingCalendar.Nyse.Sessions(nineties[0], nineties[^1]).Count() - nineties.Length, 0, 4);
    }

    [Theory]
    [InlineData("2025-07-03", 3.5)]
    [InlineData("2024-11-29", 3.5)]
    [InlineData("2024-12-24", 3.5)]
    [InlineData("2002-07-05", 3.5)]
    [InlineData("2002-07-03", 6.5)]
    [InlineData("1991-12-24", 4.5)]
    [InlineData("2021-12-31", 6.5)]
    [InlineData("2021-06-18", 6.5)]
    [InlineData("1997-01-20", 6.5)]
    [InlineData("2021-12-24", 0)]
    [InlineData("2022-06-20", 0)]
    [InlineData("2025-01-09", 0)]
    [InlineData("2025-04-18", 0)]
    public void Nyse_knows_holidays_and_half_days(string date, double hours) =>
        Assert.Equal(hours, TradingCalendar.Nyse.SessionOn(ParseDate(date))?.Length.TotalHours ?? 0);

    [Theory]
    [InlineData("XNYS", "2002-09-11", 240)]
    [InlineData("XNSE", "2009-12-31", 335)]
    [InlineData("XNSE", "2010-01-04", 390)]
    [InlineData("XNSE", "2021-01-04", 375)]
    [InlineData("XSHG", "2021-03-01", 240)]
    [InlineData("XTKS", "2011-11-18", 270)]
    [InlineData("XTKS", "2024-11-01", 300)]
    [InlineData("XTKS", "2024-11-05", 330)]
    [InlineData("XHKG", "2021-03-01", 330)]
    [InlineData("XHKG", "2021-02-11", 150)]
    [InlineData("XLON", "2019-12-24", 270)]
    [InlineData("XLON", "2022-12-23", 270)]
    [InlineData("XETR", "2019-12-30", 300)]
    [InlineData("XPAR", "2019-12-31", 305)]
    [InlineData("XASX", "2019-12-24", 250)]
    [InlineData("XTSE", "2018-12-24", 210)]
    public void A_code_knows_its_breaks_half_days_and_former_hours(string code, string date, double minutes) =>
        Assert.Equal(minutes, TradingCalendar.Parse(code).SessionOn(ParseDate(date))!.Value.Length.TotalMinutes);

    [Fact]
    public void Fridays_night_session_belongs_to_Monday_and_breaks_hold_no_returns()
    {
        var calendar = TradingCalendar.Parse("21:00-23:00,09:00-11:30,13:30-15:00@Asia/Shanghai");
        Instant At(int day, int hour, int minute) =>
            calendar.Zone.AtStrictly(new(2021, 3, day, hour, minute)).ToInstant();
        var sampler = new PriceSampler("ROD", calendar, Duration.FromMinutes(30), new() { MinimumCoverage = 0 });
        sampler.AddTick(At(5, 21, 0), 100);
        sampler.AddTick(At(5, 23, 0), 101);
        sampler.AddTick(At(8, 9, 0), 103);
        sampler.AddTick(At(8, 12, 0), 999);
        sampler.AddTick(At(8, 15, 0), 102);

        var grid = sampler.Build().Grid;
        Assert.Equal([new LocalDate(2021, 3, 8)], grid.Dates);
        double[] moves = [0, 0, 0, 101 / 100.0, 103 / 101.0, 0, 0, 0, 0, 0, 0, 102 / 103.0];
        Assert.Equal(moves.Select(ratio => ratio == 0 ? 0 : Math.Log(ratio)), grid[0].ToArray());
    }

    [Fact]
    public void The_open_follows_daylight_saving_time()
    {
        Assert.Equal(Instant.FromUtc(2025, 3, 7, 14, 30), TradingCalendar.Nyse.SessionOn(new(2025, 3, 7))!.Value.Open);
        Assert.Equal(Instant.FromUtc(2025, 3, 10, 13, 30), TradingCalendar.Nyse.SessionOn(new(2025, 3, 10))!.Value.Open);
    }

    [Fact]
    public void Hours_that_cross_midnight_belong_to_the_day_on_which_they_end()
    {
        var monday = TradingCalendar.Parse("18:00-17:00@America/New_York").SessionOn(new(2025, 1, 6))!.Value;
        Assert.Equal((Instant.FromUtc(2025, 1, 5, 23, 0), 23.0), (monday.Open, monday.Length.TotalHours));
        Assert.Equal(23, TradingCalendar.Parse("24x7@Europe/London").SessionOn(new(2025, 3, 30))!.Value.Length.TotalHours);
    }

    [Theory]
    [InlineData("XXXX", "Unknown exchange")]
    [InlineData("09:00-17:00@Mars/Olympus", "Unknown time zone")]
    public void An_unknown_calendar_is_refused(string text, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => TradingCalendar.Parse(text)).Message);

    private static LocalDate ParseDate(string text) =>
        LocalDatePattern.CreateWithInvariantCulture(text.Contains('/') ? "MM/dd/yyyy" : "yyyy-MM-dd").Parse(text).Value;
}
