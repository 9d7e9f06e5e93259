using System.Numerics;
using System.Runtime.Intrinsics;
using CsCheck;

namespace RvNotebooks.Tests;

public class MatrixKernelsTests
{
    [Fact]
    public void Products_of_any_shape_equal_the_triple_loop() =>
        Gen.Select(Gen.Int[1, 20], Gen.Int[1, 210], Gen.Int[1, 140], Gen.Bool, Gen.Bool).Sample(Check, seed: "0N0XIzNsQ0O2", iter: 30, threads: 1);

    [Fact]
    public void The_thread_count_changes_no_bit()
    {
        float[] values = [.. new Rng(1).Normals(300 * 300).Select(z => (float)z)];
        float[] Square(int threads)
        {
            var result = new float[values.Length];
            MatrixKernels.MultiplyAdd<float>(new(values, 300, 300), new(values, 300, 300), new(result, 300, 300), threads);
            return result;
        }

        Assert.Equal(Square(1), Square(5));
    }

    // Without AVX-512 the runtime emulates the wide registers. The shapes have ragged edges and several panels.
    [Theory]
    [InlineData(1, 1, 1)]
    [InlineData(12, 96, 64)]
    [InlineData(7, 300, 13)]
    [InlineData(13, 530, 139)]
    public void The_width_of_the_registers_changes_no_bit(int m, int k, int n)
    {
        CheckWidths<float>(m, k, n);
        CheckWidths<double>(m, k, n);
    }

    [Fact]
    public void A_matrix_beyond_its_array_is_refused() =>
        Assert.Throws<ArgumentException>(() => MatrixKernels.MultiplyAdd<float>(new(new float[5], 2, 3), new(new float[6], 3, 2), new(new float[4], 2, 2)));

    private static void CheckWidths<T>(int m, int k, int n)
        where T : unmanaged, INumberBase<T>
    {
        static T[] Draw(int count, int seed) => Array.ConvertAll(new Rng(seed).Normals(count), T.CreateTruncating);
        MatrixView<T> a = new(Draw(m * k, 1), m, k), b = new(Draw(k * n, 2), k, n);
        T[] portable = Draw(m * n, 3), narrow = [.. portable], wide = [.. portable];
        MatrixKernels.Panels<T, Vector<T>, PortableLanes<T>, MatrixKernels.Narrow>(a, b, new(portable, m, n));
        MatrixKernels.Panels<T, Vector512<T>, Lanes512<T>, MatrixKernels.Narrow>(a, b, new(narrow, m, n));
        MatrixKernels.Panels<T, Vector512<T>, Lanes512<T>, MatrixKernels.Wide>(a, b, new(wide, m, n));
        Assert.NotEqual(Draw(m * n, 3), portable);
        Assert.Equal(portable, narrow);
        Assert.Equal(portable, wide);
    }

    private static void Check(int m, int k, int n, bool transposeA, bool transposeB)
    {
        var random = new Rng(m + k + n);
        var (a, b, c) = (random.Normals(m * k), random.Normals(k * n), random.Normals(m * n));
        double[] expected =
        [
            .. c.Select((start, e) => start + Enumerable.Range(0, k).Sum(
                l => a[transposeA ? (l * m) + (e / n) : (e / n * k) + l] * b[transposeB ? (e % n * k) + l : (l * n) + (e % n)])),
        ];

        T[] Product<T>(Converter<double, T> convert)
            where T : unmanaged
        {
            MatrixView<T> View(double[] data, int rows, int columns, bool transpose) =>
                transpose ? new MatrixView<T>(Array.ConvertAll(data, convert), columns, rows).Transposed : new(Array.ConvertAll(data, convert), rows, columns);
            var result = View(c, m, n, false);
            MatrixKernels.MultiplyAdd(View(a, m, k, transposeA), View(b, k, n, transposeB), result);
            return result.Data;
        }

        Assert.InRange(expected.Zip(Product(x => x), (x, y) => Math.Abs(x - y)).Max(), 0, 1e-12);
        Assert.InRange(expected.Zip(Product(x => (float)x), (x, y) => Math.Abs(x - y)).Max(), 0, 1e-4);
    }
}
