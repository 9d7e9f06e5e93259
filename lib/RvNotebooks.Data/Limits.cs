namespace RvNotebooks.Data;

/// <summary>Bounds far above any real file. Past one, a file is refused before it can exhaust memory. docs/data.md lists them.</summary>
internal static class Limits
{
    public const int LineBytes = 4 << 20;
    public const int Columns = 50_000;
    public const int NameLength = 200;
    public const int Symbols = 100_000;
    public const int ArchiveEntries = 100_000;
    public const int ContainerNesting = 3;
    public const int ObjectNesting = 64;

    /// <summary>What may be held in memory at once from a format that cannot be streamed: R objects, a Parquet row group, a nested archive.</summary>
    public const long InMemoryBytes = 2_000_000_000;

    /// <summary>Market data compress about 5 to 30 times; a file that swells 200 times is not market data.</summary>
    public static long Decompressed(long compressedBytes) => Math.Max(64L << 20, 200 * compressedBytes);
}
