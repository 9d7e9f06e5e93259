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
    /// <summary>All the rows or, if there are more than <paramref name="count"/>, a random sample in their order.</summary>
    public static IRows AtMost(this IRows rows, int count, Rng random)
    {
        if (rows.Count <= count)
        {
            return rows;
        }

        var chosen = new int[count];
        for (int row = 0, taken = 0; taken < count; row++)
        {
            if (random.Next(rows.Count - row) < count - taken)
            {
                chosen[taken++] = row;
            }
        }

        return new Sample(rows, chosen);
    }

    private sealed class Sample(IRows rows, int[] chosen) : IRows
    {
        public int Count => chosen.Length;

        public int Width => rows.Width;

        public float Read(int row, Span<float> inputs) => rows.Read(chosen[row], inputs);
    }
}
