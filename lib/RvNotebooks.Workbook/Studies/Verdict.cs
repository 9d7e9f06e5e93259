namespace RvNotebooks.Workbook;

/// <summary>How a paper's claim fares on our data.</summary>
public enum Verdict
{
    /// <summary>The data at hand cannot test it.</summary>
    NotTestable,

    /// <summary>We find what the paper found.</summary>
    Holds,

    /// <summary>We find an effect in the same direction, but under half the size or not significant.</summary>
    Weaker,

    /// <summary>We find no effect, or the opposite.</summary>
    DoesNotHold,
}

/// <summary>The rules that turn numbers into a verdict, the same for every paper.</summary>
public static class Verdicts
{
    /// <summary>For a claim that is simply true or false.</summary>
    public static Verdict If(bool holds) => holds ? Verdict.Holds : Verdict.DoesNotHold;

    /// <summary>
    /// Holds if our effect has the published sign and at least half its size; weaker if it has that sign but is smaller, or is
    /// not <paramref name="significant"/>; otherwise does not hold. Not testable if ours is not finite.
    /// </summary>
    /// <param name="published">The paper's figure.</param>
    /// <param name="ours">Our figure, in the same units.</param>
    /// <param name="noEffect">The figure that means no effect: 0 for a difference, 1 for a ratio, 0.5 for a share of wins.</param>
    /// <param name="significant">False if the paper claims significance and our test does not find it.</param>
    public static Verdict FromEffects(double published, double ours, double noEffect = 0, bool significant = true)
    {
        if (!double.IsFinite(published - noEffect) || published == noEffect)
        {
            throw new ArgumentException("The published figure must be finite and differ from no effect.", nameof(published));
        }

        var share = (ours - noEffect) / (published - noEffect);
        return !double.IsFinite(share) ? Verdict.NotTestable : share <= 0 ? Verdict.DoesNotHold : share >= 0.5 && significant ? Verdict.Holds : Verdict.Weaker;
    }

    internal static string Words(this Verdict verdict) => verdict switch
    {
        Verdict.Holds => "holds",
        Verdict.Weaker => "weaker",
        Verdict.DoesNotHold => "does not hold",
        _ => "not testable on these data",
    };
}
