namespace RvNotebooks.Data;

/// <summary>Signs of bad prices in a symbol's data.</summary>
public sealed record PriceQuality
{
    private const double BounceSize = 10;
    private static readonly double[] SplitRatios = [1.5, 2, 3, 4, 5, 6, 7, 8, 10, 15, 20, 25, 30, 40, 50];

    /// <summary>Days on which the exchange closed early.</summary>
    public IReadOnlyList<LocalDate> HalfDays { get; init; } = [];

    /// <summary>Trading days between the first and the last that have no prices. Without a list of holidays, and for daily data, holidays are among them.</summary>
    public IReadOnlyList<LocalDate> MissingDays { get; init; } = [];

    /// <summary>The share of returns that are exactly zero; NaN without prices.</summary>
    public double StaleShare { get; init; } = double.NaN;

    /// <summary>The longest run of zero returns.</summary>
    public int LongestStaleRun { get; init; }

    /// <summary>
    /// Days with a return over ten times the typical size that the next return undoes to within a fifth. The typical size is
    /// the mean absolute return of the 25 before and the 25 after.
    /// </summary>
    public IReadOnlyList<LocalDate> BounceBacks { get; init; } = [];

    /// <summary>Days that open at the last close divided or multiplied by a usual split ratio (1.5, 2, 3, …), to within 4%.</summary>
    public IReadOnlyList<LocalDate> LikelySplits { get; init; } = [];

    /// <summary>The share of days whose open equals the last close. Near 1, the opens are copies and overnight returns are not real. NaN without two days of opens.</summary>
    public double RepeatedOpenShare { get; init; } = double.NaN;

    /// <summary>Assesses intraday prices.</summary>
    /// <param name="grid">The days kept.</param>
    /// <param name="shortDays">Days that had prices but were left out, and so are not missing.</param>
    public static PriceQuality Of(ReturnGrid grid, IEnumerable<LocalDate>? shortDays = null)
    {
        if (grid.Count == 0)
        {
            return new();
        }

        double FullLength(GridDay day) => Math.Ceiling(grid.Calendar.RegularHoursOn(day.Date).Length / grid.Interval);
        var dates = grid.Days.SelectMany(day => Enumerable.Repeat(day.Date, day.Returns.Length)).ToArray();
        var returns = new List<double>(dates.Length);
        foreach (var day in grid.Days)
        {
            returns.AddRange(day.Returns.Span);
        }

        return Of(returns, dates, grid.Dates, [.. grid.Days.Select(day => day.Open)], [.. grid.Days.Select(day => day.Close)]) with
        {
            HalfDays = [.. grid.Days
                .Where(day => !grid.Calendar.IsContinuous && day.Returns.Length < FullLength(day))
                .Select(day => day.Date)],
            MissingDays = [.. grid.Calendar.Sessions(grid.Dates[0], grid.Dates[^1]).Select(session => session.Date).Except(grid.Dates).Except(shortDays ?? [])],
        };
    }

    /// <summary>Assesses daily data by their <c>open</c> and <c>close</c> columns, as far as they have them.</summary>
    public static PriceQuality Of(MeasureSeries series)
    {
        if (series.Count == 0)
        {
            return new();
        }

        var close = series.Has("close") ? series["close"] : [];
        var returns = close.Skip(1).Select((price, t) => Math.Log(price / close[t])).ToList();
        var days = Period.DaysBetween(series.Dates[0], series.Dates[^1]);
        return Of(returns, [.. series.Dates.Skip(1)], series.Dates, series.Has("open") ? series["open"] : close, close) with
        {
            // A monthly series has no missing weekdays to speak of.
            MissingDays = days > 4 * series.Count ? [] : [.. Enumerable.Range(0, days).Select(series.Dates[0].PlusDays).Where(date => date.DayOfWeek <= IsoDayOfWeek.Friday).Except(series.Dates)],
        };
    }

    /// <summary>Whether the size of a log return is that of a usual split.</summary>
    internal static bool IsSplit(double size, double tolerance) =>
        SplitRatios.Any(ratio => Math.Abs(size - Math.Log(ratio)) < tolerance);

    private static PriceQuality Of(List<double> returns, LocalDate[] dateOfReturn, IReadOnlyList<LocalDate> dates, IReadOnlyList<double> open, IReadOnlyList<double> close)
    {
        var (zeros, run, longest) = (0, 0, 0);
        var bounces = new List<LocalDate>();
        for (var i = 0; i < returns.Count; i++)
        {
            (zeros, run) = returns[i] == 0 ? (zeros + 1, run + 1) : (zeros, 0);
            longest = Math.Max(longest, run);
            if (i + 1 < returns.Count && Math.Abs(returns[i] + returns[i + 1]) < Math.Abs(returns[i]) / 5 && Math.Abs(returns[i]) > BounceSize * TypicalSize(returns, i))
            {
                bounces.Add(dateOfReturn[i]);
            }
        }

        var gaps = Enumerable.Range(1, Math.Max(close.Count - 1, 0)).Select(t => (Date: dates[t], Size: Math.Abs(Math.Log(open[t] / close[t - 1])))).ToList();
        return new PriceQuality
        {
            StaleShare = (double)zeros / returns.Count,
            LongestStaleRun = longest,
            BounceBacks = [.. bounces.Distinct()],
            LikelySplits = [.. gaps.Where(gap => IsSplit(gap.Size, 0.04)).Select(gap => gap.Date)],
            RepeatedOpenShare = ReferenceEquals(open, close) ? double.NaN : (double)gaps.Count(gap => gap.Size < 1e-10) / gaps.Count,
        };
    }

    /// <summary>Zero returns are left out, or one tick up and down in a quiet hour would count as an outlier.</summary>
    private static double TypicalSize(List<double> returns, int at)
    {
        var (sum, count) = (0.0, 0);
        for (var i = Math.Max(0, at - 25); i < Math.Min(returns.Count, at + 27); i++)
        {
            if (i != at && i != at + 1 && Math.Abs(returns[i]) > 0)
            {
                (sum, count) = (sum + Math.Abs(returns[i]), count + 1);
            }
        }

        return sum / count;
    }
}
