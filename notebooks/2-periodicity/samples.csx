// What the empirical notebooks of this chapter share: the data, the windows that fit them, and the three losses.
using RvNotebooks;
using RvNotebooks.Workbook;

int[] horizons = [1, 5, 22];
string[] lossNames = ["MSE", "QLIKE", "VaR"];
string Label(Model model) => model.Name.ToUpperInvariant().Replace("LOG-", "");

// Five-minute returns of the symbols that are long enough, and the estimation window.
record Sample(IntradayData Data, ReturnGrid[] Grids, int Window) : Provenance(Data.Name, Data.Description, Data.IsSimulated)
{
    public string Main => Data.Main.Symbol;
    public string[] Stocks => Grids.Length > 1 ? [.. Grids.Select(grid => grid.Symbol).Except(Data.Indices)] : [];
    public BacktestOptions Design => new() { Window = Window, Horizons = [1, 5, 22] };

    // The days that only start the periodicity estimate are cut, so that HAR and HARP have the same rows.
    public Panel Measure(FilterOptions filter, bool mainOnly = false) => new(Grids.Where(grid => !mainOnly || grid.Symbol == Main)
        .AsParallel().AsOrdered().Select(grid => grid.MeasureFiltered(filter).Between(grid.Dates[filter.WarmUp], null)));
}

Sample Fit(Study study, IntradayData data)
{
    var window = Math.Min(1000, (data.Main.Count - 20) * 45 / 1000 * 10);
    var needed = Math.Max(window, 50) + 20 + 64 + 30;       // the warm-up, the lags and targets of a month, and 30 forecasts
    if (data.Main.Count < needed)
        throw new MissingDataException($"{data.Main.Symbol} has {data.Main.Count} days of intraday prices, "
            + $"and this notebook needs {needed}.");
    if (data.Grids.Where(grid => grid.Count < needed).Select(grid => grid.Symbol).ToArray() is [_, ..] few)
        study.Say($"Left out of {data.Name} for having under {needed} days: {few}.");
    study.Shortened($"{window} days on {data.Name}, not 1,000", when: window < 1000);
    return new(data, [.. data.Every(5).Grids.Where(grid => grid.Count >= needed
        && (grid.Symbol == data.Main.Symbol || !data.Indices.Contains(grid.Symbol)))], window);
}

Sample[] Samples(Study study)
{
    var market = study.Size(quick: new MarketSettings { Stocks = 4, Days = 2300 },
        paper: new MarketSettings { Stocks = 30, Days = 5284 });
    study.Reduced("4 stocks and 2,300 days, not 30 and 5,284", when: study.IsQuick && study.Data.IsSimulated);
    return [.. study.Data.Intraday(["us-5min", "nifty-1min"], market).Select(data => Fit(study, data))];
}

// Each symbol's losses, by horizon and name of loss.
Dictionary<(int H, string Loss), SymbolLosses> Score(ForecastTable forecasts, Panel panel)
{
    (Loss Loss, ForecastTable Table)[] scored =
        [(Loss.Mse, forecasts), (Loss.Qlike, forecasts),
            (ValueAtRisk.Smoothed(level: 0.05, smoothness: 25), forecasts.AgainstReturns(panel))];
    return (from h in horizons from s in scored select (h, s)).ToDictionary(c => (c.h, c.s.Loss.Name), c =>
        new SymbolLosses(c.s.Table, c.s.Loss, c.h));
}

// -1 if HARP is better by a two-sided Diebold-Mariano test at 5%, 1 if HAR is, and else 0.
int Better(LossTable losses, HarpPair pair) =>
    ForecastTests.DieboldMariano(losses[pair.Filtered.Name], losses[pair.Plain.Name], losses.Horizon) is { P: < 0.05 } test
        ? Math.Sign(test.Statistic) : 0;
double Ratio(LossTable losses, HarpPair pair) => losses.Ratio(pair.Filtered.Name, pair.Plain.Name);
Cell RatioCell(LossTable losses, HarpPair pair) =>
    Cell.Of(Ratio(losses, pair)).Mark(Better(losses, pair) switch { < 0 => "*", > 0 => "†", _ => "" });
const string Marks = "Ratios below 1 favour filtering. *: HARP is better by a Diebold-Mariano test at 5%. †: HAR is.";

// The layout of tables 6, IA.1 and IA.2.
Table RatioTable(string name, string caption, Sample sample, Dictionary<(int H, string Loss), SymbolLosses> losses,
    IReadOnlyList<HarpPair> pairs)
{
    var table = new Table(name, caption, "Loss", pairs.Select(pair => $"{Label(pair.Filtered)}/{Label(pair.Plain)}"));
    var paper = PublishedText(name);
    void Block(int k, int firstRow, string who, Func<SymbolLosses, HarpPair, Cell> cell) => table.Rows(lossNames.Index(), loss =>
        [$"{who}, {loss.Item}", pairs.Select((pair, p) =>
            cell(losses[(horizons[k], loss.Item)], pair).Paper(paper[firstRow + loss.Index][k * pairs.Count + p]))]);
    int Count(SymbolLosses all, HarpPair pair, int side) => sample.Stocks.Count(symbol => Better(all[symbol], pair) == side);
    foreach (var (k, h) in horizons.Index())
    {
        table.Panel($"h = {h}, {losses[(h, "MSE")][sample.Main].Count:N0} forecasts");
        Block(k, 0, sample.Main, (all, pair) => RatioCell(all[sample.Main], pair));
        if (sample.Stocks.Length == 0) continue;
        Block(k, 3, $"Mean of {sample.Stocks.Length} stocks", (all, pair) =>
            Cell.Of(sample.Stocks.Average(symbol => Ratio(all[symbol], pair))));
        Block(k, 6, "Stocks * : †", (all, pair) => Cell.Of($"{Count(all, pair, -1)}:{Count(all, pair, 1)}"));
    }

    return table.Note(Marks + " The paper's numbers are for SPY and 30 stocks, 2000 to 2020.");
}

// The verdict on such a table: the mean of its MSE and QLIKE ratios. It holds only if HARP wins more tests than it loses.
void JudgeRatios(Study study, string id, string statement, string table, Sample sample, Dictionary<(int H, string Loss),
    SymbolLosses> losses, IReadOnlyList<HarpPair> pairs)
{
    foreach (var (who, symbols, row) in new[] { ("index", new[] { sample.Main }, 0),
        ("stocks", sample.Stocks, 3) }.Where(group => group.Item2.Length > 0))
    {
        var cases = (from h in horizons from loss in lossNames[..2] from pair in pairs from symbol in symbols
                     let scored = losses[(h, loss)][symbol] select (Ratio: Ratio(scored, pair), Side: Better(scored, pair)))
                         .ToArray();
        var (ours, paper) = (cases.Average(c => c.Ratio), Published(table)[row..(row + 2)].Average(ratios => ratios.Average()));
        var (won, lost) = (cases.Count(c => c.Side < 0), cases.Count(c => c.Side > 0));
        study.Claim($"{id}-{who}", $"{statement}, for the {who}", $"mean MSE and QLIKE ratio {paper:F3}",
            $"{ours:F3}; significantly better in {won} and worse in {lost} of {cases.Length} cases",
            Verdicts.FromEffects(paper, ours, noEffect: 1, won > lost), sample);
    }
}

void SayReplaced(Study study, Sample sample, ForecastTable forecasts, Dictionary<(int H, string Loss), SymbolLosses> losses)
{
    var notes = forecasts.Notes.Select(note => (What: note.What.Split(" at horizon")[0], note.Count))
        .Concat(losses.Values.SelectMany(all => all.LeftOut)
            .Select(left => (What: $"left out of a loss: {left.Key}", Count: left.Value)))
        .GroupBy(note => note.What, (what, all) => $"{what} ({all.Sum(note => note.Count):N0})").DefaultIfEmpty("nothing");
    study.Say($"Replaced or left out on {sample.Name}, "
        + $"among {forecasts.Series.Sum(one => one.Count):N0} forecasts: {string.Join("; ", notes)}.");
}
