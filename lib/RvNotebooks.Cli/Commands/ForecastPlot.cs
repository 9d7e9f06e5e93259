using RvNotebooks.Data;
using RvNotebooks.Workbook;

namespace RvNotebooks.Cli;

/// <summary>The last quarter's volatility and the forecasts that follow it, a panel for each symbol.</summary>
internal static class ForecastPlot
{
    private const int RecentDays = 66;
    private const int MostSymbols = 12;

    public static void Write(
        string path, Panel panel, AddedColumns added, ForecastCoverage coverage, int daysAYear, Provenance source,
        TextWriter error)
    {
        var table = added.Table;
        var extension = Path.GetExtension(path).ToLowerInvariant();
        if (extension is not (".html" or ".svg") || table.Symbols.Count > MostSymbols)
        {
            throw new InputException($"--plot takes an .html or .svg file, and at most {MostSymbols} symbols; choose them with --symbol.");
        }

        double Volatility(double variance) => Math.Sqrt(daysAYear * variance);
        var columns = Math.Min(table.Symbols.Count, 2);
        var hours = string.Join(" or ", table.Series.Select(coverage.Hours).Distinct());
        var level = added.IntervalLevel is { } share
            ? FormattableString.Invariant($"{100 * share:0.##}% interval")
            : null;
        var caption = $"Realized and forecast volatility of the {hours}. A forecast is for {coverage.Aim}"
            + (level is null ? "" : $", and a bar is its {level}");
        var figure = new Figure(
            "forecast", caption, x: "Trading days from the last one", y: $"Annualised volatility, {hours}")
            .Layout(columns, height: 120 + (260 * ((table.Symbols.Count + 1) / 2)));
        foreach (var ofSymbol in table.Series.GroupBy(series => series.Symbol))
        {
            var recent = added.Realized(panel[ofSymbol.Key]).TakeLast(RecentDays).ToArray();
            figure.Panel($"{ofSymbol.Key}, to {panel[ofSymbol.Key].Dates[^1].Iso()}").Line(Enumerable.Range(1 - recent.Length, recent.Length), recent.Select(Volatility), "realized");
            foreach (var ofModel in ofSymbol.OrderBy(series => series.Horizon).GroupBy(series => series.Model))
            {
                var (days, forecasts) = (ofModel.Select(series => series.Horizon), ofModel.Select(series => Volatility(series.Forecasts[0])));
                var bounds = ofModel.Select(added.LastBounds).ToArray();
                _ = level is null || bounds.Any(one => double.IsNaN(one.Lower))
                    ? figure.Points(days, forecasts, ofModel.Key)
                    : figure.ErrorBars(
                        days, forecasts,
                        bounds.Select(one => Volatility(one.Lower)),
                        bounds.Select(one => Volatility(one.Upper)),
                        $"{ofModel.Key}, {level}");
            }
        }

        var drawn = figure.Render(new("Figure", figure.Caption, [source], []));
        using var exporter = new SvgExporter(error.WriteLine);
        AtomicFile.WriteText(path, extension == ".svg"
            ? exporter.Export(drawn.Plot!, drawn.Caption.Plain).GetAwaiter().GetResult() ?? throw new InputException("An .svg plot needs a browser; ask for an .html one.")
            : $"""
                <!DOCTYPE html>
                <html lang="en"><head><meta charset="utf-8"><title>Volatility forecast</title><style>{Assets.ExhibitStyle}</style><script>{Assets.Plotly}</script></head>
                <body style="max-width:900px;margin:2em auto;font-family:system-ui,sans-serif">{drawn.Html}<script>{Assets.Plots}</script></body></html>

                """);
    }
}
