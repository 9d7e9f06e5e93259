namespace RvNotebooks.Data;

/// <summary>Bytes that can be opened again and again: a file, or what a compressed file or an archive entry holds.</summary>
/// <param name="Name">For messages.</param>
/// <param name="FileName">The innermost file's name.</param>
/// <param name="Open">Starts from the first byte.</param>
/// <param name="Limit">The most bytes that unpacking may yield.</param>
/// <param name="Depth">How many containers surround it.</param>
internal sealed record Blob(string Name, string FileName, Func<Stream> Open, long Limit, int Depth)
{
    public Blob Inside(Func<Stream, Stream> decompress) => this with
    {
        Depth = Depth + 1,
        Open = () =>
        {
            var packed = Open();
            return new GuardedStream(packed, () => decompress(packed), Name, Limit);
        },
    };

    /// <summary>For formats whose index is at their end.</summary>
    public Stream OpenSeekable()
    {
        var stream = Open();
        if (stream.CanSeek)
        {
            return new BufferedStream(stream);
        }

        var copy = new MemoryStream();
        using var guarded = new GuardedStream(stream, () => stream, Name, Limits.InMemoryBytes);
        guarded.CopyTo(copy);
        copy.Position = 0;
        return copy;
    }
}

/// <summary>Third-party decoders signal a damaged file with whatever exception the damage led them to.</summary>
internal static class Damage
{
    public static bool IsFromDecoder(Exception e) => e is not (InputException or OperationCanceledException or FileNotFoundException or FileLoadException);

    public static InputException In(string name, Exception e) => new($"{name}: the file is damaged or cut off ({e.Message.ReplaceLineEndings(" ").TrimEnd('.')}).", e);
}
