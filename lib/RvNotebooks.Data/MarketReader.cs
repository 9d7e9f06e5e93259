namespace RvNotebooks.Data;

/// <summary>Sends each table of a set of files to the reader for its kind, in parallel, and joins the results in the files' order.</summary>
internal static class MarketReader
{
    public static MarketData Read(List<InputFile> files, ReadOptions options, CancellationToken cancellation)
    {
        var sources = Workers.Map(files.Count, i => Containers.Tables(files[i], options), cancellation: cancellation).SelectMany(tables => tables).ToList();
        var sheetsOfNotes = new InputException?[sources.Count];

        var (empty, folders) = (new bool[sources.Count], new Dictionary<int, string>());

        // A layout holds a sample of its file, so it is made where it is used and not kept for thousands of files.
        Layout? Detect(int i)
        {
            var table = new InputTable(sources[i], options);
            var isOneOfSheets = sources[i].Part is not null && sources.Count > 1;
            try
            {
                empty[i] = table.Sample.Count == 0 && sources.Count > 1;
                var layout = empty[i] ? null : LayoutDetector.Detect(table);
                return folders.TryGetValue(i, out var symbol)
                    ? layout! with { Series = [layout.Series[0] with { Symbol = symbol }], IsNamedAfterFolder = true }
                    : layout;
            }
            catch (InputException e) when (isOneOfSheets)
            {
                sheetsOfNotes[i] = new InputException($"{e.Message} If the data are on another sheet, name it with --sheet.", e);
                return table.IsProse ? null : throw sheetsOfNotes[i]!;
            }
        }

        folders = sources.Count > 1 && options.Name is null
            ? Folders.Symbols(sources, i => Folders.Values(Detect(i)))
            : folders;
        var every = options.Every ?? IntradayReader.Finest(Workers.Map(
            sources.Count,
            i => Detect(i) is { Kind: TableKind.Intraday } layout
                ? (Timing.Of(layout, PriceTable.CalendarOf(layout), []).Spacing, layout.Table.Sample.Count)
                : (0, 0),
            cancellation: cancellation));
        var results = Workers.Map<object?>(
            sources.Count,
            i => Detect(i) switch
            {
                { Kind: TableKind.Intraday } layout => PriceTable.Read(layout, every),
                { Kind: TableKind.Daily } layout => DailyTable.Read(layout),
                { Kind: TableKind.Options } layout => OptionTable.Read(layout),
                var other => other,
            },
            cancellation: cancellation);

        foreach (var (i, refusal) in sheetsOfNotes.Index().Where(sheet => sheet.Item is not null))
        {
            List<Tally> beside = [.. results.Where((_, j) => sources[j].FileName == sources[i].FileName).SelectMany(Tallies)];
            (beside.Count > 0 ? beside : throw refusal!).ForEach(tally => tally.Warnings.Add($"The sheet {InputTable.Quote(sources[i].Part!)} holds only notes, and was passed over."));
        }

        var feeds = results.OfType<IReadOnlyCollection<Feed>>().SelectMany(table => table)
            .Concat(IntradayReader.ReadTogether([.. results.OfType<Layout>()], every)).ToList();
        if (sources.Where((source, i) => empty[i] && source.Part is null).ToList() is [var first, ..] rowless)
        {
            var tally = results.SelectMany(Tallies).FirstOrDefault() ?? feeds.FirstOrDefault()?.Tally;
            if (results.All(result => result is null))
            {
                throw new InputException($"{first.Name}: it has no rows of data.");
            }

            tally?.Warn(
                $"{first.Name}{(rowless.Count > 1 ? $" and {rowless.Count - 1} more files" : null)} "
                + "had no rows of data.");
        }

        var daily = results.OfType<List<DailyPiece>>().SelectMany(table => table)
            .OrderBy(piece => piece.AreEvents ? 1 : 0)
            .GroupBy(piece => $"{piece.AreEvents} {piece.Symbol}", StringComparer.OrdinalIgnoreCase)
            .Select(pieces => DailyTable.Join([.. pieces], options.Duplicates))
            .Select(joined => Wanted(joined.Series, joined.Tally, options));
        return new MarketData(
            IntradayReader.Join(feeds, options, every),
            [.. daily],
            [.. results.OfType<(List<OptionChain>, CleaningReport)>()]);
    }

    private static DailySymbol Wanted(MeasureSeries series, Tally tally, ReadOptions options)
    {
        var kept = (options.From ?? options.To) is null ? series : series.Between(options.From, options.To);
        tally.Drop(Reasons.Unwanted, series.Count - kept.Count);
        return new(kept, tally, options);
    }

    private static IEnumerable<Tally> Tallies(object? result) => result switch
    {
        IReadOnlyCollection<Feed> feeds => feeds.Select(feed => feed.Tally),
        List<DailyPiece> pieces => pieces.Select(piece => piece.Tally),
        _ => [],
    };
}
