using System.Numerics.Tensors;

namespace RvNotebooks;

internal static class Vectors
{
    /// <summary>The values as a span, without a copy if they are an array.</summary>
    public static ReadOnlySpan<double> Span(this IReadOnlyList<double> values) => values as double[] ?? [.. values];

    public static double Mean(ReadOnlySpan<double> values) => Reduce.Sum(values) / values.Length;

    public static double[] Centred(ReadOnlySpan<double> values)
    {
        var centred = new double[values.Length];
        TensorPrimitives.Subtract(values, Mean(values), centred);
        return centred;
    }

    public static double[] Difference(ReadOnlySpan<double> first, ReadOnlySpan<double> second)
    {
        if (first.Length != second.Length)
        {
            throw new InputException($"The two series differ in length: {first.Length} and {second.Length}.");
        }

        var difference = new double[first.Length];
        TensorPrimitives.Subtract(first, second, difference);
        return difference;
    }

    /// <summary>Sums of consecutive blocks; the last may be shorter.</summary>
    public static double[] BlockSums(ReadOnlySpan<double> values, int block)
    {
        var sums = new double[(values.Length + block - 1) / block];
        for (int b = 0, i = 0; b < sums.Length; b++)
        {
            var sum = 0.0;
            for (var end = Math.Min(i + block, values.Length); i < end; i++)
            {
                sum += values[i];
            }

            sums[b] = sum;
        }

        return sums;
    }

    public static void Resize(double[][] columns, int rows)
    {
        foreach (ref var column in columns.AsSpan())
        {
            Array.Resize(ref column, rows);
        }
    }

    public static void RequireFinite(ReadOnlySpan<double> values, string what)
    {
        for (var i = 0; i < values.Length; i++)
        {
            if (!double.IsFinite(values[i]))
            {
                throw new InputException($"{what}: value {i + 1} of {values.Length} is missing or not finite.");
            }
        }
    }
}
