using System.Numerics.Tensors;

namespace RvNotebooks.Learning;

/// <summary>The Cholesky factor of a chosen set of a Gram matrix's columns, which can join and leave one at a time.</summary>
internal sealed class GrowingCholesky(int capacity)
{
    // A column is collinear if less than this share of its sum of squares is left by those chosen.
    public const double Collinear = 1e-10;
    private readonly List<double[]> rows = new(capacity);
    private readonly List<int> columns = new(capacity);

    /// <summary>The chosen columns, in the order of the factor's rows.</summary>
    public IReadOnlyList<int> Columns => columns;

    /// <summary>Adds a column, given its row of the Gram matrix, unless it is collinear with those chosen.</summary>
    public bool TryAdd(int column, ReadOnlySpan<double> gram)
    {
        var n = columns.Count;
        var row = new double[n + 1];
        for (var k = 0; k < n; k++)
        {
            row[k] = gram[columns[k]];
        }

        Forward(row);
        var left = gram[column] - Reduce.Dot(row, row);
        if (!(left > Collinear * gram[column]))
        {
            return false;
        }

        row[n] = Math.Sqrt(left);
        rows.Add(row);
        columns.Add(column);
        return true;
    }

    /// <summary>Removes the column at a position, and rotates the later rows back to a triangle.</summary>
    public void RemoveAt(int position)
    {
        rows.RemoveAt(position);
        columns.RemoveAt(position);
        var rotations = new (double Cos, double Sin)[rows.Count];
        for (var i = position; i < rows.Count; i++)
        {
            var row = rows[i];
            for (var k = position; k < i; k++)
            {
                var (cos, sin) = rotations[k];
                (row[k], row[k + 1]) = ((cos * row[k]) + (sin * row[k + 1]), (cos * row[k + 1]) - (sin * row[k]));
            }

            var length = double.Hypot(row[i], row[i + 1]);
            (rotations[i], row[i]) = ((row[i] / length, row[i + 1] / length), length);
        }
    }

    /// <summary>Replaces b, one value for each chosen column, by the solution of G x = b.</summary>
    public void Solve(Span<double> values)
    {
        Forward(values);
        for (var i = rows.Count - 1; i >= 0; i--)
        {
            values[i] /= rows[i][i];
            TensorPrimitives.MultiplyAdd(rows[i].AsSpan(0, i), -values[i], values[..i], values[..i]);
        }
    }

    private void Forward(Span<double> values)
    {
        for (var i = 0; i < rows.Count; i++)
        {
            values[i] = (values[i] - Reduce.Dot(values[..i], rows[i].AsSpan(0, i))) / rows[i][i];
        }
    }
}
