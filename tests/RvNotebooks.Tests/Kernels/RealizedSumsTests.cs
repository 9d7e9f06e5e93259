using System.Numerics;
using System.Runtime.Intrinsics;

namespace RvNotebooks.Tests;

// The plain twin of these sums is in RealizedMeasuresTests.
public class RealizedSumsTests
{
    // Without AVX-512 the runtime emulates the wide registers, so both paths run on any machine.
    [Fact]
    public unsafe void The_width_of_the_registers_changes_no_bit()
    {
        const int Padded = 64;
        var buffer = stackalloc double[2 * Padded];
        for (var n = 0; n <= 50; n++)
        {
            double[] returns = [.. new Rng(n).Normals(n).Select(z => Math.Abs(z) < 0.2 ? 0 : z / 1000)];
            var wide = RealizedSums.Accumulate<Vector512<double>, Lanes512<double>>(returns, buffer, Padded);
            Assert.Equal(wide, RealizedSums.Accumulate<Vector<double>, PortableLanes<double>>(returns, buffer, Padded));
        }
    }
}
