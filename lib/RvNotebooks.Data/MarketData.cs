namespace RvNotebooks.Data;

/// <summary>
/// What a set of market-data files holds: intraday prices sampled on a grid, daily series and option chains, each with a
/// report of what was left out. Layouts are detected; docs/data.md lists them.
/// </summary>
public sealed class MarketData
{
    private readonly Lazy<List<(MeasureSeries Series, CleaningReport Report)>> daily;

    internal MarketData(List<SampledSymbol> intraday, List<DailySymbol> dailySymbols, List<(List<OptionChain> Chains, CleaningReport Report)> options)
    {
        (Intraday, DailySymbols) = (intraday, dailySymbols);
        daily = new(() => dailySymbols.ConvertAll(symbol => symbol.Best()));
        OptionReports = options.ConvertAll(table => table.Report);
        Grids = [.. intraday.Select(symbol => symbol.Grid).Where(grid => grid.Count > 0)];
        Options = [.. options.SelectMany(table => table.Chains)];
    }

    /// <summary>The intraday returns of each symbol that has a complete day, in order of symbol.</summary>
    public IReadOnlyList<ReturnGrid> Grids { get; }

    /// <summary>The option chains.</summary>
    public IReadOnlyList<OptionChain> Options { get; }

    /// <summary>A report for each symbol, also for those of which nothing was kept.</summary>
    public IReadOnlyList<CleaningReport> Reports => [.. Intraday.Select(symbol => symbol.Report), .. daily.Value.Select(symbol => symbol.Report), .. OptionReports];

    internal List<SampledSymbol> Intraday { get; }

    internal List<DailySymbol> DailySymbols { get; }

    internal List<CleaningReport> OptionReports { get; }

    /// <summary>Reads a file, a folder, a glob, or standard input for <c>-</c>.</summary>
    /// <exception cref="InputException">A file cannot be read, or is ambiguous; the message has its name, the line and the cause.</exception>
    public static MarketData Read(string path, ReadOptions? options = null) => Read([path], options);

    /// <summary>Reads files, folders and globs, several at a time. One symbol may be spread over many files, and one file may hold many symbols.</summary>
    /// <exception cref="InputException">A file cannot be read, or is ambiguous; the message has its name, the line and the cause.</exception>
    public static MarketData Read(IEnumerable<string> paths, ReadOptions? options = null, CancellationToken cancellation = default)
    {
        return MarketReader.Read(InputPaths.Expand(paths), options ?? new ReadOptions(), cancellation);
    }

    /// <summary>
    /// Daily measures for every symbol: computed from its intraday prices, with the grid attached and a <c>spread</c> column if
    /// there were quotes, or else as its daily files have them, in their units.
    /// </summary>
    /// <exception cref="InputException">No symbol has a usable day.</exception>
    public Panel ToPanel()
    {
        var measured = Measure(Intraday);
        List<MeasureSeries> series = [.. measured, .. daily.Value.Select(symbol => symbol.Series).Where(one => one.Count > 0).ExceptBy(measured.Select(one => one.Symbol), one => one.Symbol)];
        return series.Count > 0 ? new Panel(series) : throw NothingUsable();
    }

    internal static MeasureSeries[] Measure(List<SampledSymbol> symbols)
    {
        var usable = symbols.FindAll(symbol => symbol.Grid.Count > 0);
        return Workers.Map(usable.Count, i => usable[i].Spreads is { } spreads ? usable[i].Grid.Measure().With("spread", spreads) : usable[i].Grid.Measure());
    }

    internal InputException NothingUsable()
    {
        if (Reports is not [var report, ..])
        {
            return new InputException("The files hold none of the symbols asked for.");
        }

        var why = Options.Count > 0 ? "it holds option quotes, not prices or measures"
            : $"no day of {report.Symbol} can be used. Of {report.RowsRead} rows, it dropped {report.DescribeDropped()}";
        return new InputException($"{report.Files[0]}: {why}. {string.Join(' ', report.Warnings.Where(warning => warning.Contains("--", StringComparison.Ordinal)))}".TrimEnd());
    }
}
