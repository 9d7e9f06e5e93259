using System.Numerics.Tensors;

namespace RvNotebooks.Learning;

/// <summary>All that a linear model needs of its data: the means of [X y] and their centred sums of products.</summary>
public sealed class CrossProducts
{
    private const int BlockRows = 192;
    private const int BlockColumns = 96;

    // A column is constant if its variance is below this share of its squared mean, which is rounding.
    private const double Constant = 1e-24;
    private readonly double[] means;
    private readonly double[] products;

    /// <summary>Keeps the arrays: the means with y last, and the full symmetric matrix of centred sums of products.</summary>
    internal CrossProducts(long count, double[] means, double[] products) => (Count, this.means, this.products) = (count, means, products);

    /// <summary>The number of rows.</summary>
    public long Count { get; }

    /// <summary>The number of columns of X.</summary>
    public int Width => means.Length - 1;

    internal ReadOnlySpan<double> Means => means;

    /// <summary>Sums over the rows of a matrix.</summary>
    /// <param name="x">The rows one after another, without a constant.</param>
    /// <param name="y">A target for each row.</param>
    /// <exception cref="InputException">There are no rows, the lengths do not fit, or a value is not finite.</exception>
    public static CrossProducts Of(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        if (y.Length == 0 || x.Length == 0 || x.Length % y.Length != 0)
        {
            throw new InputException($"{x.Length} inputs do not make one row for each of {y.Length} targets.");
        }

        var p = x.Length / y.Length;
        var size = p + 1;
        var means = new double[size];
        for (var t = 0; t < y.Length; t++)
        {
            TensorPrimitives.Add(means.AsSpan(0, p), x.Slice(t * p, p), means);
        }

        means[p] = Reduce.Sum(y);
        Vectors.RequireFinite(means, "The means of the columns");
        TensorPrimitives.Divide(means, y.Length, means);
        var products = new double[size * size];
        var block = new double[BlockRows * size];
        for (var first = 0; first < y.Length; first += BlockRows)
        {
            var rows = Math.Min(BlockRows, y.Length - first);
            for (var r = 0; r < rows; r++)
            {
                TensorPrimitives.Subtract(x.Slice((first + r) * p, p), means.AsSpan(0, p), block.AsSpan(r * size, p));
                block[(r * size) + p] = y[first + r] - means[p];
            }

            // The lower triangle only, a strip of columns at a time.
            for (var j = 0; j < size; j += BlockColumns)
            {
                var columns = Math.Min(BlockColumns, size - j);
                MatrixKernels.MultiplyAdd<double>(
                    new(block, size - j, rows, j, 1, size), new(block, rows, columns, j, size, 1), new(products, size - j, columns, (j * size) + j, size, 1));
            }
        }

        for (var i = 0; i < size; i++)
        {
            for (var j = 0; j < i; j++)
            {
                products[(j * size) + i] = products[(i * size) + j];
            }
        }

        return new(y.Length, means, products);
    }

    /// <summary>The sums over the rows of both.</summary>
    /// <exception cref="InputException">The widths differ.</exception>
    public CrossProducts Plus(CrossProducts other)
    {
        var count = Count + other.Count;
        var shift = Vectors.Difference(other.means, means);
        var (sumMeans, sum) = (new double[means.Length], new double[products.Length]);
        TensorPrimitives.MultiplyAdd(shift, other.Count / (double)count, means, sumMeans);
        TensorPrimitives.Add(products, other.products, sum);
        for (var i = 0; i < means.Length; i++)
        {
            var row = sum.AsSpan(i * means.Length, means.Length);
            TensorPrimitives.MultiplyAdd(shift, shift[i] * Count * other.Count / count, row, row);
        }

        return new(count, sumMeans, sum);
    }

    /// <summary>Least squares with a constant. A column that is collinear with earlier ones gets the coefficient 0.</summary>
    public LinearFit LeastSquares()
    {
        // A constant column gets a zero on the diagonal, which the solver leaves out.
        var sums = NormalEquations.Pack((i, j) => i == j && Deviation(j) == 0 ? 0 : Row(i)[j], Row(Width)[..Width]);
        var slopes = new double[Width];
        NormalEquations.Solve(sums, slopes, GrowingCholesky.Collinear);
        return Fit(slopes, 0);
    }

    /// <summary>The mean squared error that a fit, made on any data, has on these rows.</summary>
    public double MeanSquaredError(LinearFit fit)
    {
        var slopes = fit.Slopes.Span();
        var sum = Row(Width)[Width];
        for (var j = 0; j < Width; j++)
        {
            sum += slopes[j] == 0 ? 0 : slopes[j] * (Reduce.Dot(slopes, Row(j)[..Width]) - (2 * Row(j)[Width]));
        }

        var bias = means[Width] - fit.Predict(Means[..Width]);
        return (Math.Max(sum, 0) / Count) + (bias * bias);
    }

    /// <summary>The centred sums of products of column j with every column; y is column <see cref="Width"/>.</summary>
    internal ReadOnlySpan<double> Row(int j) => products.AsSpan(j * means.Length, means.Length);

    /// <summary>The standard deviation with divisor n; exactly 0 for a constant column.</summary>
    internal double Deviation(int j) => Row(j)[j] / Count is var variance && variance > Constant * means[j] * means[j] ? Math.Sqrt(variance) : 0;

    internal LinearFit Fit(double[] slopes, double penalty) => new(means[Width] - Reduce.Dot(slopes, Means[..Width]), slopes, penalty);
}

/// <summary>A fitted linear model, in the units of its data.</summary>
/// <param name="Intercept">The constant.</param>
/// <param name="Slopes">One for each column.</param>
/// <param name="Penalty">The LASSO's λ; 0 for least squares.</param>
public sealed record LinearFit(double Intercept, IReadOnlyList<double> Slopes, double Penalty)
{
    /// <summary>The fitted value of one row.</summary>
    /// <exception cref="InputException">The row does not have one value for each slope.</exception>
    public double Predict(ReadOnlySpan<double> row) =>
        row.Length == Slopes.Count ? Intercept + Reduce.Dot(Slopes.Span(), row) : throw new InputException($"The row has {row.Length} values for {Slopes.Count} slopes.");
}
