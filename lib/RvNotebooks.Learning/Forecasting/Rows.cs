namespace RvNotebooks.Learning;

/// <summary>Training rows that are read one at a time, so that their matrix need not exist.</summary>
internal interface IRows
{
    int Count { get; }

    int Width { get; }

    /// <summary>Writes a row's inputs and returns its target.</summary>
    float Read(int row, Span<float> inputs);
}

internal static class Rows
{
    /// <summary>Reads as many consecutive rows as there is room for targets.</summary>
    public static void Read(this IRows rows, int first, float[] inputs, Span<float> targets)
    {
        for (var i = 0; i < targets.Length; i++)
        {
            targets[i] = rows.Read(first + i, inputs.AsSpan(i * rows.Width, rows.Width));
        }
    }

    /// <summary>All the rows or, if there are more than <paramref name="count"/>, a random sample in their order.</summary>
    public static IRows AtMost(this IRows rows, int count, Rng random) => rows.Count <= count ? rows : new Sample(rows, Choose(rows.Count, count, random));

    /// <summary>So many of the numbers below <paramref name="total"/>, or all if there are no more, in order.</summary>
    public static int[] Choose(int total, int count, Rng random)
    {
        var chosen = new int[Math.Min(count, total)];
        for (int row = 0, taken = 0; taken < chosen.Length; row++)
        {
            if (random.Next(total - row) < count - taken)
            {
                chosen[taken++] = row;
            }
        }

        return chosen;
    }

    private sealed class Sample(IRows rows, int[] chosen) : IRows
    {
        public int Count => chosen.Length;

        public int Width => rows.Width;

        public float Read(int row, Span<float> inputs) => rows.Read(chosen[row], inputs);
    }
}
