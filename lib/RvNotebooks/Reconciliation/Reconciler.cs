using System.Numerics.Tensors;
using MathNet.Numerics.LinearAlgebra;

namespace RvNotebooks;

/// <summary>How base forecasts are made to add up. All but bottom-up are one projection with different matrices W.</summary>
public enum ReconciliationMethod
{
    /// <summary>MinT: W is the residuals' uncentred covariance, shrunk towards its diagonal (Wickramasuriya, Athanasopoulos and Hyndman 2019).</summary>
    Shrinkage,

    /// <summary>The bottom forecasts stand, and the upper ones are their sums.</summary>
    BottomUp,

    /// <summary>W is the identity (Hyndman, Ahmed, Athanasopoulos and Shang 2011).</summary>
    Ols,

    /// <summary>W is diagonal, with each series' mean squared residual (Hyndman, Lee and Wang 2016).</summary>
    VarianceScaling,
}

/// <summary>
/// Turns base forecasts ŷ into coherent ones, ỹ = ŷ − W C′ (C W C′)⁻¹ C ŷ. W itself is never inverted: a series without residuals,
/// such as one that is always zero, keeps its base forecast, and where a whole constraint has no residuals its bottom series do.
/// </summary>
public sealed class Reconciler
{
    private readonly Hierarchy hierarchy;
    private readonly ReconciliationMethod method;
    private readonly int count;
    private readonly int upper;
    private readonly double[] covariance;

    // C W, a row for each upper series; then C W C′, packed as NormalEquations wants it.
    private readonly double[] gapCovariance;
    private readonly double[] system;

    /// <summary>Estimates W.</summary>
    /// <param name="hierarchy">The sums that must hold.</param>
    /// <param name="method">Which W.</param>
    /// <param name="residuals">Each series' in-sample errors on the same rows, in the hierarchy's order. Bottom-up and OLS need none.</param>
    /// <exception cref="InputException">The method needs residuals, and they are absent, ragged, not finite or fewer than two rows.</exception>
    public Reconciler(Hierarchy hierarchy, ReconciliationMethod method, IReadOnlyList<IReadOnlyList<double>>? residuals = null)
        : this(method, hierarchy)
    {
        if (!NeedsResiduals(method))
        {
            return;
        }

        if (residuals?.Count != count || residuals[0].Count < 2 || residuals.Any(one => one.Count != residuals[0].Count))
        {
            throw new InputException($"This reconciliation needs residuals of all {count} series, on the same two or more rows.");
        }

        var window = new ResidualCovariance(count);
        window.Resize(residuals[0].Count);
        for (var i = 0; i < count; i++)
        {
            residuals[i].Span().CopyTo(window[i]);
            Vectors.RequireFinite(window[i], $"The residuals of {hierarchy.Series[i]}");
        }

        Estimate(window);
    }

    /// <summary>Starts with W as the identity, for <see cref="Estimate"/> to replace.</summary>
    internal Reconciler(ReconciliationMethod method, Hierarchy hierarchy)
    {
        (this.hierarchy, this.method, count, upper) = (hierarchy, method, hierarchy.Count, hierarchy.UpperCount);
        (covariance, gapCovariance, system) = (new double[count * count], new double[upper * count], new double[NormalEquations.PackedLength(upper)]);
        for (var i = 0; i < count; i++)
        {
            covariance[(i * count) + i] = 1;
        }

        Prepare();
    }

    /// <summary>The weight λ on the diagonal in W = λ diag(W₁) + (1 − λ) W₁; 1 for the methods that use no covariances.</summary>
    public double Lambda { get; private set; } = 1;

    /// <summary>W. Bottom-up does not use it.</summary>
    public Matrix<double> Covariance => Matrix<double>.Build.DenseOfRowMajor(count, count, covariance);

    /// <summary>M in ỹ = M ŷ. Its first row is the weight of each base forecast in the reconciled total.</summary>
    public Matrix<double> Projection =>
        Matrix<double>.Build.DenseOfColumnArrays(Matrix<double>.Build.DenseIdentity(count).ToColumnArrays().Select(unit => Reconcile(unit)));

    /// <summary>The coherent forecasts, in the hierarchy's order.</summary>
    /// <param name="forecasts">The base forecasts, in that order.</param>
    /// <param name="nonNegative">Whether to give the nearest coherent forecasts with none below zero. Bottom-up then sets negative parts to zero.</param>
    /// <exception cref="InputException">There is not one finite forecast for each series.</exception>
    public double[] Reconcile(IReadOnlyList<double> forecasts, bool nonNegative = false)
    {
        double[] values = forecasts.Count == count ? [.. forecasts] : throw new InputException($"There are {forecasts.Count} base forecasts for {count} series.");
        Vectors.RequireFinite(values, "The base forecasts");
        Apply(values, nonNegative);
        return values;
    }

    internal static bool NeedsResiduals(ReconciliationMethod method) => method is ReconciliationMethod.Shrinkage or ReconciliationMethod.VarianceScaling;

    /// <summary>Replaces W. With too few rows, <see cref="Lambda"/> is NaN.</summary>
    internal void Estimate(ResidualCovariance residuals)
    {
        Lambda = residuals.Estimate(covariance, diagonalOnly: method == ReconciliationMethod.VarianceScaling);
        Prepare();
    }

    /// <summary>Reconciles in place.</summary>
    /// <returns>Whether a bottom forecast had to be kept from going negative.</returns>
    internal bool Apply(Span<double> values, bool nonNegative)
    {
        var bottom = values[upper..];
        if (method != ReconciliationMethod.BottomUp)
        {
            ProjectBottom(values);
        }

        var binds = nonNegative && TensorPrimitives.Min<double>(bottom) < 0;
        if (binds && method == ReconciliationMethod.BottomUp)
        {
            TensorPrimitives.Max(bottom, 0.0, bottom);
        }
        else if (binds)
        {
            KeepNonNegative(bottom, ReconciledBottomCovariance());
        }

        hierarchy.SumUp(values);
        return binds;
    }

    // The non-negative vector nearest to b in the metric V⁻¹ is b + Vμ, where μ ≥ 0 minimises ½μ′Vμ + b′μ: a problem
    // that needs no inverse. A negative value that V cannot move has the scale 0, so that its μ stays at the bound, and
    // is set to zero.
    private static void KeepNonNegative(Span<double> b, double[] v)
    {
        var n = b.Length;
        Coordinate[] box = [.. Enumerable.Range(0, n)
            .Select(i => new Coordinate(0, double.PositiveInfinity, v[(i * n) + i] > 0 ? 1 : 0))];
        double[] gradient = [.. b.ToArray().Select(value => -value)], multipliers = new double[n];
        BoundedStep.Solve(v, gradient, new double[n], box, multipliers);

        // A multiplier that went back to its bound is left with rounding.
        var negligible = 1e-13 * gradient.Max(Math.Abs);
        for (var i = 0; i < n; i++)
        {
            var isBound = multipliers[i] * v[(i * n) + i] > negligible;
            b[i] = isBound ? 0 : Math.Max(b[i] + Reduce.Dot(v.AsSpan(i * n, n), multipliers), 0);
        }
    }

    private void Prepare()
    {
        for (int a = 0, at = 0; a < upper; a++)
        {
            var row = gapCovariance.AsSpan(a * count, count);
            for (var i = 0; i < count; i++)
            {
                row[i] = hierarchy.Gap(a, covariance.AsSpan(i * count, count));
            }

            for (var b = 0; b <= a; b++)
            {
                system[at++] = hierarchy.Gap(b, row);
            }
        }
    }

    private void ProjectBottom(Span<double> values)
    {
        var length = system.Length + upper;
        var scratch = length <= 512 ? stackalloc double[length] : new double[length];
        var multipliers = scratch[system.Length..];
        system.CopyTo(scratch);
        for (var a = 0; a < upper; a++)
        {
            scratch[system.Length - 1 - upper + a] = hierarchy.Gap(a, values);
        }

        NormalEquations.Solve(scratch[..system.Length], multipliers);
        for (var a = 0; a < upper; a++)
        {
            for (var i = upper; i < count; i++)
            {
                values[i] -= gapCovariance[(a * count) + i] * multipliers[a];
            }
        }
    }

    // The bottom block of M W, which is (S′W⁻¹S)⁻¹ where W has an inverse.
    private double[] ReconciledBottomCovariance() =>
    [
        .. Enumerable.Range(upper, count - upper).SelectMany(i =>
        {
            var column = covariance[(i * count)..((i + 1) * count)];
            ProjectBottom(column);
            return column[upper..];
        }),
    ];
}
