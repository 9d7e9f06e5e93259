using System.Numerics.Tensors;
using MathNet.Numerics.LinearAlgebra;

namespace RvNotebooks;

/// <summary>The largest eigenvalues of a covariance matrix, with their vectors. Daily refits want two of a hundred, and cannot pay for all.</summary>
internal static class LeadingEigenvectors
{
    private const double Tolerance = 1e-13;
    private const int StepsBetweenChecks = 6;

    /// <summary>The pairs, largest first, with vectors of unit length.</summary>
    public static (double Value, double[] Vector)[] Of(double[][] matrix, int count) =>
        Lanczos(matrix, count) ?? All(Matrix<double>.Build.DenseOfRowArrays(matrix), count);

    /// <summary>The plain twin of <see cref="Of"/>: a full decomposition.</summary>
    public static (double Value, double[] Vector)[] All(Matrix<double> matrix, int count)
    {
        var evd = matrix.Evd(Symmetricity.Symmetric);
        return [.. Enumerable.Range(1, count).Select(j => (evd.EigenValues[^j].Real, evd.EigenVectors.Column(matrix.RowCount - j).ToArray()))];
    }

    // Lanczos with full reorthogonalisation. Null if the matrix is too small to gain from it, or the basis closes early.
    private static (double Value, double[] Vector)[]? Lanczos(double[][] matrix, int count)
    {
        var scale = matrix.Select((row, i) => row[i]).Sum();
        List<double[]> basis = [];
        List<double> diagonal = [], beside = [];
        var next = new Rng(1).Normals(matrix.Length);
        var length = Reduce.Norm(next);
        var checkAt = 10 + (3 * count);
        while (checkAt < matrix.Length)
        {
            var q = next;
            TensorPrimitives.Divide(q, length, q);
            basis.Add(q);
            Reduce.Dots(next = new double[q.Length], q, matrix);
            diagonal.Add(Reduce.Dot(next, q));

            // The second pass takes out the first's rounding.
            var overlaps = new double[basis.Count];
            for (var pass = 0; pass < 2; pass++)
            {
                Reduce.Dots(overlaps, next, basis);
                InPlace.AddScaled(next, -1, SeriesSet.Combine(basis, overlaps));
            }

            beside.Add(length = Reduce.Norm(next));
            if (!(length > Tolerance * scale))
            {
                return null;
            }

            if (basis.Count == checkAt)
            {
                var band = Matrix<double>.Build.Dense(checkAt, checkAt, (i, j) => i == j ? diagonal[i] : Math.Abs(i - j) == 1 ? beside[Math.Min(i, j)] : 0);
                var pairs = All(band, count);
                if (pairs.Max(pair => Math.Abs(pair.Vector[^1])) * length <= Tolerance * scale)
                {
                    return Array.ConvertAll(pairs, pair => (pair.Value, SeriesSet.Combine(basis, pair.Vector)));
                }

                checkAt += StepsBetweenChecks;
            }
        }

        return null;
    }
}
