using System.CommandLine;
using RvNotebooks.Data;
using RvNotebooks.Workbook;

namespace RvNotebooks.Cli;

internal static partial class App
{
    private const int ShortestAutoWindow = 30;

    private static Command ForecastCommand()
    {
        var annualise = new Option<bool>("--annualise", "--annualize")
        {
            Description = "Add annual volatility, its bounds and the days covered. It is that of the trading hours, "
                + "without the night, unless --whole-day is given.",
        };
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
            shared.Columns.RequireReturns(parsed, panel, options);

            // Intervals and risk come from past forecasts, and the walk that makes those ends with the one wanted.
            var needsRecord = shared.Columns.NeedsRecord(parsed);
            var table = needsRecord
                ? Backtest.Run(panel, models, options with { ReachesLastRow = true }, cancellation: cancellation)
                : Backtest.Ahead(panel, models, options, cancellation: cancellation);
            var added = shared.Columns.Apply(parsed, table, panel, models, options).AtLastOrigins();
            added.CheckRecords(console.Error, mayAllLack: false);
            var coverage = new ForecastCoverage(panel, options.Target, added.IsWholeDay, models);
            List<ForecastColumn> columns = [.. added.IntervalColumns];
            columns.AddRange(parsed.GetValue(annualise) ? added.VolatilityColumns(days) : []);
            columns.AddRange(added.RiskColumns.Where(column => column.Name != RiskColumns.Return));
            columns.AddRange(parsed.GetValue(annualise) || added.RiskColumns.Length > 0 ? coverage.Columns : []);
            if (parsed.GetValue(plot) is { } file)
            {
                ForecastPlot.Write(file, panel, added, coverage, days, ModelOptions.Source(parsed), console.Error);
            }

            shared.SayHowRead(console.Error);
            if (needsRecord && added.Table.Notes.Count > 0)
            {
                console.Error.WriteLine(
                    "Note: the counts below include the past forecasts behind the intervals or the risk.");
            }

            ForecastCsv.WriteNotes(added.Table, console.Error);
            ForecastCsv.WarnOfFallBacks(added.Table, console.Error);
            coverage.Say(added.Table, console.Error);
            if (shared.Columns.NeedsReturns(parsed))
            {
                coverage.WarnOfEventNights(added.Table, console.Error);
            }

            ForecastCsv.Write(added.Table, console.Output, [.. columns]);
            return Task.FromResult(Success);
        });
        return command;
    }
}
