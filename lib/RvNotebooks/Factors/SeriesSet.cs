namespace RvNotebooks;

/// <summary>Several series of one length, each in its own array.</summary>
internal static class SeriesSet
{
    /// <summary>Copies of finite series of one length, which is at least 2.</summary>
    public static double[][] Copy(IEnumerable<IReadOnlyList<double>> series, string who, int atLeast)
    {
        double[][] all = [.. series.Select(one => one.ToArray())];
        if (all.Length < atLeast)
        {
            throw new InputException($"{who} needs at least {atLeast} series; there are {all.Length}.");
        }

        foreach (var (i, one) in all.Index())
        {
            if (one.Length < 2 || one.Length != all[0].Length)
            {
                throw new InputException($"{who} needs series of one length, at least 2; series {i + 1} has {one.Length} values and the first has {all[0].Length}.");
            }

            Vectors.RequireFinite(one, $"{who}, series {i + 1}");
        }

        return all;
    }

    /// <summary>The weighted sum of the first so many series.</summary>
    public static double[] Combine(IReadOnlyList<double[]> series, ReadOnlySpan<double> weights)
    {
        var sum = new double[series[0].Length];
        for (var i = 0; i < weights.Length; i++)
        {
            InPlace.AddScaled(sum, weights[i], series[i]);
        }

        return sum;
    }
}
