using System.Collections.Concurrent;
using RvNotebooks.Data;

namespace RvNotebooks.Workbook;

/// <summary>A public dataset or a user's folder in each role that its files can fill.</summary>
internal sealed class FileRoles : RoleProvider
{
    private static readonly ConcurrentDictionary<string, (string Version, FileRoles Roles)> Opened = [];
    private static readonly string[] UsualIndices = ["SPY", "SPX", "GSPC", "QQQ", "DIA", "DJI", "IXIC", "NDX", "NIFTY"];
    private static readonly Dictionary<string, string> SeriesNames = new(StringComparer.OrdinalIgnoreCase) { ["VIX"] = "VIX", ["VIXCLS"] = "VIX", ["DCOILWTICO"] = "WTI", ["INDIAVIX"] = "INDIAVIX", ["INDIA_VIX"] = "INDIAVIX", ["VSTOXX"] = "VSTOXX" };
    private readonly Dictionary<string, MarketData> read = [];
    private readonly string name;
    private readonly string[] paths;
    private readonly FolderSettings settings;
    private readonly CatalogEntry? entry;
    private Action<string> warn = _ => { };
    private CancellationToken cancellation;

    private FileRoles(string name, string[] paths, FolderSettings settings, CatalogEntry? entry) => (this.name, this.paths, this.settings, this.entry) = (name, paths, settings, entry);

    public static FileRoles Public(CatalogEntry entry, Action<string> warn, CancellationToken cancellation)
    {
        var fetcher = Fetcher.FromEnvironment(TextWriter.Null);
        return Open(Path.Combine(fetcher.Folder, entry.Id) + "|public", string.Empty, () =>
        {
            // Under rvnb run this was done, with the terms shown, before any notebook started.
            if (fetcher.Fetch(entry, cancellation) > 0)
            {
                warn($"Fetched {entry.Id}. Credit: {entry.Credit}. Terms: {entry.Terms}");
            }

            var settings = new FolderSettings { Options = entry.Options with { Every = null }, Indices = entry.Indices };
            foreach (var own in entry.Files.Where(file => file.Role is not null).GroupBy(file => file.Role!))
            {
                settings.Files[own.Key] = ([.. own.Select(file => fetcher.PathOf(entry, file))], settings.Options);
            }

            return new FileRoles(entry.Id, [.. entry.Files.Select(file => fetcher.PathOf(entry, file))], settings, entry);
        }).For(warn, cancellation);
    }

    public static FileRoles Folder(string path, Action<string> warn, CancellationToken cancellation)
    {
        if (!Path.Exists(path))
        {
            throw new InputException($"--data takes simulated, public, or a file or folder; there is no {path}.");
        }

        // A kernel outlives edits to the files, so their sizes and times are part of what is remembered.
        var version = string.Join('|', InputPaths.Expand([path]).Select(file => file.Path).Append(Path.Combine(path, FolderSettings.FileName))
            .Select(file => new FileInfo(file)).Where(file => file.Exists).Select(file => (file.FullName, file.Length, file.LastWriteTimeUtc.Ticks)));
        return Open(path, version, () => new FileRoles(Path.GetFileName(Path.TrimEndingDirectorySeparator(path)), [path], FolderSettings.Of(path), null))
            .For(warn, cancellation);
    }

    protected override IntradayData? MakeIntraday()
    {
        var data = Read("intraday");
        if (data.Grids.Count == 0)
        {
            return data.Intraday.Count == 0 ? null : throw data.NothingUsable();
        }

        var symbols = data.Grids.Select(grid => grid.Symbol).ToList();
        var source = Source($"Prices of {Count(symbols)} every {Intervals.Format(data.Grids[0].Interval)}", data.Grids.Select(grid => grid.Dates));
        return new IntradayData(source, data.Grids)
        {
            Indices = IndicesAmong(symbols),
            Reports = Announce(data.Intraday.Select(symbol => symbol.Report)),
            Spreads = new Panel(data.Intraday.Where(symbol => symbol.Spreads is not null && symbol.Grid.Count > 0).Select(symbol => new MeasureSeries(symbol.Grid.Symbol, symbol.Grid.Dates, ("spread", symbol.Spreads!)))),
        };
    }

    protected override DailyData? MakeDaily()
    {
        var variances = VarianceSymbols().ConvertAll(symbol => symbol.Variance());
        var isPercent = settings.IsPercent ?? (entry is null && variances.SelectMany(one => one.Series["rv"]).Sum(rv => rv > 0.01 ? 1 : -1) > 0);
        return Daily($"Daily realized measures of {{0}}{(isPercent ? " (read as percent squared)" : string.Empty)}", variances.ConvertAll(one => (InDecimalUnits(one.Series, isPercent), one.Report)));
    }

    protected override DailyData? MakeOhlc() => Daily(
        "Daily prices of {0}",
        [.. Read("ohlc").DailySymbols.Where(symbol => symbol.HasOhlc && (IsListed("ohlc") || !SeriesNames.ContainsKey(symbol.All.Symbol))).Select(symbol => symbol.Ohlc())]);

    protected override DailyData? MakeSeries()
    {
        var taken = IsListed("series") ? [] : VarianceSymbols();
        return Daily(
            "Series of {0}",
            [.. Read("series").DailySymbols.Except(taken)
                .Where(symbol => (symbol.IsUnnamed || symbol.All.Has("value") || symbol.All.Has("close") || (IsListed("series") && symbol.All.Has("ret")))
                    && (IsListed("series") || !symbol.HasOhlc || SeriesNames.ContainsKey(symbol.All.Symbol)))
                .Select(symbol => symbol.Values()).Select(one => (Series: one.Series.Named(SeriesNames.GetValueOrDefault(one.Series.Symbol, one.Series.Symbol)), one.Report))
                .DistinctBy(one => one.Series.Symbol)]);
    }

    protected override DailyData? MakeEvents() =>
        Daily("Events of {0}", [.. Read("events").DailySymbols.Where(symbol => symbol.IsEvents).Select(symbol => symbol.Best())]);

    protected override DailyData? MakeOutside(string role) =>
        entry is not null ? role == OutsideSeries.Events ? MakeEvents() : MakeSeries()
        : settings.Outside.TryGetValue(role, out var listed)
            ? Daily("Series of {0}", OutsideFiles.Read(role, listed.Paths, listed.Options, cancellation))
            : null;

    protected override OptionData? MakeOptions() => Read("options") is { Options.Count: > 0 } data
        ? new OptionData(Source($"Options on {Count([.. data.Options.Select(chain => chain.Symbol).Distinct()])}", data.Options.Select(chain => new[] { chain.Date })), data.Options) { Reports = Announce(data.OptionReports) }
        : null;

    protected override MissingDataException Missing(string what, string role) => new(entry is not null
        ? $"The public dataset {name} has no {what}."
        : $"{name} has no {what}. Add such files, or list them under \"{role}\" in its {FolderSettings.FileName}.");

    private static FileRoles Open(string key, string version, Func<FileRoles> create) =>
        Opened.TryGetValue(key, out var known) && known.Version == version ? known.Roles : (Opened[key] = (version, create())).Roles;

    /// <summary>The roles outlive the notebook that opened them; warnings and cancellation belong to the one that asks now.</summary>
    private FileRoles For(Action<string> warn, CancellationToken cancellation)
    {
        (this.warn, this.cancellation) = (warn, cancellation);
        return this;
    }

    private bool IsListed(string role) => settings.Files.ContainsKey(role) || entry?.Role == role;

    /// <summary>The files that the settings list for a role, or else all that they list for no role.</summary>
    private MarketData Read(string role)
    {
        var key = settings.Files.ContainsKey(role) ? role : string.Empty;
        if (!read.TryGetValue(key, out var data))
        {
            var options = key.Length > 0 ? settings.Files[role].Options : settings.Options;
            var files = key.Length > 0 ? InputPaths.Expand(settings.Files[role].Paths)
                : InputPaths.Expand(paths).ExceptBy(InputPaths.Expand(settings.Files.Values.Concat(settings.Outside.Values).SelectMany(listed => listed.Paths)).Select(file => Path.GetFullPath(file.Path)), file => Path.GetFullPath(file.Path));
            read[key] = data = MarketReader.Read([.. files], options, cancellation);
        }

        return data;
    }

    /// <summary>Columns without a name count as variances if they are listed as such, or if the folder has no others and they move like them.</summary>
    private List<DailySymbol> VarianceSymbols()
    {
        var data = Read("daily");
        var named = data.DailySymbols.FindAll(symbol => symbol.HasVariance || (symbol.IsUnnamed && IsListed("daily")));
        var unnamed = data.DailySymbols.FindAll(symbol => symbol.IsUnnamed && !symbol.IsFred);
        return named.Count > 0 || entry is not null || data.Intraday.Count > 0 || settings.Files.ContainsKey("intraday") ? named : unnamed.FindAll(symbol => symbol.MovesLikeVariance);
    }

    private MeasureSeries InDecimalUnits(MeasureSeries series, bool isPercent)
    {
        var scale = entry is { Scale.Count: > 0 } ? entry.Scale : series.Columns.ToDictionary(column => column, column => !isPercent ? 1
            : MeasureColumns.KindOf(column) is MeasureKind.Variance or MeasureKind.Part ? 1e-4
            : MeasureColumns.KindOf(column) is MeasureKind.Quarticity ? 1e-8
            : column == "ret" && series["ret"].Sum(r => Math.Abs(r) > 0.1 ? 1 : -1) > 0 ? 0.01 : 1);
        return new MeasureSeries(series.Symbol, series.Dates, [.. scale.Select(pair => (pair.Key, series[pair.Key].Select(value => value * pair.Value)))]);
    }

    private DailyData? Daily(string content, List<(MeasureSeries Series, CleaningReport Report)> symbols)
    {
        var series = symbols.Select(one => one.Series).Where(one => one.Count > 0).ToList();
        var names = series.ConvertAll(one => one.Symbol);
        return series.Count == 0 ? null
            : new DailyData(Source(content.Replace("{0}", Count(names), StringComparison.Ordinal), series.Select(one => one.Dates)), series, IndicesAmong(names)) { Reports = Announce(symbols.Select(one => one.Report)) };
    }

    private Provenance Source(string content, IEnumerable<IReadOnlyList<LocalDate>> dates) => entry is null
        ? new Provenance(name, $"{settings.Description ?? $"{content} in {name}"}, {Span(dates)}", settings.IsSimulated)
        : new Provenance(name, $"{entry.Title}, {Span(dates)} ({entry.Credit})", IsSimulated: false);

    private string[] IndicesAmong(List<string> symbols) =>
        [.. (settings.Indices.Count > 0 || entry is not null ? settings.Indices : UsualIndices).Select(index => symbols.Find(symbol => symbol.Equals(index, StringComparison.OrdinalIgnoreCase))).OfType<string>()];

    /// <summary>The public sets' faults are known and stand in the catalogue; a user's are news.</summary>
    private List<CleaningReport> Announce(IEnumerable<CleaningReport> reports)
    {
        var all = reports.ToList();
        foreach (var same in all.Where(_ => entry is null).SelectMany(report => report.Warnings.Concat(report.Notes).Select(warning => (report.Symbol, warning))).GroupBy(pair => pair.warning, pair => pair.Symbol).Take(10))
        {
            warn($"{Count([.. same])}: {same.Key}");
        }

        return all;
    }
}
