using System.Buffers.Binary;
using System.Globalization;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.Unicode;

namespace RvNotebooks.Data;

/// <summary>An R value as plain data.</summary>
/// <param name="Value">An array of int, double, string or <see cref="RObject"/>; a string for a symbol; tagged values for a pairlist; null for anything else.</param>
/// <param name="Attributes">Its attributes, as a pairlist.</param>
internal sealed record RObject(object? Value, RObject? Attributes = null)
{
    public static readonly RObject Null = new(null, null);

    public List<(string? Tag, RObject Item)> Pairs => Value as List<(string?, RObject)> ?? [];

    public RObject this[string attribute] => Attributes?.Pairs.Find(pair => pair.Tag == attribute).Item ?? Null;

    public string?[] Strings => Value as string?[] ?? [];

    public bool Is(string className) => this["class"].Strings.Contains(className);
}

/// <summary>
/// Reads R's binary serialisation, versions 2 and 3 ("R Internals", section 1.8). It builds arrays and nothing else:
/// functions, promises and environments are read past, never run.
/// </summary>
/// <param name="stream">The uncompressed bytes.</param>
/// <param name="name">The file, for messages.</param>
/// <param name="budget">The bytes of memory that the objects may take.</param>
internal sealed class RUnserializer(Stream stream, string name, long budget)
{
    private const int Nil = 254;
    private readonly List<RObject> references = [];
    private readonly byte[] scratch = new byte[256];

    /// <summary>The named objects of an .rda file, or the one nameless object of an .rds file.</summary>
    public List<(string? Name, RObject Value)> Read()
    {
        var isWorkspace = Bytes(2).SequenceEqual("RD"u8);
        if (isWorkspace && !Bytes(5)[3..].SequenceEqual("X\n"u8))
        {
            throw Refuse("it is not in R's default binary form; save it without ascii = TRUE");
        }

        var (version, _, _) = (Int(), Int(), Int());
        if (version == 3)
        {
            _ = Bytes(Length(1));
        }
        else if (version != 2)
        {
            throw Refuse($"its serialisation version, {version}, is unknown");
        }

        var root = Item(0);
        return isWorkspace ? root.Pairs : [(null, root)];
    }

    private RObject Item(int depth) => Item(Int(), depth);

    private RObject Item(int flags, int depth)
    {
        if (depth++ > Limits.ObjectNesting)
        {
            throw Refuse($"its objects are nested more than {Limits.ObjectNesting} deep");
        }

        Spend(48);
        object? value = null;
        switch (flags & 0xff)
        {
            case Nil or 241 or 242 or 250 or 251 or 252 or 253:
                return RObject.Null;
            case 255:
                var index = (flags >> 8 == 0 ? Int() : flags >> 8) - 1;
                return index >= 0 && index < references.Count ? references[index] : throw Refuse("it is damaged: a reference points nowhere");
            case 1:
                return Remember(new RObject(String()));
            case 247 or 248 or 249:
                _ = Int();
                _ = Many(String);
                return Remember(RObject.Null);
            case 4:
                _ = (Int(), Remember(RObject.Null), Item(depth), Item(depth), Item(depth), Item(depth));
                return RObject.Null;
            case 2 or 3 or 5 or 6 or 17:
                return PairList(flags, depth);
            case 238:
                return Expand(Item(depth), Item(depth)) with { Attributes = Item(depth) };
            case 10 or 13:
                var integers = Block<int>(Length(4));
                FromBigEndian(integers.AsSpan());
                value = integers;
                break;
            case 14:
                var reals = Block<double>(Length(8));
                FromBigEndian(MemoryMarshal.Cast<double, long>(reals.AsSpan()));
                value = reals;
                break;
            case 16:
                value = Many(String);
                break;
            case 19 or 20:
                value = Many(() => Item(depth));
                break;
            case 15:
                _ = Block<decimal>(Length(16));
                break;
            case 7 or 8 or 24:
                _ = Bytes(Length(1));
                break;
            case 22:
                _ = (Remember(RObject.Null), Item(depth), Item(depth));
                break;
            case 23:
                _ = Remember(RObject.Null);
                break;
            case 25:
                break;
            case 21:
                throw Refuse("it holds compiled R code; save the data alone, with saveRDS");
            default:
                throw Refuse($"it is damaged: {flags & 0xff} is not a type of R object");
        }

        return new RObject(value, (flags & 0x200) != 0 ? Item(depth) : null);
    }

    /// <summary>Walks the tail in a loop, since a long list is not a deep one.</summary>
    private RObject PairList(int flags, int depth)
    {
        var pairs = new List<(string?, RObject)>();
        for (; (flags & 0xff) is 2 or 3 or 5 or 6 or 17; flags = Int())
        {
            _ = (flags & 0x200) != 0 ? Item(depth) : null;
            var tag = (flags & 0x400) != 0 ? Item(depth).Value as string : null;
            pairs.Add((tag, Item(depth)));
        }

        if ((flags & 0xff) != Nil)
        {
            pairs.Add((null, Item(flags, depth)));
        }

        return new RObject(pairs);
    }

    /// <summary>The compact forms (ALTREP) that base R writes.</summary>
    private RObject Expand(RObject info, RObject state)
    {
        var kind = info.Pairs.FirstOrDefault().Item?.Value as string ?? string.Empty;
        var inner = state.Value is RObject[] { Length: > 0 } list ? list[0] : state.Pairs.FirstOrDefault().Item ?? RObject.Null;
        if (kind is "compact_intseq" or "compact_realseq" && state.Value is double[] and [>= 0 and <= int.MaxValue and var count, var first, var step])
        {
            Spend(8 * (long)count);
            var values = Enumerable.Range(0, (int)count).Select(i => first + (i * step));
            return new RObject(kind == "compact_intseq" ? values.Select(x => (int)x).ToArray() : values.ToArray());
        }

        if (kind == "deferred_string" && inner.Value is Array numbers and (int[] or double[]))
        {
            Spend(48L * numbers.Length);
            return new RObject(numbers.Cast<object>().Select(x => x is int.MinValue or double.NaN ? null : Convert.ToString(x, CultureInfo.InvariantCulture)).ToArray());
        }

        return kind.StartsWith("wrap_", StringComparison.Ordinal) ? inner : throw Refuse($"it holds a vector of the unknown kind {InputTable.Quote(kind)}");
    }

    private string? String()
    {
        var (flags, length) = (Int(), Int());
        if ((flags & 0xff) != 9 || length is < -1 or > Limits.LineBytes)
        {
            throw Refuse("it is damaged: a string is not where one should be");
        }

        Spend(32 + (2L * length));
        var bytes = Bytes(Math.Max(length, 0));
        return length < 0 ? null : (Utf8.IsValid(bytes) ? Encoding.UTF8 : Encoding.Latin1).GetString(bytes);
    }

    private T[] Many<T>(Func<T> read)
    {
        var items = new List<T>();
        for (var count = Length(8); items.Count < count;)
        {
            items.Add(read());
        }

        return [.. items];
    }

    /// <summary>Grows as bytes arrive, so that a false length cannot claim memory.</summary>
    private T[] Block<T>(int length)
        where T : unmanaged
    {
        var block = Array.Empty<T>();
        while (block.Length < length)
        {
            var filled = block.Length;
            Array.Resize(ref block, (int)Math.Min(length, Math.Max(1 << 14, 4L * filled)));
            Fill(MemoryMarshal.AsBytes(block.AsSpan(filled)));
        }

        return block;
    }

    private ReadOnlySpan<byte> Bytes(int length) => length > scratch.Length ? Block<byte>(length) : Fill(scratch.AsSpan(0, length));

    private Span<byte> Fill(Span<byte> bytes) =>
        stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false) == bytes.Length ? bytes : throw Refuse("it is cut off");

    private int Int() => BinaryPrimitives.ReadInt32BigEndian(Bytes(4));

    private int Length(int bytesEach)
    {
        var length = Int();
        Spend(length < 0 ? long.MaxValue / 2 : (long)length * bytesEach);
        return length;
    }

    private void Spend(long bytes)
    {
        if ((budget -= bytes) < 0)
        {
            throw Refuse("it is damaged, or its objects need more memory than the limit for a file of its size");
        }
    }

    private RObject Remember(RObject value)
    {
        references.Add(value);
        return value;
    }

    private static void FromBigEndian(Span<int> values)
    {
        if (BitConverter.IsLittleEndian)
        {
            BinaryPrimitives.ReverseEndianness(values, values);
        }
    }

    private static void FromBigEndian(Span<long> values)
    {
        if (BitConverter.IsLittleEndian)
        {
            BinaryPrimitives.ReverseEndianness(values, values);
        }
    }

    private InputException Refuse(string cause) => new($"{name}: this R file cannot be read: {cause}.");
}
