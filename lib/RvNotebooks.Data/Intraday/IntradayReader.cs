using System.Globalization;

namespace RvNotebooks.Data;

/// <summary>One symbol's sampled prices, with their spreads if the files had quotes.</summary>
internal sealed record SampledSymbol(ReturnGrid Grid, double[]? Spreads, CleaningReport Report);

/// <summary>Joins each symbol's pieces, in the order of the files, into its grid and its report.</summary>
internal static class IntradayReader
{
    private static readonly Duration FinestByDefault = Duration.FromMinutes(1);

    public static List<SampledSymbol> Join(IEnumerable<Feed> feeds, ReadOptions options)
    {
        var groups = feeds.GroupBy(feed => feed.Symbol, StringComparer.OrdinalIgnoreCase).OrderBy(group => group.Key, StringComparer.Ordinal).ToList();
        return [.. Workers.Map(groups.Count, i => Finish([.. groups[i].GroupBy(feed => feed.IsQuotes).Select(pieces => Merge(pieces, options))], options))];
    }

    /// <summary>The coarsest bar length among the files, so that all symbols share one grid.</summary>
    public static Duration Finest(IEnumerable<long> spacings) => Duration.Max(FinestByDefault, Duration.FromNanoseconds(spacings.DefaultIfEmpty().Max()));

    /// <summary>Tables that cannot be read alone: LOBSTER's pairs, and TAQ trades with their quotes.</summary>
    public static IEnumerable<Feed> ReadTogether(List<Layout> layouts, Duration every)
    {
        var (messages, books) = (layouts.FindAll(layout => layout.Kind == TableKind.LobsterMessages), layouts.FindAll(layout => layout.Kind == TableKind.LobsterBook));
        if (books.Find(book => !messages.Any(message => Lobster.IsPair(message, book))) is { } lone)
        {
            throw lone.Table.Error("a LOBSTER order book has no times of its own. Give its message file with it");
        }

        var taq = layouts.FindAll(layout => layout.Kind == TableKind.Taq);
        return Workers.Map(messages.Count, i => Lobster.Read(messages[i], books.Find(book => Lobster.IsPair(messages[i], book)), every))
            .Append(taq.Count > 0 ? Taq.Read(taq, every) : []).SelectMany(feeds => feeds);
    }

    private static Feed Merge(IEnumerable<Feed> pieces, ReadOptions options) => pieces.Aggregate((whole, piece) =>
    {
        whole.Sampler.Absorb(piece.Sampler, options.Duplicates == DuplicateStamps.Last);
        whole.Tally.Add(piece.Tally);
        return whole;
    });

    private static SampledSymbol Finish(List<Feed> kinds, ReadOptions options)
    {
        var feed = kinds.Find(kind => kind.IsQuotes == options.PreferQuotes) ?? kinds[0];
        var (tally, sampled) = (feed.Tally, feed.Sampler.Finish());
        var spreads = sampled.Spreads;
        if (kinds.Find(kind => kind != feed) is { } other)
        {
            tally.Warnings.Add($"The files hold both trades and quotes; the {(feed.IsQuotes ? "mid-quotes" : "trades")} were sampled. --prices chooses.");
            spreads = other.IsQuotes ? other.Sampler.Finish().Spreads : spreads;
        }

        var findings = PriceJumps.In(sampled.Grid);
        var impossible = Finding.ToDrop(findings, options.ImpossibleDays);
        var grid = impossible.Count == 0 ? sampled.Grid : sampled.Grid.Where(day => !impossible.Contains(day.Date));
        Finding.Report(findings, options.ImpossibleDays, tally);
        tally.Drop(Reasons.ImpossibleDay, impossible.Sum(feed.Sampler.PricesOn));
        var outside = sampled.OutsideSession + tally.Dropped.GetValueOrDefault(Reasons.OutsideSession);
        tally.Drop(Reasons.OutsideSession, sampled.OutsideSession);
        tally.Drop(Reasons.RepeatedStamp, sampled.RepeatedBars);
        foreach (var day in sampled.DaysLeftOut)
        {
            tally.Drop(day.Fault switch { DayFault.Partial => Reasons.PartialDay, DayFault.Sparse => Reasons.SparseDay, _ => Reasons.CoarseDay }, day.Prices);
        }

        if (sampled.ConflictingBars > 0)
        {
            var stands = options.Duplicates == DuplicateStamps.Last ? "last" : "first";
            tally.Warnings.Add(string.Create(CultureInfo.InvariantCulture, $"At {sampled.ConflictingBars} grid points, repeated stamps disagree on the price; the {stands} stands. --duplicates chooses."));
        }

        if (outside > 0.02 * tally.Rows && feed.Hours.Advice() is { Length: > 0 } advice)
        {
            tally.Warnings.Add(advice);
        }

        if (grid.Count == 0)
        {
            tally.Warnings.Add("No day is complete enough to measure.");
        }

        LocalDate[] shortDays = [.. sampled.PartialDays.Union(sampled.DaysLeftOut.Select(day => day.Date)).Order()];
        var report = new CleaningReport(feed.Symbol, tally, grid.Dates, () => PriceQuality.Of(grid, shortDays.Concat(impossible))) { ShortDays = shortDays };
        return new SampledSymbol(grid, spreads.Count == 0 ? null : [.. grid.Dates.Select(date => spreads.GetValueOrDefault(date, double.NaN))], report);
    }
}
