// The data, windows and models that this chapter's notebooks share. The first and third notebooks go through the steps.
using System;
using System.Collections.Generic;
using System.Linq;
using NodaTime;
using RvNotebooks;
using RvNotebooks.Workbook;

class Sample
{
    // In log-likelihood: estimates stop about a hundredth of a standard error from the peak.
    public const double Tolerance = 1e-4;
    const int FewestDays = 180;
    static readonly string[] Estimators = ["parkinson", "garman_klass", "rogers_satchell"];
    readonly Study study;

    // allSymbols is for a notebook that is cheap enough to take every index even in a quick run.
    public Sample(Study study, bool allSymbols = false)
    {
        this.study = study;
        var market = study.Size(quick: new MarketSettings { Stocks = 2, Days = 1800 }, paper: new() { Stocks = 17, Days = 5100 });
        var (daily, bars) = (study.Data.Daily("oxford-man", market), study.Data.Ohlc("index-ohlc", market));
        var full = study.Data.IsPublic ? study.Data.Daily("oxford-man-full") : daily;

        var wanted = study.Data.IsPublic ? Published.Indices : daily.Panel.Symbols;
        WithoutBars = [.. wanted.Where(symbol => bars.Find(symbol) is null)];
        MeasureSeries[] joined = [.. wanted.Except(WithoutBars).Select(symbol => Join(daily[symbol], bars.Find(symbol), full.Find(symbol)))];
        var enough = Math.Max(FewestDays, joined.Select(series => series.Count).DefaultIfEmpty().Max() / 2);
        TooShort = [.. joined.Where(series => series.Count < enough).Select(series => series.Symbol)];
        joined = [.. joined.Where(series => series.Count >= enough)];
        if (joined.Length == 0)
            throw new MissingDataException($"This chapter needs a symbol with both realized variance and daily bars on {FewestDays} days.");

        var days = joined.Min(series => series.Count);
        Window = days >= 1700 ? 1000 : days * 2 / 5;
        Calibration = Window / 5;
        var longest = days - Window - Calibration >= 400 ? 22 : 5;
        Horizons = [.. study.Size(quick: [1, 2, 5, 10, 22], paper: Enumerable.Range(1, 22)).Where(h => h <= longest)];
        Shown = [.. new[] { 1, 5, 22 }.Intersect(Horizons)];
        study.Shortened($"{Window} days, not 1,000; {Calibration} to calibrate; horizons to {longest}", when: Window < 1000);

        string[] preferred = ["SPX", "FCHI", "HSI", daily.Main.Symbol];
        var ranked = joined.OrderBy(series => (uint)Array.IndexOf(preferred, series.Symbol)).ToArray();
        Raw = new(study.IsQuick && !allSymbols ? joined.Intersect(ranked.Take(3)) : joined);
        Sources = [Study.PartOf(Raw, daily, bars)];
        Panel = Raw.Map(Prepare);
        Main = Panel[ranked[0].Symbol];
        Options = new() { Window = Window, Horizons = Horizons, RefitEvery = study.Size(quick: Window / 20, paper: 1), Filter = ForecastFilter.None };
        study.Reduced($"{Raw.Count} series, refitted every {Options.RefitEvery} days, not 18 refitted daily", when: study.IsQuick && !allSymbols);
    }

    public Provenance[] Sources { get; }
    public string[] WithoutBars { get; }
    public string[] TooShort { get; }
    public Panel Raw { get; }
    public Panel Panel { get; }
    public MeasureSeries Main { get; }
    public int Window { get; }
    public int Calibration { get; }
    public int[] Horizons { get; }
    public int[] Shown { get; }
    public BacktestOptions Options { get; }
    public IReadOnlyList<string> Symbols => Panel.Symbols;

    // The paper's number for one of its own indices; nothing on other data.
    public object Quote(string row, string symbol) => study.Data.IsPublic ? Published.At(row, symbol) : null;

    // Six models of each measure, but five of RV where there are no semivariances.
    public static Model[] Models(MeasureSeries series) => [.. Six("RV", series), .. Six("RB", series)];

    // The measure whose window bounds a model's forecasts.
    public static string ColumnOf(string model) => model.StartsWith("RV") ? "rv" : "rb";

    // The twelve filtered forecasts, as the third notebook makes them. They come from the cache after the first time.
    public ForecastTable Forecast(MeasureSeries series, IEnumerable<Model> models = null, BacktestOptions options = null) =>
        new QuantileFilter { Window = Window }.Apply(study.Backtest(series, models ?? Models(series), options ?? Options), series, ColumnOf);

    // The nine combinations, as the third notebook makes them.
    public ForecastTable WithCombinations(ForecastTable single, Loss loss) => ForecastTable.Join([single, .. Pools.SelectMany(pool => new[]
    {
        Combination.TrimmedMean.Of($"{pool} trimmed", Pool(single, pool)),
        Combination.RecentBest(loss, 0.95, Calibration).Of($"{pool} best", Pool(single, pool)),
        Combination.DiscountedLoss(loss, 0.95, Calibration).Of($"{pool} weighted", Pool(single, pool)),
    })]);

    public static readonly string[] Pools = ["RV", "RB", "All"];

    public static ForecastTable Pool(ForecastTable single, string pool) => single.Where(one => pool == "All" || one.Model.StartsWith(pool));

    static IEnumerable<Model> Six(string name, MeasureSeries series)
    {
        var y = ColumnOf(name);
        yield return WeightedHar.Standard($"{name}-HAR", y);
        if (y == "rb") yield return WeightedHar.Asymmetric("RB-HAR-ASY", y, "r");
        else if (series.Has("rs_neg")) yield return WeightedHar.Semivariance("RV-HAR-SV", y);
        yield return WeightedHar.Leverage($"{name}-HAR-L", y, "r");
        yield return new ArfimaModel($"{name}-ARFIMA-GARCH", ErrorVariance.Garch) { Dependent = y, Tolerance = Tolerance };
        yield return new ArfimaModel($"{name}-ARFIMA-EGARCH", ErrorVariance.Egarch) { Dependent = y, Tolerance = Tolerance };
        yield return new RealizedGarchModel($"{name}-GARCH") { Dependent = y, Returns = "r", Tolerance = Tolerance };
    }

    // The days that have both a realized variance and a bar. Where semivariances stop early, RV is split evenly and marked.
    MeasureSeries Join(MeasureSeries daily, MeasureSeries bars, MeasureSeries full)
    {
        Dictionary<LocalDate, double> ByDate(MeasureSeries series, string column) =>
            series.Dates.Zip(series[column]).Where(day => double.IsFinite(day.Second)).ToDictionary();
        var ranges = bars.WithRangeEstimators().Named(daily.Symbol).Between(null, study.Data.IsPublic ? Published.LastDay : null);
        var (rv, range, night) = (ByDate(daily, "rv"), ByDate(ranges, "range"), ByDate(ranges, "overnight"));
        var series = ranges.Where(day => rv.ContainsKey(day) && range.ContainsKey(day) && night.ContainsKey(day));
        series = series.With("rv", series.Dates.Select(day => rv[day]));
        if (full?.Has("rs_neg") != true)
            return series;
        var down = ByDate(full, "rs_neg");
        double[] negative = [.. series.Dates.Select(day => Math.Min(down.GetValueOrDefault(day, rv[day] / 2), rv[day]))];
        return series.With("rs_neg", negative).With("rs_pos", series["rv"].Zip(negative, (all, part) => all - part))
            .With("split_evenly", series.Dates.Select(day => down.ContainsKey(day) ? 0.0 : 1));
    }

    // Sections 2.4 to 2.6: winsorise, average the range estimators, and add the night.
    MeasureSeries Prepare(MeasureSeries raw)
    {
        double[] Capped(IEnumerable<double> values) => Winsorising.Rolling([.. values], Window, 0.995);
        var night = Capped(raw["overnight"].Select(j => j * j));
        var ranges = Estimators.Select(name => Capped(raw[name])).ToArray();
        return new(raw.Symbol, raw.Dates,
        [
            ("rv", new WholeDayVariance(night, Capped(raw["rv"]), Window).Values),
            ("rb", new WholeDayVariance(night, [.. night.Select((_, t) => ranges.Average(one => one[t]))], Window).Values),
            ("r", raw["close_to_close"]),
            .. new[] { "rs_pos", "rs_neg" }.Where(raw.Has).Select(name => (name, Capped(raw[name]).AsEnumerable())),
        ]);
    }
}
