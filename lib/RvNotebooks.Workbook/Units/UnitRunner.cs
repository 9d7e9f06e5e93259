using RvNotebooks.Data;

namespace RvNotebooks.Workbook;

/// <summary>Computes units on this machine, taking from the store what is there and saving each as it ends.</summary>
/// <param name="store">The store, or null to keep nothing.</param>
internal class UnitRunner(ResultStore? store)
{
    public const string FolderVariable = "RVNB_CACHE";

    private static readonly AsyncLocal<bool> IsInsideUnit = new();
    private int computed, reused;

    /// <summary>Whether the caller is itself a unit, and so does not run when the cache has its result.</summary>
    public static bool IsNested => IsInsideUnit.Value;

    public int Computed => computed;

    public int Reused => reused;

    /// <summary>
    /// Whether each batch waits in a queue, so that independent ones are worth joining in <see cref="Prepare"/>.
    /// </summary>
    public virtual bool IsQueued => false;

    /// <summary>The least work between two checkpoints of a unit, so that a small network writes none.</summary>
    public TimeSpan CheckpointPause { get; init; } = TimeSpan.FromSeconds(10);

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
            var alone = new PartRun(Threads: 1, Checkpoint: null, host.Cancellation);
            return Workers.Map(batch.Count, i => batch.Compute(new(i, alone)), batch.Threads, host.Cancellation);
        }

        var results = new byte[batch.Count][];
        var keys = Keys(batch, host);
        int[] Load(IEnumerable<int> units) => [.. units.Where(i => (results[i] = Read(keys[i], host)!) is null)];
        int[] missing = [.. Enumerable.Range(0, batch.Count)];
        if (keys is not null)
        {
            missing = Load(missing);
            reused += batch.Count - missing.Length;
            SaveParts(batch, [.. missing], host);
        }

        computed += missing.Length;
        if (keys is not null && missing.Length > 0 && ComputeElsewhere(batch, keys, missing, host))
        {
            missing = Load(missing);
        }

        ComputeHere(batch, keys, missing, host, (i, result) => results[i] = result, null, host.Cancellation);
        return results;
    }

    /// <summary>
    /// Has the units of several batches, all with keys, computed elsewhere as one. Each batch is then run as usual.
    /// </summary>
    public void Prepare(IReadOnlyList<UnitBatch> batches, NotebookHost host)
    {
        var batch = UnitBatch.Join(batches);
        var keys = Workers.Map(batch.Count, batch.Key);
        int[] missing =
            [.. Enumerable.Range(0, batch.Count).DistinctBy(i => keys[i]).Where(i => !store!.Contains(keys[i]))];
        SaveParts(batch, [.. missing], host);
        if (missing.Length > 0 && ComputeElsewhere(batch, keys, missing, host))
        {
            // They are about to be read, and counted as reused.
            var saved = missing.Count(i => store!.Contains(keys[i]));
            (computed, reused) = (computed + saved, reused - saved);
        }
    }

    /// <summary>Has the missing units put in the store by other means, and says whether it did.</summary>
    protected virtual bool ComputeElsewhere(UnitBatch batch, string[] keys, int[] missing, NotebookHost host) => false;

    /// <summary>
    /// A unit that refuses its input ends the batch, unless <paramref name="refused"/> takes the news.
    /// </summary>
    protected void ComputeHere(
        UnitBatch batch,
        string[]? keys,
        int[] units,
        NotebookHost host,
        Action<int, byte[]>? keep,
        Action<int>? refused,
        CancellationToken cancellation)
    {
        if (units.Length == 0)
        {
            return;
        }

        var gate = new Lock();
        var (done, threads) = (0, Math.Max(1, (batch.Threads ?? Environment.ProcessorCount) / units.Length));
        host.Progress(0, units.Length);
        try
        {
            Workers.For(units.Length, ComputeOne, batch.Threads, cancellation);
        }
        finally
        {
            host.EndProgress();
        }

        void ComputeOne(int u)
        {
            IsInsideUnit.Value = true;
            try
            {
                var (i, run) = (units[u], new PartRun(threads, Checkpoint: null, cancellation));
                var parts = keys is not null && batch.Parts.TryGetValue(i, out var own) ? Saved(own, run, host) : null;
                byte[] Compute(PartRun how) => batch.Compute(new(i, how, parts));
                var result = keys is null ? Compute(run) : ComputeAndSave(keys[i], Compute, run, host);
                keep?.Invoke(i, result);
            }
            catch (InputException) when (refused is not null)
            {
                refused(units[u]);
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

    private byte[] ComputeAndSave(string key, Func<PartRun, byte[]> compute, PartRun run, NotebookHost host)
    {
        var checkpoint = new UnitCheckpoint(store!, key, CheckpointPause, host.Warn);
        var result = compute(run with { Checkpoint = checkpoint });
        store!.Write(key, result);
        checkpoint.Remove();
        return result;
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

    /// <summary>Puts the missing units' parts in the store. The batch lists every unit's, so that all processes number them alike.</summary>
    private void SaveParts(UnitBatch owners, HashSet<int> missingOwners, NotebookHost host)
    {
        if (!missingOwners.Overlaps(owners.Parts.Keys))
        {
            return;
        }

        var lists = Workers.Map(owners.Parts.Count, i => owners.Parts.Values[i].List(), owners.Threads, host.Cancellation);
        (int Owner, FitPart Part)[] parts = [.. owners.Parts.Keys.SelectMany((owner, i) => lists[i].Select(part => (owner, part)))];
        var keys = Array.ConvertAll(parts, one => owners.Parts[one.Owner].KeyOf(one.Part));
        var batch = new UnitBatch(parts.Length, i => keys[i], unit => parts[unit.Index].Part.Compute(unit.Run), owners.Threads)
        {
            IsTraining = true,
        };
        int[] needed = [.. Enumerable.Range(0, parts.Length).Where(i => missingOwners.Contains(parts[i].Owner)).DistinctBy(i => keys[i])];
        var missing = Array.FindAll(needed, i => !store!.Contains(keys[i]));
        (computed, reused) = (computed + missing.Length, reused + needed.Length - missing.Length);
        if (missing.Length > 0 && !ComputeElsewhere(batch, keys, missing, host))
        {
            ComputeHere(batch, keys, missing, host, keep: null, refused: null, host.Cancellation);
        }
    }

    /// <summary>A part that was damaged or removed since it was saved is computed again on the spot.</summary>
    private PartSource Saved(UnitParts parts, PartRun run, NotebookHost host) => (part, threads) =>
    {
        var key = parts.KeyOf(part);
        if (Read(key, host) is not { } result)
        {
            result = ComputeAndSave(key, part.Compute, run with { Threads = threads }, host);
            Interlocked.Increment(ref computed);
        }

        return result;
    };

    private byte[]? Read(string key, NotebookHost host)
    {
        var result = store!.Read(key, out var isDamaged);
        if (isDamaged)
        {
            store.Remove(key);
            host.Warn($"a damaged result in {store.Folder} is computed again.");
        }

        return result;
    }
}
