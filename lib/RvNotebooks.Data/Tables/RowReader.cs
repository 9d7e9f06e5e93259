using System.Runtime.CompilerServices;
using System.Text;
using System.Text.Unicode;

namespace RvNotebooks.Data;

/// <summary>A forward cursor over rows of UTF-8 cells. Every container is read through one, so one parser serves them all.</summary>
internal abstract class RowReader : IDisposable
{
    protected byte[] Bytes { get; set; } = [];

    /// <summary>The start and end of each cell in <see cref="Bytes"/>, in pairs.</summary>
    private int[] bounds = new int[64];

    public int Count { get; protected set; }

    /// <summary>The line or row number that a user sees in an editor, from 1.</summary>
    public long Line { get; protected set; }

    /// <summary>The file ended in this row, without a line break.</summary>
    public bool IsUnterminated { get; protected set; }

    public bool HasGuessedEncoding { get; private set; }

    /// <summary>The cell without surrounding blanks; empty past the row's end. Valid until the next <see cref="Read"/>.</summary>
    public ReadOnlySpan<byte> this[int column]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            if ((uint)column >= (uint)Count)
            {
                return default;
            }

            var start = bounds[2 * column];
            var cell = new ReadOnlySpan<byte>(Bytes, start, bounds[(2 * column) + 1] - start);
            return cell.Length > 0 && ((sbyte)cell[0] <= ' ' || (sbyte)cell[^1] <= ' ') ? Trim(cell) : cell;
        }
    }

    public abstract bool Read();

    public abstract void Dispose();

    /// <summary>Bytes that are not UTF-8 are taken as Windows-1252, which is what Excel writes in the West.</summary>
    public string Text(int column)
    {
        if (Utf8.IsValid(this[column]))
        {
            return Encoding.UTF8.GetString(this[column]);
        }

        HasGuessedEncoding = true;
        return CodePagesEncodingProvider.Instance.GetEncoding(1252)!.GetString(this[column]).Trim();
    }

    public string[] Texts()
    {
        var texts = new string[Count];
        for (var i = 0; i < texts.Length; i++)
        {
            texts[i] = Text(i);
        }

        return texts;
    }

    public bool IsBlankFrom(int column)
    {
        while (column < Count && this[column].IsEmpty)
        {
            column++;
        }

        return column >= Count;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected void AddCell(int start, int end)
    {
        var at = 2 * Count++;
        if (at >= bounds.Length)
        {
            Grow();
        }

        bounds[at] = start;
        bounds[at + 1] = end;
    }

    protected abstract InputException Refuse(string cause);

    private void Grow()
    {
        if (Count > Limits.Columns)
        {
            throw Refuse($"it has more than {Limits.Columns} columns");
        }

        Array.Resize(ref bounds, Math.Min(2 * bounds.Length, 2 * Limits.Columns));
    }

    private static ReadOnlySpan<byte> Trim(ReadOnlySpan<byte> cell)
    {
        for (var length = -1; length != cell.Length;)
        {
            length = cell.Length;
            cell = cell.Trim(" \t\r\n\u001a"u8);
            cell = Strip(Strip(Strip(cell, "\u00a0"u8), "\ufeff"u8), "\u200b"u8);
        }

        return cell;

        static ReadOnlySpan<byte> Strip(ReadOnlySpan<byte> text, ReadOnlySpan<byte> blank)
        {
            text = text.StartsWith(blank) ? text[blank.Length..] : text;
            return text.EndsWith(blank) ? text[..^blank.Length] : text;
        }
    }
}
