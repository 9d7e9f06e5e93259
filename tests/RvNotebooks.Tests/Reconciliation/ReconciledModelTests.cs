using NodaTime.Text;

namespace RvNotebooks.Tests;

public class ReconciledModelTests
{
    private static readonly Decomposition Time = Decomposition.TimeOfDay(5);
    private static readonly Decomposition Pv3 = Decomposition.Quantiles(0.1, 0.75);
    private static readonly Decomposition Both = Time.Cross(Pv3);
    private static readonly ReconciledModel Grouped = new("grouped", Both) { Top = Har.OfParts("pv3", Pv3), Hierarchy = Both.Hierarchy(Pv3, Time) };
    private static readonly MeasureSeries Stock = ModelProperties.Market(1, 200)[0];
    private static readonly BacktestOptions Options = new() { Window = 61, Horizons = [5, 1], Filter = ForecastFilter.None };

    [RealDataFact]
    public void Mint_matches_FoReco()
    {
        var file = RealData.Columns(RealData.File("derived/bpq-sp500.csv"));
        var series = new MeasureSeries(
            "SPX", file["date"].Select(date => LocalDatePattern.Iso.Parse(date).Value),
            ("rv", file["RV"].Numbers()), ("rs_neg", file["RVn"].Numbers()), ("rs_pos", file["RVp"].Numbers()));
        var (model, origin) = (new ReconciledModel("sv-shr", Decomposition.Sign) { Top = Har.Semivariance }, new LocalDate(2001, 5, 9));
        var forecast = model.Explain(series.Between(null, origin));
        Close.Relative([1.175931853503, 0.5253788196682, 0.7752809796101], forecast.Base, 1e-8);
        Close.Relative(0.1856402946889, forecast.Lambda, 1e-8);
        Close.Relative([1.231686347791, 0.5107795444538, 0.7209068033375], forecast.Reconciled, 1e-8);
        Close.Relative([1.231686347791], Backtest.Run(series, [model], new() { To = origin }).Series[0].Forecasts, 1e-8);
    }

    [Theory]
    [InlineData(ReconciliationMethod.Shrinkage, ReconciliationResiduals.OneStep, false)]
    [InlineData(ReconciliationMethod.Shrinkage, ReconciliationResiduals.OwnHorizon, false)]
    [InlineData(ReconciliationMethod.Shrinkage, ReconciliationResiduals.OneStep, true)]
    [InlineData(ReconciliationMethod.VarianceScaling, ReconciliationResiduals.OwnHorizon, true)]
    [InlineData(ReconciliationMethod.Ols, ReconciliationResiduals.OneStep, false)]
    [InlineData(ReconciliationMethod.BottomUp, ReconciliationResiduals.OneStep, false)]
    public void The_backtest_equals_separate_regressions_and_a_reconciler(ReconciliationMethod method, ReconciliationResiduals residuals, bool expanding)
    {
        var hierarchy = Grouped.Hierarchy!;
        var series = Both.AddTo(Time.AddTo(Pv3.AddTo(Stock))).Between(null, Stock.Dates[170]);
        HarModel[] models = [Grouped.Top, .. Pv3.Columns.Concat(Time.Columns).Concat(Both.Columns).Select(Har.Of)];
        var options = Options with { Horizons = [5], Expanding = expanding };
        var h = residuals == ReconciliationResiduals.OneStep ? 1 : 5;
        var window = expanding ? series : series.Between(series.Dates[^(21 + options.Window + h)], null);
        var reconciler = new Reconciler(hierarchy, method, [.. models.Select(model => model.Fit(window, h).Residuals)]);
        var expected = reconciler.Reconcile([.. Backtest.Ahead(series, models, options).Series.Select(one => one.Forecasts[0])]);

        var model = Grouped with { Method = method, Residuals = residuals };
        Close.Relative(expected[0], Backtest.Run(Stock, [model], options with { To = series.Dates[^1] }).Series[0].Forecasts[^1], 1e-9);
        if (!expanding)
        {
            Close.Relative(expected, model.Explain(series, options.Window, horizon: 5).Reconciled, 1e-8);
        }
    }

    [Fact]
    public void Every_option_keeps_to_the_past_and_ignores_units()
    {
        var model = Grouped with { NonNegative = true, Residuals = ReconciliationResiduals.OwnHorizon };
        ModelProperties.SeesOnlyThePast(Stock, model, Options);
        ModelProperties.IgnoresUnits(scale => ModelProperties.Market(1, 130, scale), model, Options);
        var table = Backtest.Run(Stock, [model], Options);
        Assert.True(table.Series.All(one => one.Forecasts.Min() >= 0));
        Assert.Contains(table.Notes, note => note.What.Contains("held at zero"));
    }

    [Fact]
    public void A_part_that_is_always_zero_changes_no_forecast()
    {
        var series = Stock.With("zero", new double[Stock.Count]);
        Close.Relative(Forecasts(series, new("two", Decomposition.Sign)), Forecasts(series, new("three", Decomposition.OfColumns("rs_neg", "zero", "rs_pos"))), 1e-12);
    }

    [Fact]
    public void Two_equal_parts_give_the_forecast_of_har()
    {
        var halves = Stock["rv"].Select(rv => rv / 2).ToArray();
        var har = Backtest.Run(Stock, [Har.Standard], Options).Series.SelectMany(one => one.Forecasts).ToArray();
        Close.Relative(har, Forecasts(Stock.With("a", halves).With("b", halves), new("equal", Decomposition.OfColumns("a", "b"))), 1e-10);
    }

    [Fact]
    public void Fewer_rows_than_series_give_forecasts_and_fewer_than_coefficients_an_error()
    {
        var table = Backtest.Run(Stock, [Grouped, Grouped with { Name = "bounded", NonNegative = true }], Options with { Window = 10 });
        Assert.DoesNotContain(table.Notes, note => note.What.Contains("no forecast"));
        Assert.Contains("too short", Assert.Throws<InputException>(() => Backtest.Run(Stock, [Grouped], Options with { Window = 6 })).Message);
    }

    [Fact]
    public void A_missing_part_costs_its_rows_and_is_counted()
    {
        var series = Stock.With("rs_neg", Stock["rs_neg"].Select((value, t) => t == 100 ? double.NaN : value));
        var model = new ReconciledModel("sv", Decomposition.Sign);
        var table = Backtest.Run(series, [model], Options with { Horizons = [1] });
        Assert.Equal([22, 23], table.Notes.Select(note => note.Count));

        var forecast = model.Explain(series.Between(null, series.Dates[130]), Options.Window);
        var complete = forecast.Residuals.Select(one => one.Where((_, t) => !double.IsNaN(forecast.Residuals[1][t])).ToArray()).ToArray();
        Close.Relative(new Reconciler(forecast.Hierarchy, model.Method, complete).Reconcile(forecast.Base), forecast.Reconciled, 1e-12);
    }

    [Fact]
    public void A_row_that_does_not_add_up_is_counted()
    {
        var series = Stock.With("rs_neg", Stock["rs_neg"].Select((value, t) => t == 30 ? 2 * value : value));
        var note = Assert.Single(Backtest.Run(series, [new ReconciledModel("sv", Decomposition.Sign)], Options).Notes);
        Assert.Equal(("row whose parts miss the total by more than 1%", 1), (note.What, note.Count));
    }

    [Fact]
    public void Parts_that_are_not_the_total_and_other_misfits_are_refused()
    {
        static string Error(ReconciledModel model) => Assert.Throws<InputException>(() => Backtest.Run(Stock, [model], Options)).Message;
        Assert.Contains("do not add up to 'rv'", Error(new("half", Decomposition.OfColumns("rs_neg"))));
        Assert.Contains("no transform", Error(Grouped with { Top = Har.Log }));
        Assert.Contains("bottom series", Error(Grouped with { Decomposition = Pv3 }));
    }

    private static double[] Forecasts(MeasureSeries series, ReconciledModel model) => [.. Backtest.Run(series, [model], Options).Series.SelectMany(one => one.Forecasts)];
}
