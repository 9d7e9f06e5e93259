namespace RvNotebooks;

/// <summary>Caps a series at a quantile of its own recent values.</summary>
public static class Winsorising
{
    /// <summary>
    /// Lowers each value to the quantile (R's type 7) of the window that ends with it, if it is above. The rows of the first window
    /// share that window's quantile, so nothing may be forecast from an origin before row <paramref name="window"/> − 1.
    /// </summary>
    /// <exception cref="InputException">A value is missing, the window does not fit, or the probability is not from 0 to 1.</exception>
    public static double[] Rolling(IReadOnlyList<double> values, int window = 1000, double probability = 0.995)
    {
        var caps = Quantiles(values.Span(), window, probability);
        return [.. values.Select((value, t) => Math.Min(value, caps[Math.Max(t, window - 1)]))];
    }

    /// <summary>The quantile of the last <paramref name="window"/> values at each row, or of all so far where there are fewer.</summary>
    internal static double[] Quantiles(ReadOnlySpan<double> values, int window, double probability)
    {
        Vectors.RequireFinite(values, "The series to cap");
        if (window < 1 || window > values.Length || probability is not (>= 0 and <= 1))
        {
            throw new InputException($"A rolling quantile needs a probability from 0 to 1 and a window from 1 to the number of rows, {values.Length}.");
        }

        var sorted = new SortedRecord(window);
        var quantiles = new double[values.Length];
        for (var t = 0; t < values.Length; t++)
        {
            sorted.Add(values[t]);
            var position = probability * (sorted.Count - 1);
            var (below, above) = (sorted[(int)position], sorted[(int)Math.Ceiling(position)]);
            quantiles[t] = below + ((position - (int)position) * (above - below));
        }

        return quantiles;
    }
}
