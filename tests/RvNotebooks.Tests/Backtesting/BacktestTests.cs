namespace RvNotebooks.Tests;

public class BacktestTests
{
    private static readonly MeasureSeries Data = Series.OfRv(Series.Lognormal(200));
    private static readonly BacktestOptions Short = new() { Window = 50 };

    [Fact]
    public void Refits_keep_their_dates_whichever_horizons_are_asked_for()
    {
        var options = Short with { RefitEvery = 7, Horizons = [5], Filter = ForecastFilter.None };
        var alone = Backtest.Run(Data, [Har.Standard], options)["X", "har", 5].Forecasts;
        Assert.Equal(alone, Backtest.Run(Data, [Har.Standard], options with { Horizons = [1, 5] })["X", "har", 5].Forecasts);

        var daily = Backtest.Run(Data, [Har.Standard], options with { RefitEvery = 1 }).Series[0].Forecasts;
        Assert.All(alone.Index(), f => Assert.Equal((f.Index + 4) % 7 == 0, Math.Abs(f.Item - daily[f.Index]) < 1e-12));
    }

    [Fact]
    public void A_pooled_model_is_fitted_once_an_origin_and_sees_peers_up_to_that_day()
    {
        var gappy = Data.Named("Y").Where(date => date.Day % 3 != 0);
        var spy = new PooledSpy([]);
        var table = Backtest.Run(new Panel([Data, gappy]), [spy], Short with { Filter = ForecastFilter.None });
        Assert.Equal(table["X", "spy"].Origins, spy.Fits);
        Assert.All(table["X", "spy"].Origins.Zip(table["X", "spy"].Forecasts), f => Assert.Equal(gappy.Dates.Count(date => date <= f.First), f.Second));
    }

    [Fact]
    public void A_model_cannot_reach_past_its_origin() =>
        Assert.Throws<ArgumentOutOfRangeException>(() => Backtest.Run(Data, [Model.Rule("cheat", past => past.Before(-1).Last("rv"))], Short));

    [Fact]
    public void The_audit_catches_a_whole_sample_mean()
    {
        ForecastTable Leaky(Panel panel) => Backtest.Run(panel, [Model.Rule("leaky", _ => panel[0]["rv"].Average())], Short);
        Assert.False(LookAheadAudit.Run(Data, Leaky).Passed);
    }

    [Theory]
    [InlineData(ForecastFilter.Range)]
    [InlineData(ForecastFilter.Insanity)]
    public void The_guard_uses_only_the_past(ForecastFilter filter) =>
        ModelProperties.SeesOnlyThePast(Data, Model.Rule("wild", past => 9 * (past.Last("rv") - 1)), Short with { Filter = filter, Horizons = [1, 5] });

    [Fact]
    public void Implausible_forecasts_are_replaced_and_counted()
    {
        var rv = Data["rv"].ToArray();
        (double Forecast, int Notes) Last(double forecast, ForecastFilter filter)
        {
            var table = Backtest.Ahead(Data, [Model.Rule("fixed", _ => forecast)], Short with { Filter = filter });
            return (table.Series[0].Forecasts[0], table.Notes.Sum(note => note.Count));
        }

        Assert.Equal((-1, 0), Last(-1, ForecastFilter.None));
        Assert.Equal((rv[^50..].Max(), 1), Last(1e9, ForecastFilter.Range));
        Close.Relative(rv[^22..].Average(), Last(-1, ForecastFilter.Range).Forecast, 1e-14);
        Close.Relative(rv[^50..].Average(), Last(1e9, ForecastFilter.Insanity).Forecast, 1e-14);
        Close.Relative(rv[^22..].Average(), Last(double.NaN, ForecastFilter.None).Forecast, 1e-14);
        Assert.Equal(1, Last(double.NaN, ForecastFilter.None).Notes);
    }

    [Fact]
    public void Bad_input_names_its_cause()
    {
        Assert.Contains("The longest window that fits is 177", Assert.Throws<InputException>(() => Backtest.Run(Data, [Har.Standard])).Message);
        Assert.Single(Backtest.Run(Data, [Har.Standard], new() { Window = 177 }).Series[0].Forecasts);
        Assert.Contains("Model harq: X has no column 'rq'", Assert.Throws<InputException>(() => Backtest.Run(Data, [Har.Q], Short)).Message);
        var holed = Data.With("rv", Data["rv"].Select((rv, t) => t == 2 ? double.NaN : rv));
        Assert.Contains("missing on 2020-01-03", Assert.Throws<InputException>(() => Backtest.Run(holed, [Har.Standard], Short)).Message);
    }

    [Fact]
    public void A_run_reports_progress_and_can_be_cancelled()
    {
        var shares = new Recorder();
        Backtest.Run(Data, [Har.Standard, Har.Log], Short with { Threads = 1 }, shares);
        Assert.Equal([0.5, 1], shares);

        using var source = new CancellationTokenSource();
        var calls = 0;
        var model = Model.Rule("impatient", _ =>
        {
            source.Cancel();
            return ++calls;
        });
        Assert.Throws<OperationCanceledException>(() => Backtest.Run(Data, [model], Short, cancellation: source.Token));
        Assert.Equal(1, calls);
    }

    private sealed class Recorder : List<double>, IProgress<double>
    {
        public void Report(double value) => Add(value);
    }

    private sealed record PooledSpy(List<LocalDate> Fits) : Model("spy")
    {
        public override bool IsPooled => true;

        public override Forecaster Start(ForecastTask task) => new Spy(Fits);

        private sealed class Spy(List<LocalDate> fits) : Forecaster
        {
            public override void Fit(History past) => fits.Add(past.Date);

            public override void Forecast(History past, Span<double> forecasts) => forecasts.Fill(past.Peer("Y").Count);
        }
    }
}
