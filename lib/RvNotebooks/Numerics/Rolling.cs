namespace RvNotebooks;

/// <summary>Trailing extremes: element t looks at the last so many values up to and including t. NaN is passed over.</summary>
internal static class Rolling
{
    public static double[] Max(ReadOnlySpan<double> values, int window) => Extreme(values, window, 1);

    public static double[] Min(ReadOnlySpan<double> values, int window) => Extreme(values, window, -1);

    private static double[] Extreme(ReadOnlySpan<double> values, int window, double sign)
    {
        var result = new double[values.Length];
        var candidates = new int[values.Length];
        for (int t = 0, head = 0, tail = 0; t < values.Length; t++)
        {
            if (!double.IsNaN(values[t]))
            {
                while (tail > head && sign * values[candidates[tail - 1]] <= sign * values[t])
                {
                    tail--;
                }

                candidates[tail++] = t;
            }

            head += tail > head && candidates[head] <= t - window ? 1 : 0;
            result[t] = tail > head ? values[candidates[head]] : double.NaN;
        }

        return result;
    }
}
