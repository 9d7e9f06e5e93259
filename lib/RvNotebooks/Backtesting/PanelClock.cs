namespace RvNotebooks;

/// <summary>
/// Says which rows of a panel are known when another row ends: those of earlier dates, and those of the same date whose
/// market has closed. A symbol whose hours are unknown is taken to close with the last of the markets that are known.
/// </summary>
internal sealed class PanelClock(Panel panel)
{
    private Markets? markets;

    public Panel Panel => panel;

    /// <summary>Whether a model has looked at another symbol.</summary>
    public bool WasConsulted { get; private set; }

    /// <summary>What has to be assumed about closing times; null if all are known.</summary>
    public string? Assumption => Known.Unknown switch
    {
        0 => null,
        var count when count == panel.Count => "closing times unknown: all symbols assumed to close together",
        _ => "closing times of some symbols unknown: assumed to close with the last of the others",
    };

    private Markets Known => markets ??= new(panel);

    /// <summary>
    /// Orders the symbols that have a row at one date and bucket. It is 0 for all if they share a market.
    /// </summary>
    public long End(MeasureSeries series, RowTime time) => panel.Count == 1 ? 0 : Known.End(series, time);

    /// <summary>
    /// How many rows of <paramref name="other"/> are known once so many of <paramref name="series"/> are.
    /// </summary>
    public int CountKnown(MeasureSeries other, MeasureSeries series, int count)
    {
        if (other == series)
        {
            return count;
        }

        WasConsulted = true;
        var now = series.Time(count - 1);
        var known = count <= other.Count && other.Time(count - 1) == now ? count : other.CountThrough(now);
        if (Known.Differ)
        {
            var end = End(series, now);
            while (known > 0 && other.Dates[known - 1] == now.Date && End(other, other.Time(known - 1)) > end)
            {
                known--;
            }
        }

        return known;
    }

    private sealed class Markets
    {
        private readonly Dictionary<MeasureSeries, int> positions = [];
        private readonly List<MarketHours> hours = [];
        private readonly System.Collections.Concurrent.ConcurrentDictionary<RowTime, long[]> ends = [];
        private readonly Func<RowTime, long[]> endsAt;

        public Markets(Panel panel)
        {
            foreach (var series in panel)
            {
                if (MarketHours.Of(series) is not { } own)
                {
                    Unknown++;
                    continue;
                }

                if (!hours.Exists(other => other.Name == own.Name))
                {
                    hours.Add(own);
                }

                positions[series] = hours.FindIndex(other => other.Name == own.Name);
            }

            endsAt = time => [.. hours.Select(market => market.End(time, panel[0].PeriodsPerDay))];
        }

        public int Unknown { get; }

        public bool Differ => hours.Count > 1;

        public long End(MeasureSeries series, RowTime time) =>
            !Differ ? 0
            : positions.TryGetValue(series, out var market) ? ends.GetOrAdd(time, endsAt)[market]
            : ends.GetOrAdd(time, endsAt).Max();
    }
}
