using System.Globalization;
using MathNet.Numerics.Statistics;

namespace RvNotebooks;

public sealed partial class Decomposition
{
    /// <summary>The semivariances SV⁻ and SV⁺, of negative returns and the rest: the columns <c>rs_neg</c> and <c>rs_pos</c>.</summary>
    public static Decomposition Sign => new(["SV⁻", "SV⁺"], ["rs_neg", "rs_pos"], () => BySign);

    /// <summary>
    /// The partial variances PV1, PV2, … of Bollerslev, Medeiros, Patton and Quaedvlieg (2022), cut at quantiles of the day's own returns
    /// (R's type 7). A return that equals a quantile goes to the lower part. PV(3) is <c>Quantiles(0.1, 0.75)</c>.
    /// </summary>
    /// <exception cref="InputException">The probabilities do not increase strictly between 0 and 1.</exception>
    public static Decomposition Quantiles(params double[] probabilities)
    {
        var cuts = Cuts(probabilities);
        return Numbered(cuts.Length + 1, p => $"PV{p}", p => $"pv{p}@{Label(cuts)}", () => (past, parts) => ByQuantile(past.Returns, cuts, parts));
    }

    /// <summary>
    /// The variances T1, T2, … of equal stretches of a full day. A return goes to the stretch in which it starts, so their numbers of
    /// returns differ by at most one. A half day keeps to the clock, and its late stretches are zero.
    /// </summary>
    /// <exception cref="InputException">The number of stretches is not from 1 to 1,000.</exception>
    public static Decomposition TimeOfDay(int stretches) => stretches is >= 1 and <= 1000
        ? Numbered(stretches, p => $"T{p}", p => $"t{p}/{stretches}", () => (past, parts) => ByClock(past.ReturnsPerDay / past.PeriodsPerDay, stretches, parts))
        : throw new InputException("A day can be cut into 1 to 1,000 stretches.");

    /// <summary>A rule of your own. The parts' names are also their columns.</summary>
    /// <param name="parts">The parts' names.</param>
    /// <param name="rule">From a day's returns, the part of each: a position in <paramref name="parts"/>.</param>
    public static Decomposition By(IEnumerable<string> parts, Func<double[], IEnumerable<int>> rule)
    {
        string[] names = [.. parts];
        return new(names, names, () => (past, result) =>
        {
            int[] chosen = [.. rule(past.Returns.ToArray())];
            if (chosen.Length != result.Length || chosen.Any(part => part < 0 || part >= names.Length))
            {
                throw new InputException($"{past.Symbol} on {past.Date.Iso()}: the rule must give each of the {result.Length} returns a part from 0 to {names.Length - 1}.");
            }

            chosen.CopyTo(result);
        });
    }

    /// <summary>Parts that are columns already, such as <c>continuous</c> and <c>jump</c>.</summary>
    public static Decomposition OfColumns(params string[] columns) => new([.. columns], [.. columns], null);

    private static Decomposition Numbered(int count, Func<int, string> part, Func<int, string> column, Func<Classifier> start) =>
        new([.. Enumerable.Range(1, count).Select(part)], [.. Enumerable.Range(1, count).Select(column)], start);

    private static double[] Cuts(double[] probabilities) =>
        probabilities.Length > 0 && probabilities.Prepend(0).Zip(probabilities.Append(1)).All(pair => pair.First < pair.Second)
            ? [.. probabilities]
            : throw new InputException("Give one or more probabilities that increase and lie strictly between 0 and 1.");

    private static string Label(double[] cuts) => string.Join('-', cuts.Select(cut => cut.ToString(CultureInfo.InvariantCulture)));

    private static void BySign(History past, Span<int> parts)
    {
        var returns = past.Returns;
        for (var i = 0; i < parts.Length; i++)
        {
            parts[i] = returns[i] < 0 ? 0 : 1;
        }
    }

    private static void ByClock(int fullDay, int stretches, Span<int> parts)
    {
        for (var i = 0; i < parts.Length; i++)
        {
            parts[i] = Math.Min(i * stretches / fullDay, stretches - 1);
        }
    }

    // No return lies between an interpolated quantile and the order statistic below it, so that statistic makes the same cut,
    // and makes it without rounding.
    private static void ByQuantile(ReadOnlySpan<double> returns, double[] cuts, Span<int> parts)
    {
        var unordered = returns.ToArray();
        parts.Clear();
        foreach (var cut in cuts)
        {
            var threshold = ArrayStatistics.OrderStatisticInplace(unordered, 1 + (int)(((returns.Length - 1) * cut) + 1e-9));
            for (var i = 0; i < parts.Length; i++)
            {
                parts[i] += returns[i] > threshold ? 1 : 0;
            }
        }
    }
}
