using System.CommandLine;
using RvNotebooks.Data;

namespace RvNotebooks.Cli;

internal static partial class App
{
    private static Command CompareCommand()
    {
        var file = new Argument<string>("FILE") { Description = "Forecasts: origin,symbol,model,horizon,forecast,actual; - is standard input." };
        var loss = new Option<string>("--loss") { Description = "Default: qlike.", HelpName = "qlike|mse|mae" };
        var benchmark = new Option<string>("--benchmark") { Description = "The model of the ratios and tests. Default: har, or else the first.", HelpName = "MODEL" };
        var format = new Option<string>("--format") { Description = "Default: table.", HelpName = "table|csv|tex" };
        var symbol = new Option<string>("--symbol") { Description = "Default: all, with their losses averaged at each origin.", HelpName = "S" };
        var nonPositive = new Option<string>("--non-positive") { Description = "What QLIKE does with a forecast of zero or less. Default: refuse.", HelpName = "refuse|drop" };
        var statistic = new Option<string>("--statistic") { Description = "The confidence set's statistic. Default: range.", HelpName = "range|max" };
        var draws = new Option<int>("--draws") { Description = "Bootstrap draws.", DefaultValueFactory = _ => new ConfidenceSetOptions().Draws };
        var seed = new Option<int>("--seed") { Description = "The bootstrap's seed.", DefaultValueFactory = _ => new ConfidenceSetOptions().Seed };
        var test = new Option<string>("--test")
        {
            Description = "The test of equal accuracy. Default: fixed-m, which allows for persistent losses.",
            HelpName = "fixed-m|classical",
        };
        var block = new Option<int?>("--block")
        {
            Description = "A block length, for the confidence set as published. Default: chosen from the data.",
            HelpName = "N",
        };
        var level = new Option<double?>("--var")
        {
            Description = "The level of the file's columns var and es. Default: its column var_level.",
            HelpName = "0.01",
        };
        var command = new Command(
            "compare",
            "Loss ratios with intervals, tests of equal accuracy, the model confidence set "
                + "and backtests of value at risk.")
        {
            file, loss, benchmark, format, symbol, nonPositive, test, statistic, block, draws, seed, level,
        };
        var spelling = ReadSetting.All.Where(setting => setting.Name is "delimiter" or "decimal" or "date-order" or "encoding" or "sheet" or "columns")
            .ToDictionary(setting => setting, setting => new Option<string>($"--{setting.Name}") { Description = setting.Help, HelpName = setting.Value });
        spelling.Values.ToList().ForEach(command.Options.Add);
        command.SetAction(parsed =>
        {
            var console = parsed.InvocationConfiguration;
            var (chosen, style) = (parsed.Choice(loss, ("qlike", Loss.Qlike), ("mse", Loss.Mse), ("mae", Loss.Mae)), parsed.Choice(format, ("table", 't'), ("csv", 'c'), ("tex", 'l')));
            var policy = parsed.Choice(nonPositive, ("refuse", NonPositiveForecasts.Refuse), ("drop", NonPositiveForecasts.Drop));
            var set = new ConfidenceSetOptions
            {
                Statistic = parsed.Choice(statistic, ("range", ConfidenceSetStatistic.Range), ("max", ConfidenceSetStatistic.Max)),
                BlockLength = parsed.GetValue(block),
                Draws = parsed.GetValue(draws),
                Seed = parsed.GetValue(seed),
            };
            var accuracy = parsed.Choice(test, ("fixed-m", AccuracyTest.FixedM), ("classical", AccuracyTest.Classical));
            var path = parsed.GetValue(file)!;
            var reading = spelling.Aggregate(
                new ReadOptions(),
                (options, pair) => parsed.GetValue(pair.Value) is { } text ? pair.Key.Apply(options, text) : options);
            var (table, risks) = ForecastFile.ReadWithRisk(path, reading, parsed.GetValue(level));
            var wanted = parsed.GetValue(benchmark);
            var against = table.Models.OrderBy(model => model != wanted).FirstOrDefault(model => model.Equals(wanted ?? "har", StringComparison.OrdinalIgnoreCase)) ?? wanted ?? table.Models[0];
            var losses = table.Horizons.Order().Select(horizon => table.Losses(chosen, horizon, parsed.GetValue(symbol), policy)).ToArray();
            var report = new ComparisonReport(losses, chosen, against, set, accuracy);
            report.AddRisk([.. risks.Where(one => one.Symbol == (parsed.GetValue(symbol) ?? one.Symbol))], against);

            ForecastCsv.WriteNotes(table, console.Error);
            foreach (var note in report.Notes)
            {
                console.Error.WriteLine(TerminalText.Printable(note));
            }

            console.Output.Write(style switch { 'c' => report.Csv(), 'l' => report.Latex(path), _ => report.Text() });
            return Success;
        });
        return command;
    }
}
