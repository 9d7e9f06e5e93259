using System.Buffers.Binary;
using System.IO.Compression;
using System.Runtime.InteropServices;
using System.Text;

namespace RvNotebooks.Data;

/// <summary>A two-dimensional MATLAB array, column after column.</summary>
/// <param name="Name">The variable, or the field of a structure.</param>
/// <param name="Rows">The first dimension.</param>
/// <param name="Width">The second.</param>
/// <param name="Cell">A number, by its place in that order.</param>
/// <param name="Texts">The cells in place of <paramref name="Cell"/>, if they are text.</param>
internal sealed record MatArray(string Name, int Rows, int Width, Func<int, double> Cell, string[]? Texts = null);

/// <summary>
/// Reads a level 5 MAT-file, which MATLAB's <c>save</c> writes up to <c>-v7</c> (MathWorks, "MAT-File Format"):
/// numbers, text, cell arrays of text, and the fields of structures. Nothing in it is run.
/// </summary>
/// <param name="name">The file, for messages.</param>
/// <param name="budget">The bytes of memory that the arrays may take.</param>
internal sealed class MatFile(string name, long budget)
{
    private const int HeaderBytes = 128;
    private const int Matrix = 14;
    private const int Compressed = 15;
    private const int CellClass = 1;
    private const int StructClass = 2;
    private const int CharClass = 4;
    private const int OpaqueClass = 17;

    /// <summary>The file has objects, such as a table or a datetime, whose format is not published.</summary>
    public bool HasObjects { get; private set; }

    public List<MatArray> Read(Stream stream)
    {
        var file = All(stream);
        if (file.Length < HeaderBytes || file.Span[124..HeaderBytes] is not [0, 1, (byte)'I', (byte)'M'])
        {
            throw Refuse("it is of version 7.3, big-endian or cut off. Save it again with save(..., '-v7')");
        }

        var arrays = new List<MatArray>();
        for (var rest = file[HeaderBytes..]; !rest.IsEmpty;)
        {
            var (type, data) = Element(ref rest);
            if (type == Compressed)
            {
                using var inflated = new ZLibStream(new MemoryStream(data.ToArray()), CompressionMode.Decompress);
                var inner = All(inflated);
                (type, data) = Element(ref inner);
            }

            arrays.AddRange(type == Matrix ? Arrays(data, null, 0) : []);
        }

        return arrays;
    }

    private List<MatArray> Arrays(ReadOnlyMemory<byte> rest, string? field, int depth)
    {
        Spend(200);
        if (rest.IsEmpty || depth > Limits.ObjectNesting)
        {
            return [];
        }

        var kind = Element(ref rest).Data.Span is [var first, ..] ? first : 0;
        HasObjects |= kind == OpaqueClass;
        if (kind == OpaqueClass || MemoryMarshal.Cast<byte, int>(Element(ref rest).Data.Span) is not [> 0, > 0] size)
        {
            return [];
        }

        var (rows, width, count) = (size[0], size[1], (long)size[0] * size[1]);
        var own = Encoding.UTF8.GetString(Element(ref rest).Data.Span);
        var label = field ?? own;
        return kind switch
        {
            StructClass when count == 1 => Fields(rest, depth),
            CellClass => Cells(rest, label, rows, width, depth),
            CharClass => [new(label, rows, 1, _ => double.NaN, Lines(Element(ref rest), rows, width))],
            >= 6 and <= 15 when label.Length > 0 || depth > 0 =>
                [new(label, rows, width, Numbers(Element(ref rest), count))],
            _ => [],
        };
    }

    private List<MatArray> Fields(ReadOnlyMemory<byte> rest, int depth)
    {
        var length = (int)Numbers(Element(ref rest), 1)(0);
        var (names, arrays) = (Element(ref rest).Data, new List<MatArray>());
        for (; length > 0 && names.Length >= length; names = names[length..])
        {
            var field = Encoding.UTF8.GetString(names.Span[..length]).TrimEnd('\0');
            arrays.AddRange(Arrays(Element(ref rest).Data, field, depth + 1));
        }

        return arrays;
    }

    private List<MatArray> Cells(ReadOnlyMemory<byte> rest, string label, int rows, int width, int depth)
    {
        var texts = new List<string>();
        while (texts.Count < (long)rows * width)
        {
            texts.Add(Arrays(Element(ref rest).Data, label, depth + 1) switch
            {
                [{ Texts: [var text] }] => text,
                [{ Texts: null, Rows: 1, Width: 1 } number] => FormattableString.Invariant($"{number.Cell(0)}"),
                _ => string.Empty,
            });
        }

        return [new(label, rows, width, _ => double.NaN, [.. texts])];
    }

    private string[] Lines((int Type, ReadOnlyMemory<byte> Data) element, int rows, int width)
    {
        var text = (element.Type is 4 or 17 ? Encoding.Unicode : Encoding.UTF8).GetString(element.Data.Span);
        Spend((32L * rows) + (2L * text.Length));
        string Line(int row) => string.Concat(Enumerable.Range(0, width).Select(c => text[row + (c * rows)])).Trim();
        return text.Length == (long)rows * width
            ? [.. Enumerable.Range(0, rows).Select(Line)]
            : throw Refuse("it is damaged: an array's text does not fit its size");
    }

    /// <summary>MATLAB stores numbers in the narrowest type that holds them.</summary>
    private Func<int, double> Numbers((int Type, ReadOnlyMemory<byte> Data) element, long count)
    {
        var data = element.Data;
        T At<T>(int i)
            where T : struct => MemoryMarshal.Cast<byte, T>(data.Span)[i];
        (int Bytes, Func<int, double> Read) stored = element.Type switch
        {
            1 => (1, i => At<sbyte>(i)),
            2 => (1, i => At<byte>(i)),
            3 => (2, i => At<short>(i)),
            4 => (2, i => At<ushort>(i)),
            5 => (4, i => At<int>(i)),
            6 => (4, i => At<uint>(i)),
            7 => (4, i => At<float>(i)),
            9 => (8, At<double>),
            12 => (8, i => At<long>(i)),
            13 => (8, i => At<ulong>(i)),
            _ => throw Refuse($"it is damaged: {element.Type} is not a type of number"),
        };
        return data.Length / stored.Bytes == count
            ? stored.Read
            : throw Refuse("it is damaged: an array's values do not fit its size");
    }

    /// <summary>
    /// Consumes one tagged element. Up to four bytes fit inside the tag; all but compressed ones are padded.
    /// </summary>
    private (int Type, ReadOnlyMemory<byte> Data) Element(ref ReadOnlyMemory<byte> rest)
    {
        var tag = rest.Length >= 8 ? BinaryPrimitives.ReadUInt64LittleEndian(rest.Span) : throw Refuse("it is cut off");
        var (type, small) = ((int)(tag & 0xffff), (long)((tag >> 16) & 0xffff));
        var (start, length) = small > 0 ? (4, small) : (8, (long)(tag >> 32));
        var data = start + length <= rest.Length ? rest.Slice(start, (int)length) : throw Refuse("it is cut off");
        var end = type == Compressed ? start + length : (start + length + 7) / 8 * 8;
        rest = rest[(int)Math.Min(end, rest.Length)..];
        return (type, data);
    }

    private ReadOnlyMemory<byte> All(Stream stream)
    {
        var copy = new MemoryStream();
        using var guarded = new GuardedStream(stream, () => stream, name, budget);
        guarded.CopyTo(copy);
        Spend(copy.Length);
        return copy.GetBuffer().AsMemory(0, (int)copy.Length);
    }

    private void Spend(long bytes)
    {
        if ((budget -= bytes) < 0)
        {
            throw Refuse("it is damaged, or its arrays need more memory than the limit for a file of its size");
        }
    }

    private InputException Refuse(string cause) => new($"{name}: this MATLAB file cannot be read: {cause}.");
}
