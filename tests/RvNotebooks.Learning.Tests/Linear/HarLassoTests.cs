namespace RvNotebooks.Learning.Tests;

public class HarLassoTests
{
    // The values are from tests/reference/predictability.R.
    [Fact]
    public void The_cross_validated_fit_matches_glmnet_and_makes_the_forecast()
    {
        static double[] Of(Func<double, double> value) => [.. Enumerable.Range(1, 101).Select(t => value(t))];
        var series = Series.OfRv(Of(t => 3 + (0.5 * Math.Sin(t - 1)) + Math.Sin(t * t * t)))
            .With("a", Of(Math.Sin)).With("b", Of(t => Math.Cos(t / 2))).With("c", Of(t => Math.Cos(t * t)));
        var model = new HarLasso("lasso", [Regressor.Of("a"), Regressor.Of("b"), Regressor.Of("c")]);
        var fit = model.FitAt(series, series.Dates[^1], window: 100);
        Close.Relative([0.059336880379, 3.13144356355, 0.370639571199, 0, 0], [fit.Penalty, fit.Intercept, .. fit.Slopes], 1e-7);
        var forecast = Backtest.Ahead(series, [model], new() { Window = 100 }).Series[0].Forecasts[0];
        Assert.Equal(fit.Predict([series["a"][^1], series["b"][^1], series["c"][^1]]), forecast);
        Assert.Throws<InputException>(() => model.FitAt(series, series.Dates[10]));
    }
}
