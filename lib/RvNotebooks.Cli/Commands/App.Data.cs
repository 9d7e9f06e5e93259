using System.CommandLine;
using System.Globalization;
using RvNotebooks.Data;

namespace RvNotebooks.Cli;

internal static partial class App
{
    private static void AddDataCommands(RootCommand root)
    {
        root.Subcommands.Add(MeasureCommand());
        root.Subcommands.Add(new Command("data", "The public datasets, a quality report on your files, and a simulated market.") { ListCommand(), FetchCommand(), CheckCommand(), SimulateCommand() });
    }

    private static void Fetch(Fetcher fetcher, List<CatalogEntry> entries, CancellationToken cancellation)
    {
        entries.ForEach(fetcher.ShowTerms);
        entries.ForEach(entry => fetcher.Fetch(entry, cancellation));
    }

    private static Command ListCommand()
    {
        var command = new Command("list", "The public datasets, with their credit and terms.");
        command.SetAction(parsed =>
        {
            var (output, fetcher) = (parsed.InvocationConfiguration.Output, Fetcher.FromEnvironment(TextWriter.Null));
            foreach (var entry in Catalog.Entries)
            {
                var here = entry.Files.Count(file => fetcher.Has(entry, file));
                var state = here == 0 ? "not fetched" : here == entry.Files.Count ? "fetched" : "partly fetched";
                output.WriteLine(string.Create(CultureInfo.InvariantCulture, $"{entry.Id} ({entry.Role}, {entry.Bytes / 1e6:F1} MB, {state})"));
                output.WriteLine($"  {entry.Title}.\n  Credit: {entry.Credit}.\n  Terms: {entry.Terms}");
            }

            foreach (var set in RequestedSet.All)
            {
                output.WriteLine($"{set.Id} (intraday, fetched only by name, for --data FOLDER)");
                output.WriteLine($"  {set.Title}.\n  Credit: {set.Credit}.\n  Terms: {set.Terms}");
            }

            return Success;
        });
        return command;
    }

    private static Command FetchCommand()
    {
        var names = new Argument<string[]>("DATASET")
        {
            Description = "Names from rvnb data list. Default: all but those fetched only by name.",
            Arity = ArgumentArity.ZeroOrMore,
        };
        var mirror = new Option<string>("--mirror") { Description = $"Fetch dataset/file from here. Default: {Fetcher.MirrorVariable}, else the catalogue's addresses.", HelpName = "DIR|URL" };
        var folder = new Option<string>("--out") { Description = $"Where to keep them. Default: {Fetcher.FolderVariable}, else data/downloads.", HelpName = "DIR" };
        var symbols = new Option<string>("--symbol")
        {
            Description = "The tickers of hf-data-library. Default: SPY and 30 large stocks.",
            HelpName = "A,B",
        };
        var command = new Command("fetch", "Download public datasets and verify them.")
        {
            names, mirror, folder, symbols,
        };
        command.SetAction((parsed, cancellation) =>
        {
            var fetcher = Fetcher.FromEnvironment(parsed.InvocationConfiguration.Error, parsed.GetValue(mirror));
            fetcher = fetcher with { Folder = parsed.GetValue(folder) ?? fetcher.Folder };
            var chosen = parsed.GetValue(names) ?? [];
            var requested = chosen.Select(RequestedSet.Find).OfType<RequestedSet>().Distinct().ToList();
            var entries = chosen.Length == 0 ? [.. Catalog.Entries]
                : chosen.Where(name => RequestedSet.Find(name) is null).Select(Catalog.Find).Distinct().ToList();
            var tickers = parsed.GetValue(symbols)?.Split(',', StringSplitOptions.TrimEntries) ?? [];
            if (tickers.Length > 0 && requested.TrueForAll(set => set.KeyVariable is null))
            {
                throw new InputException("--symbol chooses among the tickers of hf-data-library only.");
            }

            Fetch(fetcher, entries, cancellation);
            entries.ForEach(entry => parsed.InvocationConfiguration.Output.WriteLine(Path.Combine(fetcher.Folder, entry.Id)));
            foreach (var set in requested)
            {
                parsed.InvocationConfiguration.Output.WriteLine(
                    new RequestedFetcher(fetcher).Fetch(set, tickers, cancellation));
            }

            return Task.FromResult(Success);
        });
        return command;
    }

    private static Command CheckCommand()
    {
        var command = new Command("check", "Report how files are read, what is dropped and what looks wrong.");
        var reading = new ReadingOptions(command);
        command.SetAction((parsed, cancellation) =>
        {
            var data = reading.Read(parsed, finest: true, cancellation: cancellation);
            foreach (var report in data.Reports)
            {
                WriteCheck(report, parsed.InvocationConfiguration.Output);
            }

            return data.Reports.Any(report => report.Dates.Count > 0) ? Task.FromResult(Success) : throw data.NothingUsable();
        });
        return command;
    }

    private static void WriteCheck(CleaningReport report, TextWriter output)
    {
        void Line(string label, FormattableString value) => output.WriteLine(TerminalText.Printable($"  {label,-16}{value.ToString(CultureInfo.InvariantCulture)}"));
        void Days(string label, IReadOnlyList<LocalDate> days) => Line(label, $"{days.Count}{(days.Count > 0 ? $": {CleaningReport.List(days)}" : string.Empty)}");
        var quality = report.Quality;
        output.WriteLine(TerminalText.Printable(report.Symbol));
        Line("files", $"{report.Files[0]}{(report.Files.Count > 1 ? $" and {report.Files.Count - 1} more" : string.Empty)}");
        Line("layout", $"{report.Layout}");
        if (report.TimeZone.Length > 0)
        {
            Line("time zone", $"{report.TimeZone}");
        }

        if (report.Reading.Length > 0)
        {
            Line("read as", $"{report.Reading}");
        }

        Line("rows", $"{report.RowsRead} read, {report.RowsDropped} dropped");
        foreach (var (reason, rows) in report.Dropped)
        {
            Line(string.Empty, $"{rows}: {reason}");
        }

        Line("days", $"{report.Dates.Count}{(report.Dates.Count > 0 ? $", {report.Dates[0].Iso()} to {report.Dates[^1].Iso()}" : string.Empty)}");
        if (report.TimeZone.Length > 0)
        {
            Days("half days", quality.HalfDays);
            Days("short days", report.ShortDays);
        }

        Days("missing days", quality.MissingDays);
        if (!double.IsNaN(quality.StaleShare))
        {
            Line("stale prices", $"{100 * quality.StaleShare:F1}% of returns are zero; the longest run is {quality.LongestStaleRun}");
            Days("bounce-backs", quality.BounceBacks);
            Days("likely splits", quality.LikelySplits);
        }

        if (!double.IsNaN(quality.RepeatedOpenShare))
        {
            Line("repeated opens", $"{100 * quality.RepeatedOpenShare:F1}% of days open at the last close");
        }

        report.Notes.ToList().ForEach(note => Line("note", $"{note}"));
        report.Warnings.ToList().ForEach(warning => Line("warning", $"{warning}"));
    }
}
