using MathNet.Numerics.LinearAlgebra;

namespace RvNotebooks;

/// <summary>Which of a panel's errors may be correlated. No small-sample factor is applied.</summary>
public enum Clustering
{
    /// <summary>Any two of one symbol (Arellano 1987). It needs many symbols, and ignores shocks common to them.</summary>
    Symbol,

    /// <summary>Any two of one date, and with lags, of nearby dates (Driscoll and Kraay 1998). It needs many dates.</summary>
    Date,
}

/// <summary>A regression with a constant for each symbol.</summary>
/// <param name="Coefficients">The slopes, in order. P-values come from Student's t with one degree of freedom fewer than there are clusters.</param>
/// <param name="R2">The share of the variation within symbols that is explained.</param>
/// <param name="AdjustedR2">That corrected for the slopes and the constants.</param>
/// <param name="Count">The number of rows used.</param>
public sealed record FixedEffectsFit(IReadOnlyList<Coefficient> Coefficients, double R2, double AdjustedR2, int Count);

/// <summary>The within estimator, with clustered standard errors.</summary>
public static class FixedEffects
{
    /// <summary>Regresses one column on others over all symbols' rows that have every value. The symbols' dates may differ.</summary>
    /// <param name="panel">Daily series.</param>
    /// <param name="dependent">The column on the left.</param>
    /// <param name="regressors">The columns on the right.</param>
    /// <param name="clustering">Which errors may be correlated.</param>
    /// <param name="lags">With <see cref="Clustering.Date"/>, how many of the panel's dates apart, under Bartlett weights.</param>
    /// <exception cref="InputException">There are too few rows or clusters, or a regressor is collinear with the others and the constants.</exception>
    public static FixedEffectsFit Fit(Panel panel, string dependent, IReadOnlyList<string> regressors, Clustering clustering = Clustering.Symbol, int lags = 0)
    {
        string[] names = [dependent, .. regressors];
        var columns = Array.ConvertAll(names, _ => new List<double>());
        List<(int Symbol, LocalDate Date)> rows = [];
        foreach (var (s, series) in panel.Index())
        {
            var values = Array.ConvertAll(names, series.Values);
            int[] complete = [.. Enumerable.Range(0, series.Count).Where(t => values.All(column => double.IsFinite(column[t])))];
            rows.AddRange(complete.Select(t => (s, series.Dates[t])));
            foreach (var (c, column) in values.Index())
            {
                // A constant must leave exact zeros, not the rounding of its mean.
                columns[c].AddRange(Vectors.Centred(Array.ConvertAll(complete, t => column[t] - column[complete[0]])));
            }
        }

        var symbols = rows.DistinctBy(row => row.Symbol).Count();
        var dates = rows.Select(row => row.Date).Distinct().Order().Index().ToDictionary(date => date.Item, date => date.Index);
        var clusters = clustering == Clustering.Symbol ? symbols : dates.Count;
        var freedom = rows.Count - symbols - regressors.Count;
        if (clusters < 2 || freedom < 1 || lags < 0 || (lags > 0 && clustering == Clustering.Symbol))
        {
            throw new InputException("A panel regression needs two clusters or more and more rows than coefficients. Lags cannot be negative, and apply to clusters by date only.");
        }

        var fit = Regression.Fit(columns[0], regressors.Zip(columns[1..], (name, column) => (name, (IReadOnlyList<double>)column)), StandardErrors.Classical, intercept: false);
        foreach (var dropped in fit.Coefficients.Where(c => c.IsDropped))
        {
            throw new InputException($"The regressor '{dropped.Name}' is collinear with the others and the symbols' constants.");
        }

        double[] ClusterScores(List<double> column)
        {
            var sums = new double[clustering == Clustering.Symbol ? panel.Count : dates.Count];
            foreach (var (i, row) in rows.Index())
            {
                sums[clustering == Clustering.Symbol ? row.Symbol : dates[row.Date]] += column[i] * fit.Residuals[i];
            }

            return sums;
        }

        var scores = Array.ConvertAll(columns[1..], ClusterScores);
        var design = Matrix<double>.Build.DenseOfColumnArrays(columns[1..].Select(column => column.ToArray()));
        var bread = design.TransposeThisAndMultiply(design).Inverse();
        var covariance = bread * (scores[0].Length * LongRunVariance.Of(scores, lags, LongRunVariance.Bartlett(lags))) * bread;
        return new(
            [.. fit.Coefficients.Select((c, j) => Coefficient.Of(c.Name, c.Estimate, Math.Sqrt(covariance[j, j]), clusters - 1))],
            fit.R2,
            1 - ((1 - fit.R2) * (rows.Count - 1) / freedom),
            rows.Count);
    }
}
