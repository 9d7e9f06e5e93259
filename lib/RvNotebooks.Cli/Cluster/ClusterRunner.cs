using RvNotebooks.Data;
using RvNotebooks.Workbook;

namespace RvNotebooks.Cli;

/// <summary>
/// What the login node and the tasks share. A unit that refuses its input has no result, yet a notebook may go on
/// without it. So it leaves a mark in the store, and whoever meets the mark runs the unit, to get the error itself.
/// </summary>
internal abstract class ClusterRunner(ResultStore store) : UnitRunner(store)
{
    public override bool IsQueued => true;

    protected ResultStore SharedStore { get; } = store;

    protected sealed override bool ComputeElsewhere(UnitBatch batch, string[] keys, int[] missing, NotebookHost host)
    {
        if (Unfinished(keys, missing) is [_, ..] units)
        {
            Distribute(batch, keys, units, host);
        }

        return true;
    }

    /// <summary>Sees that each of the units gets a result or a mark.</summary>
    protected abstract void Distribute(UnitBatch batch, string[] keys, int[] missing, NotebookHost host);

    protected int[] Unfinished(string[] keys, int[] units) =>
        Array.FindAll(units, i => !SharedStore.Contains(keys[i]) && !SharedStore.Contains(MarkOf(keys[i])));

    protected void ComputeOrMark(
        UnitBatch batch, string[] keys, int[] units, NotebookHost host, CancellationToken cancellation) =>
        ComputeHere(batch, keys, units, host, keep: null, i => SharedStore.Write(MarkOf(keys[i]), []), cancellation);

    private static string MarkOf(string key) => Fingerprint.Of("refused", key);
}
