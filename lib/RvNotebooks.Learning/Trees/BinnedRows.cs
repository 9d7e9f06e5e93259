namespace RvNotebooks.Learning;

/// <summary>Rows with each input reduced to the number of its bin, a byte. A value is in the first bin whose edge is not below it.</summary>
internal sealed class BinnedRows
{
    public const int MostBins = 256;

    /// <summary>Bins rows at the given edges.</summary>
    public BinnedRows(IRows rows, double[][] edges)
    {
        (Edges, Targets) = (edges, new double[rows.Count]);
        Bins = Array.ConvertAll(edges, _ => new byte[rows.Count]);
        var values = new float[rows.Width];
        for (var row = 0; row < rows.Count; row++)
        {
            Targets[row] = rows.Read(row, values);
            for (var j = 0; j < values.Length; j++)
            {
                var at = edges[j].AsSpan().BinarySearch((double)values[j]);
                Bins[j][row] = (byte)(at < 0 ? ~at : at);
            }
        }
    }

    /// <summary>For each input, the values that part its bins.</summary>
    public double[][] Edges { get; }

    /// <summary>By input, then row.</summary>
    public byte[][] Bins { get; }

    public double[] Targets { get; }

    /// <summary>Edges that give each distinct value its own bin if there are enough, and else bins of equal counts.</summary>
    public static double[][] EdgesOf(IRows sample, int bins)
    {
        var values = new float[sample.Count * sample.Width];
        sample.Read(0, values, new float[sample.Count]);
        double[] Column(int j) => [.. Enumerable.Range(0, sample.Count).Select(row => (double)values[(row * sample.Width) + j])];
        return [.. Enumerable.Range(0, sample.Width).Select(j => EdgesOf(Column(j), Math.Min(bins, MostBins)))];
    }

    /// <summary>A tree's prediction for a row, if its thresholds are still numbers of bins.</summary>
    public double Predict(Tree tree, int row)
    {
        var node = tree.Inputs.Length == 0 ? -1 : 0;
        while (node >= 0)
        {
            node = Bins[tree.Inputs[node]][row] <= tree.Thresholds[node] ? tree.Left[node] : tree.Right[node];
        }

        return tree.Leaves[~node];
    }

    private static double[] EdgesOf(double[] values, int bins)
    {
        Array.Sort(values);
        int[] steps = [.. Enumerable.Range(1, values.Length - 1).Where(i => values[i] > values[i - 1])];
        List<double> edges = [];
        var binStart = 0;
        foreach (var step in steps)
        {
            // Each bin takes its share of the rows that are left, so a heavy value costs only one bin.
            if (steps.Length < bins || (step - binStart) * (bins - edges.Count) >= values.Length - binStart)
            {
                edges.Add((values[step - 1] + values[step]) / 2);
                binStart = step;
            }
        }

        return [.. edges];
    }
}
