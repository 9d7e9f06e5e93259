using MathNet.Numerics.LinearAlgebra;

namespace RvNotebooks;

/// <summary>
/// Series tied by sums: a top series that is the sum of all bottom series, and any subtotals between. Subtotals may overlap, which
/// makes a grouped structure. Vectors hold the top, the subtotals and then the bottom series.
/// </summary>
public sealed class Hierarchy
{
    private readonly string[] series;

    /// <summary>Defines a structure by name.</summary>
    /// <param name="top">The name of the total.</param>
    /// <param name="bottom">The series that are not sums of others.</param>
    /// <param name="subtotals">Each subtotal and what it sums: bottom series, or subtotals listed before it.</param>
    /// <exception cref="InputException">There is no bottom series, a name repeats or is unknown, or a subtotal is empty or counts a series twice.</exception>
    public Hierarchy(string top, IEnumerable<string> bottom, params (string Name, string[] Parts)[] subtotals)
    {
        string[] leaves = [.. bottom];
        series = [top, .. subtotals.Select(subtotal => subtotal.Name), .. leaves];
        if (leaves.Length == 0)
        {
            throw new InputException("A hierarchy needs at least one bottom series.");
        }

        foreach (var twice in series.CountBy(name => name).Where(name => name.Value > 1))
        {
            throw new InputException($"The hierarchy has two series named '{twice.Key}'.");
        }

        var known = leaves.Index().ToDictionary(leaf => leaf.Item, leaf => new[] { leaf.Index });
        foreach (var (name, parts) in subtotals)
        {
            int[] members =
            [
                .. parts.SelectMany(part => known.GetValueOrDefault(part)
                    ?? throw new InputException($"'{name}' sums '{part}', which is neither a bottom series nor an earlier subtotal.")).Order(),
            ];
            known[name] = members.Length > 0 && members.Distinct().Count() == members.Length
                ? members
                : throw new InputException($"'{name}' must sum at least one bottom series, and none of them twice.");
        }

        Members = [[.. Enumerable.Range(0, leaves.Length)], .. subtotals.Select(subtotal => known[subtotal.Name])];
    }

    /// <summary>All n names: the top, the subtotals, the bottom series.</summary>
    public IReadOnlyList<string> Series => series;

    /// <summary>The names of the top and the subtotals.</summary>
    public IReadOnlyList<string> Upper => series[..UpperCount];

    /// <summary>The names of the bottom series.</summary>
    public IReadOnlyList<string> Bottom => series[UpperCount..];

    /// <summary>Whether two subtotals overlap without one holding the other, so that no single tree shows the structure.</summary>
    public bool IsGrouped => Members.Any(a => Members.Any(b => a.Intersect(b).Count() is > 0 and var shared && shared < Math.Min(a.Length, b.Length)));

    /// <summary>The aggregation matrix A, which gives the upper series from the bottom ones.</summary>
    public Matrix<double> Aggregation => Matrix<double>.Build.Dense(UpperCount, BottomCount, (a, b) => Members[a].Contains(b) ? 1 : 0);

    /// <summary>The summing matrix S, A above an identity: y = S b.</summary>
    public Matrix<double> Summing => Aggregation.Stack(Matrix<double>.Build.DenseIdentity(BottomCount));

    /// <summary>The constraint matrix C = [I −A]: C y = 0 if y is coherent.</summary>
    public Matrix<double> Constraints => Matrix<double>.Build.DenseIdentity(UpperCount).Append(Aggregation.Map(x => 0 - x));

    /// <summary>For each upper series, the positions among the bottom series of those that it sums.</summary>
    internal int[][] Members { get; }

    internal int Count => series.Length;

    internal int UpperCount => Members.Length;

    internal int BottomCount => Count - UpperCount;

    /// <summary>The bottom series that a series sums; itself, if it is one.</summary>
    /// <exception cref="InputException">There is no such series.</exception>
    public IReadOnlyList<string> PartsOf(string name) => Array.IndexOf(series, name) switch
    {
        < 0 => throw new InputException($"The hierarchy has no series '{name}'."),
        var at => at < UpperCount ? Array.ConvertAll(Members[at], b => series[UpperCount + b]) : [name],
    };

    /// <inheritdoc/>
    public override string ToString() => $"{series[0]} over {UpperCount - 1} subtotals and {BottomCount} bottom series";

    /// <summary>Sets the upper values to the sums of the bottom ones.</summary>
    internal void SumUp(Span<double> values)
    {
        for (var a = 0; a < Members.Length; a++)
        {
            values[a] = SumOfParts(a, values);
        }
    }

    /// <summary>One row of C times a vector: an upper value less the sum of its parts.</summary>
    internal double Gap(int upper, ReadOnlySpan<double> values) => values[upper] - SumOfParts(upper, values);

    private double SumOfParts(int upper, ReadOnlySpan<double> values)
    {
        var bottom = values[UpperCount..];
        var sum = 0.0;
        foreach (var b in Members[upper])
        {
            sum += bottom[b];
        }

        return sum;
    }
}
