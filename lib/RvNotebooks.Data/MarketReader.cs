namespace RvNotebooks.Data;

/// <summary>Sends each table of a set of files to the reader for its kind, in parallel, and joins the results in the files' order.</summary>
internal static class MarketReader
{
    public static MarketData Read(List<InputFile> files, ReadOptions options, CancellationToken cancellation)
    {
        var sources = Workers.Map(files.Count, i => Containers.Tables(files[i], options), cancellation: cancellation).SelectMany(tables => tables).ToList();
        var sheetsOfNotes = new InputException?[sources.Count];

        // A layout holds a sample of its file, so it is made where it is used and not kept for thousands of files.
        Layout? Detect(int i)
        {
            var table = new InputTable(sources[i], options);
            var isOneOfSheets = sources[i].Part is not null && sources.Count > 1;
            try
            {
                return isOneOfSheets && table.Sample.Count == 0 ? null : LayoutDetector.Detect(table);
            }
            catch (InputException e) when (isOneOfSheets)
            {
                sheetsOfNotes[i] = new InputException($"{e.Message} If the data are on another sheet, name it with --sheet.", e);
                return table.IsProse ? null : throw sheetsOfNotes[i]!;
            }
        }

        var every = options.Every ?? IntradayReader.Finest(Workers.Map(
            sources.Count, i => Detect(i) is { Kind: TableKind.Intraday } layout ? Timing.Of(layout, PriceTable.CalendarOf(layout), []).Spacing : 0, cancellation: cancellation));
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

        var feeds = results.OfType<IReadOnlyCollection<Feed>>().SelectMany(table => table).Concat(IntradayReader.ReadTogether([.. results.OfType<Layout>()], every));
        var daily = results.OfType<List<DailyPiece>>().SelectMany(table => table)
            .GroupBy(piece => (Symbol: piece.Symbol.ToUpperInvariant(), IsEvents: piece.Fields is [DailySymbol.Event])).OrderBy(group => group.Key.IsEvents)
            .Select(pieces => DailyTable.Join([.. pieces], options.Duplicates)).Select(joined => new DailySymbol(joined.Series, joined.Tally));
        return new MarketData(IntradayReader.Join(feeds, options), [.. daily], [.. results.OfType<(List<OptionChain>, CleaningReport)>()]);
    }

    private static IEnumerable<Tally> Tallies(object? result) => result switch
    {
        IReadOnlyCollection<Feed> feeds => feeds.Select(feed => feed.Tally),
        List<DailyPiece> pieces => pieces.Select(piece => piece.Tally),
        _ => [],
    };
}
