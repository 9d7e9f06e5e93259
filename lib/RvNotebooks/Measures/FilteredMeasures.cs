namespace RvNotebooks;

/// <summary>The choices behind periodicity-filtered measures. The defaults are those of Dumitru, Hizmeri and Izzeldin (2024).</summary>
public sealed record FilterOptions
{
    /// <summary>
    /// The number of days before day t from which its factors are estimated; default 20. A longer window grows from 20 days until it is
    /// full. Null takes one estimate from the whole sample, which looks ahead: use it for in-sample work only.
    /// </summary>
    public int? Window { get; init; } = 20;

    /// <summary>Default: the weighted standard deviation.</summary>
    public PeriodicityEstimator Estimator { get; init; }

    /// <summary>Whether multipowers and jump tests, filtered or not, allow for zero returns by <see cref="Staleness.Rescale"/>. Default: they do.</summary>
    public bool StalenessRobust { get; init; } = true;

    /// <summary>Default: the bipower test.</summary>
    public JumpTest Test { get; init; }

    /// <summary>The jump test's one-sided size. Default: 1%.</summary>
    public double Level { get; init; } = 0.01;

    /// <summary>The number of first days that have no filtered measures.</summary>
    public int WarmUp => Window is { } days ? Math.Min(days, 20) : 0;
}

/// <summary>Daily measures of returns from which intraday periodicity has been divided out.</summary>
public static class FilteredMeasures
{
    /// <summary>
    /// The columns of <see cref="GridMeasures.Measure(ReturnGrid, JumpTest, double)"/>; those from <c>rv</c> to <c>continuous</c> again for
    /// filtered returns, as <c>rv_f</c>, <c>bv_f</c> and so on; and <c>f4</c>, the <see cref="Periodicity.FourthMoment"/> of the day's
    /// factors. The new columns are NaN for the first <see cref="FilterOptions.WarmUp"/> days.
    /// </summary>
    /// <exception cref="InputException">A day has fewer than three returns, or an option is out of range.</exception>
    public static MeasureSeries MeasureFiltered(this ReturnGrid grid, FilterOptions? options = null)
    {
        options ??= new();
        var plain = grid.Measure(options.Test, options.Level);
        var rows = new FilteredRows(options, grid.ReturnsPerDay, options.Window is null ? Periodicity.Estimate(grid, options.Estimator) : null);
        var columns = Array.ConvertAll(FilteredRows.Names, _ => new double[grid.Count]);
        for (var t = 0; t < grid.Count; t++)
        {
            rows.Write(grid.Days[t].Returns, columns, t);
        }

        return FilteredRows.Names.Zip(columns).Aggregate(plain, (series, column) => series.With(column.First, column.Second));
    }
}

/// <summary>Turns days of returns, given in order, into rows of plain and filtered measures.</summary>
/// <param name="options">The choices.</param>
/// <param name="slots">The number of returns on a full day.</param>
/// <param name="fixedFactors">The factors of every day, or null to estimate them from the days before.</param>
internal sealed class FilteredRows(FilterOptions options, int slots, double[]? fixedFactors = null)
{
    private static readonly string[] Plain =
        [.. MeasureColumns.Kinds.Keys.Where(name => MeasureColumns.Kinds[name] != MeasureKind.Path)];

    private readonly RollingPeriodicity? rolling = fixedFactors is not null ? null : new(
        slots, options.Window ?? throw new InputException("A forecast cannot use whole-sample periodicity: give a window."), options.Estimator);

    private readonly MeasureColumns measures = new(options, hasPath: false);
    private int daysSeen;

    public static string[] Names { get; } = [.. Plain, .. Plain.Select(name => name + "_f"), "f4"];

    /// <summary>Writes the next day's measures into a row of columns ordered as <see cref="Names"/>.</summary>
    public void Write(ReadOnlyMemory<double> returns, double[][] columns, int row)
    {
        var factors = fixedFactors ?? (daysSeen++ < options.WarmUp ? null : rolling!.Factors());
        rolling?.Add(returns);
        WritePlain(returns.Span, columns, row);
        if (factors is null)
        {
            Array.ForEach(columns[Plain.Length..], column => column[row] = double.NaN);
            return;
        }

        WriteFiltered(Periodicity.Filter(returns.Span, factors), Periodicity.FourthMoment(factors), columns, row);
    }

    public void WritePlain(ReadOnlySpan<double> returns, double[][] columns, int row) =>
        measures.Write(returns, columns, row);

    public void WriteFiltered(ReadOnlySpan<double> filtered, double fourthMoment, double[][] columns, int row)
    {
        measures.Write(filtered, columns.AsSpan(Plain.Length), row);
        columns[^1][row] = fourthMoment;
    }
}
