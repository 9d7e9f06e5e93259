using System.Buffers.Binary;
using System.Text;
using System.Text.Unicode;

namespace RvNotebooks.Data;

/// <summary>
/// Streams a Stata dataset of format 113 to 119 (Stata's <c>help dta</c>). Days (%td) and times (%tc) become stamps.
/// Labelled numbers stay numbers, and long strings (strL) are left blank.
/// </summary>
internal sealed class StataTable(Stream stream, string name)
{
    private const int LongString = 32_768, Double = 65_526, Float = 65_527, Long = 65_528, Int = 65_529, Byte = 65_530;
    private static readonly DateTime DayZero = new(1960, 1, 1);
    private readonly byte[] buffer = new byte[2048];
    private bool isBigEndian;

    public static bool IsOne(ReadOnlySpan<byte> head) =>
        head.StartsWith("<stata_dta>"u8) || head is [113 or 114 or 115, 1 or 2, 1, 0, ..];

    public static TableSource In(Blob blob) =>
        new(blob.Name, blob.FileName, null, () => new TypedRows(blob.Name, row => Fill(blob, row)));

    private static IEnumerable<long> Fill(Blob blob, TypedRows row)
    {
        using var stream = new BufferedStream(blob.Open(), 1 << 16);
        var file = new StataTable(stream, blob.Name);
        var (count, types, names, formats) =
            file.Bytes(1)[0] is var first && first == '<' ? file.Tagged() : file.Plain(first);
        Array.ForEach(names, column => row.Add(column));
        yield return 0;

        for (var line = 1L; line <= count && types.Length > 0; line++)
        {
            for (var c = 0; c < types.Length; c++)
            {
                file.AddCell(types[c], formats[c], row);
            }

            yield return line;
        }
    }

    private (long Rows, int[] Types, string[] Names, string[] Formats) Tagged()
    {
        SkipPast("<release>");
        var release = Text(3) switch
        {
            "117" => 117,
            "118" => 118,
            "119" => 119,
            _ => throw Refuse("its format is unknown"),
        };
        SkipPast("<byteorder>");
        isBigEndian = Text(3) == "MSF";
        SkipPast("<K>");
        var width = Whole(release == 119 ? 4 : 2);
        SkipPast("<N>");
        var rows = (long)Whole(release == 117 ? 4 : 8);
        SkipPast("<variable_types>");
        var types = Many(width, () => (int)Whole(2));
        SkipPast("<varnames>");
        var names = Many(width, () => Text(release == 117 ? 33 : 129));
        SkipPast("<formats>");
        var formats = Many(width, () => Text(release == 117 ? 49 : 57));
        SkipPast("</characteristics><data>");
        return (rows, types, names, formats);
    }

    private (long Rows, int[] Types, string[] Names, string[] Formats) Plain(int release)
    {
        isBigEndian = Bytes(3)[0] == 1;
        var (width, rows) = (Whole(2), (long)Whole(4));
        Skip(81 + 18);
        var types = Many(width, () => Bytes(1)[0] is var code && code > 250 ? Byte - (code - 251) : code);
        var names = Many(width, () => Text(33));
        Skip(2 * (width + 1));
        var formats = Many(width, () => Text(release == 113 ? 12 : 49));
        Skip((33 + 81) * width);
        while ((Whole(1), Whole(4)) is ( > 0, var length))
        {
            Skip(length);
        }

        return (rows, types, names, formats);
    }

    private void AddCell(int type, string format, TypedRows row)
    {
        if (type is LongString or (> 0 and <= 2045))
        {
            row.Add(type == LongString ? Text(8)[..0] : Text(type));
            return;
        }

        // Each type keeps its largest values for "missing".
        var (value, most) = type switch
        {
            Byte => ((sbyte)Whole(1), 100),
            Int => ((short)Whole(2), 32_740),
            Long => ((int)Whole(4), 2_147_483_620),
            Float => (BitConverter.UInt32BitsToSingle((uint)Whole(4)), 1.701e38),
            Double => (BitConverter.UInt64BitsToDouble(Whole(8)), 8.988e307),
            _ => throw Refuse($"it is damaged: {type} is not a type of variable"),
        };
        var kind = format.AsSpan().TrimStart("%-");
        if (!(value <= most))
        {
            row.Add(string.Empty);
        }
        else if (kind is ['t', 'c' or 'C' or 'd', ..] or ['d', ..])
        {
            row.AddTime(
                kind is ['t', 'c' or 'C', ..] ? DayZero.AddMilliseconds(Math.Round(value)) : DayZero.AddDays(value),
                false);
        }
        else if (type == Float)
        {
            row.Add((float)value);
        }
        else
        {
            row.Add(value);
        }
    }

    private T[] Many<T>(ulong count, Func<T> read) => count <= Limits.Columns
        ? [.. Enumerable.Range(0, (int)count).Select(_ => read())]
        : throw Refuse($"it has more than {Limits.Columns} columns");

    private void SkipPast(string tag)
    {
        for (var matched = 0; matched < tag.Length;)
        {
            var next = Bytes(1)[0];
            matched = next == tag[matched] ? matched + 1 : next == '<' ? 1 : 0;
        }
    }

    private void Skip(ulong count)
    {
        while (count > 0)
        {
            count -= (ulong)Bytes((int)Math.Min(count, (ulong)buffer.Length)).Length;
        }
    }

    private ulong Whole(int length)
    {
        Span<byte> eight = stackalloc byte[8];
        Bytes(length).CopyTo(isBigEndian ? eight[(8 - length)..] : eight);
        return isBigEndian
            ? BinaryPrimitives.ReadUInt64BigEndian(eight)
            : BinaryPrimitives.ReadUInt64LittleEndian(eight);
    }

    private string Text(int length)
    {
        var bytes = Bytes(length);
        bytes = bytes.IndexOf((byte)0) is >= 0 and var end ? bytes[..end] : bytes;
        return (Utf8.IsValid(bytes) ? Encoding.UTF8 : Encoding.Latin1).GetString(bytes);
    }

    private Span<byte> Bytes(int length) =>
        stream.ReadAtLeast(buffer.AsSpan(0, length), length, throwOnEndOfStream: false) == length
            ? buffer.AsSpan(0, length)
            : throw Refuse("it is cut off");

    private InputException Refuse(string cause) => new($"{name}: this Stata file cannot be read: {cause}.");
}
