using System.CommandLine;
using System.Text;
using RvNotebooks.Workbook;

namespace RvNotebooks.Cli;

internal static partial class App
{
    private static Command MeasureCommand()
    {
        var command = new Command("measure", "Daily realized measures from intraday prices, as CSV in squared decimal log returns.");
        var reading = new ReadingOptions(command);
        var filtering = new FilteringOptions(command);
        command.SetAction((parsed, cancellation) =>
        {
            var data = reading.Read(parsed, cancellation: cancellation);
            if (data.Grids.Count == 0)
            {
                throw data.Intraday.Count > 0 || data.DailySymbols.Count == 0 ? data.NothingUsable()
                    : new InputException($"{data.DailySymbols[0].Tally.Files[0]}: it has one row a day, and measures need intraday prices. rvnb backtest and forecast take daily files.");
            }

            var console = parsed.InvocationConfiguration;
            var panel = filtering.Apply(parsed, new Panel(Data.MarketData.Measure(data.Intraday)));
            ReadingOptions.SayHowRead(data.Intraday.Select(symbol => symbol.Report), console.Error);
            ReadingOptions.Report([.. data.Intraday.Select(symbol => symbol.Report)], console.Error);
            if (data.DailySymbols.Count + data.Options.Count > 0)
            {
                console.Error.WriteLine("Warning: daily files and option chains were passed over, as they have no intraday prices.");
            }

            WriteMeasures(panel, console.Output);
            return Task.FromResult(Success);
        });
        return command;
    }

    private static void WriteMeasures(Panel panel, TextWriter output)
    {
        var columns = panel.SelectMany(series => series.Columns).Distinct().ToArray();
        output.Write($"date,symbol,{string.Join(',', columns)}\n");
        CsvOutput.WriteRows(panel, series => MeasureRows(series, columns), output);
    }

    private static string MeasureRows(MeasureSeries series, string[] columns)
    {
        var (text, symbol) = (new StringBuilder(), Markup.Csv(series.Symbol));
        var values = Array.ConvertAll(columns, column => series.Has(column) ? series.Values(column) : null);
        for (var t = 0; t < series.Count; t++)
        {
            text.Append(series.Dates[t].Iso()).Append(',').Append(symbol);
            foreach (var column in values)
            {
                text.AppendField(column?[t] ?? double.NaN);
            }

            text.Append('\n');
        }

        return text.ToString();
    }
}
