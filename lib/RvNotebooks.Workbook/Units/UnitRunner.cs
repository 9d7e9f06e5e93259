using RvNotebooks.Data;

namespace RvNotebooks.Workbook;

/// <summary>The units of one <c>study.Compute</c> or <c>study.Backtest</c> call.</summary>
/// <param name="Count">How many there are.</param>
/// <param name="Key">A unit's fingerprint.</param>
/// <param name="Compute">Computes a unit.</param>
/// <param name="Threads">The most threads to use.</param>
internal sealed record UnitBatch(int Count, Func<int, string> Key, Func<int, byte[]> Compute, int? Threads = null);

/// <summary>Computes units on this machine, taking from the store what is there and saving each as it ends.</summary>
/// <param name="store">The store, or null to keep nothing.</param>
internal class UnitRunner(ResultStore? store)
{
    public const string FolderVariable = "RVNB_CACHE";

    private static readonly AsyncLocal<bool> IsInsideUnit = new();
    private int computed, reused;

    public int Computed => computed;

    public int Reused => reused;

    /// <summary>The store that an option names, else the variable, else <c>.rvnb/cache</c> in the study's folder; null for "none".</summary>
    public static ResultStore? Store(string? folder, string root) =>
        (folder ?? Environment.GetEnvironmentVariable(FolderVariable)) switch
        {
            null or "" => new(Path.Combine(root, ".rvnb", "cache")),
            "none" => null,
            var given => new(given),
        };

    public byte[][] Run(UnitBatch batch, NotebookHost host)
    {
        if (IsInsideUnit.Value)
        {
            return Workers.Map(batch.Count, batch.Compute, batch.Threads, host.Cancellation);
        }

        var results = new byte[batch.Count][];
        var keys = Keys(batch, host);
        int[] missing = [.. Enumerable.Range(0, batch.Count)];
        if (keys is not null)
        {
            missing = Load(missing, keys, results, host);
            reused += batch.Count - missing.Length;
        }

        computed += missing.Length;
        if (keys is not null && missing.Length > 0 && ComputeElsewhere(batch, keys, missing, host))
        {
            missing = Load(missing, keys, results, host);
        }

        ComputeHere(batch, keys, missing, host, (i, result) => results[i] = result);
        return results;
    }

    /// <summary>Has the missing units put in the store by other means, and says whether it did.</summary>
    protected virtual bool ComputeElsewhere(UnitBatch batch, string[] keys, int[] missing, NotebookHost host) => false;

    protected void ComputeHere(UnitBatch batch, string[]? keys, int[] units, NotebookHost host, Action<int, byte[]> keep)
    {
        if (units.Length == 0)
        {
            return;
        }

        var gate = new Lock();
        var done = 0;
        host.Progress(0, units.Length);
        Workers.For(units.Length, ComputeOne, batch.Threads, host.Cancellation);

        void ComputeOne(int u)
        {
            IsInsideUnit.Value = true;
            try
            {
                var result = batch.Compute(units[u]);
                keep(units[u], result);
                if (keys is not null)
                {
                    store!.Write(keys[units[u]], result);
                }
            }
            finally
            {
                IsInsideUnit.Value = false;
            }

            lock (gate)
            {
                // At most a hundred reports, however many units.
                if (++done * 100L / units.Length > (done - 1) * 100L / units.Length)
                {
                    host.Progress(done, units.Length);
                }
            }
        }
    }

    private string[]? Keys(UnitBatch batch, NotebookHost host)
    {
        try
        {
            return store is null ? null : Workers.Map(batch.Count, batch.Key);
        }
        catch (UncacheableException e)
        {
            host.Warn($"this work is computed here and not cached, because {e.Message}.");
            return null;
        }
    }

    /// <summary>Fills in the results that the store has, and gives the units still missing.</summary>
    private int[] Load(int[] units, string[] keys, byte[][] results, NotebookHost host)
    {
        List<int> missing = [];
        foreach (var i in units)
        {
            if (store!.Read(keys[i], out var isDamaged) is { } result)
            {
                results[i] = result;
                continue;
            }

            missing.Add(i);
            if (isDamaged)
            {
                store.Remove(keys[i]);
                host.Warn($"a damaged result in {store.Folder} is computed again.");
            }
        }

        return [.. missing];
    }
}
