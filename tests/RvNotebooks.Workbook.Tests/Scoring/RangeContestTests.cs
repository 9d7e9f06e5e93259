namespace RvNotebooks.Workbook.Tests;

public class RangeContestTests
{
    private static readonly LocalDate[] Days = [.. Series.Days(300)];

    [Fact]
    public void Bars_join_measures_by_day_and_name_the_symbols_without_any()
    {
        var bars = Bars();
        var measures = Series.OfRv(Series.Lognormal(300)).Where(day => day != Days[10]);
        var joined = Data(measures, measures.Named("LONELY")).WithBars(Data(bars));
        var series = Assert.Single(joined.Panel);

        Assert.Equal(Days.Skip(1).Except([Days[10]]), series.Dates);
        Assert.Equal(measures["rv"].Skip(1), series["rv"]);
        Assert.Equal(Math.Log(bars["open"][11] / bars["close"][10]), series["overnight"][9]);
        Assert.EndsWith("no bars for LONELY", joined.Description);
        Assert.Throws<MissingDataException>(() => Data(measures.Named("LONELY")).WithBars(Data(bars)));
    }

    [Fact]
    public void Whole_day_measures_keep_the_mean_of_day_plus_night_and_use_no_later_day()
    {
        var series = Data(Series.OfRv(Series.Lognormal(300))).WithBars(Data(Bars()))["X"];
        var uncapped = series.WithWholeDay(series.Count, probability: 1);
        var night = series["overnight"].Average(jump => jump * jump);

        Assert.Equal(1, uncapped["rv"].Average() / (night + series["rv"].Average()), 1e-12);
        Assert.Equal(1, uncapped["rb"].Average() / (night + series["range"].Average()), 1e-12);

        var (whole, early) = (series.WithWholeDay(100), series.Between(null, Days[200]).WithWholeDay(100));
        Assert.Equal(early["rv"], whole["rv"].Take(early.Count));
        Assert.Equal(early["rb"], whole["rb"].Take(early.Count));
        Assert.Equal(whole["rv"], whole.WithWholeDay(100)["rv"]);
    }

    [Fact]
    public void Pools_are_combined_apart_and_together_and_scored_on_shared_origins()
    {
        var random = new Rng(2);
        double[] actuals = [.. Days.Select(_ => 5 + (0.1 * random.Normal()))];
        ForecastSeries Constant(string model, double level) =>
            new("X", model, 1, Days, [.. Days.Select(_ => level)], actuals);
        var singles = new ForecastTable(
        [
            Constant("A-1", 1), Constant("A-2", 2), Constant("A-3", 5),
            Constant("B-1", 6), Constant("B-2", 7), Constant("B-3", 9), Constant("mine", 50),
        ]);

        var all = singles.WithCombinations(["A", "B"], Loss.Mse, calibration: 20);
        string[] combined = ["A trimmed", "B trimmed", "All trimmed", "A best", "B best", "All best"];
        Assert.Equal([2, 7, 5, 5, 6, 5], combined.Select(model => all["X", model].Forecasts[^1]));
        Assert.Throws<InputException>(() => singles.WithCombinations(["A", "C"], Loss.Mse));

        var scores = all.ScoreEachSymbol(Loss.Mse);
        Assert.Equal(16, scores.RowCount);
        Assert.All(scores.Numbers("origins"), count => Assert.Equal(280, count));
        var poor = scores.Keep("model", "mine");
        Assert.Equal(actuals.Skip(20).Average(actual => Math.Pow(50 - actual, 2)), poor.Numbers("value")[0], 1e-9);
        Assert.Equal(0, poor.Numbers("set_p")[0]);
        Assert.InRange(scores.Keep("model", "A-3").Numbers("set_p")[0], 0.15, 1);
    }

    private static DailyData Data(params MeasureSeries[] series) => new(RecordingHost.Real, series, []);

    private static MeasureSeries Bars()
    {
        var random = new Rng(1);
        IEnumerable<double> Around(double price) => Days.Select(_ => price + random.Uniform());
        return new(
            "X", Days, ("open", Around(100)), ("high", Around(101)), ("low", Around(99)), ("close", Around(100)));
    }
}
