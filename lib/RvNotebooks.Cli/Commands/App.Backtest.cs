using System.CommandLine;
using RvNotebooks.Workbook;

namespace RvNotebooks.Cli;

internal static partial class App
{
    private static void AddForecastCommands(RootCommand root) =>
        Array.ForEach([BacktestCommand(), ForecastCommand(), CompareCommand(), ModelsCommand()], root.Subcommands.Add);

    private static Command BacktestCommand()
    {
        var refit = new Option<int>("--refit") { Description = "Days between estimations.", HelpName = "DAYS", DefaultValueFactory = _ => 1 };
        var command = new Command("backtest", "Out-of-sample forecasts from every origin, as CSV.") { refit };
        var shared = new ModelOptions(command, defaultModel: "har");
        command.SetAction((parsed, cancellation) =>
        {
            var console = parsed.InvocationConfiguration;
            var (panel, models, options) = shared.Read(parsed, cancellation);
            var needed = options.Window + ModelOptions.Overhead(models, options) + options.Horizons.Max();
            options = ModelOptions.ForLongEnough(panel, options, needed, console.Error) with { RefitEvery = parsed.GetValue(refit) };
            shared.Columns.RequireReturns(parsed, panel, options);
            var log = new RunLog(console.Error) { Subject = "backtest" };
            var table = Backtest.Run(panel, models, options, new ShareDone(log), cancellation);
            log.Clear();
            table = ForecastCsv.WithoutBrokenModels(table, console.Error);
            var added = shared.Columns.Apply(parsed, table, panel, models, options);
            added.CheckRecords(console.Error, mayAllLack: true);
            shared.SayHowRead(console.Error);
            ForecastCsv.WriteNotes(added.Table, console.Error);
            ForecastCsv.Write(added.Table, console.Output, [.. added.IntervalColumns, .. added.RiskColumns]);
            return Task.FromResult(Success);
        });
        return command;
    }

    private static Command ModelsCommand()
    {
        var command = new Command("models", "The names that --model takes.");
        command.SetAction(parsed => parsed.InvocationConfiguration.Output.WriteLine(string.Join('\n', ModelCatalog.All.Select(model => model.Name))));
        return command;
    }

    private sealed class ShareDone(RunLog log) : IProgress<double>
    {
        public void Report(double value) => log.Status(FormattableString.Invariant($"{100 * value:F0}%"));
    }
}
