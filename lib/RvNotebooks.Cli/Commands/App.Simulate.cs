using System.CommandLine;
using System.Globalization;
using RvNotebooks.Data;
using RvNotebooks.Workbook;

namespace RvNotebooks.Cli;

internal static partial class App
{
    private static Command SimulateCommand()
    {
        var defaults = new MarketSettings();
        var folder = new Option<string>("--out") { Description = "The folder for the files.", HelpName = "DIR", DefaultValueFactory = _ => Path.Combine("out", "simulated") };
        var stocks = new Option<int>("--stocks") { Description = "The number of stocks, beside their index.", DefaultValueFactory = _ => defaults.Stocks };
        var days = new Option<int>("--days") { Description = "The number of trading days.", DefaultValueFactory = _ => defaults.Days };
        var seed = new Option<int>("--seed") { Description = "The seed of every draw.", DefaultValueFactory = _ => defaults.Seed };
        var every = new Option<string>("--every") { Description = "The length of a bar, in whole minutes.", DefaultValueFactory = _ => "1min" };
        var command = new Command("simulate", "Write a simulated market as CSV bars, a file for each symbol.") { folder, stocks, days, seed, every };
        command.SetAction((parsed, cancellation) =>
        {
            var (target, bar) = (parsed.GetValue(folder)!, Intervals.Parse(parsed.GetValue(every)!));
            var settings = defaults with { Stocks = parsed.GetValue(stocks), Days = parsed.GetValue(days), Seed = parsed.GetValue(seed) };
            if (Directory.Exists(target) && Directory.EnumerateFileSystemEntries(target).Any() && !FolderSettings.Of(target).IsSimulated)
            {
                throw new InputException($"{target} holds other files, which would be mixed with simulated ones. Choose an empty folder with --out.");
            }

            Memory.RequireFor(settings);
            var grids = new SimulatedMarket(settings).Grids;
            var minutes = grids[0].ReturnsIn(bar);
            var paths = grids.Select(grid => Path.Combine(target, $"{grid.Symbol}.csv")).ToList();
            if (Directory.Exists(target) && Directory.GetFiles(target, "SIM*.csv").Except(paths).FirstOrDefault() is { } stale)
            {
                throw new InputException($"{stale} is left from a larger market, and would be mixed with this one. Remove it, or choose another folder with --out.");
            }

            // The settings file makes every caption call these data simulated.
            AtomicFile.WriteText(Path.Combine(target, FolderSettings.FileName), string.Create(CultureInfo.InvariantCulture, $$"""
                {
                  "version": {{FolderSettings.Version}},
                  "description": "Prices of {{settings.Stocks}} stocks and their index, seed {{settings.Seed}}",
                  "simulated": true,
                  "index": "{{SimulatedMarket.IndexSymbol}}"
                }

                """));
            Workers.For(grids.Count, i => AtomicFile.WriteText(paths[i], writer => WriteBars(grids[i], minutes, writer)), cancellation: cancellation);
            paths.ForEach(parsed.InvocationConfiguration.Output.WriteLine);
            return Task.FromResult(Success);
        });
        return command;
    }

    /// <summary>Bars stamped at their start in exchange time. Six decimals would round away a low-priced stock's returns, so prices keep ten digits.</summary>
    private static void WriteBars(ReturnGrid grid, int minutes, TextWriter writer)
    {
        writer.WriteLine("datetime,open,high,low,close");
        foreach (var day in grid.Days)
        {
            var (date, price) = (day.Date.Iso(), day.Open);
            for (var start = 0; start < day.Returns.Length; start += minutes)
            {
                var (open, high, low) = (price, price, price);
                foreach (var r in day.Returns.Span[start..Math.Min(start + minutes, day.Returns.Length)])
                {
                    price *= Math.Exp(r);
                    (high, low) = (Math.Max(high, price), Math.Min(low, price));
                }

                var time = grid.Calendar.Open.PlusMinutes(start);
                writer.WriteLine(string.Create(CultureInfo.InvariantCulture, $"{date} {time.Hour:00}:{time.Minute:00}:00,{open:G10},{high:G10},{low:G10},{price:G10}"));
            }
        }
    }
}
