namespace RvNotebooks.Testing;

/// <summary>Assertions of relative closeness. NaN is close to nothing.</summary>
internal static class Close
{
    public static void Relative(double expected, double actual, double tolerance) =>
        Assert.True(Math.Abs(actual - expected) <= tolerance * Math.Abs(expected), $"Expected {expected:R}, got {actual:R}.");

    public static void Relative(IReadOnlyList<double> expected, IReadOnlyList<double> actual, double tolerance)
    {
        Assert.Equal(expected.Count, actual.Count);
        for (var i = 0; i < expected.Count; i++)
        {
            if (!(Math.Abs(actual[i] - expected[i]) <= tolerance * Math.Abs(expected[i])))
            {
                Assert.Fail($"At {i}: expected {expected[i]:R}, got {actual[i]:R}.");
            }
        }
    }
}
