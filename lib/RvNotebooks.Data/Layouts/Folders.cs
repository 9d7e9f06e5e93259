namespace RvNotebooks.Data;

/// <summary>
/// Tells a folder for each symbol from a folder for each month, where the files in them have equal names.
/// </summary>
internal static class Folders
{
    /// <summary>
    /// New symbols, by index, for the tables that belong to their folders: their names say nothing, or they hold other
    /// values for the same times than a namesake elsewhere.
    /// </summary>
    /// <param name="sources">The tables.</param>
    /// <param name="values">
    /// A table's values by what they are and when; empty if its symbols do not come from its name.
    /// </param>
    public static Dictionary<int, string> Symbols(
        List<TableSource> sources, Func<int, IEnumerable<((string What, long When) Key, double Value)>> values)
    {
        // Files of one folder keep their names, unless those are dates.
        if (sources.Select(source => Path.GetDirectoryName(source.Name)).Distinct().Count() == 1
            && !sources.Exists(source => FileNames.Date(FileNames.Symbol(source.FileName)) is not null))
        {
            return [];
        }

        var tables = sources
            .Select((source, i) => (Index: i, Owner: Owner(source), Name: FileNames.Symbol(source.FileName)))
            .ToList();
        var symbols = new Dictionary<int, string>();
        foreach (var namesakes in tables.GroupBy(
            table => FileNames.SaysNothing(table.Name) ? string.Empty : table.Name.ToUpperInvariant()))
        {
            var byOwner = namesakes.ToLookup(table => table.Owner, table => table.Index);
            var areDays = namesakes.Skip(1).Any() && namesakes.All(table => FileNames.Date(table.Name) is not null);
            var areTickers = byOwner.All(own => IsTicker(own.Key)) && !namesakes.Any(table => IsTicker(table.Name));
            if (namesakes.Key.Length == 0 ? byOwner.Count > 1 || areDays
                : byOwner.Count > 1 && Disagree(areTickers, byOwner.Select(own => own.SelectMany(values))))
            {
                foreach (var (index, owner, name) in namesakes.Where(table => values(table.Index).Any()))
                {
                    // A ticker in capitals is one, and stays: raw/IBM and adjusted/IBM.
                    symbols[index] = namesakes.Key == name ? $"{owner}/{name}" : owner;
                }
            }
        }

        return symbols;
    }

    /// <summary>
    /// The nearest folder that is not named after a date or an interval: ACME in symbol=ACME/year=2021.
    /// </summary>
    private static string Owner(TableSource source) => source.Name.Split('/', '\\').SkipLast(1)
        .Select(folder => FileNames.Symbol(folder[(folder.LastIndexOf('=') + 1)..]))
        .LastOrDefault(folder => !FileNames.SaysNothing(folder), "data");

    /// <summary>The first values of a table whose symbol is its file's name; none for any other.</summary>
    public static IEnumerable<((string What, long When) Key, double Value)> Values(Layout? layout)
    {
        if (layout is not { Kind: TableKind.Daily or TableKind.Intraday, SymbolColumn: < 0, Series: [var series] }
            || series.Symbol != FileNames.Symbol(layout.Table.Source.FileName))
        {
            yield break;
        }

        var (field, column) = series.Main;
        foreach (var row in layout.Table.Sample)
        {
            if (layout.Time.TryParse(row, out var stamp))
            {
                yield return (($"{layout.Kind} {field}", stamp.Clock), layout.Table.Number(row, column));
            }
        }
    }

    private static bool IsTicker(string name) => name.Length <= 12 && name.Any(char.IsUpper) && !name.Any(char.IsLower);

    /// <summary>
    /// Without a time in common, the names decide: ACME/kurse.csv and BOLT/kurse.csv are two symbols.
    /// </summary>
    private static bool Disagree(bool ifApart, IEnumerable<IEnumerable<((string, long) Key, double Value)>> folders)
    {
        var (seen, shared, different) = (new Dictionary<(string, long), double>(), 0, 0);
        foreach (var (key, value) in folders.SelectMany(folder => folder.DistinctBy(one => one.Key)))
        {
            if (!seen.TryAdd(key, value))
            {
                shared++;
                different += Math.Abs(value - seen[key]) > 1e-4 * Math.Abs(value) ? 1 : 0;
            }
        }

        return shared == 0 ? ifApart : 2 * different > shared;
    }
}
