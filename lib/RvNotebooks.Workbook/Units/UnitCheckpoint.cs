using System.Diagnostics;
using RvNotebooks.Data;

namespace RvNotebooks.Workbook;

/// <summary>A unit's unfinished work, as an entry of the store: so it is written whole and has a checksum.</summary>
/// <param name="store">The store.</param>
/// <param name="unitKey">The unit's key. It holds the build, so no other build reads the state.</param>
/// <param name="pause">The least work between two saves.</param>
/// <param name="warn">Takes the news of a damaged entry.</param>
internal sealed class UnitCheckpoint(ResultStore store, string unitKey, TimeSpan pause, Action<string> warn)
    : ICheckpoint
{
    private readonly Lazy<string> key = new(() => Fingerprint.Of("checkpoint", unitKey));
    private readonly Stopwatch unsaved = Stopwatch.StartNew();

    public byte[]? Load()
    {
        var state = store.Read(key.Value, out var isDamaged);
        if (isDamaged)
        {
            Remove();
            warn($"a damaged checkpoint in {store.Folder} is ignored, and its network is trained from the start.");
        }

        return state;
    }

    public void Offer(Func<byte[]> state)
    {
        if (unsaved.Elapsed >= pause)
        {
            store.Write(key.Value, state());
            unsaved.Restart();
        }
    }

    public void Remove()
    {
        if (key.IsValueCreated && store.Contains(key.Value))
        {
            store.Remove(key.Value);
        }
    }
}
