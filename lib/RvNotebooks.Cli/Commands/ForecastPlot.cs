using RvNotebooks.Data;
using RvNotebooks.Workbook;

namespace RvNotebooks.Cli;

/// <summary>The last quarter's volatility and the forecasts that follow it, a panel for each symbol.</summary>
internal static class ForecastPlot
{
    private const int RecentDays = 66;
    private const int MostSymbols = 12;

    public static void Write(
        string path, Panel panel, ForecastTable table, Dictionary<ForecastSeries, (double Lower, double Upper)>? bounds, int daysAYear, Provenance source, TextWriter error)
    {
        var extension = Path.GetExtension(path).ToLowerInvariant();
        if (extension is not (".html" or ".svg") || table.Symbols.Count > MostSymbols)
        {
            throw new InputException($"--plot takes an .html or .svg file, and at most {MostSymbols} symbols; choose them with --symbol.");
        }

        double Volatility(double variance) => Math.Sqrt(daysAYear * variance);
        var columns = Math.Min(table.Symbols.Count, 2);
        var figure = new Figure("forecast", "Realized and forecast volatility", x: "Trading days from the last one", y: "Annualised volatility")
            .Layout(columns, height: 120 + (260 * ((table.Symbols.Count + 1) / 2)));
        foreach (var ofSymbol in table.Series.GroupBy(series => series.Symbol))
        {
            var recent = panel[ofSymbol.Key]["rv"].TakeLast(RecentDays).ToArray();
            figure.Panel($"{ofSymbol.Key}, to {panel[ofSymbol.Key].Dates[^1].Iso()}").Line(Enumerable.Range(1 - recent.Length, recent.Length), recent.Select(Volatility), "realized");
            foreach (var ofModel in ofSymbol.OrderBy(series => series.Horizon).GroupBy(series => series.Model))
            {
                var (days, forecasts) = (ofModel.Select(series => series.Horizon), ofModel.Select(series => Volatility(series.Forecasts[0])));
                _ = bounds is null || ofModel.Any(s => double.IsNaN(bounds[s].Lower)) ? figure.Points(days, forecasts, ofModel.Key)
                    : figure.ErrorBars(days, forecasts, ofModel.Select(s => Volatility(bounds[s].Lower)), ofModel.Select(s => Volatility(bounds[s].Upper)), ofModel.Key);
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
