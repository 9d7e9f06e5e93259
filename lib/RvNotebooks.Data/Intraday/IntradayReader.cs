using System.Globalization;

namespace RvNotebooks.Data;

/// <summary>One symbol's sampled prices, with their spreads if the files had quotes.</summary>
internal sealed record SampledSymbol(ReturnGrid Grid, double[]? Spreads, CleaningReport Report);

/// <summary>Joins each symbol's pieces, in the order of the files, into its grid and its report.</summary>
internal static class IntradayReader
{
    private static readonly Duration FinestByDefault = Duration.FromMinutes(1);

    public static List<SampledSymbol> Join(IEnumerable<Feed> feeds, ReadOptions options, Duration every)
    {
        var groups = feeds.GroupBy(feed => feed.Symbol, StringComparer.OrdinalIgnoreCase).OrderBy(group => group.Key, StringComparer.Ordinal).ToList();
        return [.. Workers.Map(
            groups.Count,
            i => Finish(
                [.. groups[i].GroupBy(feed => feed.IsQuotes).Select(pieces => Merge([.. pieces], options, every))],
                options))];
    }

    /// <summary>
    /// The coarsest bar length among the files, so that all symbols share one grid. A file of a few rows has no say.
    /// </summary>
    public static Duration Finest(IEnumerable<(long Spacing, int Rows)> tables)
    {
        var all = tables.Where(table => table.Rows > 0).OrderBy(table => table.Spacing).ToList();
        var usual = all.Count == 0 ? 0 : all[(all.Count - 1) / 2].Spacing;
        var coarsest = all.Where(table => table.Rows >= 30).Select(table => table.Spacing).Append(usual).Max();
        return Duration.Max(FinestByDefault, Duration.FromNanoseconds(coarsest));
    }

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

    /// <summary>Files that are too coarse lose their days if others of the symbol are fine enough.</summary>
    private static Feed Merge(List<Feed> pieces, ReadOptions options, Duration every)
    {
        var coarse = pieces.FindAll(piece => piece.Timing?.Spacing > every.ToInt64Nanoseconds());
        if (coarse.Count == pieces.Count)
        {
            var finest = coarse.MinBy(piece => piece.Timing!.Spacing)!;
            var spacing = Intervals.Format(finest.Timing!.Spacing);
            throw new InputException(
                $"{finest.Tally.Files[0]}: its prices are {spacing} apart, which is coarser than the "
                + $"sampling interval of {Intervals.Format(every)}. Use --every {spacing} or a multiple of it.");
        }

        var whole = pieces.Except(coarse).Aggregate((first, piece) =>
        {
            first.Sampler.Absorb(piece.Sampler, options.Duplicates == DuplicateStamps.Last);
            first.ClosingPrints.Absorb(piece.ClosingPrints);
            first.Tally.Add(piece.Tally);
            return first;
        });
        foreach (var piece in coarse)
        {
            whole.Tally.Files.AddRange(piece.Tally.Files);
            whole.Tally.Rows += piece.Tally.Rows;
            whole.Tally.Drop(Reasons.CoarseDay, piece.Tally.Rows);
            whole.CoarseDays.AddRange(piece.Sampler.Dates);
        }

        if (whole.Timing?.Side is not null && !options.HasChosenDuplicates
            && whole.Sampler.Conflicts is > 10 and var conflicts && conflicts > whole.Sampler.Filled / 4)
        {
            throw new InputException($"{whole.Tally.Files[0]}: many bars of {whole.Symbol} appear more than once, with "
                + "different prices, as those of several instruments would. "
                + "Part them with --column symbol=NAME, or give each symbol files of its own name. "
                + "If they are one instrument's, say which stands with --duplicates.");
        }

        return whole;
    }

    private static SampledSymbol Finish(List<Feed> kinds, ReadOptions options)
    {
        var feed = kinds.Find(kind => kind.IsQuotes == options.PreferQuotes) ?? kinds[0];
        var auctions = options.KeepClosingAuction == true ? feed.ClosingPrints.Use(feed.Sampler) : 0;
        var (tally, sampled) = (feed.Tally, feed.Sampler.Finish());
        var spreads = sampled.Spreads;
        if (kinds.Find(kind => kind != feed) is { } other)
        {
            tally.Warnings.Add($"The files hold both trades and quotes; the {(feed.IsQuotes ? "mid-quotes" : "trades")} were sampled. --prices chooses.");
            spreads = other.IsQuotes ? other.Sampler.Finish().Spreads : spreads;
        }

        var impossible = Plausibility.Check(sampled.Grid, options, tally);
        var grid = impossible.Count == 0 ? sampled.Grid : sampled.Grid.Where(day => !impossible.Contains(day.Date));
        tally.Warn(grid.Count > 0 && grid.Dates[^1] >= feed.Vendor.Break?.Date ? feed.Vendor.Break?.Warning : null);
        DayEdges.Check(feed, sampled.Grid, options);
        tally.Drop(Reasons.Unwanted, feed.Sampler.Unwanted);
        tally.Drop(Reasons.ImpossibleDay, impossible.Sum(feed.Sampler.PricesOn));
        var outside = sampled.OutsideSession + tally.Dropped.GetValueOrDefault(Reasons.OutsideSession);
        tally.Drop(Reasons.OutsideSession, sampled.OutsideSession - auctions);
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

        if (outside > 0.02 * tally.Rows || sampled.PartialDays.Count > grid.Count)
        {
            tally.Warn(feed.Hours.Advice());
        }

        if (grid.Count == 0)
        {
            tally.Warnings.Add("No day is complete enough to measure.");
        }

        LocalDate[] shortDays =
        [
            .. sampled.PartialDays.Union(sampled.DaysLeftOut.Select(day => day.Date))
                .Union(feed.CoarseDays.Except(grid.Dates))
                .Order(),
        ];
        var report = new CleaningReport(
            feed.Symbol, tally, grid.Dates, () => PriceQuality.Of(grid, shortDays.Concat(impossible)))
        {
            ShortDays = shortDays,
        };
        return new SampledSymbol(grid, spreads.Count == 0 ? null : [.. grid.Dates.Select(date => spreads.GetValueOrDefault(date, double.NaN))], report);
    }
}
