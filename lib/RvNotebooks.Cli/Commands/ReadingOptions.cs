using System.CommandLine;
using System.Globalization;
using RvNotebooks.Data;

namespace RvNotebooks.Cli;

/// <summary>The FILE… argument and the options that say how to read it, for every command that takes market data.</summary>
internal sealed class ReadingOptions
{
    private const int MostLines = 12;
    private readonly Argument<string[]> files = new("FILE") { Description = "Files, folders or globs; - is standard input.", Arity = ArgumentArity.OneOrMore };
    private readonly List<(ReadSetting Setting, Option Option)> options = [];
    private IReadOnlyList<CleaningReport> panelReports = [];

    /// <summary>Adds the argument and the options, <c>--symbol</c> among them, to the command.</summary>
    public ReadingOptions(Command command)
    {
        command.Arguments.Add(files);
        foreach (var setting in ReadSetting.All)
        {
            // A list may be given at once or by repeating the option.
            Option option = setting.Value is null ? new Option<bool>($"--{setting.Name}")
                : setting.Name is "symbol" or "column" or "rename" ? new Option<string[]>($"--{setting.Name}")
                : new Option<string>($"--{setting.Name}");
            (option.Description, option.HelpName) = (setting.Help, setting.Value);
            command.Options.Add(option);
            options.Add((setting, option));
        }
    }

    /// <summary>Daily measures of every symbol, from intraday or daily files. What was dropped goes to standard error.</summary>
    /// <param name="parsed">The command line.</param>
    /// <param name="keepOthers">Whether the panel also holds the symbols that <c>--symbol</c> does not name.</param>
    /// <param name="cancellation">Stops before the next file.</param>
    /// <returns>The panel, and the symbols named; null if none were.</returns>
    public (Panel Panel, string[]? Named) ReadPanel(ParseResult parsed, bool keepOthers, CancellationToken cancellation)
    {
        var data = Read(parsed, finest: false, keepOthers, cancellation);
        var panel = data.ToPanel();
        Report(panelReports = data.Reports, parsed.InvocationConfiguration.Error);
        var named = Chosen(parsed).Symbols?.Select(symbol => Find(panel, symbol)).ToArray();
        return (new Panel(panel, Settings(parsed).Indices.FirstOrDefault(panel.Symbols.Contains)), named);
    }

    /// <summary>A symbol as the panel spells it.</summary>
    public static string Find(Panel panel, string symbol) =>
        panel.Symbols.FirstOrDefault(known => known.Equals(FileNames.Clean(symbol), StringComparison.OrdinalIgnoreCase)) ?? panel[symbol].Symbol;

    /// <param name="parsed">The command line.</param>
    /// <param name="finest">Without <c>--every</c>, samples at the files' own bar length and not at five minutes.</param>
    /// <param name="keepOthers">Reads every symbol, whatever <c>--symbol</c> names.</param>
    /// <param name="cancellation">Stops before the next file.</param>
    public MarketData Read(ParseResult parsed, bool finest = false, bool keepOthers = false, CancellationToken cancellation = default)
    {
        var paths = parsed.GetValue(files)!;
        if (paths.FirstOrDefault(path => path.StartsWith("--", StringComparison.Ordinal) && !Path.Exists(path)) is { } unknown)
        {
            throw new InputException($"Unknown option {unknown}. See rvnb {parsed.CommandResult.Command.Name} --help.");
        }

        var chosen = keepOthers ? Chosen(parsed) with { Symbols = null } : Chosen(parsed);
        var data = MarketReader.Read(
            OutsideOptions.OwnFiles(parsed, paths, Settings(parsed)),
            chosen.Every is null && !finest ? chosen with { Every = new ReadOptions().Every } : chosen,
            cancellation);
        var absent = chosen.Symbols?.FirstOrDefault(symbol => !data.Reports.Any(report => report.Symbol.Equals(FileNames.Clean(symbol), StringComparison.OrdinalIgnoreCase)));
        return absent is null ? data : throw new InputException($"The files have no symbol {InputTable.Quote(absent)}. rvnb data check lists those that they have.");
    }

    /// <summary>A line for each symbol that lost rows, and each note and warning once.</summary>
    public static void Report(IReadOnlyList<CleaningReport> reports, TextWriter error)
    {
        WriteEach("Note", "notes", 6, reports, report => report.Notes, error);
        var lossy = reports.Where(report => report.RowsDropped > 0 || report.ShortDays.Count > 0).ToList();
        lossy.Take(MostLines).ToList().ForEach(report => error.WriteLine(TerminalText.Printable(report.ToString())));
        if (lossy.Count > MostLines)
        {
            error.WriteLine(string.Create(CultureInfo.InvariantCulture, $"{lossy.Count - MostLines} more symbols lost {lossy.Skip(MostLines).Sum(report => report.RowsDropped)} rows; rvnb data check shows each."));
        }

        var worstFirst = reports.Where(report => report.ImpossibleDays.Count > 0).Union(reports);
        WriteEach("Warning", "warnings", MostLines, worstFirst, report => report.Warnings, error);
    }

    /// <summary>
    /// States how the files were read. It comes once the command has worked, so that bad input gets one message.
    /// </summary>
    public void SayHowRead(TextWriter error) => SayHowRead(panelReports, error);

    public static void SayHowRead(IEnumerable<CleaningReport> reports, TextWriter error) =>
        WriteEach("Read", "readings", 3, reports, report => [Statement(report)], error);

    private static string Statement(CleaningReport report) => string.Join("; ",
        new[] { report.Layout, report.TimeZone.Length > 0 ? $"clock {report.TimeZone}" : string.Empty, report.Reading }
            .Where(part => part.Length > 0)) + ".";

    private static void WriteEach(
        string label, string plural, int most, IEnumerable<CleaningReport> reports,
        Func<CleaningReport, IEnumerable<string>> texts,
        TextWriter error)
    {
        var lines = reports.SelectMany(texts, (report, text) => new[] { text, report.Symbol })
            .GroupBy(pair => pair[0], pair => pair[1]).ToList();
        foreach (var same in lines.Take(most))
        {
            var symbols = string.Join(", ", same.Take(5)) + (same.Count() > 5 ? " and others" : string.Empty);
            error.WriteLine(TerminalText.Printable($"{label}, {symbols}: {same.Key}"));
        }

        if (lines.Count > most)
        {
            error.WriteLine($"There are more {plural}; rvnb data check shows each.");
        }
    }

    public ReadOptions Chosen(ParseResult parsed)
    {
        var chosen = Settings(parsed).Options;
        foreach (var (setting, option) in options)
        {
            if (parsed.GetResult(option) is { Implicit: false } result)
            {
                chosen = setting.Apply(chosen, result.Tokens.Count == 0 ? "true" : string.Join(',', result.Tokens.Select(token => token.Value)));
            }
        }

        return chosen;
    }

    public FolderSettings Settings(ParseResult parsed) =>
        parsed.GetValue(files) is [var only] ? FolderSettings.Of(only) : new FolderSettings();
}
