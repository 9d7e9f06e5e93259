using System.Numerics;

namespace RvNotebooks.Learning;

/// <summary>
/// Grows one tree at a time on binned rows, always splitting the leaf that gains most. A leaf of n rows whose residuals sum
/// to G has the value G/(n + λ) and the score G²/(n + λ) (Chen and Guestrin 2016, equations 5 to 7).
/// </summary>
internal sealed class TreeGrower(BinnedRows data, TreeSettings settings, Rng random)
{
    private readonly (double Sum, int Count)[] histogram = new (double, int)[BinnedRows.MostBins];
    private readonly int[] spare = new int[data.Targets.Length];
    private readonly double[] gathered = new double[data.Targets.Length];
    private readonly int[] everyInput = [.. Enumerable.Range(0, data.Bins.Length)];
    private readonly int inputsTried = Math.Max(1, (int)Math.Round(settings.InputShare * data.Bins.Length));

    /// <summary>A tree whose thresholds are numbers of bins.</summary>
    /// <param name="rows">The rows to grow it on, which are reordered.</param>
    /// <param name="residuals">What is left to explain, for all rows.</param>
    /// <param name="shrinkage">The factor on each leaf's value.</param>
    public Tree Grow(int[] rows, double[] residuals, double shrinkage)
    {
        List<Leaf> leaves = [];
        List<int> inputs = [], left = [], right = [];
        List<double> thresholds = [];
        PriorityQueue<int, (double, int)> splittable = new();
        void Place(int number, Leaf leaf)
        {
            leaves[number] = leaf = WithBestSplit(leaf, rows.AsSpan(leaf.Start..leaf.End), residuals);
            if (leaf.Gain > 0)
            {
                splittable.Enqueue(number, (-leaf.Gain, number));
            }
        }

        leaves.Add(default);
        Place(0, new(0, rows.Length, Depth: 0, Parent: -1));
        while (leaves.Count < settings.MostLeaves(data.Targets.Length) && splittable.TryDequeue(out var number, out _))
        {
            // The left child keeps the leaf's number.
            var (leaf, node, sibling) = (leaves[number], inputs.Count, leaves.Count);
            if (leaf.Parent >= 0)
            {
                (left[leaf.Parent] == ~number ? left : right)[leaf.Parent] = node;
            }

            inputs.Add(leaf.Input);
            thresholds.Add(leaf.Bin);
            left.Add(~number);
            right.Add(~sibling);
            leaves.Add(default);
            var middle = leaf.Start + Partition(rows.AsSpan(leaf.Start..leaf.End), data.Bins[leaf.Input], leaf.Bin);
            Place(number, new(leaf.Start, middle, leaf.Depth + 1, node));
            Place(sibling, new(middle, leaf.End, leaf.Depth + 1, node));
        }

        var values = leaves.Select(leaf => shrinkage * leaf.Sum / (leaf.End - leaf.Start + settings.LeafPenalty));
        return new([.. inputs], [.. thresholds], [.. left], [.. right], [.. values]);
    }

    /// <summary>Puts the rows up to a bin first, keeping their order, and returns how many they are.</summary>
    private int Partition(Span<int> rows, byte[] bins, int lastBin)
    {
        int low = 0, high = 0;
        foreach (var row in rows)
        {
            // Both are written and one is kept, as a branch here could not be predicted.
            var isLow = bins[row] <= lastBin ? 1 : 0;
            (rows[low], spare[high]) = (row, row);
            (low, high) = (low + isLow, high + 1 - isLow);
        }

        spare.AsSpan(0, high).CopyTo(rows[low..]);
        return low;
    }

    private Leaf WithBestSplit(Leaf leaf, ReadOnlySpan<int> rows, double[] residuals)
    {
        var values = gathered.AsSpan(0, rows.Length);
        for (var i = 0; i < rows.Length; i++)
        {
            values[i] = residuals[rows[i]];
        }

        leaf = leaf with { Sum = Reduce.Sum(values) };
        if (leaf.Depth >= settings.MaxDepth || rows.Length / 2 < settings.MinLeafRows)
        {
            return leaf;
        }

        Span<ulong> isUsed = stackalloc ulong[BinnedRows.MostBins / 64];
        foreach (var input in inputsTried < everyInput.Length ? Rows.Choose(everyInput.Length, inputsTried, random) : everyInput)
        {
            Fill(data.Bins[input], rows, values, isUsed);
            var (gain, bin) = Scan(isUsed, leaf.Sum, rows.Length);
            leaf = gain > leaf.Gain ? leaf with { Gain = gain, Input = input, Bin = bin } : leaf;
        }

        return leaf;
    }

    /// <summary>Adds the rows to the histogram. Most leaves are small, so the bins that they touch are marked for the scan.</summary>
    private void Fill(byte[] bins, ReadOnlySpan<int> rows, ReadOnlySpan<double> values, Span<ulong> isUsed)
    {
        var isSmall = rows.Length < BinnedRows.MostBins;
        isUsed.Fill(isSmall ? 0 : ulong.MaxValue);
        for (var i = 0; i < rows.Length; i++)
        {
            var bin = bins[rows[i]];
            ref var cell = ref histogram[bin];
            cell.Sum += values[i];
            cell.Count++;
            if (isSmall)
            {
                isUsed[bin >> 6] |= 1UL << bin;
            }
        }
    }

    /// <summary>Finds the best split, midway across any empty bins, and empties the histogram.</summary>
    private (double Gain, int Bin) Scan(ReadOnlySpan<ulong> isUsed, double total, int rows)
    {
        var (penalty, fewest) = (settings.LeafPenalty, settings.MinLeafRows);
        var unsplit = total * total / (rows + penalty);

        // Rounding alone must not look like a gain.
        var (bestScore, bestBin) = (unsplit * (1 + 1e-12), -1);
        var (sum, count, previous) = (0.0, 0, 0);
        for (var word = 0; word < isUsed.Length; word++)
        {
            for (var bits = isUsed[word]; bits != 0; bits &= bits - 1)
            {
                var bin = (word * 64) + BitOperations.TrailingZeroCount(bits);
                var cell = histogram[bin];
                if (cell.Count == 0)
                {
                    continue;
                }

                if (count >= fewest && rows - count >= fewest)
                {
                    var score = (sum * sum / (count + penalty)) + ((total - sum) * (total - sum) / (rows - count + penalty));
                    if (score > bestScore)
                    {
                        (bestScore, bestBin) = (score, (previous + bin - 1) / 2);
                    }
                }

                (sum, count, previous, histogram[bin]) = (sum + cell.Sum, count + cell.Count, bin, default);
            }
        }

        return (bestBin < 0 ? 0 : bestScore - unsplit, bestBin);
    }

    /// <summary>The rows from Start to before End, with the sum of their residuals and their best split, if any gains.</summary>
    private readonly record struct Leaf(
        int Start, int End, int Depth, int Parent, double Sum = 0, double Gain = 0, int Input = 0, int Bin = 0);
}
