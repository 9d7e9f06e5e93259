namespace RvNotebooks.Tests;

public class BestWindowTests
{
    private static readonly BacktestOptions Options = new() { Window = 60, Horizons = [1, 5], Filter = ForecastFilter.None };

    // The level shifts halfway, so that each window is the better one for a time.
    private static readonly MeasureSeries Data = Series.OfRv([.. new Rng(2).Normals(500).Select((z, t) => Math.Exp((0.4 * z) + (t < 250 ? 0 : 1.5)))]);
    private static readonly HarModel Mean = new("mean", []) { Transform = TargetTransform.Log };

    [Theory]
    [InlineData(1)]
    [InlineData(5)]
    public void It_takes_the_window_whose_ended_forecasts_have_the_lower_loss(int horizon)
    {
        var options = Options with { Horizons = [horizon] };
        ForecastSeries Run(Model model, bool isExpanding) => Backtest.Run(Data, [model], options with { Expanding = isExpanding }).Series[0];
        var (expanding, rolling, chosen) = (Run(Mean, true), Run(Mean, false), Run(new BestWindow(Mean), false));
        double Past(ForecastSeries one, int i) =>
            Enumerable.Range(0, Math.Max(0, i + 1 - horizon)).Sum(j => Loss.Qlike.Of(one.Actuals[j], one.Forecasts[j]));

        var rolls = Enumerable.Range(0, chosen.Count).Select(i => Past(rolling, i) < Past(expanding, i)).ToArray();
        Close.Relative([.. rolls.Select((isRolling, i) => (isRolling ? rolling : expanding).Forecasts[i])], chosen.Forecasts, 1e-12);
        Assert.InRange(rolls.Count(isRolling => isRolling), 100, chosen.Count - 100);
    }

    [Fact]
    public void A_window_longer_than_the_data_so_far_waits_until_it_is_full()
    {
        var garch = new GarchModel("garch") { Tolerance = 1e-4 };
        var (panel, options) = (ModelProperties.Market(1, 140), Options with { RefitEvery = 20, Symbols = ["SIM01"] });
        var expanding = Backtest.Run(panel, [garch], options with { Expanding = true }).Series[0].Forecasts;
        var chosen = Backtest.Run(panel, [new BestWindow(garch) { Rolling = [100] }], options).Series[0].Forecasts;
        Assert.Equal(expanding.Take(60), chosen.Take(60));
    }

    [Fact]
    public void A_later_start_changes_no_forecast_and_the_choices_are_counted()
    {
        var whole = Backtest.Run(Data, [new BestWindow(Mean)], Options with { Horizons = [1] });
        var late = Backtest.Run(Data, [new BestWindow(Mean)], Options with { Horizons = [1], From = Data.Dates[400] });
        Assert.Equal(whole.Series[0].Between(Data.Dates[400], null).Forecasts, late.Series[0].Forecasts);
        Assert.Equal(whole.Series[0].Count, whole.Notes.Where(note => note.What.Contains("chosen")).Sum(note => note.Count));
    }

    [Fact]
    public void It_sees_only_the_past_and_ignores_units()
    {
        var model = new BestWindow(Har.Log) { Rolling = [30, 60, 90] };
        ModelProperties.SeesOnlyThePast(ModelProperties.Market(1, 200), model, Options);
        ModelProperties.IgnoresUnits(scale => ModelProperties.Market(1, 200, scale), model, Options);
    }

    [Fact]
    public void A_bad_window_is_refused() =>
        Assert.Throws<InputException>(() => Backtest.Run(Data, [new BestWindow(Mean) { Rolling = [0] }], Options));
}
