// Scoring (the paper's sections 5.3 and 5.4) and the layout of its tables. Load it after design.csx.
#load "published.csx"
using NodaTime;
using RvNotebooks;
using RvNotebooks.Workbook;

var assumedSpread = 0.0002;   // of the price, for stocks without quotes
var investor = new RealizedUtility(SharpeRatio: 0.4, RiskAversion: 2);
var logMse = new Loss("MSE", (actual, forecast) => Math.Pow(Math.Log(actual / forecast), 2), NeedsPositive: true);

// The median spread of the last 90 days, where the data have quotes.
var spreads = data.Spreads.ToDictionary(stock => stock.Symbol, stock => stock.Dates.Index().ToDictionary(day => day.Item, day =>
    new Summary(stock["spread"].Take(day.Index).TakeLast(90).Where(double.IsFinite).DefaultIfEmpty(assumedSpread)).Median));
double Spread(string symbol, LocalDate day) => spreads.TryGetValue(symbol, out var byDay)
    ? byDay.GetValueOrDefault(day, assumedSpread) : assumedSpread;

// Losses are means over stocks at each origin, so tests compare cross-sectional means (equation 31).
record Scores(ForecastTable Forecasts, LossTable Mse, LossTable Qlike)
{
    public bool Has(string model) => Qlike.Models.Contains(model);

    // Newey-West errors over a day of buckets, and at least five origins. Positive if `model` beats `rival`.
    public TestResult Test(string model, string rival) =>
        ForecastTests.DieboldMariano(Qlike[rival], Qlike[model],
            lags: Math.Max(5, Qlike.Count / Qlike.Origins.Distinct().Count()));
}

Scores Score(ForecastTable forecasts) => new(forecasts, forecasts.Losses(logMse), forecasts.Losses(Loss.Qlike));

// A row for each model, and two measures for each column of `scores`, with the paper's numbers under ours.
Table Layout(string name, string source, string caption, Dictionary<string, Scores> scores, string[] measures, Func<Scores,
    string, Func<string, Cell>> cells)
{
    var makers = (from column in scores from measure in measures
        select (column, measure, make: cells(column.Value, measure))).ToArray();
    var table = new Table(name, caption, "Model", scores.Keys.Select(column => Column.Group(column, measures)))
        .Rows(scores.Values.SelectMany(one => one.Qlike.Models).Distinct(), model =>
            [model, makers.Select(one => one.column.Value.Has(model)
            ? one.make(model).Paper(Published.Score(source, model, one.column.Key, one.measure))
            : Cell.Blank("more coefficients than rows"))]);
    return scores.Values.Any(one => one.Has("Trees Universal"))
        ? table.Note("Trees: LightGBM, standing in for the paper's XGBoost.") : table;
}

Table Accuracy(string name, string caption, Dictionary<string, Scores> scores) =>
    Layout(name, name, caption, scores, ["MSE", "QLIKE"], (one, measure) =>
{
    var losses = measure == "MSE" ? one.Mse : one.Qlike;
    var (set, best) = (losses.ConfidenceSet(), losses.Models.MinBy(losses.Mean));
    return model => Cell.Of(losses.Mean(model), "F3").Bold(model == best).Mark("†", set[model] >= 0.05);
}).Note("MSE is of log RV. Bold: lowest. †: in the 95% model confidence set.");

Table Utility(string name, string caption, Dictionary<string, Scores> scores) =>
    Layout($"{name}-utility", name, caption, scores, ["RU", "RU-TC"], (one, measure) =>
{
    var utility = one.Forecasts.Series.GroupBy(series => series.Model).ToDictionary(
        model => model.Key, model => 100 * model.Average(series =>
            investor.Mean(series, measure == "RU" ? null : day => Spread(series.Symbol, day))));
    return model => Cell.Of(utility[model], "F3").Bold(utility[model] == utility.Values.Max());
}).Note($"Percent of wealth; a perfect forecast earns {100 * investor.Of(1, 1):0.##}. Bold: highest. RU-TC is net of the spread: "
    + $"{(spreads.Count > 0 ? "the 90-day median where there are quotes, else " : "")}an assumed {assumedSpread * 1e4:0.#} basis points.");

// The claim that one model's QLIKE is below another's: their mean ratio over some columns, in the paper's table and in ours.
void ClaimLower(string id, string statement, string source, Dictionary<string, Scores> scores, string[] columns,
    string model, string rival)
{
    var published = columns.Average(column =>
        Published.Score(source, model, column, "QLIKE") / Published.Score(source, rival, column, "QLIKE")).Value;
    ClaimRatio(id, statement, published, [.. columns.Select(column => (scores[column], model, rival))]);
}

void ClaimRatio(string id, string statement, double published, (Scores Scores, string Model, string Rival)[] pairs)
{
    var known = pairs.Where(pair => pair.Scores.Has(pair.Model) && pair.Scores.Has(pair.Rival)).ToArray();
    var ratio = known.Select(pair => pair.Scores.Qlike.Ratio(pair.Model, pair.Rival)).DefaultIfEmpty(double.NaN).Average();
    var wins = known.Count(pair => pair.Scores.Test(pair.Model, pair.Rival) is { Statistic: > 0, P: < 0.05 });
    study.Claim(id, statement, $"QLIKE ratio {published:F3}",
        $"QLIKE ratio {ratio:F3}; significantly below 1 in {wins} of {known.Length} comparisons",
        Verdicts.FromEffects(published, ratio, noEffect: 1, significant: 2 * wins > known.Length), data);
}

void SayReplaced(Dictionary<string, Scores> scores)
{
    foreach (var (column, one) in scores)
    {
        var notes = one.Forecasts.Notes.GroupBy(note => note.What, (what, all) =>
            $"{what} (up to {all.GroupBy(n => n.Model).Max(m => m.Sum(n => n.Count))} a model)")
            .Concat(one.Qlike.LeftOut.Select(why => $"not scored, {why.Key} ({why.Value})"));
        study.Say($"**{column}**, {one.Qlike.Count} origins: {string.Join("; ", notes.DefaultIfEmpty("nothing replaced or left out"))}.");
    }
}
