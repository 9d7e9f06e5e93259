namespace RvNotebooks.Learning;

/// <summary>What grows a <see cref="TreeEnsemble"/>. Both follow one algorithm, but their bins and random draws differ.</summary>
public enum TreeEngine
{
    /// <summary>LightGBM's native library.</summary>
    LightGbm,

    /// <summary>This library's own code, which needs nothing native. It uses at most 256 bins.</summary>
    Managed,
}

/// <summary>How a <see cref="TreeEnsemble"/> is grown. The defaults are table B.1 of Zhang et al. (2023), and otherwise XGBoost's.</summary>
public sealed record TreeSettings
{
    /// <summary>Split points come from a sample of this many rows.</summary>
    internal const int BinningRows = 8192;

    /// <summary>The share of the rows that a forest's tree sees.</summary>
    internal const double ForestRowShare = 0.632;

    /// <summary>A random forest (Breiman 2001): 500 deep trees with at least 5 rows a leaf, and a third of the inputs tried at each split.</summary>
    public static TreeSettings RandomForest { get; } = new() { IsForest = true, Trees = 500, MaxDepth = 30, MinLeafRows = 5, InputShare = 1.0 / 3, LeafPenalty = 0 };

    /// <summary>Whether trees are averaged, not boosted. Each then sees 63.2% of the rows, as many as a bootstrap sample has distinct ones.</summary>
    public bool IsForest { get; init; }

    /// <summary>The most trees. Default: 2,000.</summary>
    public int Trees { get; init; } = 2000;

    /// <summary>The shrinkage of each boosted tree. Default: 0.1.</summary>
    public double LearningRate { get; init; } = 0.1;

    /// <summary>The most splits from root to leaf. A tree has at most 4,096 leaves. Default: 10.</summary>
    public int MaxDepth { get; init; } = 10;

    /// <summary>The fewest rows in a leaf. Default: 1.</summary>
    public int MinLeafRows { get; init; } = 1;

    /// <summary>The ridge penalty on leaf values. Default: 1.</summary>
    public double LeafPenalty { get; init; } = 1;

    /// <summary>The share of the inputs tried at each split. Default: all.</summary>
    public double InputShare { get; init; } = 1;

    /// <summary>The most split points of an input, plus one. Default: 255.</summary>
    public int Bins { get; init; } = 255;

    /// <summary>Boosting stops after this many trees without a lower validation error, and keeps the best number. Default: 10.</summary>
    public int Patience { get; init; } = 10;

    /// <summary>The seed of the draws of rows and inputs.</summary>
    public int Seed { get; init; } = 1;

    /// <summary>What grows the trees. Default: <see cref="TreeEnsemble.DefaultEngine"/>.</summary>
    public TreeEngine Engine { get; init; } = TreeEnsemble.DefaultEngine;

    internal void Validate()
    {
        if (this is not { Trees: >= 1, LearningRate: > 0, MaxDepth: >= 1, MinLeafRows: >= 1, LeafPenalty: >= 0 }
            or not { InputShare: > 0 and <= 1, Bins: >= 2, Patience: >= 1 })
        {
            throw new InputException("Tree settings must be positive, with at least two bins and an input share of at most 1.");
        }
    }

    internal int MostLeaves(int rows) => Math.Clamp(rows / MinLeafRows, 2, 1 << Math.Min(MaxDepth, 12));

    // One thread: LightGBM's thread count is global to the process, and fits run side by side.
    internal string Parameters(int rows) =>
        "objective=regression metric=l2 verbosity=-1 num_threads=1 deterministic=true force_col_wise=true is_enable_sparse=false enable_bundle=false "
        + "feature_pre_filter=false use_missing=false min_data_in_bin=1 histogram_pool_size=512 "
        + (IsForest ? FormattableString.Invariant($"boosting=rf bagging_freq=1 bagging_fraction={ForestRowShare} ") : "")
        + FormattableString.Invariant($"learning_rate={LearningRate:R} max_depth={MaxDepth} min_data_in_leaf={MinLeafRows} lambda_l2={LeafPenalty:R} ")
        + FormattableString.Invariant($"feature_fraction_bynode={InputShare:R} max_bin={Bins} seed={Seed} num_leaves={MostLeaves(rows)}");
}
