namespace RvNotebooks.Learning;

/// <summary>Boosts trees on squared error, or grows a forest, as LightGBM does but with nothing native.</summary>
internal static class ManagedTrees
{
    public static Tree[] Fit(IRows training, IRows? validation, TreeSettings settings, CancellationToken cancellation)
    {
        var edges = BinnedRows.EdgesOf(training.AtMost(TreeSettings.BinningRows, new Rng(settings.Seed)), settings.Bins);
        var rows = new BinnedRows(training, edges);
        var mean = Vectors.Mean(rows.Targets);
        var trees = settings.IsForest
            ? Forest(rows, mean, settings, cancellation)
            : Boost(rows, validation is null ? null : new(validation, edges), mean, settings, cancellation);

        // A forest averages its trees, so each carries the mean; boosting adds them up, so only the first does.
        return
        [
            .. trees.Select((tree, t) => tree with
            {
                Thresholds = [.. tree.Thresholds.Select((bin, node) => edges[tree.Inputs[node]][(int)bin])],
                Leaves = settings.IsForest || t == 0 ? [.. tree.Leaves.Select(leaf => mean + leaf)] : tree.Leaves,
            }),
        ];
    }

    private static List<Tree> Forest(BinnedRows rows, double mean, TreeSettings settings, CancellationToken cancellation)
    {
        var random = new Rng(settings.Seed, 2);
        var grower = new TreeGrower(rows, settings, random);
        var residuals = Array.ConvertAll(rows.Targets, target => target - mean);
        var drawn = (int)Math.Ceiling(TreeSettings.ForestRowShare * residuals.Length);
        List<Tree> trees = [];
        while (trees.Count < settings.Trees)
        {
            cancellation.ThrowIfCancellationRequested();
            var tree = grower.Grow(Rows.Choose(residuals.Length, drawn, random), residuals, shrinkage: 1);

            // A tree that found no split says nothing but the mean.
            trees.Add(tree.Inputs.Length == 0 ? tree with { Leaves = [0] } : tree);
        }

        return trees;
    }

    private static List<Tree> Boost(
        BinnedRows rows, BinnedRows? held, double mean, TreeSettings settings, CancellationToken cancellation)
    {
        var grower = new TreeGrower(rows, settings, new Rng(settings.Seed, 2));
        var residuals = Array.ConvertAll(rows.Targets, target => target - mean);
        var errors = Array.ConvertAll(held?.Targets ?? [], target => target - mean);
        List<Tree> trees = [];
        var (best, lowest) = (1, double.PositiveInfinity);
        while (trees.Count < settings.Trees && trees.Count - best < settings.Patience)
        {
            cancellation.ThrowIfCancellationRequested();
            var tree = grower.Grow([.. Enumerable.Range(0, residuals.Length)], residuals, settings.LearningRate);
            trees.Add(tree);
            if (tree.Inputs.Length == 0)
            {
                break;
            }

            Subtract(tree, rows, residuals);
            var loss = held is null ? -trees.Count : Subtract(tree, held, errors);
            (best, lowest) = loss < lowest ? (trees.Count, loss) : (best, lowest);
        }

        return trees[..best];
    }

    /// <returns>The sum of the squares of what is left.</returns>
    private static double Subtract(Tree tree, BinnedRows rows, double[] residuals)
    {
        for (var row = 0; row < residuals.Length; row++)
        {
            residuals[row] -= rows.Predict(tree, row);
        }

        return Reduce.Dot(residuals, residuals);
    }
}
