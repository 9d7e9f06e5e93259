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
        for (var i = 0; i < columns.Count; i++)
        {
            Reduce.Dots(products.AsSpan(i * (i + 1) / 2, i + 1), columns[i], columns);
        }
    }

    public static double[] Ones(int count)
    {
        var ones = new double[count];
        Array.Fill(ones, 1);
        return ones;
    }

    /// <summary>X′y.</summary>
    public double[] Products(double[] y)
    {
        var withY = new double[columns.Count];
        Reduce.Dots(withY, y, columns);
        return withY;
    }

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
        for (var j = 0; j < coefficients.Length; j++)
        {
            InPlace.AddScaled(y, -coefficients[j], columns[j]);
        }

        return coefficients;
    }
}
