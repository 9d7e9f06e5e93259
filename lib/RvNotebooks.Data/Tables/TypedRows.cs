using System.Globalization;
using System.Text;

namespace RvNotebooks.Data;

/// <summary>Rows of a typed container (R, Parquet, xlsx), spelled as text that parses back to the same values.</summary>
internal sealed class TypedRows : RowReader
{
    private readonly string name;
    private readonly IEnumerator<long> rows;
    private int filled;

    /// <param name="name">The file, for messages.</param>
    /// <param name="fill">Adds one row's cells, then yields its number.</param>
    public TypedRows(string name, Func<TypedRows, IEnumerable<long>> fill)
    {
        this.name = name;
        Bytes = new byte[4096];
        rows = fill(this).GetEnumerator();
    }

    public override void Dispose() => rows.Dispose();

    public override bool Read()
    {
        (Count, filled) = (0, 0);
        try
        {
            var found = rows.MoveNext();
            Line = found ? rows.Current : Line;
            return found;
        }
        catch (Exception e) when (Damage.IsFromDecoder(e))
        {
            throw Damage.In(name, e);
        }
    }

    public void Add(ReadOnlySpan<char> text) => Commit(Encoding.UTF8.GetBytes(text, Room(Encoding.UTF8.GetByteCount(text))));

    public void Add<T>(T value, string? format = null)
        where T : IUtf8SpanFormattable
    {
        value.TryFormat(Room(64), out var written, format, CultureInfo.InvariantCulture);
        Commit(written);
    }

    public void AddTime(DateTime time, bool isUtc) => Add(time, isUtc ? "yyyy-MM-dd HH:mm:ss.FFFFFFF'Z'" : "yyyy-MM-dd HH:mm:ss.FFFFFFF");

    protected override InputException Refuse(string cause) => new($"{name}, row {Line + 1}: {cause}.");

    private Span<byte> Room(int length)
    {
        if (filled + (long)length > Limits.LineBytes)
        {
            throw Refuse($"the row is longer than {Limits.LineBytes >> 20} MB");
        }

        if (filled + length > Bytes.Length)
        {
            var larger = new byte[2 * (filled + length)];
            Bytes.CopyTo(larger, 0);
            Bytes = larger;
        }

        return Bytes.AsSpan(filled, length);
    }

    private void Commit(int length)
    {
        AddCell(filled, filled + length);
        filled += length;
    }
}
