using System.Numerics;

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
    private readonly double[] rows;
    private readonly double[] running;
    private int position;

    /// <param name="width">The length of each vector.</param>
    /// <param name="window">How many to keep, or null for all.</param>
    public RollingSums(int width, int? window)
    {
        stride = (width + Vector<double>.Count - 1) / Vector<double>.Count * Vector<double>.Count;
        this.window = window ?? 0;
        rows = new double[stride * (window ?? 1)];
        running = new double[stride];
    }

    /// <summary>The length of the spans taken and given: the width, rounded up to whole SIMD vectors.</summary>
    public int Stride => stride;

    /// <summary>Where to write the next vector before calling <see cref="Push"/>.</summary>
    public Span<double> Next => rows.AsSpan(position * stride, stride);

    public void Push()
    {
        Add(running, Next, running);
        if (window == 0 || ++position < window)
        {
            return;
        }

        for (var start = (window - 2) * stride; start >= 0; start -= stride)
        {
            Add(rows.AsSpan(start, stride), rows.AsSpan(start + stride, stride), rows.AsSpan(start, stride));
        }

        position = 0;
        Array.Clear(running);
    }

    public void CopyTotal(Span<double> total)
    {
        if (window == 0)
        {
            running.CopyTo(total);
        }
        else
        {
            Add(running, Next, total);
        }
    }

    private static void Add(ReadOnlySpan<double> first, ReadOnlySpan<double> second, Span<double> sum)
    {
        for (var i = 0; i < first.Length; i += Vector<double>.Count)
        {
            (new Vector<double>(first[i..]) + new Vector<double>(second[i..])).CopyTo(sum[i..]);
        }
    }
}
