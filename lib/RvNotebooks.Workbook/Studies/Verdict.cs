namespace RvNotebooks.Workbook;

/// <summary>How a paper's claim fares on our data.</summary>
public enum Verdict
{
    /// <summary>The data at hand cannot test it.</summary>
    NotTestable,

    /// <summary>We find what the paper found.</summary>
    Holds,

    /// <summary>We find an effect in the same direction, but under half the size.</summary>
    Weaker,

    /// <summary>We find no effect or the opposite, and rule out half the published one.</summary>
    DoesNotHold,

    /// <summary>The data allow both no effect and half the published one.</summary>
    Inconclusive,
}

/// <summary>The rules that turn numbers into a verdict, the same for every paper.</summary>
public static class Verdicts
{
    /// <summary>
    /// With our effect and its 90% interval as shares of the published effect: holds if the interval is above 0 and the
    /// estimate at least ½; weaker if it is above 0 and the estimate under ½; does not hold if it reaches 0 or below
    /// and stays under ½; otherwise, or with no interval, inconclusive. Not testable if ours is not finite.
    /// </summary>
    /// <param name="published">The paper's figure.</param>
    /// <param name="ours">Our figure, in the same units.</param>
    /// <param name="noEffect">The figure that means no effect: 0 for a difference, 1 for a ratio.</param>
    public static Verdict FromInterval(double published, Estimate ours, double noEffect = 0)
    {
        var (share, low, high) = Shares(published, ours, noEffect);
        return !double.IsFinite(share) ? Verdict.NotTestable
            : low > 0 ? (share >= 0.5 ? Verdict.Holds : Verdict.Weaker)
            : high < 0.5 ? Verdict.DoesNotHold
            : Verdict.Inconclusive;
    }

    /// <summary>For a fact of arithmetic, which is simply true or false.</summary>
    public static Verdict If(bool holds) => holds ? Verdict.Holds : Verdict.DoesNotHold;

    /// <summary>
    /// The rule for a point estimate, which takes any wrong sign as a refutation; prefer <see cref="FromInterval"/>.
    /// Holds if our effect has the published sign and at least half its size; weaker if it has that sign but is smaller, or is
    /// not <paramref name="significant"/>; otherwise does not hold. Not testable if ours is not finite.
    /// </summary>
    /// <param name="published">The paper's figure.</param>
    /// <param name="ours">Our figure, in the same units.</param>
    /// <param name="noEffect">The figure that means no effect: 0 for a difference, 1 for a ratio, 0.5 for a share of wins.</param>
    /// <param name="significant">False if the paper claims significance and our test does not find it.</param>
    public static Verdict FromEffects(double published, double ours, double noEffect = 0, bool significant = true)
    {
        var share = Shares(published, new(ours, ours, ours), noEffect).Share;
        return !double.IsFinite(share) ? Verdict.NotTestable
            : share <= 0 ? Verdict.DoesNotHold
            : share >= 0.5 && significant ? Verdict.Holds
            : Verdict.Weaker;
    }

    /// <summary>
    /// For an inconclusive claim: how much more data would decide it, if the estimate stayed where it is.
    /// </summary>
    internal static string WhatWouldDecide(double published, Estimate ours, double noEffect)
    {
        var (share, low, high) = Shares(published, ours, noEffect);
        if (double.IsNaN(low))
        {
            return $"there is no interval: {ours.Withheld ?? "none was given"}";
        }

        // An interval's width falls with the square root of the sample.
        var toShowEffect = share > 0 ? (share - low) / share : double.PositiveInfinity;
        var toRuleOutHalf = share < 0.5 ? (high - share) / (0.5 - share) : double.PositiveInfinity;
        var times = Math.Max(Math.Pow(Math.Min(toShowEffect, toRuleOutHalf), 2), 1.1);
        var rounded = Markup.Value(times, times < 10 ? "0.#" : "N0");
        return $"about {rounded} times as much data would decide it, if the estimate held";
    }

    internal static string Words(this DataMatch match) =>
        match switch { DataMatch.Same => "the same data", DataMatch.Like => "like data", _ => "another market" };

    internal static string Words(this Verdict verdict) => verdict switch
    {
        Verdict.Holds => "holds",
        Verdict.Weaker => "weaker",
        Verdict.DoesNotHold => "does not hold",
        Verdict.Inconclusive => "inconclusive",
        _ => "not testable on these data",
    };

    private static (double Share, double Low, double High) Shares(double published, Estimate ours, double noEffect)
    {
        if (!double.IsFinite(published - noEffect) || published == noEffect)
        {
            throw new ArgumentException(
                "The published figure must be finite and differ from no effect.", nameof(published));
        }

        double Share(double value) => (value - noEffect) / (published - noEffect);
        var (one, other) = (Share(ours.Lower), Share(ours.Upper));
        return (Share(ours.Value), Math.Min(one, other), Math.Max(one, other));
    }
}
