namespace RvNotebooks.Workbook;

/// <summary>Joins daily measures to daily prices.</summary>
public static class DailyBars
{
    /// <summary>
    /// Each symbol's measures beside its bars and their <see cref="RangeEstimators.WithRangeEstimators"/>, on the days
    /// that have both. No calendar is shared between symbols. Returns run from the bar before, even if that day has no
    /// measure. A column that both have is the measures'. The description names the symbols that are left out for want
    /// of bars.
    /// </summary>
    /// <param name="measures">From <see cref="DataSource.Daily(string, MarketSettings?)"/>.</param>
    /// <param name="bars">From <see cref="DataSource.Ohlc"/>.</param>
    /// <exception cref="MissingDataException">No symbol has both on any day.</exception>
    public static DailyData WithBars(this DailyData measures, DailyData bars)
    {
        var joined = measures.Panel.Select(series => Join(series, bars.Find(series.Symbol)))
            .OfType<MeasureSeries>().ToList();
        if (joined.Count == 0)
        {
            throw new MissingDataException(
                $"No symbol of {measures.Name} has both a realized variance and a daily bar on any day.");
        }

        string[] lacking = [.. measures.Panel.Symbols.Except(joined.Select(series => series.Symbol))];
        var source = new Provenance(
            string.Join("; ", new[] { measures.Name, bars.Name }.Distinct()),
            string.Join("; ", new[] { measures.Description, bars.Description }.Distinct())
                + (lacking.Length > 0 ? $"; no bars for {SymbolList.Of(lacking)}" : ""),
            measures.IsSimulated || bars.IsSimulated);
        return new(source, joined, measures.Indices);
    }

    private static MeasureSeries? Join(MeasureSeries measures, MeasureSeries? bars)
    {
        if (bars?.WithRangeEstimators() is not { } ranges)
        {
            return null;
        }

        var complete = ranges.Dates.Where((_, t) => double.IsFinite(ranges["range"][t] + ranges["overnight"][t]));
        var shared = complete.Intersect(measures.Dates).ToHashSet();
        var (own, prices) = (measures.Where(shared.Contains), ranges.Where(shared.Contains));
        var columns = own.Columns.Union(prices.Columns)
            .Select(name => (name, (own.Has(name) ? own : prices)[name].AsEnumerable()));
        return shared.Count == 0 ? null : new(measures.Symbol, own.Dates, [.. columns]);
    }
}
