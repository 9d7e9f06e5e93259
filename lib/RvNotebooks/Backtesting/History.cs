namespace RvNotebooks;

/// <summary>
/// All that a model may know: one symbol's rows up to the forecast origin, and the other symbols' up to the same moment.
/// Another symbol's row of the same date is known only if its market has closed (see
/// <see cref="MeasureSeries.TradedOn"/>). There is no way from here to a later row. A row is a day, or a bucket in an
/// intraday series.
/// </summary>
public readonly struct History
{
    private readonly PanelClock clock;
    private readonly MeasureSeries series;

    internal History(Panel panel, MeasureSeries series, int count)
        : this(new PanelClock(panel), series, count)
    {
    }

    internal History(PanelClock clock, MeasureSeries series, int count) =>
        (this.clock, this.series, Count) = (clock, series, count);

    /// <summary>The number of rows known. The origin is row <c>Count − 1</c>.</summary>
    public int Count { get; }

    /// <summary>Whose history this is.</summary>
    public string Symbol => series.Symbol;

    /// <summary>The day of the origin.</summary>
    public LocalDate Date => series.Dates[Count - 1];

    /// <summary>Rows in a day: 1 for daily measures.</summary>
    public int PeriodsPerDay => series.PeriodsPerDay;

    /// <summary>The symbol of the market index, or null.</summary>
    public string? Index => clock.Panel.Index;

    /// <summary>Whether the intraday returns behind the measures are known.</summary>
    public bool HasIntraday => series.Intraday is not null;

    /// <summary>The intraday returns of the origin's row. For an earlier row, use <see cref="Before"/>.</summary>
    /// <exception cref="InputException">The data are daily measures without their returns.</exception>
    public ReadOnlySpan<double> Returns
    {
        get
        {
            var day = Grid[(Count - 1) / PeriodsPerDay];
            var size = day.Length / PeriodsPerDay;
            return day.Slice((Count - 1) % PeriodsPerDay * size, size);
        }
    }

    /// <summary>The number of intraday returns on a full day.</summary>
    /// <exception cref="InputException">The data are daily measures without their returns.</exception>
    public int ReturnsPerDay => Grid.ReturnsPerDay;

    /// <summary>
    /// Every symbol that has a row by now, this one included, in the panel's order. One that did not trade today, or
    /// whose market is still open, ends earlier.
    /// </summary>
    public IEnumerable<History> Peers
    {
        get
        {
            var self = this;
            return clock.Panel.Select(self.At).Where(peer => peer.Count > 0);
        }
    }

    /// <summary>The origin's date and bucket.</summary>
    internal RowTime Time => series.Time(Count - 1);

    /// <summary>The origin's place among all symbols' rows. Origins at the same moment know the same.</summary>
    internal (RowTime Time, long End) Moment => (Time, clock.End(series, Time));

    private ReturnGrid Grid => series.Intraday ?? throw new InputException($"{Symbol}: this model needs intraday prices, but the data are daily measures.");

    /// <summary>A column, from the first row to the origin.</summary>
    /// <exception cref="InputException">There is no such column.</exception>
    public ReadOnlySpan<double> this[string column] => series.Values(column).AsSpan(0, Count);

    /// <summary>Whether there is a column of this name.</summary>
    public bool Has(string column) => series.Has(column);

    /// <summary>A column's value at the origin.</summary>
    public double Last(string column) => series.Values(column)[Count - 1];

    /// <summary>A column's mean over the last so many rows, the origin included; NaN if there are fewer.</summary>
    public double Mean(string column, int rows) => rows > Count ? double.NaN : Vectors.Mean(this[column][^rows..]);

    /// <summary>A column's latest value above zero, which stands in for a flat day under a logarithm; NaN if there is none.</summary>
    public double LastPositive(string column)
    {
        var values = this[column];
        for (var t = values.Length - 1; t >= 0; t--)
        {
            if (values[t] > 0)
            {
                return values[t];
            }
        }

        return double.NaN;
    }

    /// <summary>What was known so many rows earlier.</summary>
    public History Before(int rows) => Through(Count - 1 - rows);

    /// <summary>What was known when row <paramref name="row"/> was the origin.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The row is negative or after the origin.</exception>
    public History Through(int row) =>
        (uint)row < (uint)Count
            ? new(clock, series, row + 1)
            : throw new ArgumentOutOfRangeException(nameof(row), row, "That row is not in the past.");

    /// <summary>Another symbol's history up to the same moment. It may be empty.</summary>
    /// <exception cref="InputException">There is no such symbol.</exception>
    public History Peer(string symbol) => At(clock.Panel[symbol]);

    /// <summary>Whether this peer's last row is today's or, if its market closes later, the last weekday's.</summary>
    internal bool IsUpToDateAt(History origin)
    {
        var (own, now) = (Time, origin.Time);
        var daysBack = now.Date.DayOfWeek switch { IsoDayOfWeek.Monday => 3, IsoDayOfWeek.Sunday => 2, _ => 1 };
        return own == now || (clock.End(series, now) > origin.Moment.End && own.Date >= now.Date.PlusDays(-daysBack));
    }

    private History At(MeasureSeries other) => new(clock, other, clock.CountKnown(other, series, Count));
}
