// What this chapter's notebooks share. The first three take the same steps by hand.
using RvNotebooks;
using RvNotebooks.Workbook;

// Whole-day RV and RB, each symbol on its own days: with overnight returns as defined, then with their lag reversed.
static Sample[] LoadSamples(Study study, int symbolsIfQuick = 3)
{
    var market = new MarketSettings { Stocks = study.Size(1, paper: 17), Days = study.Size(1600, paper: 5100) };
    var data = study.Data.Daily("oxford-man", market).WithBars(study.Data.Ohlc("index-ohlc", market));
    var panel = !study.Data.IsPublic ? data.Panel
        : data.Panel.Keep(one => one.Symbol != "DJI").Map(one => one.Between(null, new(2020, 6, 25)));
    var flatBars = panel.Sum(one => one.Count - WithoutFlatBars(one).Count);
    if (flatBars > 0) study.Say($"Days left out because their bar has no range: {flatBars}.");
    panel = panel.Map(WithoutFlatBars);
    var longest = panel.Max(one => one.Count) >= 1000 ? 22 : 5;
    int[] horizons = [.. study.Size(quick: [1, 5, 22], paper: Enumerable.Range(1, 22)).Where(h => h <= longest)];
    var sample = Sample.Fit(data, new() { Window = 1000, Horizons = horizons, Filter = ForecastFilter.None }, panel);
    var (window, refit) = (sample.Design.Window, study.Size(quick: sample.Design.Window / 8, paper: 1));
    sample = sample.Only(sample.Symbols.Take(study.Size(symbolsIfQuick, paper: int.MaxValue)));
    sample = sample.With(design => design with { RefitEvery = refit });
    study.Reduced($"{sample.Symbols.Count} series, refits every {refit} days and few horizons, not 18, daily and 22");
    var reversed = sample.Map(one => one.With("overnight",
        one["close"].Select((close, t) => Math.Log(close / one["open"][Math.Max(t - 1, 0)]))));
    return [sample.Map(one => one.WithWholeDay(window)) with { Label = "overnight returns as defined" },
        reversed.Map(one => one.WithWholeDay(window)) with { Label = "overnight returns reversed" }];
}

// A high equal to the low means that the file has only one price: a missing range, not a calm day.
static MeasureSeries WithoutFlatBars(MeasureSeries one)
{
    var flat = one.Dates.Where((_, t) => one["high"][t] == one["low"][t]).ToHashSet();
    return one.Where(day => !flat.Contains(day));
}

// The paper's six models of the column y, rv or rb; but five of rv where the data have no semivariances.
static IEnumerable<Model> ModelsOf(string y, Sample sample)
{
    var (name, returns) = (y.ToUpper(), "close_to_close");
    yield return WeightedHar.Standard($"{name}-HAR", y);
    if (y == "rb") yield return WeightedHar.Asymmetric("RB-HAR-ASY", y, returns);
    else if (sample.Panel.All(one => one.Has("rs_neg"))) yield return WeightedHar.Semivariance("RV-HAR-SV", y);
    yield return WeightedHar.Leverage($"{name}-HAR-L", y, returns);
    yield return new ArfimaModel($"{name}-ARFIMA-GARCH", ErrorVariance.Garch) { Dependent = y, Tolerance = 1e-4 };
    yield return new ArfimaModel($"{name}-ARFIMA-EGARCH", ErrorVariance.Egarch) { Dependent = y, Tolerance = 1e-4 };
    yield return new RealizedGarchModel($"{name}-GARCH") { Dependent = y, Returns = returns, Tolerance = 1e-4 };
}

static ForecastTable FilteredForecasts(Study study, Sample sample, IEnumerable<Model> models) =>
    new QuantileFilter { Window = sample.Design.Window }.Apply(
        study.Backtest(sample.Panel, models, sample.Design), sample.Panel, name => name.StartsWith("RB") ? "rb" : "rv");
