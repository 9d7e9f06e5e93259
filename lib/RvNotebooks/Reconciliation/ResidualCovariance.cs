using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace RvNotebooks;

/// <summary>
/// The uncentred covariance of several series of residuals, and its shrinkage towards the diagonal with the intensity of
/// Schäfer and Strimmer (2005). It is built to be refilled at every refit without allocating.
/// </summary>
internal sealed class ResidualCovariance(int series)
{
    private const int Tile = Reduce.TileSize;
    private const int CacheLine = 64;

    // Below this share of the largest variance, residuals are the rounding error of a perfect fit.
    private const double Negligible = 1e-22;

    private readonly int paddedSeries = (series + Tile - 1) / Tile * Tile;
    private readonly double[] precision = new double[series];

    // From the offset, which starts a cache line: each series in turn, then two rows of working space.
    private double[] buffer = [];
    private int offset;
    private int stride;
    private int rows;

    /// <summary>A series' residuals, to be filled after <see cref="Resize"/>.</summary>
    public Span<double> this[int i] => buffer.AsSpan(offset + (i * stride), rows);

    /// <summary>Makes room for so many rows. Zeros pad them to whole vectors and tiles, and add nothing to any sum.</summary>
    public void Resize(int count)
    {
        if (count == rows)
        {
            return;
        }

        (rows, stride) = (count, (count + Vector<double>.Count - 1) / Vector<double>.Count * Vector<double>.Count);
        if (((paddedSeries + 2) * stride) + CacheLine is var needed && buffer.Length < needed)
        {
            buffer = GC.AllocateArray<double>(Math.Max(needed, 2 * buffer.Length), pinned: true);
            offset = (int)(-Marshal.UnsafeAddrOfPinnedArrayElement(buffer, 0) & (CacheLine - 1)) / sizeof(double);
        }

        Padded(0, paddedSeries).Clear();
    }

    /// <summary>Writes W = λ diag(W₁) + (1 − λ) W₁, row by row. Rows with a missing residual are left out.</summary>
    /// <param name="covariance">Where to write.</param>
    /// <param name="diagonalOnly">Whether λ is 1 and not estimated.</param>
    /// <returns>λ, or NaN if fewer than two rows are complete.</returns>
    public double Estimate(Span<double> covariance, bool diagonalOnly)
    {
        var used = rows;
        CrossProducts(covariance, diagonalOnly);
        if (!double.IsFinite(Reduce.Sum(covariance)))
        {
            used -= ClearIncompleteRows();
            CrossProducts(covariance, diagonalOnly);
        }

        if (used < 2)
        {
            return double.NaN;
        }

        var largest = 0.0;
        for (var i = 0; i < series; i++)
        {
            largest = Math.Max(largest, covariance[(i * series) + i]);
        }

        for (var i = 0; i < series; i++)
        {
            precision[i] = covariance[(i * series) + i] is var squares && squares > Negligible * largest ? 1 / squares : 0;
        }

        var lambda = diagonalOnly ? 1 : Intensity(covariance, used);
        for (var i = 0; i < series; i++)
        {
            for (var j = 0; j < series; j++)
            {
                covariance[(i * series) + j] *= precision[i] == 0 || precision[j] == 0 ? 0 : (i == j ? 1 : 1 - lambda) / used;
            }
        }

        return lambda;
    }

    // λ = Σ Var(rᵢⱼ) / Σ rᵢⱼ² over i ≠ j. With each series scaled to a unit sum of squares, rᵢⱼ = Σₜ xᵢxⱼ and
    // Var(rᵢⱼ) = (T Σₜ xᵢ²xⱼ² − rᵢⱼ²) / (T − 1).
    private double Intensity(ReadOnlySpan<double> products, int used)
    {
        var squaredCorrelations = 0.0;
        for (var i = 0; i < series; i++)
        {
            for (var j = 0; j < i; j++)
            {
                var product = products[(i * series) + j];
                squaredCorrelations += product * precision[i] * (product * precision[j]);
            }
        }

        return squaredCorrelations > 0 ? Math.Clamp(((used * PairedSquares()) - squaredCorrelations) / (used - 1) / squaredCorrelations, 0, 1) : 1;
    }

    // Σₜ Σᵢ xᵢ² (x₁² + … + xᵢ₋₁²): a running total covers all pairs at the cost of one pass.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double PairedSquares()
    {
        var earlier = MemoryMarshal.Cast<double, Vector<double>>(Padded(paddedSeries, 1));
        var pairs = MemoryMarshal.Cast<double, Vector<double>>(Padded(paddedSeries + 1, 1))[..earlier.Length];
        Padded(paddedSeries, 2).Clear();
        for (var i = 0; i < series; i++)
        {
            var values = MemoryMarshal.Cast<double, Vector<double>>(Padded(i, 1))[..earlier.Length];
            var scale = new Vector<double>(precision[i]);
            for (var t = 0; t < earlier.Length; t++)
            {
                var square = values[t] * values[t] * scale;
                pairs[t] = Vector.MultiplyAddEstimate(square, earlier[t], pairs[t]);
                earlier[t] += square;
            }
        }

        return Reduce.Sum(Padded(paddedSeries + 1, 1));
    }

    private Span<double> Padded(int first, int count) => buffer.AsSpan(offset + (first * stride), count * stride);

    private void CrossProducts(Span<double> products, bool diagonalOnly)
    {
        if (diagonalOnly)
        {
            products.Clear();
            for (var i = 0; i < series; i++)
            {
                products[(i * series) + i] = Reduce.SumOfSquares(this[i]);
            }

            return;
        }

        Span<double> tile = stackalloc double[Tile * Tile];
        for (var i = 0; i < series; i += Tile)
        {
            for (var j = 0; j <= i; j += Tile)
            {
                Reduce.DotTile(Padded(i, Tile), Padded(j, Tile), tile);
                for (var k = 0; k < tile.Length; k++)
                {
                    var (row, column) = (i + (k / Tile), j + (k % Tile));
                    if (row < series && column < series)
                    {
                        products[(row * series) + column] = products[(column * series) + row] = tile[k];
                    }
                }
            }
        }
    }

    private int ClearIncompleteRows()
    {
        var cleared = 0;
        for (var t = 0; t < rows; t++)
        {
            var sum = 0.0;
            for (var i = 0; i < series; i++)
            {
                sum += this[i][t];
            }

            if (!double.IsFinite(sum))
            {
                cleared++;
                for (var i = 0; i < series; i++)
                {
                    this[i][t] = 0;
                }
            }
        }

        return cleared;
    }
}
