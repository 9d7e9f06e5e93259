using MathNet.Numerics.Distributions;

namespace RvNotebooks;

/// <summary>A number with its 90% confidence interval.</summary>
/// <param name="Value">The estimate.</param>
/// <param name="Lower">The interval's lower end; NaN if it is withheld.</param>
/// <param name="Upper">Its upper end; NaN if it is withheld.</param>
public record Estimate(double Value, double Lower, double Upper)
{
    // A shorter sample cannot show how persistent it is, and its intervals cover too rarely.
    private const int FewestRows = 80;

    /// <summary>Why there is no interval, as a clause; null if there is one.</summary>
    public string? Withheld { get; init; }

    /// <summary>The mean of a series in time order, with an interval that allows for its persistence.</summary>
    /// <param name="values">One value a day, or a row.</param>
    /// <param name="horizon">How many neighbouring values overlap.</param>
    /// <exception cref="InputException">There are none, or one is not finite.</exception>
    public static Estimate OfMean(IReadOnlyList<double> values, int horizon = 1)
    {
        var mean = new Summary(values).Mean;
        if (TooFew(values.Count, horizon) is { } why)
        {
            return Without(mean, why);
        }

        var (freedom, widening) = FixedSmoothing.ForInterval(values.Span(), horizon);
        var error = widening * new FixedSmoothing(values.Count).StandardError(values.Span(), freedom);
        var independent = new Summary(values).Deviation / Math.Sqrt(values.Count);
        var reach = Math.Max(Reach(error, freedom), Reach(independent, values.Count - 1));
        return new(mean, mean - reach, mean + reach);
    }

    /// <summary>The mean of independent draws, such as a simulation's paths, with Student's interval.</summary>
    /// <exception cref="InputException">There are none, or one is not finite.</exception>
    public static Estimate OfDraws(IEnumerable<double> draws)
    {
        var all = new Summary(draws);
        if (all.Count < FixedSmoothing.FewestTargets)
        {
            return Without(all.Mean, $"it needs {FixedSmoothing.FewestTargets} draws, and there are {all.Count}");
        }

        var reach = Reach(all.Deviation / Math.Sqrt(all.Count), all.Count - 1);
        return new(all.Mean, all.Mean - reach, all.Mean + reach);
    }

    /// <summary>The value and interval, as in "0.930 (0.907 to 0.955)".</summary>
    public sealed override string ToString() => double.IsNaN(Value) ? "n/a"
        : double.IsNaN(Lower) ? FormattableString.Invariant($"{Value:F3} (no interval)")
        : FormattableString.Invariant($"{Value:F3} ({Lower:F3} to {Upper:F3})");

    internal static string? TooFew(int count, int horizon) =>
        Math.Max(FewestRows, FixedSmoothing.FewestTargets * (long)horizon) is var needed && count < needed
            ? $"it needs {needed} observations, and there are {count}"
            : null;

    /// <summary>Half the width of a 90% interval.</summary>
    internal static double Reach(double standardError, int freedom) =>
        standardError * StudentT.InvCDF(0, 1, freedom, 0.95);

    private static Estimate Without(double value, string why) => new(value, double.NaN, double.NaN) { Withheld = why };
}

/// <summary>
/// One model's mean loss over another's; below 1 is better. For several symbols it is the geometric mean of their
/// ratios. The interval comes from a jackknife that leaves out each block of days in turn, for all symbols at once.
/// </summary>
public sealed record LossRatio : Estimate
{
    internal LossRatio(double value)
        : base(value, double.NaN, double.NaN)
    {
    }

    /// <summary>
    /// The two-sided p-value of a ratio of 1, which is under 0.1 if the interval excludes 1; NaN without one.
    /// </summary>
    public double P { get; internal init; } = double.NaN;

    /// <summary>The number of origins compared.</summary>
    public int Count { get; internal init; }

    /// <summary>
    /// The origins of the one or two days that decide the result, if any do; at a longer horizon, possibly all those
    /// whose targets hold such a day. Empty too if the losses have no dates.
    /// </summary>
    public IReadOnlyList<LocalDate> DecidingOrigins { get; internal init; } = [];

    /// <summary>A sentence that names those origins and gives the ratio without them; null if no days decide.</summary>
    public string? DecidedBy { get; internal init; }
}
