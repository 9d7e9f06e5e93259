using System.Globalization;
using System.Text;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace RvNotebooks;

/// <summary>An estimate with its standard error.</summary>
/// <param name="Name">The regressor or parameter.</param>
/// <param name="Estimate">The value; 0 if it was dropped.</param>
/// <param name="StandardError">Its standard error; NaN if it was dropped.</param>
/// <param name="P">The two-sided p-value of the hypothesis that it is zero.</param>
/// <param name="IsDropped">Whether it was left out as collinear with earlier regressors.</param>
public sealed record Coefficient(string Name, double Estimate, double StandardError, double P, bool IsDropped = false)
{
    /// <summary>The estimate over its standard error.</summary>
    public double T => Estimate == 0 ? 0 : Estimate / StandardError;

    /// <summary>One, two or three asterisks for significance at 10%, 5% or 1%.</summary>
    public string Stars => TestResult.StarsFor(P);

    internal static Coefficient Of(string name, double estimate, double standardError, double degreesOfFreedom) =>
        new(name, estimate, standardError, estimate == 0 ? 1 : 2 * StudentT.CDF(0, 1, degreesOfFreedom, -Math.Abs(estimate / standardError)));

    internal static Coefficient Dropped(string name) => new(name, 0, double.NaN, double.NaN, IsDropped: true);
}

/// <summary>A fitted regression. It prints as a paper's coefficient table.</summary>
public sealed class RegressionFit
{
    private readonly Matrix<double> covariance;

    internal RegressionFit(Coefficient[] coefficients, Matrix<double> covariance, double[] residuals, double r2, double adjustedR2, StandardErrors errors) =>
        (Coefficients, this.covariance, Residuals, R2, AdjustedR2, Errors) = (coefficients, covariance, residuals, r2, adjustedR2, errors);

    /// <summary>The estimates in the order of the regressors, the constant first. P-values come from Student's t.</summary>
    public IReadOnlyList<Coefficient> Coefficients { get; }

    /// <summary>The dependent variable less its fitted value, unweighted.</summary>
    public IReadOnlyList<double> Residuals { get; }

    /// <summary>The share of (weighted) variation explained; uncentred without an intercept, and 0 if there is no variation.</summary>
    public double R2 { get; }

    /// <summary><see cref="R2"/> corrected for the number of regressors kept.</summary>
    public double AdjustedR2 { get; }

    /// <summary>How the standard errors were estimated.</summary>
    public StandardErrors Errors { get; }

    /// <summary>The number of rows.</summary>
    public int Count => Residuals.Count;

    /// <summary>The estimate for a regressor.</summary>
    /// <exception cref="InputException">There is none of this name.</exception>
    public Coefficient this[string name] => Coefficients.FirstOrDefault(c => c.Name == name)
        ?? throw new InputException($"There is no regressor '{name}'. The regression has: {string.Join(", ", Coefficients.Select(c => c.Name))}.");

    /// <summary>The chi-squared Wald test that the named coefficients take the given values.</summary>
    /// <exception cref="InputException">One of them was dropped as collinear.</exception>
    public TestResult Wald(params (string Name, double Value)[] hypothesis)
    {
        var kept = Coefficients.Where(c => !c.IsDropped).ToList();
        var at = Array.ConvertAll(hypothesis, h => this[h.Name].IsDropped
            ? throw new InputException($"'{h.Name}' is collinear with other regressors and cannot be tested.")
            : kept.IndexOf(this[h.Name]));
        return TestResult.Wald([.. hypothesis.Select(h => this[h.Name].Estimate - h.Value)], Matrix<double>.Build.Dense(at.Length, at.Length, (i, j) => covariance[at[i], at[j]]));
    }

    /// <summary>Each estimate with its stars and, in brackets below, its standard error; then R² and the number of rows.</summary>
    public override string ToString()
    {
        var width = Math.Max(12, Coefficients.Max(c => c.Name.Length));
        var text = new StringBuilder();
        void Line(string label, FormattableString value, string suffix = "") =>
            text.Append(label.PadRight(width)).Append(value.ToString(CultureInfo.InvariantCulture).PadLeft(14)).Append(suffix).Append('\n');
        foreach (var c in Coefficients)
        {
            if (c.IsDropped)
            {
                Line(c.Name, $"(collinear)");
                continue;
            }

            Line(c.Name, $"{c.Estimate:G4}", c.Stars);
            Line("", $"({c.StandardError:G4}", ")");
        }

        Line("R²", $"{R2:F4}");
        Line("Observations", $"{Count}");
        return text.Append(CultureInfo.InvariantCulture, $"Standard errors: {Errors}. * 10%, ** 5%, *** 1%.").ToString();
    }
}
