namespace RvNotebooks.Data.Tests;

public class CleaningTests
{
    [Theory]
    [InlineData(2024, 3, 4)]
    [InlineData(2024, 10, 28)]
    public void Both_weeks_of_a_clock_change_have_whole_days_when_stamped_in_UTC(int year, int month, int monday)
    {
        var bars = Bars.On([.. new[] { 0, 1, 2, 3, 4, 7, 8, 9, 10, 11 }.Select(new LocalDate(year, month, monday).PlusDays)]);
        var data = Bars.Read(Bars.Csv(bars, row: bar => $"{bar.Time(zone: "UTC")},{bar.Ohlc},1"), "time-zone=UTC");
        Bars.AssertMeasures(bars, data);
        Assert.Equal(0, data.Reports[0].RowsDropped);
    }

    [Fact]
    public void The_hour_that_autumn_repeats_is_read_twice_in_a_market_that_never_closes()
    {
        var start = Instant.FromUtc(2024, 11, 3, 4, 0);
        var bars = Enumerable.Range(0, 300).Select(i => new Bar(start + Duration.FromMinutes(5 * i), 100 + (i % 7), 100 + ((i + 1) % 7))).ToList();
        var data = Bars.Read(Bars.Csv(bars), "exchange=24x7@America/New_York");
        Assert.Equal(300, data.Grids[0][0].Length);
        Bars.AssertMeasures(bars, data);
    }

    [Fact]
    public void A_wild_print_after_an_early_close_is_dropped_and_counted()
    {
        var half = Bars.On([new LocalDate(2024, 11, 29)], sessionMinutes: 210);
        var data = Bars.Read(Bars.Csv([.. half, new Bar(half[^1].Start + Duration.FromMinutes(5), 1, 9999)]));
        Bars.AssertMeasures(half, data);
        Assert.Equal((42, 1), (data.Grids[0][0].Length, data.Reports[0].Dropped[Reasons.OutsideSession]));
        Assert.Equal([new LocalDate(2024, 11, 29)], data.Reports[0].Quality.HalfDays);
    }

    [Fact]
    public void A_grid_point_takes_the_tick_on_it_and_not_the_one_a_nanosecond_later()
    {
        string[] ticks = ["10:00:00,100", "10:04:59.999999999,101", "10:05:00,102", "10:05:00.000000001,103", "10:09:59.999999999,104", "10:10:00.000000001,105", "10:15:00,106"];
        var grid = Bars.Read(Bars.Lines("time,price", ticks.Select(tick => (FormattableString)$"2024-03-07 {tick}")), "exchange=10:00-10:15@UTC").Grids[0];
        Close.Relative([Math.Log(102 / 100.0), Math.Log(104 / 102.0), Math.Log(106 / 104.0)], grid[0].ToArray(), 1e-12);
    }

    [Fact]
    public void A_midnight_tick_closes_one_day_and_opens_the_next()
    {
        var rows = Enumerable.Range(0, 49).Select(hour => (FormattableString)$"{1_709_769_600 + (3600 * hour)},{(hour == 24 ? 110 : 100)}");
        var grid = Bars.Read(Bars.Lines("timestamp,price", rows), "exchange=24x7 every=1h").Grids[0];
        Assert.Equal([new LocalDate(2024, 3, 7), new LocalDate(2024, 3, 8)], grid.Dates);
        Close.Relative([Math.Log(1.1), -Math.Log(1.1)], [grid[0][^1], grid[1][0]], 1e-12);
    }

    [Fact]
    public void A_file_cut_off_anywhere_in_its_last_row_loses_that_row_alone_and_says_so()
    {
        var whole = Bars.Csv(Bars.March[..78], "datetime,open,high,low,close", bar => $"{bar.Time()},{bar.Ohlc}");
        const string Next = "2024-03-08 09:30:00,1234.5,1235.5,1234.5,123";
        for (var length = 1; length <= Next.Length; length++)
        {
            var data = Bars.Read(whole + Next[..length]);
            Bars.AssertMeasures(Bars.March[..78], data);
            Assert.Equal(1, data.Reports[0].RowsDropped);
            Assert.Empty(data.Reports[0].ShortDays);
        }
    }

    [Fact]
    public void Order_and_repeats_do_not_matter()
    {
        var rows = Bars.March.Concat(Bars.March[10..25]).ToArray();
        new Random(3).Shuffle(rows);
        var data = Bars.Read(Bars.Csv(rows));
        Bars.AssertMeasures(Bars.March, data);
        Assert.Equal(15, data.Reports[0].Dropped[Reasons.RepeatedStamp]);
        Bars.AssertMeasures(Bars.March, Bars.Read(Bars.Csv(Enumerable.Reverse(Bars.March))));
        Assert.Equal(15, Bars.Read(Bars.Csv(rows, "time,price", bar => $"{bar.Time()},{bar.Open}")).Reports[0].Dropped[Reasons.RepeatedStamp]);
    }

    [Fact]
    public void Repeated_bars_that_disagree_follow_the_option_and_warn()
    {
        var text = Bars.Csv([.. Bars.March, Bars.March[5] with { Close = 1300 }]);
        Bars.AssertMeasures(Bars.March, Bars.Read(text, "duplicates=first"));
        Assert.Single(Bars.Read(text).Reports[0].Warnings, line => line.Contains("disagree", StringComparison.Ordinal));
        Close.Relative(Math.Log(1300 / Bars.March[4].Close), Bars.Read(text).Grids[0][0][5], 1e-12);
    }

    [Fact]
    public void Bars_coarser_than_the_interval_are_refused() => Assert.Contains("5min apart", Bars.Refusal(Bars.Csv(Bars.March), "every=1min"), StringComparison.Ordinal);

    [Fact]
    public void A_coarse_day_among_fine_ones_is_left_out_wherever_it_stands()
    {
        var coarse = Bars.On([.. TradingCalendar.Nyse.Sessions(new(2024, 1, 2), new(2024, 3, 5)).Select(session => session.Date)]);
        var fine = Bars.On([new LocalDate(2024, 3, 7)], minutes: 1);
        foreach (var bars in new[] { coarse.Concat(fine), fine.Concat(coarse) })
        {
            var data = Bars.Read(Bars.Csv(bars), "every=1min");
            Bars.AssertMeasures(fine, data);
            Assert.Equal(coarse.Count, data.Reports[0].Dropped[Reasons.CoarseDay]);
        }
    }

    [Theory]
    [InlineData("UTC")]
    [InlineData("America/Chicago")]
    public void Prices_outside_the_hours_name_the_zone_that_would_fit(string zone) =>
        Assert.Contains($"--time-zone {zone}.", Bars.Refusal(Bars.Csv(Bars.March, row: bar => $"{bar.Time(zone: zone)},{bar.Ohlc},1")), StringComparison.Ordinal);

    [Fact]
    public void The_report_finds_planted_faults_and_none_in_clean_data()
    {
        var clean = Bars.Read(Bars.Csv(Bars.March[..312])).Reports[0].Quality;
        Assert.Equal((0, 0, 0, 0.0), (clean.BounceBacks.Count, clean.LikelySplits.Count, clean.MissingDays.Count, clean.StaleShare));

        var bars = Bars.March[..312].Select((bar, i) => i switch
        {
            20 => bar with { Close = 1.05 * bar.Close },
            >= 30 and < 40 => bar with { Close = Bars.March[29].Close },
            >= 234 => bar with { Open = bar.Open / 4, Close = bar.Close / 4 },
            _ => bar,
        });
        var quality = Bars.Read(Bars.Csv(bars.Where(bar => bar.Time("dd") != "08"))).Reports[0].Quality;
        Assert.Equal([new LocalDate(2024, 3, 7)], quality.BounceBacks);
        Assert.Equal([new LocalDate(2024, 3, 8)], quality.MissingDays);
        Assert.Equal([new LocalDate(2024, 3, 12)], quality.LikelySplits);
        Assert.Equal((10, 1.0, 0.0), (quality.LongestStaleRun, clean.RepeatedOpenShare, quality.RepeatedOpenShare));
    }
}
