using System.Numerics.Tensors;

namespace RvNotebooks.Learning;

/// <summary>
/// Boosted regression trees or a random forest, grown by a <see cref="TreeEngine"/> and then held as plain arrays. Inputs and targets are
/// rounded to single precision, so standardise them first if results must not depend on units.
/// </summary>
public sealed class TreeEnsemble
{
    private readonly Tree[] trees;
    private readonly bool isForest;
    private readonly int width;

    private TreeEnsemble(Tree[] trees, bool isForest, int width) => (this.trees, this.isForest, this.width) = (trees, isForest, width);

    /// <summary>
    /// Whether LightGBM's native library loads here. The package has x64 builds only, and they need OpenMP. Trees can be
    /// grown without it. The environment variable <c>RVNB_TREES=managed</c> keeps it from being loaded.
    /// </summary>
    public static bool IsAvailable => LightGbm.IsAvailable;

    /// <summary>LightGBM where it <see cref="IsAvailable"/>, and else the managed engine.</summary>
    public static TreeEngine DefaultEngine => IsAvailable ? TreeEngine.LightGbm : TreeEngine.Managed;

    /// <summary>The number of trees kept.</summary>
    public int Count => trees.Length;

    /// <summary>Grows the trees.</summary>
    /// <param name="x">The rows one after another.</param>
    /// <param name="y">A target for each row.</param>
    /// <param name="settings">Boosting or a forest, and their sizes.</param>
    /// <param name="validationRows">How many of the last rows are held out to stop boosting early.</param>
    /// <param name="cancellation">Checked between trees.</param>
    /// <exception cref="InputException">The data or settings are unusable, or they ask for LightGBM and it is not available.</exception>
    public static TreeEnsemble Fit(double[] x, double[] y, TreeSettings settings, int validationRows = 0, CancellationToken cancellation = default)
    {
        if (validationRows < 0 || y.Length - validationRows < 2 || x.Length == 0 || x.Length % y.Length != 0)
        {
            throw new InputException($"{x.Length} inputs and {y.Length} targets do not make two training rows and {validationRows} for validation.");
        }

        Vectors.RequireFinite(x, "The trees' inputs");
        Vectors.RequireFinite(y, "The trees' targets");
        var cut = y.Length - validationRows;
        return Fit(new DenseRows(x, y, 0, cut), validationRows == 0 ? null : new DenseRows(x, y, cut, validationRows), settings, cancellation);
    }

    /// <summary>The prediction for one row.</summary>
    /// <exception cref="InputException">The row has another width than the training rows.</exception>
    public double Predict(ReadOnlySpan<double> row)
    {
        if (row.Length != width)
        {
            throw new InputException($"The trees take {width} inputs, not {row.Length}.");
        }

        var sum = 0.0;
        foreach (var tree in trees)
        {
            sum += tree.Predict(row);
        }

        return isForest ? sum / trees.Length : sum;
    }

    internal static TreeEnsemble Fit(IRows training, IRows? validation, TreeSettings settings, CancellationToken cancellation)
    {
        settings.Validate();
        var trees = settings.Engine == TreeEngine.LightGbm
            ? LightGbmTrees.Fit(training, validation, settings, cancellation)
            : ManagedTrees.Fit(training, validation, settings, cancellation);
        return new(trees, settings.IsForest, training.Width);
    }

    internal static TreeEnsemble FromBytes(byte[] bytes)
    {
        using var reader = new BinaryReader(new MemoryStream(bytes));
        Tree Next() => new(reader.ReadArray<int>(), reader.ReadArray<double>(), reader.ReadArray<int>(), reader.ReadArray<int>(), reader.ReadArray<double>());
        return new([.. Enumerable.Range(0, reader.ReadInt32()).Select(_ => Next())], reader.ReadBoolean(), reader.ReadInt32());
    }

    internal byte[] ToBytes() => BinaryArrays.Bytes(writer =>
    {
        writer.Write(trees.Length);
        foreach (var tree in trees)
        {
            writer.WriteArray(tree.Inputs);
            writer.WriteArray(tree.Thresholds);
            writer.WriteArray(tree.Left);
            writer.WriteArray(tree.Right);
            writer.WriteArray(tree.Leaves);
        }

        writer.Write(isForest);
        writer.Write(width);
    });

    private sealed class DenseRows(double[] x, double[] y, int first, int count) : IRows
    {
        public int Count => count;

        public int Width => x.Length / y.Length;

        public float Read(int row, Span<float> inputs)
        {
            TensorPrimitives.ConvertTruncating<double, float>(x.AsSpan((first + row) * Width, Width), inputs);
            return (float)y[first + row];
        }
    }
}
