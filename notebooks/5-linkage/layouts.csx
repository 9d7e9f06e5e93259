// Table layouts that the paper uses more than once.
#load "published.csx"
#load "samples.csx"
using System.Text.RegularExpressions;
using RvNotebooks;
using RvNotebooks.Workbook;

static class Layouts
{
    public const double PercentSquared = 1e4;

    // Tables 2, 4 and 12.
    public static readonly (string Name, Func<double[], double> Of)[] Statistics =
    [
        ("Mean", x => x.Average()), ("Median", x => new Summary(x).Median), ("Maximum", x => x.Max()), ("Minimum", x => x.Min()),
        ("Standard deviation", x => new Summary(x).Deviation), ("Skewness", x => new Summary(x).Skewness), ("Kurtosis", x => new Summary(x).Kurtosis),
        ("Jarque-Bera p", x => SeriesTests.JarqueBera(x).P), ("ADF p", x => SeriesTests.DickeyFuller(x).P),
    ];

    public static Table Describe(string name, Sample sample, double[] paper)
    {
        MeasureSeries[] shown = [sample.Index, .. sample.Stocks.Take(6)];
        return new Table(name, "Daily realized variance of the index and the first stocks, in squared percent",
                "Statistic", Column.Quoted("Paper's QQQ"), shown.Select(series => series.Symbol))
            .Rows(Statistics.Index(), row => [row.Item.Name, row.Index < paper.Length ? paper[row.Index] : "≤ 0.001",
                shown.Select(series => row.Item.Of([.. series["rv"].Select(rv => rv * PercentSquared)]))])
            .Format("F3").Note("The ADF regression has a constant, and as many lags as the cube root of the number of days.");
    }

    // Tables 5, 8, 10, 13 and 15.
    public static Table Scores(string name, string caption, ForecastTable forecasts, Published.Quoted paper, string benchmark)
    {
        var table = new Table(name, $"{caption}, in squared percent", "Model", "MSFE", "QLIKE", "MAFE", "SDFE", "Pseudo R²",
            "QLIKE (33)", "R² (32)", $"MSFE ÷ {benchmark}").Format("F3");
        foreach (var group in forecasts.OnCommonOrigins().Series.GroupBy(series => series.Horizon))
        {
            var scores = group.ToDictionary(series => series.Model, series => ForecastScores.Of(series, PercentSquared));
            var values = scores.ToDictionary(s => s.Key, s => new[]
            {
                s.Value.Msfe, s.Value.Qlike, s.Value.Mafe, s.Value.Sdfe, s.Value.PseudoR2,
                s.Value.GaussianQlike, s.Value.MincerZarnowitzR2, s.Value.Msfe / scores[benchmark].Msfe,
            });
            double Best(int c) => c is 4 or 6 ? values.Values.Max(v => v[c]) : values.Values.Min(v => v[c]);
            var flat = scores[benchmark].ZeroDays;
            table.Panel($"h = {group.Key}, {group.First().Count:N0} forecasts{(flat > 0 ? $", of which QLIKE omits {flat} with no variance" : "")}")
                .Rows(values, row => [row.Key, row.Value.Select((value, c) => Cell.Of(value).Bold(value == Best(c))
                    .Paper(c < 7 ? paper[row.Key, group.Key, c] : paper.Ratio(row.Key, benchmark, group.Key)))]);
        }

        return table.Note("Bold: the best in its column. QLIKE is the normalised form; (32) and (33) are the paper's equations. "
            + "A quoted ratio is that of two published values.");
    }

    // The unconditional Giacomini-White test on absolute errors.
    public static double GiacominiWhite(LossTable errors, string first, string second) =>
        ForecastTests.GiacominiWhite(errors[first], errors[second], errors.Horizon, conditional: false).P;

    // Tables 6, 9, 11 and 14.
    public static Table Tests(string name, ForecastTable forecasts, Published.Quoted paper)
    {
        var models = forecasts.Models;
        var table = new Table(name, "Giacomini-White p-values for equal mean absolute error", "Model", models.SkipLast(1)).Format("F3");
        foreach (var errors in forecasts.Horizons.Select(h => forecasts.Losses(Loss.Mae, h)))
        {
            Cell Entry(string row, string column)
            {
                var p = GiacominiWhite(errors, row, column);
                return Cell.Of(p).Bold(p < 0.05).Mark("†", errors.Mean(row) > errors.Mean(column))
                    .Paper(row == models[^1] ? paper[column, errors.Horizon] : null);
            }

            table.Panel($"h = {errors.Horizon}")
                .Rows(models.Index().Skip(1), row => [row.Item, models.SkipLast(1).Select((column, c) => c < row.Index ? Entry(row.Item, column) : null)]);
        }

        return table.Note("Bold: below 5%. †: the row's model has the larger error. The paper's p-values are quoted for the last row.");
    }

    public static void SayNotes(Study study, Sample sample, IEnumerable<BacktestNote> notes)
    {
        // Counts are summed over horizons, and listed by stock if the note names one, else by model.
        var stock = new Regex(@"(?<=day of |window without )[^\s,]+");
        string Who(BacktestNote note) => stock.Match(note.What) is { Success: true } named ? named.Value : note.Model;
        int Count(IEnumerable<BacktestNote> same) => same.GroupBy(note => note.Model).Max(model => model.Sum(note => note.Count));
        var kinds = notes.GroupBy(note => Regex.Replace(stock.Replace(note.What, "a stock"), @",? at horizon \d+", ""))
            .Select(kind => $"{kind.Key} ({string.Join(", ", kind.GroupBy(Who, (who, all) => $"{who} {Count(all)}"))})").ToArray();
        study.Say(kinds.Length == 0 ? $"On {sample.Name} nothing was filled in, left out or replaced."
            : $"Counted on {sample.Name}: {string.Join("; ", kinds)}.");
    }

    // Two verdicts, for one day and for the longer horizons. The effect is the mean MSFE ratio, and significance is the paper's test.
    public static void ClaimGains(Study study, string id, string where, Sample sample, ForecastTable forecasts, Published.Quoted paper, string rival)
    {
        foreach (var horizons in forecasts.Horizons.Where(h => paper[rival, h] is not null).GroupBy(h => h == 1))
        {
            double[] published = [.. horizons.Select(h => paper.Ratio("panel-har", rival, h).Value)];
            double[] ours = [.. horizons.Select(h => forecasts.Losses(Loss.Mse, h).Ratio("panel-har", rival))];
            var errors = horizons.Select(h => forecasts.Losses(Loss.Mae, h)).ToArray();
            var wins = errors.Count(e => e.Ratio("panel-har", rival) < 1 && GiacominiWhite(e, "panel-har", rival) < 0.05);
            string Ratios(double[] ratios) => $"MSFE ratio {string.Join(", ", ratios.Select(ratio => $"{ratio:F2}"))}";
            study.Claim($"{id}-{(horizons.Key ? "one-day" : "multi-day")}", $"{where}, the panel HAR beats {rival} at h = {string.Join(", ", horizons)}",
                $"{Ratios(published)}; absolute errors significantly smaller", $"{Ratios(ours)}; significantly smaller at {wins} of {errors.Length}",
                Verdicts.FromEffects(published.Average(), ours.Average(), noEffect: 1, significant: wins == errors.Length), sample);
        }
    }
}
