namespace RvNotebooks.Tests;

public class ReturnVarianceTests
{
    [Theory]
    [InlineData("log-linear")]
    [InlineData("linear")]
    public void Realized_GARCH_forecasts_the_return_variance_that_its_equations_give(string name)
    {
        const int Days = 2000, Horizon = 5, Paths = 40_000;
        var series = LikelihoodSamples.Simulate(name, Days, seed: 3);
        var model = (RealizedGarchModel)LikelihoodSamples.Cases[name].Model with { ForecastsReturnVariance = true };
        double[] p = [.. model.Fit(series).Coefficients.Select(coefficient => coefficient.Estimate)];
        Func<double, double> toState = name == "linear" ? x => x : Math.Log, toLevel = name == "linear" ? x => x : Math.Exp;
        var state = series["rv"].Aggregate(1.0, (last, rv) => p[1] + (p[2] * last) + (p[3] * toState(rv)));

        var random = new Rng(4);
        var later = Enumerable.Range(0, Paths).Average(_ =>
            toLevel(LikelihoodSamples.Returns(name, p, random, new double[Horizon - 1], new double[Horizon - 1], state)));
        var design = new BacktestOptions
        {
            Window = Days - Horizon,
            Horizons = [1, Horizon],
            Target = ForecastTarget.SingleDay,
            Filter = ForecastFilter.None,
        };
        var ahead = Backtest.Ahead(series, [model], design with { Expanding = true });

        Close.Relative(toLevel(state), ahead["X", name].Forecasts[0], 1e-5);
        Close.Relative(later, ahead["X", name, Horizon].Forecasts[0], 0.01);
    }
}
