using MathNet.Numerics.Statistics;

namespace RvNotebooks;

/// <summary>Two-sided winsorising bounds, taken from one sample and applied to any.</summary>
internal readonly record struct Tails(double Low, double High)
{
    /// <summary>How the models in logs report a row with no price change.</summary>
    public const string FlatRowNote = "row with no price change: latest positive value used in the logarithm";

    // The range of a smaller sample would cut off ordinary values.
    private const int FewestValues = 20;

    public static Tails None => new(double.NegativeInfinity, double.PositiveInfinity);

    /// <summary>The quantiles (R's type 7) that leave a share in each tail of the values that are not NaN.</summary>
    public static Tails Of(ReadOnlySpan<double> values, double share)
    {
        var known = Array.FindAll(values.ToArray(), value => !double.IsNaN(value));
        double Quantile(double probability) => ArrayStatistics.QuantileCustomInplace(known, probability, QuantileDefinition.R7);
        return share == 0 || known.Length < FewestValues ? None : new(Quantile(share), Quantile(1 - share));
    }

    /// <summary>NaN stays NaN.</summary>
    public double Apply(double value) => value < Low ? Low : value > High ? High : value;
}
