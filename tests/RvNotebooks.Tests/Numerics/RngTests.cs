using MathNet.Numerics.Distributions;

namespace RvNotebooks.Tests;

public class RngTests
{
    // From a separate implementation of the published recurrences, in arbitrary-precision integers.
    [Fact]
    public void The_sequence_is_fixed()
    {
        var random = new Rng(1, stream: 2);
        Assert.Equal([13502186381601466101UL, 14010220477554852104UL, 6828232781586495118UL], new[] { random.Bits(), random.Bits(), random.Bits() });
    }

    [Fact]
    public void Normal_draws_follow_the_normal_law_into_the_tails()
    {
        var draws = new Rng(1).Normals(2_000_000);
        foreach (var x in new[] { -4, -3.7, -2, -1, -0.1, 0, 0.3, 1.5, 3, 3.9 })
        {
            var p = Normal.CDF(0, 1, x);
            Assert.Equal(p, draws.Count(z => z < x) / 2e6, 4 * Math.Sqrt(p * (1 - p) / 2e6));
        }
    }
}
