using System.Numerics;

namespace RvNotebooks.Tests;

public class InPlaceTests
{
    [Fact]
    public void Updates_equal_the_plain_loops_at_every_length()
    {
        var random = new Rng(1);
        for (var n = 0; n <= 20; n++)
        {
            var (start, x, y) = (random.Normals(n), random.Normals(n), random.Normals(n));
            double[] scaled = [.. start], products = [.. start];
            InPlace.AddScaled(scaled, 0.3, x);
            InPlace.AddProducts(products, x, y);
            Assert.Equal(start.Select((value, i) => value + (0.3 * x[i])), scaled);
            Assert.Equal(start.Select((value, i) => value + (x[i] * y[i])), products);
        }
    }

    [Fact]
    public void Residuals_equal_the_plain_formula_for_any_number_of_columns()
    {
        const int Rows = 27, Start = 3;
        var random = new Rng(2);
        for (var width = 1; width <= 7; width++)
        {
            double[][] x = [.. Enumerable.Range(0, width).Select(_ => random.Normals(Start + Rows))];
            var (y, b, residuals) = (random.Normals(Rows), random.Normals(width + 1), new double[Rows]);
            var written = InPlace.Residuals(residuals, y, b, x, Start);
            Assert.Equal(Rows - (Rows % Vector<double>.Count), written);
            for (var t = 0; t < written; t++)
            {
                Assert.Equal(
                    y[t] - b[0] - x.Select((column, j) => b[j + 1] * column[Start + t]).Sum(), residuals[t], 1e-13);
            }
        }
    }
}
