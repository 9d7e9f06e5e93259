namespace RvNotebooks.Data;

/// <summary>Reads the files of an outside series as they stand, since the role says what their values are.</summary>
internal static class OutsideFiles
{
    /// <summary>A role's name, in lower case.</summary>
    /// <exception cref="InputException">It could not be told from the marks in a model's name or a list.</exception>
    public static string Role(string name) =>
        name.Trim() is [_, ..] role && role.All(c => char.IsLetterOrDigit(c) || c is '_' or '-')
            ? role.ToLowerInvariant()
            : throw new InputException(
                $"A role is returns, implied, events or another word, not {InputTable.Quote(name)}.");

    /// <summary>Of the options for the main files, those that may hold for any file from the same desk.</summary>
    public static ReadOptions Spelling(ReadOptions main) => new()
    {
        DateOrder = main.DateOrder,
        DecimalMark = main.DecimalMark,
        Delimiter = main.Delimiter,
        Encoding = main.Encoding,
        Renames = main.Renames,
    };

    public static List<(MeasureSeries Series, CleaningReport Report)> Read(
        string role, string[] paths, ReadOptions options, CancellationToken cancellation)
    {
        var files = InputPaths.Expand(paths);
        MarketData data;
        try
        {
            data = MarketReader.Read(files, options, cancellation);
        }
        catch (InputException) when (role == OutsideSeries.Events)
        {
            return ListsOfDates(files, options);
        }

        if (data.DailySymbols.Count == 0)
        {
            var reports = data.Reports.ToLookup(report => report.Symbol);
            return [.. data.ToPanel().Select(series => (series, reports[series.Symbol].First()))];
        }

        return [.. data.DailySymbols.DistinctBy(symbol => symbol.All.Symbol)
            .Select(symbol => Reported(symbol.All, symbol.Tally))];
    }

    /// <summary>
    /// Dates alone, or beside words such as an event's name. They are no market data, and so have no layout.
    /// </summary>
    private static List<(MeasureSeries, CleaningReport)> ListsOfDates(List<InputFile> files, ReadOptions options)
    {
        var (dates, tally) =
            (new OrderedDictionary<string, SortedSet<LocalDate>>(StringComparer.OrdinalIgnoreCase), new Tally());
        foreach (var source in files.SelectMany(file => Containers.Tables(file, options)))
        {
            var table = new InputTable(source, options);
            int[] dated = [.. Enumerable.Range(0, table.Header.Length)
                .Where(c => InputTable.Key(table.Header[c]).Contains("date"))];
            var date = table.Header.Length == 1 ? 0 : dated is [var only] ? only : table.Require("date");
            var symbol = Array.FindIndex(table.Header, header => ColumnNames.Field(header) == "symbol");
            using var rows = table.Rows();
            while (rows.Read())
            {
                var name = symbol >= 0
                    ? FileNames.Clean(rows.Text(symbol))
                    : FileNames.Symbol(Path.GetFileName(source.FileName));
                name = options.Renames?.GetValueOrDefault(name) ?? name;
                (dates.TryGetValue(name, out var known) ? known : dates[name] = []).Add(rows.Date(date));
            }

            tally.AddSkipped(rows);
            tally.Reading.Add($"a list of dates in column {date + 1}");
        }

        return [.. dates.Select(one =>
            Reported(new(one.Key, one.Value, (DailySymbol.Event, one.Value.Select(_ => 1.0))), tally))];
    }

    private static (MeasureSeries, CleaningReport) Reported(MeasureSeries series, Tally tally) =>
        (series, new CleaningReport(series.Symbol, tally, series.Dates, () => PriceQuality.Of(series)));
}
