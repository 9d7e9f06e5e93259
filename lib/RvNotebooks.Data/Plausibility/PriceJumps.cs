using static System.FormattableString;

namespace RvNotebooks.Data;

/// <summary>
/// Tells false prices from crashes. A crash comes with turmoil and has no round size. A false price leaps out of calm
/// trading into calm trading, and either comes straight back or differs by a split's ratio or a power of ten.
/// </summary>
internal static class PriceJumps
{
    private const int Neighbours = 25;
    private const int LongestSpike = 3;
    private const double SmallestSpike = 0.03;
    private const double SmallestFalseSpike = 0.15;
    private const double SmallestShift = 0.2;
    private const double TimesTypical = 40;
    private const double TimesUsualVariance = 500;
    private static readonly double Fivefold = Math.Log(5) + 0.1;

    /// <summary>Leaps between grid points, and whole days on another scale than the days beside them.</summary>
    public static List<Finding> In(ReturnGrid grid)
    {
        var findings = new List<Finding>();
        for (var d = 0; d < grid.Count; d++)
        {
            if (!HasLeap(grid[d]))
            {
                continue;
            }

            double[] before = d > 0 ? [.. grid[d - 1]] : [];
            double[] returns = [.. before, .. grid[d], .. d + 1 < grid.Count ? grid[d + 1] : []];
            for (var i = before.Length; i < before.Length + grid[d].Length; i++)
            {
                if (Math.Abs(returns[i]) > SmallestSpike && Intraday(returns, i, grid.Dates[d]) is { } finding)
                {
                    findings.Add(finding);
                }
            }

            if ((findings.Count == 0 || findings[^1].Date != grid.Dates[d]) && WildDay(grid, d) is { } wild)
            {
                findings.Add(wild);
            }
        }

        AddDaysOnAnotherScale(grid, findings);
        return findings;
    }

    /// <summary>
    /// Leaps between daily closes. Shares have truly halved overnight, so a split's ratio is only doubtful here.
    /// </summary>
    /// <param name="dates">The day on which each return ends.</param>
    /// <param name="returns">Log returns.</param>
    /// <param name="areAdjusted">They are the file's own, which allow for splits.</param>
    public static IEnumerable<Finding> InDaily(IReadOnlyList<LocalDate> dates, double[] returns, bool areAdjusted)
    {
        for (var t = 0; t < returns.Length; t++)
        {
            var size = Math.Abs(returns[t]);
            if (size < SmallestShift || Typical(returns, t) is var typical && size < 15 * typical)
            {
                continue;
            }

            var isUndone = UndoneAfter(returns, t) > 0 || UndoneAfter([.. returns[..(t + 1)].Reverse()], 0) > 0;
            var cause = areAdjusted ? null : Cause(size, Math.Min(0.015 + (4 * typical), size / 10));
            var largeNearby = returns[Math.Max(t - 5, 0)..Math.Min(t + 6, returns.Length)]
                .Count(r => Math.Abs(r) > size / 4);
            if (size > Fivefold && (isUndone || IsPowerOfTen(size, 0.1)))
            {
                yield return new(dates[t], $"the close {Move(returns[t])} ({cause ?? "a false price"})", true);
            }
            else if (largeNearby <= (isUndone ? 2 : 1)
                && (cause is not null || size > Math.Log(isUndone || (areAdjusted && size > 60 * typical) ? 1.5 : 5)))
            {
                yield return new(dates[t], $"the close {Move(returns[t])} ({cause ?? "a false price"}?)", false);
            }
        }
    }

    /// <summary>What a leap of this logarithmic size suggests; null if its ratio is not a round one.</summary>
    public static string? Cause(double size, double tolerance) =>
        IsPowerOfTen(size, tolerance) ? "a slipped decimal point or another unit"
        : PriceQuality.IsSplit(size, tolerance) ? "a split" : null;

    /// <summary>A log return in words.</summary>
    public static string Move(double r) => Math.Abs(r) > Math.Log(1.9)
        ? Invariant($"{(r > 0 ? "rises" : "falls")} {Math.Exp(Math.Abs(r)):#,0.#}-fold")
        : Invariant($"{(r > 0 ? "rises" : "falls")} {100 * Math.Abs(Math.Exp(r) - 1):F0}%");

    private static bool HasLeap(ReadOnlySpan<double> returns)
    {
        foreach (var r in returns)
        {
            if (Math.Abs(r) > SmallestSpike)
            {
                return true;
            }
        }

        return false;
    }

    private static Finding? Intraday(double[] returns, int at, LocalDate date)
    {
        var (size, back) = (Math.Abs(returns[at]), UndoneAfter(returns, at));
        if (back == 0 && size < SmallestShift)
        {
            return null;
        }

        var typical = Typical(returns, at);
        var following = returns.Skip(at + back + 1).Take(3).Select(Math.Abs).DefaultIfEmpty().Average();
        var isCalm = size > TimesTypical * typical && size > 10 * following;
        var cause = Cause(size, 0.01 + (6 * typical));
        var move = $"the price {Move(returns[at])} in one step";
        if (size > Fivefold && size > 15 * typical)
        {
            return new(date, $"{move} ({cause ?? "a false price"})", true);
        }

        return !isCalm ? null
            : back > 0 ? new(date, $"{move} and comes straight back (a false price)", size > SmallestFalseSpike)
            : new(date, $"{move}, in calm trading ({cause ?? "news, or a false price"})", cause is not null);
    }

    /// <summary>False prices that are so many that none stands out from those beside it.</summary>
    private static Finding? WildDay(ReturnGrid grid, int d)
    {
        var variance = Reduce.Dot(grid[d], grid[d]);
        var near = Enumerable.Range(d - 5, 11).Where(day => day != d && day >= 0 && day < grid.Count);
        return variance > SmallestShift * SmallestShift
            && variance / Plausibility.Median(near.Select(day => Reduce.Dot(grid[day], grid[day]))) is var times
            && times > TimesUsualVariance && double.IsFinite(times)
            ? new(
                grid.Dates[d],
                Invariant($"the variance is {times:N0} times that of the days around (false prices?)"),
                false)
            : null;
    }

    /// <summary>
    /// A day's returns can all be right while its prices are in cents; its open and close are then false.
    /// </summary>
    private static void AddDaysOnAnotherScale(ReturnGrid grid, List<Finding> findings)
    {
        for (var d = 1; d + 1 < grid.Count; d++)
        {
            var into = Math.Log(grid.Days[d].Open / grid.Days[d - 1].Open);
            if (Math.Abs(into) > Fivefold && Math.Abs(Math.Log(grid.Days[d + 1].Open / grid.Days[d - 1].Open)) < 0.2
                && grid.Dates[d - 1] is var before && !findings.Exists(known => known.Date == before))
            {
                findings.Add(new(grid.Dates[d], $"the price {Move(into)} for the day (another unit)", true));
            }
        }
    }

    private static bool IsPowerOfTen(double size, double tolerance) =>
        size > 2 && Math.Abs(Math.IEEERemainder(size, Math.Log(10))) < tolerance;

    /// <summary>How many steps later a single return undoes this one; 0 if none does soon.</summary>
    private static int UndoneAfter(double[] returns, int at)
    {
        for (var steps = 1; steps <= LongestSpike && at + steps < returns.Length; steps++)
        {
            if (Math.Abs(returns[at] + returns[at + steps]) < Math.Abs(returns[at]) / 10)
            {
                return steps;
            }
        }

        return 0;
    }

    /// <summary>The median size of the moves nearby, which the leap itself cannot raise.</summary>
    private static double Typical(double[] returns, int at)
    {
        var near = returns[Math.Max(at - Neighbours, 0)..Math.Min(at + Neighbours + 1, returns.Length)];
        var sizes = near.Select(Math.Abs).Where(size => size > 0).Order().ToList();
        return sizes.Count < 5 ? 0.005 : sizes[sizes.Count / 2];
    }
}
