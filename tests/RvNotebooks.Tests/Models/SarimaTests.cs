namespace RvNotebooks.Tests;

/// <summary>Reference values are from tests/reference/sarima.R.</summary>
public class SarimaTests
{
    [Theory]
    [InlineData(1, 0.185538, -0.582064, 0.192901, -357.203704, new[] { 0.054285, 0.058069, 0.058771 })]
    [InlineData(6, 0.591793, -1.000000, 0.348283, -531.215411, new[] { -0.420962, 0.073026, 1.179881 })]
    public void Estimates_likelihood_and_forecasts_match_R(int period, double ar, double ma, double variance, double logLikelihood, double[] forecasts)
    {
        var (state, level) = (1L, 0.0);
        double[] u = [.. Enumerable.Range(0, 1200).Select(_ => ((state = 16807 * state % 2147483647) / 2147483647.0) - 0.5)];
        double[] x = [.. Enumerable.Range(0, 600).Select(t => (level = (0.9 * level) + u[t]) + u[600 + t] + (t % period / 4.0))];

        var fit = Sarima.Fit(x, period);
        Assert.Equal(StopReason.Converged, fit.Stop);
        Assert.Equal(logLikelihood, fit.LogLikelihood, 1e-4);
        Assert.Equal([ar, ma, variance], [fit.Ar, fit.Ma, fit.Variance], (a, b) => Math.Abs(a - b) < 1e-4);

        LocalDate[] dates = [.. Series.Days(600 / period).SelectMany(day => Enumerable.Repeat(day, period))];
        var series = new MeasureSeries("X", dates, ["rv"], [[.. x.Select(Math.Exp)]], period);
        var options = new BacktestOptions { Window = 500, Expanding = true, Horizons = [1, 2, 3], Target = ForecastTarget.SingleDay };
        var ahead = Backtest.Ahead(series, [new Sarima { Winsorise = 0 }], options);
        Assert.Equal(forecasts, ahead.Series.Select(one => Math.Log(one.Forecasts[0])), (a, b) => Math.Abs(a - b) < 1e-4);
    }

    [Fact]
    public void The_seasonal_form_ignores_later_data_and_units()
    {
        static Panel Buckets(double scale) => ModelProperties.Market(1, 60, scale).Map(series => series.Intraday!.RvBuckets(65));
        var options = new BacktestOptions { Window = 240, RefitEvery = 40 };
        ModelProperties.SeesOnlyThePast(Buckets(1), new Sarima(), options);
        ModelProperties.IgnoresUnits(Buckets, new Sarima(), options);
    }

    [Fact]
    public void A_constant_series_is_forecast_as_it_is_and_a_short_one_refused()
    {
        Close.Relative(0.3, Backtest.Ahead(Series.OfRv([.. Enumerable.Repeat(0.3, 60)]), [new Sarima()], new() { Window = 50 }).Series[0].Forecasts[0], 1e-12);
        Assert.Throws<InputException>(() => Sarima.Fit([1, 2, 3]));
    }
}
