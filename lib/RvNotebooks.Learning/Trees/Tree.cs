namespace RvNotebooks.Learning;

/// <summary>One regression tree, as an entry for each split. A negative child is the complement of a leaf's number.</summary>
internal sealed record Tree(int[] Inputs, double[] Thresholds, int[] Left, int[] Right, double[] Leaves)
{
    public double Predict(ReadOnlySpan<double> row)
    {
        var node = Inputs.Length == 0 ? -1 : 0;
        while (node >= 0)
        {
            node = (float)row[Inputs[node]] <= Thresholds[node] ? Left[node] : Right[node];
        }

        return Leaves[~node];
    }
}
