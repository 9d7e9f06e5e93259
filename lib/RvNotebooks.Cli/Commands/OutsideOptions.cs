using System.CommandLine;
using RvNotebooks.Data;
using RvNotebooks.Workbook;

namespace RvNotebooks.Cli;

/// <summary><c>--with ROLE=FILE</c>, and the same in a folder's <c>rvnb.json</c>.</summary>
internal sealed class OutsideOptions
{
    private const string Name = "--with";
    private const int MostNotes = 12;

    private readonly Option<string[]> with = new(Name)
    {
        Description = "An outside series, joined as of each origin; repeat it for more. "
            + "auto uses returns (daily returns or closes), implied (VIX or the like) "
            + "and events (symbol and date). Any other name is a regressor for HAR models.",
        HelpName = "ROLE=FILE",
    };

    private readonly Option<int?> notice = new("--notice")
    {
        Description = "How many trading days ahead the dates of events are taken as known. Default: 22.",
        HelpName = "DAYS",
    };

    private readonly List<CleaningReport> reports = [];
    private readonly List<string> notes = [], warnings = [];
    private string[] roles = [];
    private int daysAhead;

    public OutsideOptions(Command command) => Array.ForEach<Option>([with, notice], command.Options.Add);

    /// <summary>The files of the FILE… argument, without the outside series that lie in a folder among them.</summary>
    public static List<InputFile> OwnFiles(ParseResult parsed, string[] paths, FolderSettings settings)
    {
        var all = InputPaths.Expand(paths);
        var outside = Given(parsed).Select(one => one.Path)
            .Concat(settings.Outside.Values.SelectMany(listed => listed.Paths));

        // A pipe can be read only once, so plain files are not opened here.
        var aside = outside
            .SelectMany(path =>
                File.Exists(path) || path == "-" ? [path] : InputPaths.Expand([path]).Select(file => file.Path))
            .Except(paths).Select(Path.GetFullPath).ToHashSet();
        return aside.Count > 0 && all.FindAll(file => !aside.Contains(Path.GetFullPath(file.Path))) is [_, ..] own
            ? own
            : all;
    }

    /// <summary>Each role's series. A role on the command line replaces the folder's.</summary>
    public OrderedDictionary<string, Panel> Read(
        ParseResult parsed, ReadingOptions reading, CancellationToken cancellation)
    {
        var settings = reading.Settings(parsed);
        var given = Given(parsed).ToLookup(one => one.Role, one => one.Path);
        var spelling = OutsideFiles.Spelling(reading.Chosen(parsed));
        OrderedDictionary<string, Panel> series = [];
        foreach (var role in settings.Outside.Keys.Union(given.Select(same => same.Key)))
        {
            var read = given.Contains(role)
                ? ReadEitherWay(role, [.. given[role]], spelling, cancellation)
                : OutsideFiles.Read(role, settings.Outside[role].Paths, settings.Outside[role].Options, cancellation);
            series[role] = new(read.Select(one => one.Series));
            reports.AddRange(read.Select(one => one.Report));
        }

        (roles, daysAhead) =
            ([.. series.Keys], parsed.GetValue(notice) ?? settings.Notice ?? OutsideSeries.UsualNotice);
        return parsed.GetValue(notice) is null || roles.Contains(OutsideSeries.Events) ? series
            : throw new InputException("--notice needs events: give them with --with events=FILE.");
    }

    /// <param name="panel">The data.</param>
    /// <param name="series">What <see cref="Read"/> gave.</param>
    /// <param name="placed">Gives an outside series its market, if one was stated.</param>
    public Panel Join(Panel panel, OrderedDictionary<string, Panel> series, Func<MeasureSeries, MeasureSeries> placed)
    {
        foreach (var (role, outside) in series)
        {
            if (role == OutsideSeries.Events)
            {
                notes.Add(
                    FormattableString.Invariant(
                        $"events are taken as known {daysAhead} trading days ahead (--notice)."));
                panel = panel.WithEvents(outside, daysAhead, Tell);
            }
            else
            {
                panel = panel.With(role, outside.Map(placed), Tell);
            }
        }

        // A file of many symbols is reported on only for those that are used.
        var unused = series.Values.Where(some => some.Count > 1).SelectMany(some => some.Symbols)
            .Except(panel.Symbols, StringComparer.OrdinalIgnoreCase).ToHashSet();
        reports.RemoveAll(report => unused.Contains(report.Symbol));
        return panel;
    }

    /// <summary>
    /// A series under a name of the user's, which no model asks for as in har+oil, goes to every HAR model.
    /// </summary>
    public Model[] WithRegressors(Model[] models, bool usesReturns)
    {
        foreach (var role in roles.Where(role => !models.Any(model => model.Name.Split('+').Skip(1).Contains(role))))
        {
            var isAutos = role is OutsideSeries.Returns or OutsideSeries.Implied or OutsideSeries.Events;
            var isUsed = isAutos ? models.Any(model => model is AutoModel) : models.Any(model => model is HarModel);
            isUsed |= role == OutsideSeries.Returns && (usesReturns || models.Any(model => model is LikelihoodModel));
            if (!isUsed)
            {
                var hint = role == OutsideSeries.Events
                    ? "auto"
                    : isAutos ? $"auto or log-har+{role}" : "a HAR model, such as log-har";
                warnings.Add($"no model uses the series {role}; name {hint} in --model.");
            }
            else if (!isAutos)
            {
                models = Array.ConvertAll(
                    models, model => model is HarModel ? ModelCatalog.WithRegressor(model, role) : model);
            }
        }

        return models;
    }

    /// <summary>It comes once the command has worked, so that bad input gets one message.</summary>
    public void SayHowJoined(TextWriter error)
    {
        ReadingOptions.Report(reports, error);
        ReadingOptions.SayHowRead(reports, error);
        foreach (var (label, lines) in new[] { ("Note", notes), ("Warning", warnings) })
        {
            lines.Take(MostNotes).ToList().ForEach(line => error.WriteLine(TerminalText.Printable($"{label}: {line}")));
            if (lines.Count > MostNotes)
            {
                error.WriteLine(
                    FormattableString.Invariant(
                        $"{label}: there are {lines.Count - MostNotes} more on the outside series."));
            }
        }
    }

    private static IEnumerable<(string Role, string Path)> Given(ParseResult parsed)
    {
        var option = parsed.CommandResult.Command.Options.OfType<Option<string[]>>()
            .FirstOrDefault(one => one.Name == Name);
        foreach (var text in option is null ? [] : parsed.GetValue(option) ?? [])
        {
            yield return text.Split('=', 2) is [var role, [_, ..] path] ? (OutsideFiles.Role(role), path)
                : throw new InputException(
                    $"--with takes ROLE=FILE, such as implied=vix.csv, not {InputTable.Quote(text)}.");
        }
    }

    /// <summary>
    /// The main files' spelling is tried only if a file does not show its own, as it may come from elsewhere.
    /// </summary>
    private static List<(MeasureSeries Series, CleaningReport Report)> ReadEitherWay(
        string role, string[] paths, ReadOptions spelling, CancellationToken cancellation)
    {
        var detected = new ReadOptions { Renames = spelling.Renames };
        try
        {
            return OutsideFiles.Read(role, paths, detected, cancellation);
        }
        catch (InputException) when (spelling != detected)
        {
            return OutsideFiles.Read(role, paths, spelling, cancellation);
        }
    }

    private void Tell(string sentence) =>
        (sentence.Contains("stale", StringComparison.Ordinal) ? warnings : notes).Add(sentence);
}
