using System.Globalization;
using System.Text;

namespace RvNotebooks.Learning;

/// <summary>Grows trees with LightGBM's native library.</summary>
internal static class LightGbmTrees
{
    // Split points come from a sample of this many rows, and other rows reach LightGBM as many at a time.
    private const int ChunkRows = TreeSettings.BinningRows;

    public static Tree[] Fit(IRows training, IRows? validation, TreeSettings settings, CancellationToken cancellation)
    {
        if (!LightGbm.IsAvailable)
        {
            throw new InputException(
                "LightGBM's native library (lib_lightgbm) did not load. Install OpenMP (libgomp1 or libomp) or, except on x64, "
                + "LightGBM itself; or use the managed engine.");
        }

        var parameters = settings.Parameters(training.Count);
        nint sample = 0, all = 0, held = 0, booster = 0;
        try
        {
            var binned = training.AtMost(ChunkRows, new Rng(settings.Seed));
            var chunk = new float[Math.Min(ChunkRows, Math.Max(training.Count, validation?.Count ?? 0)) * training.Width];
            var labels = new float[binned.Count];
            binned.Read(0, chunk, labels);
            LightGbm.Check(LightGbm.CreateDataset(chunk, LightGbm.Float32, binned.Count, binned.Width, 1, parameters, 0, out sample));
            LightGbm.Check(LightGbm.SetField(sample, "label", labels, labels.Length, LightGbm.Float32));
            if (binned.Count < training.Count)
            {
                Load(training, sample, chunk, ref all);
            }

            LightGbm.Check(LightGbm.CreateBooster(all == 0 ? sample : all, parameters, out booster));
            if (validation is not null && !settings.IsForest)
            {
                Load(validation, sample, chunk, ref held);
                LightGbm.Check(LightGbm.AddValidation(booster, held));
            }

            var trees = Export(booster, Grow(booster, settings, held != 0, cancellation));

            // LightGBM gives a forest's tree that found no split the value 0.
            Tree Mended(Tree tree) => settings.IsForest && tree.Inputs.Length == 0 ? tree with { Leaves = [labels.Average(y => (double)y)] } : tree;
            return Array.ConvertAll(trees, Mended);
        }
        finally
        {
            // Freeing a null handle does nothing.
            _ = LightGbm.FreeBooster(booster) | LightGbm.FreeDataset(held) | LightGbm.FreeDataset(all) | LightGbm.FreeDataset(sample);
        }
    }

    private static void Load(IRows rows, nint bins, float[] chunk, ref nint dataset)
    {
        LightGbm.Check(LightGbm.CreateDatasetLike(bins, rows.Count, out dataset));
        var labels = new float[rows.Count];
        for (var first = 0; first < rows.Count; first += ChunkRows)
        {
            var count = Math.Min(ChunkRows, rows.Count - first);
            rows.Read(first, chunk, labels.AsSpan(first, count));
            LightGbm.Check(LightGbm.PushRows(dataset, chunk, LightGbm.Float32, count, rows.Width, first));
        }

        LightGbm.Check(LightGbm.SetField(dataset, "label", labels, labels.Length, LightGbm.Float32));
    }

    /// <returns>The number of trees to keep.</returns>
    private static int Grow(nint booster, TreeSettings settings, bool stopsEarly, CancellationToken cancellation)
    {
        var (best, lowest) = (1, double.PositiveInfinity);
        for (var grown = 1; grown <= settings.Trees && grown <= best + settings.Patience; grown++)
        {
            cancellation.ThrowIfCancellationRequested();
            LightGbm.Check(LightGbm.AddTree(booster, out var isFinished));
            if (isFinished != 0)
            {
                break;
            }

            double loss = -grown;
            if (stopsEarly)
            {
                LightGbm.Check(LightGbm.Evaluate(booster, 1, out _, out loss));
            }

            (best, lowest) = loss < lowest ? (grown, loss) : (best, lowest);
        }

        return best;
    }

    private static Tree[] Export(nint booster, int count)
    {
        var text = new byte[1 << 20];
        LightGbm.Check(LightGbm.Save(booster, 0, count, 0, text.Length, out var length, text));
        if (length > text.Length)
        {
            text = new byte[length];
            LightGbm.Check(LightGbm.Save(booster, 0, count, 0, text.Length, out length, text));
        }

        return [.. Encoding.UTF8.GetString(text, 0, (int)length).Split("\nTree=").Skip(1).Select(Parse)];
    }

    private static Tree Parse(string text)
    {
        T[] Field<T>(string name)
            where T : IParsable<T>
        {
            var start = text.IndexOf($"\n{name}=", StringComparison.Ordinal) + name.Length + 2;
            var values = text[start..text.IndexOf('\n', start)].Split(' ', StringSplitOptions.RemoveEmptyEntries);
            return Array.ConvertAll(values, value => T.Parse(value, CultureInfo.InvariantCulture));
        }

        return new(Field<int>("split_feature"), Field<double>("threshold"), Field<int>("left_child"), Field<int>("right_child"), Field<double>("leaf_value"));
    }
}
