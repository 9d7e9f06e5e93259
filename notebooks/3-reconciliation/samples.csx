// The data that this chapter's notebooks share, and the way that their results are laid out.
using System;
using System.Collections.Generic;
using System.Linq;
using NodaTime;
using RvNotebooks;
using RvNotebooks.Workbook;

// A dataset's daily RV and its parts, with the window that fits it. Without intraday returns it has only the sign hierarchy.
record Sample(Dataset Data, Panel Panel, int Window, bool HasReturns)
    : Provenance(Data.Name, Data.Description + (Window < PaperWindow ? $"; window shortened to {Window} rows" : ""),
        Data.IsSimulated)
{
    // The paper's 1,007 days hold 985 regression rows, as the first 22 only supply lags.
    public const int PaperWindow = 985;
    const int FewestDays = 130;

    public MeasureSeries Main => Panel.Index is null ? Panel[0] : Panel[Panel.Index];

    public static Sample[] Load(Study study, string[] intradaySets, string[] dailySets, params Decomposition[] decompositions)
    {
        var market = study.Size(quick: new MarketSettings { Stocks = 5 },
            paper: new() { Stocks = 26, Days = 4908, Start = new(2003, 1, 2) });
        study.Reduced($"{market.Stocks} stocks and {market.Days} days, not 26 and 4,908",
            when: study.IsQuick && study.Data.IsSimulated);
        MeasureSeries Split(ReturnGrid grid)
        {
            var all = grid.Measure();
            var parts = decompositions.SelectMany(one =>
                one.Columns.Zip(one.Split(all), (name, values) => (name, values.AsEnumerable())));
            return new(all.Symbol, all.Dates, [("rv", all["rv"]), .. parts.DistinctBy(part => part.name)]);
        }

        var intraday = study.Data.Try(data => data.Intraday(intradaySets, market)) ?? [];
        var daily = study.Data.IsPublic || intraday.Count == 0 ? study.Data.Daily(dailySets) : [];
        return
        [
            .. intraday.Select(data => Fit(study, data, new(data.Grids.AsParallel().AsOrdered().Select(Split), data.Index))),
            .. daily.Select(data => Fit(study, data, data.Require("rs_neg", "rs_pos").Panel)),
        ];
    }

    // Half of a short sample trains, and at least 30 forecasts of 22 days remain.
    static Sample Fit(Study study, Dataset data, Panel panel)
    {
        var longest = panel.Max(series => series.Count);
        var kept = panel.Keep(series => series.Count >= Math.Max(FewestDays, longest / 2));
        if (kept.Count == 0)
            throw new MissingDataException($"This chapter needs {FewestDays} days, and {data.Name} has {longest}.");
        if (kept.Count < panel.Count)
            study.Say($"Left out of {data.Name} as too short: {panel.Symbols.Except(kept.Symbols)}.");
        var days = kept.Min(series => series.Count);
        return new(data, kept, Math.Min(PaperWindow, Math.Min((days - 22) / 2, days - 94)), data is IntradayData);
    }

    // The paper's panels: an index alone, and the stocks together.
    public Group[] Groups(ForecastTable forecasts)
    {
        string[] stocks = Panel.Count > 1 ? [.. Panel.Symbols.Except(Data.Indices)] : [];
        var indices = stocks.Length > 0 ? Panel.Symbols.Where(symbol => symbol == Panel.Index) : Panel.Symbols;
        Group Of(string title, bool isIndex, params string[] symbols) =>
            new($"{title} ({Name})", isIndex, this, forecasts.Where(one => symbols.Contains(one.Symbol)));
        Group[] together = stocks.Length > 0 ? [Of($"{stocks.Length} stocks", false, stocks)] : [];
        return [.. indices.Select(symbol => Of(symbol, true, symbol)), .. together];
    }
}

// One panel of a table. An origin at which any of its models forecasts zero or less has no QLIKE;
// it is dropped for all of them, and counted.
class Group(string title, bool isIndex, Sample sample, ForecastTable forecasts)
{
    readonly Dictionary<(Loss, int), SymbolLosses> scored = [];

    public string Title => title;
    public bool IsIndex => isIndex;
    public string Kind => isIndex ? "index" : "stocks";
    public Sample Sample => sample;
    public ForecastTable Forecasts => forecasts;

    public SymbolLosses Losses(Loss loss, int h = 1) =>
        scored.GetValueOrDefault((loss, h)) ?? (scored[(loss, h)] = new(forecasts, loss, h, NonPositiveForecasts.Drop));

    public double Ratio(string model, Loss loss, int h = 1, string benchmark = "HAR") =>
        Losses(loss, h).GeometricRatio(model, benchmark);

    public Group Only(params IEnumerable<string> models) =>
        new(title, isIndex, sample, forecasts.Where(one => models.Contains(one.Model)));

    public string LeftOut => string.Join(", ", forecasts.Horizons.Select(h => Losses(Loss.Qlike, h).LeftOut.Values.Sum()));
}

// One panel a dataset for the verdicts: its stocks, or else the paper's own index, or else its main one.
static IEnumerable<Group> Leading(IEnumerable<Group> groups) => groups.GroupBy(group => group.Sample.Name)
    .Select(same => same.MaxBy(group => (!group.IsIndex, group.Forecasts.Symbols[0] == "DJI",
        group.Forecasts.Symbols[0] == group.Sample.Panel.Index)));

static readonly Loss[] BothLosses = [Loss.Mse, Loss.Qlike];
static readonly int[] Horizons = [1, 5, 22];
static readonly (Loss Loss, int H)[] Criteria = [.. from loss in BothLosses from h in Horizons select (loss, h)];

// A decomposition's three forecasts, as the notebook on accuracy builds them: direct, bottom-up and MinT.
static Model[] Family(string name, Decomposition parts) =>
[
    Har.OfParts(name, parts),
    new ReconciledModel($"{name}-bu", parts, ReconciliationMethod.BottomUp),
    new ReconciledModel($"{name}-shr", parts) { Top = Har.OfParts(name, parts) },
];

// The layout of tables 4 and 8: ratios to HAR by loss and horizon, with the paper's below where it has them.
static Table RatioTable(string name, string caption, Group[] groups, Func<string, bool> show, bool quote = true)
{
    var table = new Table(name, caption, "Model",
        BothLosses.Select(loss => Column.Group(loss.Name, Horizons.Select(h => $"h = {h}"))));
    foreach (var group in groups)
    {
        var models = group.Forecasts.Models.Where(show).ToArray();
        Cell Ratio(string model, Loss loss, int h, int column) => Cell.Of(group.Ratio(model, loss, h), "F3")
            .Bold(model == models.MinBy(other => group.Ratio(other, loss, h)))
            .Paper(quote ? Published.At(Published.Ratios, $"{group.Kind} {model}", column) : null);
        table.Panel(group.Title).Rows(models, model => [model, Criteria.Select((c, i) => Ratio(model, c.Loss, c.H, i))]);
    }

    return table.Note("Below 1 is better than HAR; the best of each column is bold. For stocks, the geometric mean of their ratios.")
        .Note(LeftOut(groups));
}

static string LeftOut(Group[] groups) =>
    $"Forecast origins left out of QLIKE at h = {string.Join(", ", groups[0].Forecasts.Horizons)}, "
    + "as some model's forecast or the target was not positive: "
    + string.Join("; ", groups.Select(group => $"{group.Title} {group.LeftOut}")) + ".";

// The layout of figures 5 and 7 to 9: two models' one-day losses, a point for each symbol.
static Figure Scatter(string name, string across, string up, Group[] groups)
{
    var figure = new Figure(name, $"One-day losses of {up} against {across}. Below the line, {up} is better.", x: across,
        y: up).LogX().LogY();
    foreach (var (loss, unit, scale) in new[] { (Loss.Mse, " (%⁴)", 1e8), (Loss.Qlike, "", 1) })
    {
        double[] Points(IEnumerable<Group> some, string model) =>
            [.. some.SelectMany(group => group.Losses(loss).Means(model)).Select(mean => mean * scale)];
        double[] all = [.. Points(groups, across), .. Points(groups, up)];
        figure.Panel($"{loss}: {groups.Sum(group => group.Losses(loss).Wins(up, across))} of {all.Length / 2} below the line",
            $"{loss} of {across}{unit}", $"{loss} of {up}{unit}")
            .Segment(all.Min(), all.Min(), all.Max(), all.Max())
            .Each(groups.GroupBy(group => group.Kind).OrderByDescending(kind => kind.Key),
                (f, kind) => f.Points(Points(kind, across), Points(kind, up), kind.Key));
    }

    return figure;
}

static void ShowNotes(Study study, Sample sample, ForecastTable forecasts)
{
    var notes = forecasts.Notes.GroupBy(note => note.What).Select(same => $"{same.Key} ({same.Sum(note => note.Count)})");
    study.Say($"**{sample.Name}** has a window of {sample.Window} rows. "
        + $"Rows left out, collinear windows and forecasts replaced: {notes.DefaultIfEmpty("none")}.");
}
