namespace RvNotebooks.Learning.Tests;

public class LagRowsTests
{
    [Theory]
    [InlineData(new[] { 1 })]
    [InlineData(new[] { 7, 7 })]
    [InlineData(new[] { 1, 9, 1, 4 })]
    public void Sums_by_recursion_equal_those_of_the_matrix(int[] lags)
    {
        var random = new Rng(lags.Length);
        Stretch Stretch(int start, int end) => new([.. lags.Select(_ => random.Normals(end))], random.Normals(end), start, end);
        var rows = new LagRows(lags, 1, [Stretch(8, 2500), Stretch(20, 20), Stretch(11, 12), Stretch(30, 70)]);
        var batches = rows.Batches(int.MaxValue).ToArray();
        var (fast, plain) = (rows.Sums(), CrossProducts.Of([.. batches.SelectMany(b => b.Inputs)], [.. batches.SelectMany(b => b.Targets)]));

        Assert.Equal((2533, 2533), (fast.Count, plain.Count));
        for (var j = 0; j <= rows.Width; j++)
        {
            Assert.Equal(plain.Means[j], fast.Means[j], 1e-12);
            Assert.Equal(plain.Row(j).ToArray(), fast.Row(j).ToArray(), (a, b) => Math.Abs(a - b) < 1e-9);
        }
    }
}
