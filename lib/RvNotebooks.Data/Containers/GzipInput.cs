using System.IO.Compression;

namespace RvNotebooks.Data;

/// <summary>
/// Unpacks gzip, and fails if the file was cut off. .NET would read such a file as if it were whole, unless a switch
/// was set before the process first used gzip. So two bytes are put after the file: a decoder that has finished stops
/// at them, and one that has not asks for more.
/// </summary>
internal sealed class GzipInput(Stream file) : Stream
{
    private int paddingLeft = 2;

    public override bool CanRead => true;

    public override bool CanSeek => false;

    public override bool CanWrite => false;

    public override long Length => throw new NotSupportedException();

    public override long Position { get => Length; set => throw new NotSupportedException(); }

    /// <summary>For a <see cref="GuardedStream"/>: the decoder's <c>CopyTo</c> reads past the padding.</summary>
    public static Stream Unpack(Stream file) => new GZipStream(new GzipInput(file), CompressionMode.Decompress);

    public override int Read(byte[] buffer, int offset, int count)
    {
        var read = file.Read(buffer, offset, count);
        if (read > 0 || count == 0)
        {
            return read;
        }

        read = paddingLeft > 0 ? Math.Min(paddingLeft, count) : throw new InvalidDataException("It ends too soon.");
        paddingLeft -= read;
        Array.Fill(buffer, byte.MaxValue, offset, read);
        return read;
    }

    public override void Flush()
    {
    }

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    protected override void Dispose(bool disposing)
    {
        if (disposing)
        {
            file.Dispose();
        }

        base.Dispose(disposing);
    }
}
