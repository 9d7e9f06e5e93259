namespace RvNotebooks;

/// <summary>Weighted least squares on the last so many rows, from updated sums.</summary>
/// <param name="regressors">The number of columns, a constant included.</param>
/// <param name="window">The number of rows, or null for all.</param>
internal sealed class RollingLeastSquares(int regressors, int? window)
{
    private readonly int packed = NormalEquations.PackedLength(regressors);
    private readonly RollingSums sums = new(NormalEquations.PackedLength(regressors) + 2, window);

    /// <summary>Adds a row. One with a missing value or without a positive weight takes its place in the window but no part in the fit.</summary>
    /// <returns>Whether the row is used.</returns>
    public bool Add(ReadOnlySpan<double> x, double y, double weight = 1)
    {
        var row = sums.Next;
        var at = 0;
        var check = weight * y * y;
        for (var i = 0; i < x.Length; i++)
        {
            var weighted = weight * x[i];
            for (var j = 0; j <= i; j++)
            {
                row[at++] = weighted * x[j];
            }

            row[packed - 1 - x.Length + i] = weighted * y;
            check += row[at - 1];
        }

        (row[packed - 1], row[packed], row[packed + 1]) = (weight * y * y, weight, 1);
        var isUsable = weight > 0 && double.IsFinite(check);
        if (!isUsable)
        {
            row.Clear();
        }

        sums.Push();
        return isUsable;
    }

    /// <summary>Fits the rows in the window. With fewer usable rows than regressors, the coefficients are NaN.</summary>
    /// <returns>The residual variance, corrected for degrees of freedom, and the number of regressors that are not collinear.</returns>
    public (double ResidualVariance, int Rank) Solve(Span<double> coefficients)
    {
        var total = sums.Total();
        var (weight, rows) = (total[packed], total[packed + 1]);
        if (rows < regressors)
        {
            coefficients.Fill(double.NaN);
            return (double.NaN, regressors);
        }

        var (rss, rank) = NormalEquations.Solve(total, coefficients);
        return (rss / weight * rows / Math.Max(rows - rank, 1), rank);
    }
}
