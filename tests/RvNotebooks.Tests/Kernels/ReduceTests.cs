namespace RvNotebooks.Tests;

public class ReduceTests
{
    // Whole numbers add exactly, and these lengths end in every place of the unrolled loop.
    [Fact]
    public void Sums_match_their_closed_forms_at_every_length()
    {
        for (var n = 0; n <= 100; n++)
        {
            double[] rising = [.. Enumerable.Range(1, n)], falling = [.. rising.Reverse()];
            Assert.Equal(n * (n + 1) / 2, Reduce.Sum(rising));
            Assert.Equal(n * (n + 1) * ((2 * n) + 1) / 6, Reduce.SumOfSquares(rising));
            Assert.Equal(n * (n + 1) * (n + 2) / 6, Reduce.Dot(rising, falling));
            Assert.Equal(n * (n + 1) * (n + 2) / 6, Reduce.Dot(Array.ConvertAll(rising, x => (float)x), Array.ConvertAll(falling, x => (float)x)));
        }
    }

    [Fact]
    public void Several_inner_products_at_once_equal_the_plain_loop()
    {
        var random = new Rng(1);
        double[] Whole(int n) => [.. Enumerable.Range(0, n).Select(_ => random.Next(100) - 50.0)];
        static double Plain(double[] x, double[] y) => x.Zip(y, (a, b) => a * b).Sum();
        for (var n = 0; n <= 40; n++)
        {
            double[][] series = [.. Enumerable.Range(0, 1 + (n % 9)).Select(_ => Whole(n))];
            var (x, dots) = (Whole(n), new double[series.Length]);
            Reduce.Dots(dots, x, series);
            Assert.Equal(series.Select(one => Plain(x, one)), dots);
        }

        var (left, right, tile) = (Whole(3 * 24), Whole(3 * 24), new double[9]);
        Reduce.DotTile(left, right, tile);
        Assert.Equal(left.Chunk(24).SelectMany(a => right.Chunk(24).Select(b => Plain(a, b))), tile);
    }

    [Fact]
    public void Vectors_of_unequal_length_are_refused() => Assert.Throws<ArgumentOutOfRangeException>(() => Reduce.Dot<double>([1, 2], [1, 2, 3]));
}
