using System.Numerics;
using System.Runtime.InteropServices;

namespace RvNotebooks;

/// <summary>
/// The sum of the last so many vectors, at a constant cost for each. Nothing is ever subtracted, so rounding cannot build up
/// and a huge value leaves no trace once it is out of the window: the window is a suffix of the previous block of rows,
/// whose suffix sums were formed once, plus a running sum of the current block.
/// </summary>
internal sealed class RollingSums
{
    private readonly int stride;
    private readonly int window;
    private readonly Vector<double>[] rows, running, total;
    private int position;

    /// <param name="width">The length of each vector. The spans given are rounded up to whole SIMD registers.</param>
    /// <param name="window">How many to keep, or null for all.</param>
    public RollingSums(int width, int? window)
    {
        (stride, this.window) = ((width + Vector<double>.Count - 1) / Vector<double>.Count, window ?? 0);
        rows = new Vector<double>[stride * (window ?? 1)];
        (running, total) = (new Vector<double>[stride], new Vector<double>[stride]);
    }

    /// <summary>Where to write the next vector before calling <see cref="Push"/>.</summary>
    public Span<double> Next => MemoryMarshal.Cast<Vector<double>, double>(Row(position));

    public void Push()
    {
        InPlace.Add(running, Row(position), running);
        if (window == 0 || ++position < window)
        {
            return;
        }

        for (var row = window - 2; row >= 0; row--)
        {
            InPlace.Add(Row(row), Row(row + 1), Row(row));
        }

        position = 0;
        Array.Clear(running);
    }

    /// <summary>The sum, in working space that the caller may overwrite.</summary>
    public Span<double> Total()
    {
        if (window == 0)
        {
            running.AsSpan().CopyTo(total);
        }
        else
        {
            InPlace.Add(running, Row(position), total);
        }

        return MemoryMarshal.Cast<Vector<double>, double>(total.AsSpan());
    }

    private Span<Vector<double>> Row(int row) => rows.AsSpan(row * stride, stride);
}
