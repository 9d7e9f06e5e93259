// What the two Monte Carlo notebooks share. It uses their `study`.
using RvNotebooks;
using RvNotebooks.Workbook;
// Simulates a panel for each seed, and describes each of its series. A series is named by a
// number, such as its returns a day. For each statistic and number, the result has all paths.
Dictionary<(string Name, int At), double[]> OverPaths(int count, Func<int, Panel> simulate,
    Func<MeasureSeries, IEnumerable<(string Name, double Value)>> describe)
{
    (string Name, int At, double Value)[] Path(int seed) =>
        [.. from series in simulate(seed) from one in describe(series)
            select (one.Name, int.Parse(series.Symbol), one.Value)];
    var first = Path(1);   // the cache keeps numbers only, so this path supplies the names
    var rest = study.Compute(Enumerable.Range(2, count - 1),
        seed => Path(seed).Select(one => one.Value).ToArray());
    return first.Index().ToDictionary(one => (one.Item.Name, one.Item.At),
        one => rest.Select(path => path[one.Index]).Prepend(one.Item.Value).ToArray());
}
double MeanLoss(ForecastSeries one, Loss loss) => one.Actuals.Zip(one.Forecasts, loss.Of).Average();
// Draws a statistic's median over paths, in a band from the 5% to the 95% quantile.
void DrawSpread(Figure figure, Dictionary<(string Name, int At), double[]> draws, string name,
    string label = null)
{
    int[] x = [.. draws.Keys.Where(key => key.Name == name).Select(key => key.At).Order()];
    double[] Quantile(double p) => [.. x.Select(at => new Summary(draws[(name, at)]).Quantile(p))];
    figure.Band(x, Quantile(0.05), Quantile(0.95), label).Line(x, Quantile(0.5), label);
}
// The share of paths that meet a condition, with Wilson's 90% interval: sound near 0 and 1.
Estimate Share(double[] paths, Func<double, bool> meets)
{
    double n = paths.Length, share = paths.Count(meets) / n, z2 = 1.645 * 1.645;
    var centre = (n * share + z2 / 2) / (n + z2);
    var reach = Math.Sqrt(z2 * (n * share * (1 - share) + z2 / 4)) / (n + z2);
    return new(share, Math.Max(centre - reach, 0), Math.Min(centre + reach, 1));
}
// The share of cases above a bar: at least those whose interval is, at most those whose may be.
Estimate CasesAbove(Estimate[] cases, double bar) => new(
    cases.Average(one => one.Value > bar ? 1 : 0), cases.Average(one => one.Lower > bar ? 1 : 0),
    cases.Average(one => one.Upper <= bar ? 0 : 1));
