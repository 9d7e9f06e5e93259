namespace RvNotebooks.Workbook.Tests;

public class FallBackTests
{
    // A one-forecast result as release 0.1.0 stored it: "m" on "X" from 2020-01-02, 1.5 against 2, with one note.
    private const string Version1 = "01000000" + "0158" + "016D" + "01000000" + "0100000022C80F00"
        + "01000000000000000000F83F" + "010000000000000000000040" + "00000000" + "01000000" + "0158016D016E03000000";

    private static readonly LocalDate[] Days = Series.Days(60);

    // The origins are rows 10 to 58, and "patchy" has nothing on rows 20 to 29.
    private static readonly ForecastTable Table = Backtest.Run(
        Series.OfRv(Series.Lognormal(60)),
        [
            Model.Rule("patchy", past => past.Count is > 20 and <= 30 ? double.NaN : past.Last("rv")),
            Model.Rule("sound", past => past.Last("rv")),
            Model.Rule("high", _ => 1e9),
        ],
        new() { Window = 10 });

    [Fact]
    public void Fall_backs_are_counted_and_a_cap_is_none() =>
        Assert.Equal([10, 0, 0], Table.Series.Select(one => one.FallBacks));

    [Fact]
    public void Cutting_and_copying_keep_the_marks()
    {
        var patchy = Table["X", "patchy"];
        Assert.Equal(4, patchy.Between(Days[26], null).FallBacks);
        Assert.Equal(0, patchy.Between(null, Days[19]).FallBacks);
        Assert.Equal(10, patchy.With("twice", patchy.Forecasts.Select(forecast => 2 * forecast)).FallBacks);
    }

    [Fact]
    public void A_combination_is_marked_where_a_fall_back_entered_it()
    {
        Assert.Equal(10, Combination.TrimmedMean.Of("c", Table).Series[0].FallBacks);
        Assert.Equal(5, Combination.DiscountedLoss(Loss.Mse, calibration: 15).Of("c", Table).Series[0].FallBacks);

        var perfect = Table.Map(one => one.Model == "sound" ? one.With(forecasts: one.Actuals) : one);
        Assert.Equal(0, Combination.RecentBest(Loss.Mse, calibration: 5).Of("c", perfect).Series[0].FallBacks);
    }

    [Fact]
    public void The_cache_keeps_the_marks()
    {
        var stored = ResultBytes.ToForecasts(ResultBytes.Of(Table));
        Assert.Equal([10, 0, 0], stored.Series.Select(one => one.FallBacks));
        Assert.Equal(4, stored["X", "patchy"].Between(Days[26], null).FallBacks);
    }

    [Fact]
    public void A_cached_result_of_version_1_opens()
    {
        var table = ResultBytes.ToForecasts(Convert.FromHexString(Version1));
        var series = table["X", "m"];
        Assert.Equal(
            (Days[1], 1.5, 2.0, 0), (series.Origins[0], series.Forecasts[0], series.Actuals[0], series.FallBacks));
        Assert.Equal([new BacktestNote("X", "m", "n", 3)], table.Notes);
    }
}
