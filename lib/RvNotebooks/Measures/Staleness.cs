namespace RvNotebooks;

/// <summary>
/// Multipower measures for prices that sometimes stand still (Kolokolov and Renò 2024). A zero return wipes out the products that
/// it enters, which lowers bipower variation and makes the jump test reject.
/// </summary>
public static class Staleness
{
    /// <summary>
    /// The N non-zero returns, each multiplied by √(d̄/dⱼ), where dⱼ counts the grid steps since the price last moved and d̄ is their mean.
    /// <see cref="RealizedMeasures.Of"/> then gives staleness-robust multipowers, and jump statistics whose null law is that of N
    /// ordinary returns. Its RV is reweighted too: report the RV of the original returns. With fewer than three price changes the returns stay as they are.
    /// </summary>
    public static double[] Rescale(ReadOnlySpan<double> returns)
    {
        var changes = returns.Length - returns.Count(0.0);
        if (changes < 3 || changes == returns.Length)
        {
            return returns.ToArray();
        }

        var meanDuration = (returns.LastIndexOfAnyExcept(0.0) + 1.0) / changes;
        var rescaled = new double[changes];
        for (int i = 0, previous = -1, j = 0; i < returns.Length; i++)
        {
            if (returns[i] != 0)
            {
                rescaled[j++] = returns[i] * Math.Sqrt(meanDuration / (i - previous));
                previous = i;
            }
        }

        return rescaled;
    }
}
