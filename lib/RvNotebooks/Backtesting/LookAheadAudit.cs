namespace RvNotebooks;

/// <summary>What a <see cref="LookAheadAudit"/> found.</summary>
/// <param name="Compared">The number of forecasts made before the data were changed.</param>
/// <param name="Changed">How many of them differed.</param>
/// <param name="FirstChange">The first that did, or null.</param>
public sealed record AuditResult(int Compared, int Changed, string? FirstChange)
{
    /// <summary>Whether no forecast depended on later data.</summary>
    public bool Passed => Changed == 0;

    /// <summary>
    /// How many times the pipeline would not run on data that were cut off, so that this check was not made.
    /// </summary>
    internal int CutsRefused { get; init; }

    /// <inheritdoc/>
    public override string ToString() => Passed
        ? $"No look-ahead found: {Compared} forecasts stayed the same when later data changed."
            + (CutsRefused > 0 ? $" The pipeline would not run on {CutsRefused} of the shortened samples." : "")
        : $"Look-ahead: {Changed} of {Compared} forecasts moved when later data changed, first {FirstChange}.";
}

/// <summary>
/// Checks that no forecast depends on later data. It replaces everything after a cut with a stormy future, with a calm
/// one of the opposite signs and shares, and with none. Each time it forecasts again, and compares the forecasts made
/// up to the cut, bit for bit. A cut falls at its day's first close, so a market that closes later is part of the
/// future. The audit sees only what flows from the panel that it hands over, not data that a model captured elsewhere.
/// </summary>
public static class LookAheadAudit
{
    /// <summary>Audits a model in the backtest.</summary>
    public static AuditResult Run(Panel panel, Model model, BacktestOptions? options = null, int cuts = 2) =>
        Run(panel, data => Backtest.Run(data, [model], options), cuts);

    /// <summary>Audits a whole pipeline, with its preprocessing and its combinations of forecasts.</summary>
    /// <param name="panel">The raw data.</param>
    /// <param name="pipeline">Everything between those data and the forecasts.</param>
    /// <param name="cuts">How many cuts to try, evenly spaced over the origins.</param>
    public static AuditResult Run(Panel panel, Func<Panel, ForecastTable> pipeline, int cuts = 2)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(cuts, 1);
        var original = pipeline(panel);
        RowTime[] origins = [.. original.Series.SelectMany(one => Enumerable.Range(0, one.Count).Select(one.Time)).Distinct().Order()];
        if (origins.Length == 0)
        {
            throw new InputException("The pipeline made no forecasts to audit.");
        }

        var result = new AuditResult(0, 0, null);
        var isByBucket = original.Series.Any(one => one.Periods is not null);
        for (var c = 1; c <= cuts; c++)
        {
            var time = origins[origins.Length * c / (cuts + 1)];
            var cut = new Cut(
                panel, isByBucket || panel.Count == 0 ? time : time with { Period = panel[0].PeriodsPerDay - 1 });
            ForecastTable Replaced(bool isStormy)
            {
                // One seed for both, so that whatever is drawn high in one future is low in the other.
                var random = new Rng(c);
                return pipeline(panel.Map(
                    series => new OtherFuture(series, cut.Known(series), isStormy, random).Series()));
            }

            ForecastTable[] replaced = [Replaced(isStormy: true), Replaced(isStormy: false)];
            var shortened = OnShortened(pipeline, panel.Map(series => Shortened(series, cut, original)));
            result = result with { CutsRefused = result.CutsRefused + (shortened is null ? 1 : 0) };
            foreach (var before in original.Series)
            {
                result = Compare(result, before, replaced, shortened, cut);
            }
        }

        return result;
    }

    /// <summary>The series up to the cut's day; all of it if that would leave it without a forecast to make.</summary>
    private static MeasureSeries Shortened(MeasureSeries series, Cut cut, ForecastTable original)
    {
        var known = cut.Known(series);
        var isTooShort = known == 0 || original.Series.Any(one =>
            one.Symbol == series.Symbol && one.Count > 0 && series.CountThrough(one.Time(0)) + one.Horizon > known);
        return isTooShort ? series : series.Between(null, series.Dates[known - 1]);
    }

    private static ForecastTable? OnShortened(Func<Panel, ForecastTable> pipeline, Panel shortened)
    {
        try
        {
            return pipeline(shortened);
        }
        catch (Exception e) when (e is InputException or ArgumentException or IndexOutOfRangeException)
        {
            // A sound pipeline may name a row or a date that is gone, or need more days than are left.
            return null;
        }
    }

    private static AuditResult Compare(
        AuditResult result, ForecastSeries before, ForecastTable[] replaced, ForecastTable? shortened, Cut cut)
    {
        ForecastSeries? Twin(ForecastTable? table) => table?.Series.FirstOrDefault(one =>
            (one.Symbol, one.Model, one.Horizon) == (before.Symbol, before.Model, before.Horizon));
        var (others, shorter) = (Array.ConvertAll(replaced, Twin), Twin(shortened));
        for (var i = 0; i < before.Count && cut.Includes(before.Symbol, before.Time(i)); i++)
        {
            bool Agrees(ForecastSeries? after) =>
                i < after?.Count && after.Time(i) == before.Time(i) && after.Forecasts[i].Equals(before.Forecasts[i]);

            // Shortened data lack the last origins, whose targets are gone.
            var isSame = others.All(Agrees) && (!(i < shorter?.Count) || Agrees(shorter));
            result = result with
            {
                Compared = result.Compared + 1,
                Changed = result.Changed + (isSame ? 0 : 1),
                FirstChange = result.FirstChange ?? (isSame ? null : $"{before} from {before.Origins[i].Iso()}"),
            };
        }

        return result;
    }

    /// <summary>What is known when the first market to close has ended a given day or bucket.</summary>
    private sealed class Cut
    {
        private readonly Dictionary<string, int> known;
        private readonly HashSet<string> stillOpen;
        private readonly RowTime time;

        public Cut(Panel panel, RowTime time)
        {
            var clock = new PanelClock(panel);
            History[] through = [.. panel.Select(series => new History(clock, series, series.CountThrough(time)))];
            History[] trading =
                [.. through.Where(past => past.Count > 0 && past.Time == time).OrderBy(past => past.Moment.End)];
            known = through.ToDictionary(
                past => past.Symbol,
                past => (trading is [var first, ..] ? first.Peer(past.Symbol) : past).Count);
            stillOpen = [.. through.Where(past => known[past.Symbol] < past.Count).Select(past => past.Symbol)];
            this.time = time;
        }

        public int Known(MeasureSeries series) => known[series.Symbol];

        /// <summary>
        /// Whether a forecast was made by the cut. One under a symbol that the panel lacks counts as made last in its
        /// day.
        /// </summary>
        public bool Includes(string symbol, RowTime origin) =>
            (known.ContainsKey(symbol) ? stillOpen.Contains(symbol) : stillOpen.Count > 0)
                ? origin.Date < time.Date
                : origin.CompareTo(time) <= 0;
    }
}
