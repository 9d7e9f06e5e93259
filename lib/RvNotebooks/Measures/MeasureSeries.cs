namespace RvNotebooks;

/// <summary>
/// One symbol's measures: named columns with a row for each day, or for each intraday bucket. Immutable. Models look for
/// the names that <see cref="GridMeasures"/> gives (<c>rv</c>, <c>bv</c>, <c>ret</c>, …); a missing value is NaN.
/// </summary>
public sealed class MeasureSeries
{
    private readonly LocalDate[] dates;
    private readonly string[] names;
    private readonly double[][] columns;

    /// <summary>A daily series from copies of the given columns.</summary>
    /// <exception cref="InputException">The dates do not increase, a name repeats, or a column has another length.</exception>
    public MeasureSeries(string symbol, IEnumerable<LocalDate> dates, params (string Name, IEnumerable<double> Values)[] columns)
        : this(symbol, [.. dates], [.. columns.Select(c => c.Name)], [.. columns.Select(c => c.Values.ToArray())])
    {
    }

    /// <summary>Keeps the arrays without copying them.</summary>
    internal MeasureSeries(string symbol, LocalDate[] dates, string[] names, double[][] columns, int periodsPerDay = 1, ReturnGrid? intraday = null)
    {
        (Symbol, this.dates, this.names, this.columns, PeriodsPerDay, Intraday) = (symbol, dates, names, columns, periodsPerDay, intraday);
        for (var c = 0; c < names.Length; c++)
        {
            if (columns[c].Length != dates.Length)
            {
                throw new InputException($"{symbol}: column '{names[c]}' has {columns[c].Length} values for {dates.Length} dates.");
            }

            if (Array.IndexOf(names, names[c]) != c)
            {
                throw new InputException($"{symbol}: two columns are named '{names[c]}'.");
            }
        }

        for (var t = periodsPerDay; t < dates.Length; t += periodsPerDay)
        {
            if (dates[t] <= dates[t - 1])
            {
                throw new InputException($"{symbol}: dates must increase, but {dates[t].Iso()} follows {dates[t - 1].Iso()}.");
            }
        }
    }

    /// <summary>The ticker or name of the asset.</summary>
    public string Symbol { get; }

    /// <summary>The date of each row.</summary>
    public IReadOnlyList<LocalDate> Dates => dates;

    /// <summary>The number of rows.</summary>
    public int Count => dates.Length;

    /// <summary>Rows in a day: 1 for daily measures, else the number of buckets. Row t is bucket t mod this.</summary>
    public int PeriodsPerDay { get; }

    /// <summary>The names of the columns.</summary>
    public IReadOnlyList<string> Columns => names;

    /// <summary>The returns behind the measures, on the same days, or null if only the measures are known.</summary>
    public ReturnGrid? Intraday { get; }

    /// <summary>The hours given by <see cref="TradedOn"/>, or null.</summary>
    internal TradingCalendar? StatedCalendar { get; init; }

    /// <summary>A column's values.</summary>
    /// <exception cref="InputException">There is no such column.</exception>
    public IReadOnlyList<double> this[string column] => Values(column);

    /// <summary>Whether there is a column of this name.</summary>
    public bool Has(string column) => IndexOf(column) >= 0;

    /// <summary>This series with one column added or replaced. For a backtest, each value must use its own and earlier rows only.</summary>
    public MeasureSeries With(string column, IEnumerable<double> values)
    {
        double[] added = [.. values];
        return Has(column)
            ? Like(Symbol, dates, names, [.. columns.Select((old, c) => names[c] == column ? added : old)], Intraday)
            : Like(Symbol, dates, [.. names, column], [.. columns, added], Intraday);
    }

    /// <summary>The same measures under another symbol.</summary>
    public MeasureSeries Named(string symbol) => Like(symbol, dates, names, columns, Intraday);

    /// <summary>
    /// The same measures, with the hours of their market. A backtest shows a row to other symbols' models only once that
    /// market has closed. Series from intraday prices, and well-known indices, have their hours already.
    /// </summary>
    public MeasureSeries TradedOn(TradingCalendar calendar) =>
        new(Symbol, dates, names, columns, PeriodsPerDay, Intraday) { StatedCalendar = calendar };

    /// <summary>The days from <paramref name="first"/> to <paramref name="last"/>, both included; null leaves that end open.</summary>
    public MeasureSeries Between(LocalDate? first, LocalDate? last) => Where(date => !(date < first) && !(date > last));

    /// <summary>The days that meet a condition.</summary>
    public MeasureSeries Where(Func<LocalDate, bool> keep)
    {
        int[] rows = [.. Enumerable.Range(0, Count).Where(t => keep(dates[t]))];
        return rows.Length == Count ? this : Like(
            Symbol,
            Array.ConvertAll(rows, t => dates[t]),
            names,
            Array.ConvertAll(columns, column => Array.ConvertAll(rows, t => column[t])),
            Intraday?.Where(day => keep(day.Date)));
    }

    /// <inheritdoc/>
    public override string ToString() =>
        Count == 0 ? $"{Symbol}: no rows" : $"{Symbol}: {Count} rows from {dates[0].Iso()} to {dates[^1].Iso()} ({string.Join(", ", names)})";

    internal double[] Values(string column) => IndexOf(column) is >= 0 and var c
        ? columns[c]
        : throw new InputException($"{Symbol} has no column '{column}'. Its columns: {string.Join(", ", names)}.");

    /// <summary>Other rows with this series' buckets and hours. The arrays are kept, not copied.</summary>
    internal MeasureSeries Like(string symbol, LocalDate[] days, string[] headers, double[][] values, ReturnGrid? grid) =>
        new(symbol, days, headers, values, PeriodsPerDay, grid) { StatedCalendar = StatedCalendar };

    internal RowTime Time(int row) => new(dates[row], row % PeriodsPerDay);

    /// <summary>The number of rows that are complete when bucket <paramref name="time"/> of a series like this one ends.</summary>
    internal int CountThrough(RowTime time)
    {
        int low = 0, high = Count;
        while (low < high)
        {
            var middle = (low + high) / 2;
            (low, high) = Time(middle).CompareTo(time) <= 0 ? (middle + 1, high) : (low, middle);
        }

        return low;
    }

    private int IndexOf(string column)
    {
        for (var c = 0; c < names.Length; c++)
        {
            if (names[c] == column)
            {
                return c;
            }
        }

        return -1;
    }
}

/// <summary>A row's place in time: its day and, within it, its bucket.</summary>
internal readonly record struct RowTime(LocalDate Date, int Period) : IComparable<RowTime>
{
    public int CompareTo(RowTime other) => Date == other.Date ? Period.CompareTo(other.Period) : Date.CompareTo(other.Date);
}
