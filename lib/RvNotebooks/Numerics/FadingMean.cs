namespace RvNotebooks;

/// <summary>An exponentially weighted mean that is unbiased from its first value.</summary>
internal struct FadingMean(double halfLife)
{
    private readonly double decay = Math.Pow(0.5, 1 / halfLife);
    private double sum, weight;

    public readonly double Value => sum / weight;

    /// <summary>The mean as if so many zeros had just been added.</summary>
    public readonly double Shrunk(double zeros) => sum / (weight + zeros);

    public double Add(double value)
    {
        (sum, weight) = ((decay * sum) + value, (decay * weight) + 1);
        return Value;
    }
}
