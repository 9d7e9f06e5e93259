using System.CommandLine;
using RvNotebooks.Data;
using RvNotebooks.Workbook;

namespace RvNotebooks.Cli;

internal static partial class App
{
    private const int ShortestAutoWindow = 30;

    private static Command ForecastCommand()
    {
        var annualise = new Option<bool>("--annualise", "--annualize") { Description = "Add the column volatility: the root of the forecast times the days in a year." };
        var year = new Option<int>("--days-a-year") { Description = "For --annualise and --plot.", HelpName = "DAYS", DefaultValueFactory = _ => 252 };
        var plot = new Option<string>("--plot") { Description = "Also draw the forecasts, in an .html or .svg file.", HelpName = "FILE" };
        var command = new Command("forecast", "Forecasts for the days after the data end, as CSV.") { annualise, year, plot };
        var shared = new ModelOptions(command, defaultModel: "auto");
        command.SetAction((parsed, cancellation) =>
        {
            var console = parsed.InvocationConfiguration;
            var days = parsed.GetValue(year) is > 0 and var given ? given : throw new InputException("--days-a-year must be positive.");
            var (panel, models, options) = shared.Read(parsed, cancellation);
            var overhead = ModelOptions.Overhead(models, options);

            // The window does not limit what auto learns from, so it may shrink to fit, leaving days from which to form intervals.
            // The guard keeps the full window, or one short symbol would narrow the range allowed to all.
            if (models is [AutoModel or BestWindow { Inner: AutoModel }] && !shared.HasWindow(parsed))
            {
                var fitted = Math.Clamp((panel.Min(series => series.Count) - overhead) / 3, ShortestAutoWindow, options.Window);
                options = options with { Window = fitted, ShortestGuardWindow = options.Window };
            }

            options = ModelOptions.ForLongEnough(panel, options, options.Window + overhead, console.Error);
            var table = Backtest.Ahead(panel, models, options, cancellation: cancellation);
            List<(string, Func<ForecastSeries, int, double>)> extra = [];
            Dictionary<ForecastSeries, (double Lower, double Upper)>? bounds = null;
            if (shared.IntervalLevel(parsed) is { } level)
            {
                bounds = IntervalsAhead(table, panel, models, options, level, console.Error, cancellation);
                extra.AddRange([("lower", (s, _) => bounds[s].Lower), ("upper", (s, _) => bounds[s].Upper)]);
            }

            if (parsed.GetValue(annualise))
            {
                extra.Add(("volatility", (s, _) => Math.Sqrt(days * s.Forecasts[0])));
            }

            if (parsed.GetValue(plot) is { } file)
            {
                ForecastPlot.Write(file, panel, table, bounds, days, ModelOptions.Source(parsed), console.Error);
            }

            shared.SayHowRead(console.Error);
            ForecastCsv.WriteNotes(table, console.Error);
            ForecastCsv.WarnOfFallBacks(table, console.Error);
            ForecastCsv.Write(table, console.Output, [.. extra]);
            return Task.FromResult(Success);
        });
        return command;
    }

    /// <summary>Each forecast's interval, from a backtest. One whose record is too short gets NaN and a warning, unless all do.</summary>
    private static Dictionary<ForecastSeries, (double Lower, double Upper)> IntervalsAhead(
        ForecastTable ahead, Panel panel, Model[] models, BacktestOptions options, double level, TextWriter error,
        CancellationToken cancellation)
    {
        var needed = options.Window + ModelOptions.Overhead(models, options) + options.Horizons.Max();
        var design = ModelOptions.ForLongEnough(panel, options, needed, TextWriter.Null);
        var records = Backtest.Run(panel, models, design, cancellation: cancellation).Series
            .ToDictionary(one => (one.Symbol, one.Model, one.Horizon));
        var bounds = ahead.Series.ToDictionary(
            one => one,
            one => records.TryGetValue((one.Symbol, one.Model, one.Horizon), out var record)
                ? PredictionIntervals.NextOrNaN(record, one.Forecasts[0], level)
                : (Lower: double.NaN, Upper: double.NaN));

        ForecastSeries[] without = [.. ahead.Series.Where(one => double.IsNaN(bounds[one].Lower))];
        var reason = $"needs a positive forecast and {PredictionIntervals.MinimumRecord} past ones";
        if (without.Length == bounds.Count)
        {
            throw new InputException(
                $"An interval {reason}, but the longest record has {records.Values.Max(one => one.Count)}. "
                + "Use more days or a shorter window.");
        }

        if (without.Length > 0)
        {
            var symbols = string.Join(", ", without.Select(one => one.Symbol).Distinct());
            error.WriteLine(TerminalText.Printable($"Warning: an interval {reason}, so some are left empty for: {symbols}."));
        }

        return bounds;
    }
}
