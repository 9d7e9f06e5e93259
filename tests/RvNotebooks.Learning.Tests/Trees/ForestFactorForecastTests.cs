namespace RvNotebooks.Learning.Tests;

public class ForestFactorForecastTests
{
    private static readonly ForestFactorForecast Forest = new() { Trees = TreeSettings.RandomForest with { Trees = 20, InputShare = 1 } };

    [Theory]
    [InlineData(-1.5)]
    [InlineData(0)]
    [InlineData(1.5)]
    public void A_factor_that_is_a_bend_of_the_other_three_days_earlier_is_forecast(double last)
    {
        double[] leader = [.. new Rng(1).Normals(499), last];
        double[][] factors = [leader, [0, 0, 0, .. leader[..^3].Select(Math.Abs)]];
        Assert.Equal(Math.Abs(last), Forest.Fit(factors, 3)(factors)[1], 0.1);
    }

    [Fact]
    public void The_whole_model_is_refitted_at_the_interval_of_the_forest_and_sees_only_the_past()
    {
        var panel = ModelProperties.Market(4, 190);
        var options = new BacktestOptions { Window = 100, Horizons = [1, 5, 10, 22] };
        IReadOnlyList<double> Run(int own, int backtest) => Backtest.Run(
            panel, [PanelHar.Cce with { Dynamics = Forest with { RefitEvery = own } }], options with { Horizons = [1], RefitEvery = backtest }).Series[0].Forecasts;
        Assert.Equal(Run(own: 1, backtest: 30), Run(own: 30, backtest: 1));
        ModelProperties.SeesOnlyThePast(panel, PanelHar.Cce with { Dynamics = Forest }, options);
    }
}
