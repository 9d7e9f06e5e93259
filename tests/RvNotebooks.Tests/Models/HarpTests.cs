namespace RvNotebooks.Tests;

public class HarpTests
{
    private static readonly ReturnGrid Grid = new SimulatedMarket(new() { Stocks = 1, Days = 420 }).Grids[0].Every(5);
    private static readonly BacktestOptions Options = new() { Window = 60, Horizons = [1, 5], Filter = ForecastFilter.None };

    [Fact]
    public void Filtering_inside_the_backtest_equals_filtering_beforehand()
    {
        var measured = Grid.MeasureFiltered();
        var daily = new MeasureSeries(Grid.Symbol, Grid.Dates, [.. measured.Columns.Select(name => (name, measured[name].AsEnumerable()))]);
        HarModel[] models = [.. Harp.Pairs.Concat(Harp.LogPairs).Select(pair => pair.Filtered), Harp.QP, Harp.LogQP];
        var expected = Backtest.Run(measured.Between(Grid.Dates[20], null), models, Options);
        foreach (var data in new[] { Grid.Measure(), daily })
        {
            var actual = Backtest.Run(data, models.Select(model => new FilteringModel(model, new())), Options);
            Assert.Equal(expected.Notes, actual.Notes);
            Assert.All(expected.Series.Zip(actual.Series), pair => Assert.Equal(pair.First.Forecasts, pair.Second.Forecasts));
        }
    }

    [Fact]
    public void Harp_regresses_plain_rv_on_filtered_rv()
    {
        var series = Grid.MeasureFiltered(new() { Window = null });
        int[] rows = [.. Enumerable.Range(21, series.Count - 22)];
        (string, IReadOnlyList<double>) Term(int days) => ($"{days}", [.. rows.Select(t => series["rv_f"].Skip(t + 1 - days).Take(days).Average())]);
        var expected = Regression.Fit([.. rows.Select(t => series["rv"][t + 1])], [Term(1), Term(5), Term(22)]);
        Close.Relative([.. expected.Coefficients.Select(c => c.Estimate)], [.. Harp.Pairs[0].Filtered.Fit(series).Coefficients.Select(c => c.Estimate)], 1e-9);
    }

    [Fact]
    public void With_a_constant_curve_har_qp_is_har_q()
    {
        var table = Backtest.Run(Grid.MeasureFiltered(new() { Window = null }), [Har.Q, Harp.QP], Options);
        Close.Relative(table.Series[0].Forecasts, table.Series[2].Forecasts, 1e-6);
    }

    [Fact]
    public void Daily_data_and_whole_sample_factors_are_refused()
    {
        var harp = new FilteringModel(Harp.Pairs[0].Filtered, new());
        Assert.Contains("intraday prices", Assert.Throws<InputException>(() => Backtest.Run(Series.OfRv(Series.Lognormal(200)), [harp], Options)).Message);
        Assert.Contains("whole-sample", Assert.Throws<InputException>(() => Backtest.Run(Grid.Measure(), [harp with { Options = new() { Window = null } }], Options)).Message);
    }

    [Fact]
    public void Out_of_sample_r2_is_against_the_mean_known_at_each_origin()
    {
        var series = Series.OfRv([1, 3, 8, 2]);
        var forecasts = new ForecastSeries("X", "m", 1, [series.Dates[1], series.Dates[2]], [7, 4], [8, 2]);
        Close.Relative(1 - (5.0 / 40), OutOfSample.R2(forecasts, series), 1e-14);
    }
}
