namespace RvNotebooks.Tests;

public class AutoModelTests
{
    // Log variance is an AR(1), so the best forecast is exp(0.9 log RV + 0.3²/2).
    [Fact]
    public void On_a_known_process_it_is_near_the_best_forecast_and_its_intervals_cover()
    {
        var panel = new Panel(Enumerable.Range(1, 4).Select(seed => Series.OfRv(Series.Lognormal(2000, seed), $"S{seed}")));
        var best = Model.Rule("best", past => Math.Exp((0.9 * Math.Log(past.Last("rv"))) + 0.045));
        var table = Backtest.Run(panel, [new AutoModel(), best], new() { Window = 500 });
        Assert.InRange(table.Losses(Loss.Qlike).Ratio("auto", "best"), 1, 1.03);

        var covered = table.Series.SelectMany(s => PredictionIntervals.Along(s).Zip(s.Actuals)).Where(x => !double.IsNaN(x.First.Lower));
        Assert.Equal(0.9, covered.Average(x => x.First.Lower <= x.Second && x.Second <= x.First.Upper ? 1.0 : 0), 0.01);
    }

    [Fact]
    public void Symbols_with_their_own_calendars_flat_days_and_columns_see_only_the_past()
    {
        var market = ModelProperties.Market(2, 200);
        var flat = Series.Lognormal(200).Select((rv, t) => t is 0 or 120 ? 0 : rv);
        var panel = new Panel([market[0].Where(day => day.Day != 9), market[1].Between(market[1].Dates[60], null), new("PLAIN", market[2].Dates, ("rv", flat))]);
        var options = new BacktestOptions { Window = 40, Horizons = [1, 22], Filter = ForecastFilter.None };
        ModelProperties.SeesOnlyThePast(panel, new AutoModel(), options);
        var notes = Backtest.Run(panel, [new AutoModel()], options).Notes.Where(note => !note.What.Contains("closing times"));
        Assert.Contains("latest positive value", Assert.Single(notes).What);
    }

    [Fact]
    public void An_interval_uses_only_targets_that_have_ended()
    {
        var actuals = Series.Lognormal(100);
        (double, double) Last(int changedFrom) => PredictionIntervals.Along(
            new("X", "m", 5, Series.Days(100), [.. actuals.Select(_ => 1.0)], [.. actuals.Select((a, t) => t >= changedFrom ? 1e3 : a)]))[^1];
        Assert.Equal(Last(100), Last(95));
        Assert.NotEqual(Last(100), Last(94));
    }
}
