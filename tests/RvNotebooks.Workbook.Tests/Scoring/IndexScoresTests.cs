namespace RvNotebooks.Workbook.Tests;

public class IndexScoresTests
{
    private static readonly MeasureSeries Days = Series.OfRv(Series.Lognormal(200));

    [Fact]
    public void Error_statistics_are_in_squared_percent_and_mark_the_best()
    {
        var statistics = Contest().ErrorStatistics();

        // The errors are 1 and 2 %² throughout, and the outcomes have a variance of 1.
        Close.Relative([1, 4], statistics.Keep("loss", "MSE").Numbers("value"), 1e-9);
        Close.Relative([-3], statistics.Keep("loss", "Pseudo R²").Keep("model", "far").Numbers("value"), 1e-9);
        Assert.Equal([1, 0, 1, 0], [.. statistics.Keep("loss", "MSE").Numbers("best"),
            .. statistics.Keep("loss", "Pseudo R²").Numbers("best")]);
    }

    [Fact]
    public void Each_pair_is_tested_once_and_only_the_better_model_wins()
    {
        var run = Contest()[0];
        var (worse, better) = (Contest().TestPairs(Loss.Mae), new[] { run }.Only("far", "near").TestPairs(Loss.Mae));

        Assert.Equal(["far", "near"], [.. worse.Labels("model"), .. worse.Labels("benchmark")]);
        Assert.InRange(worse.Numbers("p")[0], 0, 1e-9);
        Assert.Equal([0, 1], [.. worse.Numbers("wins"), .. better.Numbers("wins")]);
    }

    [Fact]
    public void An_index_needs_three_stocks_and_is_forecast_alone()
    {
        static Sample Of(string? index, params string[] symbols) =>
            Sample.Fit(RecordingHost.Real, new(), new Panel(symbols.Select(Days.Named), index));
        var sample = Of("I", "A", "B", "I", "C").IndexWithStocks();

        Assert.Equal(["I"], sample.Symbols);
        Assert.Equal(["I", "A", "B", "C"], sample.Panel.Symbols);
        Assert.Throws<MissingDataException>(() => Of("I", "I", "A", "B").IndexWithStocks());
        Assert.Throws<MissingDataException>(() => Of(null, "I", "A", "B", "C").IndexWithStocks());
        Assert.Throws<MissingDataException>(() => sample.IndexWithStocks("A"));
    }

    private static SampleForecasts[] Contest()
    {
        double[] actuals = [.. Days.Dates.Select((_, t) => t % 2 == 0 ? 1e-4 : 3e-4)];
        ForecastSeries Above(string model, double gap) =>
            new("X", model, 1, Days.Dates, Array.ConvertAll(actuals, actual => actual + gap), actuals);
        return [new(Sample.Fit(RecordingHost.Real, new(), Days), new([Above("near", 1e-4), Above("far", 2e-4)]))];
    }
}
