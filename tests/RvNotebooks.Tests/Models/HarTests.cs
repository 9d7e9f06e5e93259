using NodaTime.Text;

namespace RvNotebooks.Tests;

// The numbers are those of the reference values: R's lm.fit, HARModel, sandwich and forecast.
public class HarTests
{
    private static readonly BacktestOptions Unfiltered = new() { Filter = ForecastFilter.None };

    [RealDataFact]
    public void In_sample_HAR_matches_the_reference()
    {
        var fit = Har.Standard.Fit(Bpq());
        Close.Relative([0.1123141958881, 0.2273436417973, 0.4903493788112, 0.1863766269278], [.. fit.Coefficients.Select(c => c.Estimate)], 1e-8);
        Close.Relative([0.06044605948189, 0.1080758712736, 0.146609727885, 0.09394155841721], [.. fit.Coefficients.Select(c => c.StandardError)], 1e-8);
        Close.Relative(0.5224301368075, fit.R2, 1e-8);
        Close.Relative(0.4568597421385, Backtest.Ahead(Bpq(), [Har.Standard], Unfiltered with { Expanding = true }).Series[0].Forecasts[0], 1e-8);
    }

    [RealDataFact]
    public void In_sample_HARQ_matches_the_reference() => Close.Relative(
        [-0.009805734671291, 0.5928772449497, 0.3586264659533, 0.0976153533072, -0.3601969011886],
        [.. Har.Q.Fit(Bpq()).Coefficients.Select(c => c.Estimate)],
        1e-8);

    [RealDataFact]
    public void Rolling_forecasts_match_the_reference()
    {
        var reference = RealData.Columns(RealData.Reference("bpq-har-rolling.csv"));
        var ours = Backtest.Run(Bpq(), [Har.Standard], Unfiltered with { Horizons = [1, 5, 22] }).Series;
        Assert.Equal(reference["origin"], ours.SelectMany(s => s.Origins).Select(date => date.Iso()));
        Close.Relative(reference["actual"].Numbers(), [.. ours.SelectMany(s => s.Actuals)], 1e-8);
        Close.Relative(reference["forecast"].Numbers(), [.. ours.SelectMany(s => s.Forecasts)], 1e-8);
    }

    [RealDataFact]
    public void Diebold_Mariano_against_the_random_walk_matches_the_reference()
    {
        var losses = Backtest.Run(Bpq(), [Har.Standard, Har.RandomWalk], Unfiltered).Losses(Loss.Mse);
        var test = losses.Compare("random-walk", null, AccuracyTest.Classical)[0].DieboldMariano;
        Close.Relative([-1.067035591987, 0.2860395838083], [test.Statistic, test.P], 1e-8);
    }

    [Fact]
    public void Log_HAR_corrects_the_bias_of_retransformation()
    {
        var series = Series.OfRv(Series.Lognormal(20_000));
        double MeanRatio(Model model) => Backtest.Run(series, [model], Unfiltered).Series.Average(s => s.Actuals.Zip(s.Forecasts, (a, f) => a / f).Average());
        Assert.Equal(1, MeanRatio(Har.Log), 0.01);
        Assert.Equal(Math.Exp(0.3 * 0.3 / 2), MeanRatio(Har.Log with { Transform = TargetTransform.LogUncorrected }), 0.01);
    }

    [Theory]
    [InlineData(ForecastTarget.Mean)]
    [InlineData(ForecastTarget.SingleDay)]
    public void A_weighted_rolling_forecast_equals_a_fresh_fit_on_its_window(ForecastTarget target)
    {
        var rv = Series.Lognormal(300);
        var model = Har.Standard with { Weight = (past, _) => 1 / past.Last("rv") };
        var forecast = Backtest.Run(Series.OfRv(rv), [model], Unfiltered with { Window = 100, Horizons = [5], Target = target }).Series[0].Forecasts[^1];
        var seen = rv[^(5 + 5 + 100 + 21)..^5];
        var fit = model.Fit(Series.OfRv(seen), 5, target: target);
        Assert.Equal(100, fit.Count);
        Close.Relative(fit.Coefficients.Zip([1, seen[^1], seen[^5..].Average(), seen[^22..].Average()], (c, x) => c.Estimate * x).Sum(), forecast, 1e-10);
    }

    [Fact]
    public void A_constant_series_is_forecast_as_that_constant_and_collinearity_is_noted()
    {
        var table = Backtest.Run(Series.OfRv([.. Enumerable.Repeat(0.3, 100)]), [Har.Standard, Har.Log, Har.Ar22], new() { Window = 50 });
        Assert.All(table.Series.SelectMany(s => s.Forecasts), forecast => Assert.Equal(0.3, forecast, 1e-12));
        Assert.Equal(3, table.Notes.Count(note => note.What.Contains("collinear")));
    }

    [Fact]
    public void A_flat_day_takes_the_latest_positive_value_in_log_HAR_and_is_left_out_of_QLIKE()
    {
        var rv = Series.Lognormal(150);
        rv[120] = 0;
        var table = Backtest.Run(Series.OfRv(rv), [Har.Log], new() { Window = 50, Filter = ForecastFilter.None });
        Assert.All(table.Series[0].Forecasts, forecast => Assert.InRange(forecast, 0.01, 100));
        Assert.Contains("zero target", Assert.Single(table.Notes).What);
        Assert.Equal(1, table.Losses(Loss.Qlike).LeftOut["actual value not positive"]);
    }

    private static MeasureSeries Bpq()
    {
        var columns = RealData.Columns(RealData.File("derived/bpq-sp500.csv"));
        return new("SPX", columns["date"].Select(d => LocalDatePattern.Iso.Parse(d).Value), ("rv", columns["RV"].Numbers()), ("rq", columns["RQ"].Numbers()));
    }
}
