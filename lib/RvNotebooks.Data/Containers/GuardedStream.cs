namespace RvNotebooks.Data;

/// <summary>Reads from a decoder, stops at a size limit, and turns the decoder's failures into a message that names the file.</summary>
internal sealed class GuardedStream(IDisposable owner, Func<Stream> open, string name, long limit) : Stream
{
    private Stream? inner;
    private long total;

    public override bool CanRead => true;

    public override bool CanSeek => false;

    public override bool CanWrite => false;

    public override long Length => throw new NotSupportedException();

    public override long Position { get => total; set => throw new NotSupportedException(); }

    public override int Read(byte[] buffer, int offset, int count)
    {
        try
        {
            var read = (inner ??= open()).Read(buffer, offset, count);
            total += read;
            return total <= limit ? read : throw new InputException($"{name}: it unpacks to more than {limit >> 20} MB, the limit for its size. If it is real data, unpack it first.");
        }
        catch (Exception e) when (Damage.IsFromDecoder(e))
        {
            throw Damage.In(name, e);
        }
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
            inner?.Dispose();
            owner.Dispose();
        }

        base.Dispose(disposing);
    }
}
