using System.Globalization;
using System.Text;
using MathNet.Numerics.LinearAlgebra;

namespace RvNotebooks;

/// <summary>A model fitted by maximum likelihood. It prints as a coefficient table.</summary>
public sealed class LikelihoodFit
{
    private readonly string model;
    private readonly bool isShrunk;

    internal LikelihoodFit(string model, Likelihood likelihood, QuasiNewton peak)
    {
        (this.model, Count, Stop, LogLikelihood) = (model, likelihood.Rows.Count, peak.Stop, likelihood.At(peak));
        isShrunk = likelihood.IsShrunk;
        var errors = RobustErrors(likelihood, peak.Point.ToArray());
        Coefficients =
        [
            .. likelihood.Parameters(peak.Point).Zip(errors, (p, error) =>
                new Coefficient(p.Name, p.Value, error, double.IsNaN(error) ? error : TestResult.ChiSquared(Math.Pow(p.Value / error, 2), 1).P)),
        ];
    }

    /// <summary>
    /// The estimates in the data's units, with the sandwich standard errors of Bollerslev and Wooldridge (1992) and normal p-values.
    /// A bound that binds is taken as known; a parameter that it fixes has NaN for both.
    /// </summary>
    public IReadOnlyList<Coefficient> Coefficients { get; }

    /// <summary>The log-likelihood at the estimates, in the data's units.</summary>
    public double LogLikelihood { get; }

    /// <summary>Why the search ended.</summary>
    public StopReason Stop { get; }

    /// <summary>The number of rows.</summary>
    public int Count { get; }

    /// <summary>One coefficient.</summary>
    /// <exception cref="InputException">There is none of this name.</exception>
    public Coefficient this[string name] => Coefficients.FirstOrDefault(c => c.Name == name)
        ?? throw new InputException($"There is no coefficient '{name}'. The model has: {string.Join(", ", Coefficients.Select(c => c.Name))}.");

    /// <summary>Each estimate with its standard error in brackets; then the log-likelihood, the number of rows and why the search ended.</summary>
    public override string ToString()
    {
        var text = new StringBuilder(model).AppendLine();
        foreach (var c in Coefficients)
        {
            text.AppendLine(CultureInfo.InvariantCulture, $"{c.Name,-6}{c.Estimate,12:G5}{c.Stars,-3} ({c.StandardError:G3})");
        }

        text.Append(CultureInfo.InvariantCulture, $"log-likelihood {LogLikelihood:F2}, {Count} rows, {Stop}");
        return text.Append(isShrunk ? ", shrunk towards usual values" : "").ToString();
    }

    // The Hessian comes from differences of the exact gradient, and each row's score from differences of its term.
    private static double[] RobustErrors(Likelihood likelihood, double[] point)
    {
        var box = likelihood.Coordinates;
        double Step(int i) => 1e-5 * box[i].Scale;
        int[] free = [.. Enumerable.Range(0, point.Length).Where(i => point[i] - Step(i) > box[i].Lower && point[i] + Step(i) < box[i].Upper)];
        Vector<double> Everything(int i, double shift)
        {
            double[] moved = [.. point], gradient = new double[point.Length];
            moved[i] += shift;
            likelihood.Penalised(moved, gradient);
            return CreateVector.Dense<double>([.. free.Select(j => gradient[j]), .. likelihood.Rows.Used(likelihood.Rows.Terms), .. likelihood.Parameters(moved).Select(p => p.Value)]);
        }

        var slopes = CreateMatrix.DenseOfColumnVectors(free.Select(i => (Everything(i, Step(i)) - Everything(i, -Step(i))) / (2 * Step(i))));
        var (k, n) = (free.Length, likelihood.Rows.Count);
        var (hessian, scores, jacobian) = (slopes.SubMatrix(0, k, 0, k), slopes.SubMatrix(k, n, 0, k), slopes.SubMatrix(k + n, slopes.RowCount - k - n, 0, k));
        var influence = scores * hessian.Inverse().TransposeAndMultiply(jacobian);
        return [.. influence.ColumnNorms(2).Select(error => error > 0 && double.IsFinite(error) ? error : double.NaN)];
    }
}
