using System.Numerics.Tensors;

namespace RvNotebooks;

/// <summary>Least squares of several series on the same columns, whose cross-products are formed once. A collinear column gets the coefficient 0.</summary>
internal sealed class Projection
{
    private readonly IReadOnlyList<double[]> columns;
    private readonly double[] products;

    public Projection(IReadOnlyList<double[]> columns)
    {
        this.columns = columns;
        products = new double[columns.Count * (columns.Count + 1) / 2];
        for (int i = 0, at = 0; i < columns.Count; i++)
        {
            for (var j = 0; j <= i; j++)
            {
                products[at++] = TensorPrimitives.Dot(columns[i], columns[j]);
            }
        }
    }

    public static double[] Ones(int count)
    {
        var ones = new double[count];
        Array.Fill(ones, 1);
        return ones;
    }

    /// <summary>X′y.</summary>
    public double[] Products(double[] y) => [.. columns.Select(column => TensorPrimitives.Dot(column, y))];

    public double[] Coefficients(double[] y) => Solve(Products(y));

    /// <summary>The coefficients on as many leading columns as <paramref name="withY"/> has entries of X′y.</summary>
    public double[] Solve(ReadOnlySpan<double> withY)
    {
        var coefficients = new double[withY.Length];
        double[] sums = [.. products.AsSpan(0, withY.Length * (withY.Length + 1) / 2), .. withY, 0];
        NormalEquations.Solve(sums, coefficients);
        return coefficients;
    }

    /// <summary>Overwrites <paramref name="y"/> with its residuals, and gives the coefficients.</summary>
    public double[] Remove(double[] y)
    {
        var coefficients = Coefficients(y);
        TensorPrimitives.Subtract(y, SeriesSet.Combine(columns, coefficients), y);
        return coefficients;
    }
}
