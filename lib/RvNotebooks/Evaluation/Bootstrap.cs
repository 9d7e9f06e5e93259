namespace RvNotebooks;

/// <summary>How a time series is resampled. Blocks wrap round its end.</summary>
public enum BootstrapKind
{
    /// <summary>Blocks of geometric length (Politis and Romano 1994).</summary>
    Stationary,

    /// <summary>Blocks of fixed length (Politis and Romano 1992).</summary>
    Block,
}

/// <summary>The blocks of one resample of <paramref name="count"/> observations; use it in a <c>foreach</c>.</summary>
internal struct BootstrapBlocks(int count, int blockLength, BootstrapKind kind, Rng random)
{
    private readonly double geometricScale = -1 / Math.Log(1 - (1.0 / blockLength));
    private int filled;

    /// <summary>A block's first index and its length; it may run past the end and continue from the start.</summary>
    public (int Start, int Length) Current { get; private set; }

    public readonly BootstrapBlocks GetEnumerator() => this;

    public bool MoveNext()
    {
        if (filled == count)
        {
            return false;
        }

        var length = kind == BootstrapKind.Block ? blockLength : 1 + (int)Math.Min(random.Exponential() * geometricScale, count);
        Current = (random.Next(count), Math.Min(length, count - filled));
        filled += Current.Length;
        return true;
    }
}
