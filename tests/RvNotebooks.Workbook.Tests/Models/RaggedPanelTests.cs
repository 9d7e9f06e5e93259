using RvNotebooks.Learning;

namespace RvNotebooks.Workbook.Tests;

/// <summary>
/// Every registered model on symbols that start and end on different days, miss days, and close at different times.
/// </summary>
public class RaggedPanelTests
{
    private const int Window = 100, RefitEvery = 250, FirstOrigin = 170;
    private static readonly Panel Whole = ModelProperties.Market(8, 440);
    private static readonly IReadOnlyList<LocalDate> Days = Whole[0].Dates;
    private static readonly LocalDate Day = Days[FirstOrigin + RefitEvery];

    // SIM01 lists after the first origin, SIM02 stops just before the day, and SIM03 misses days. SIM04 closes first.
    // SIM05 lists late with nothing but rv, and only serves as a peer.
    private static readonly Panel Ragged = Whole.Map(series => series.Symbol switch
    {
        "SIM01" => series.Between(Days[FirstOrigin + 20], null),
        "SIM02" => series.Between(null, Days[FirstOrigin + RefitEvery - 8]),
        "SIM03" => series.Where(date => date.Day != 9 || date == Day),
        "SIM04" => series.TradedOn(TradingCalendar.Parse("XLON")),
        "SIM05" => new MeasureSeries(series.Symbol, series.Dates, ("rv", series["rv"])).Between(Days[300], null),
        _ => series,
    });

    public static TheoryData<string> Names => [.. ModelCatalog.All.Select(model => model.Name)];

    [Theory]
    [MemberData(nameof(Names))]
    public void A_forecast_equals_the_backtest_at_its_day(string name)
    {
        var model = ModelCatalog.WithScheme(ModelCatalog.Find(name), "augmented");
        if (model.IsPooled)
        {
            Check(model, ["SIM01", "SIM02", "SIM03", "SIM04", SimulatedMarket.IndexSymbol]);
        }

        // A symbol's own refits count its own rows.
        Check(ModelCatalog.Find(name), ["SIM04", SimulatedMarket.IndexSymbol]);
    }

    [Fact]
    public void So_does_one_with_a_chosen_window()
    {
        Check(new BestWindow(Har.Log), ["SIM01", "SIM03"]);
        Check(new BestWindow(PooledLearners.Lasso), ["SIM01", "SIM02", "SIM03", "SIM04"]);
    }

    [Fact]
    public void Auto_learns_from_symbols_that_list_after_its_first_origin()
    {
        var plain = new MeasureSeries("PLAIN", Days, ("rv", Whole[0]["rv"]));
        var panel = new Panel([plain, .. Whole.Skip(1).Select(series => series.Between(Days[200], null))]);
        ModelProperties.ForecastsAsItBacktests(
            panel, new AutoModel(), new() { Window = Window, Horizons = [1, 5] }, Day, 1e-12);
    }

    private static void Check(Model model, string[] symbols)
    {
        var options = new BacktestOptions
        {
            Window = Window,
            Horizons = [1, 5],
            From = Days[FirstOrigin],
            RefitEvery = RefitEvery,
            Symbols = symbols,
        };

        // A likelihood's search starts from the last estimates, or afresh, and so settles only so many digits.
        ModelProperties.ForecastsAsItBacktests(Ragged, model, options, Day, model is LikelihoodModel ? 1e-4 : 1e-9);
    }
}
