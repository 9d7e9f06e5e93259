using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace RvNotebooks;

/// <summary>The outcome of a hypothesis test.</summary>
/// <param name="Statistic">The test statistic.</param>
/// <param name="P">Its p-value.</param>
public readonly record struct TestResult(double Statistic, double P)
{
    /// <summary>One, two or three asterisks for significance at 10%, 5% or 1%.</summary>
    public string Stars => StarsFor(P);

    /// <inheritdoc/>
    public override string ToString() => FormattableString.Invariant($"{Statistic:F3} (p = {P:F3})");

    internal static string StarsFor(double p) => p switch { < 0.01 => "***", < 0.05 => "**", < 0.1 => "*", _ => "" };

    internal static TestResult ChiSquared(double statistic, int degreesOfFreedom) => new(
        statistic,
        statistic <= 0 ? 1 : double.IsPositiveInfinity(statistic) ? 0 : SpecialFunctions.GammaUpperRegularized(degreesOfFreedom / 2.0, statistic / 2));

    /// <summary>d′ V⁻¹ d, with as many degrees of freedom as V has rank.</summary>
    internal static TestResult Wald(double[] distance, Matrix<double> covariance)
    {
        var solution = new double[distance.Length];
        var rank = NormalEquations.Solve(NormalEquations.Pack(covariance.At, distance), solution).Rank;
        return ChiSquared(rank == 0 && distance.Any(d => d != 0) ? double.PositiveInfinity : solution.Zip(distance, (a, b) => a * b).Sum(), rank);
    }
}
