namespace RvNotebooks;

/// <summary>One unit's equation in a panel.</summary>
/// <param name="Y">The dependent variable, in time order.</param>
/// <param name="Regressors">The unit's own regressors on the same rows, lags of y among them, without a constant.</param>
public sealed record PanelUnit(IReadOnlyList<double> Y, IReadOnlyList<IReadOnlyList<double>> Regressors);

/// <summary>
/// The dynamic common correlated effects estimator (Pesaran 2006; Chudik and Pesaran 2015; equation 24 of Qiu, Xie, Yu and Zhou 2019).
/// Each unit has its own slopes. Cross-section means of y and of every regressor, with their lags, stand in for unobserved factors.
/// </summary>
public static class CommonCorrelatedEffects
{
    /// <summary>The usual number of lags of the means for T rows: the cube root of T, rounded down.</summary>
    public static int DefaultLags(int rows) => (int)(Math.Cbrt(rows) + 1e-9);

    /// <summary>
    /// θᵢ = (Ξᵢ′MΞᵢ)⁻¹ Ξᵢ′M yᵢ with M = I − Q(Q′Q)⁺Q′, where Q holds a constant, the observed factors and the lagged means.
    /// Q may be collinear. A regressor that is collinear with Q and the unit's earlier regressors gets the slope 0.
    /// </summary>
    /// <param name="units">The equations of a balanced panel.</param>
    /// <param name="observed">Observed common factors, without a constant.</param>
    /// <param name="lags">Lags of the means, which cost as many first rows; 0 gives Pesaran's static estimator. By default <see cref="DefaultLags"/>.</param>
    /// <returns>Each unit's slopes, in the order of its regressors.</returns>
    /// <exception cref="InputException">There are under two units, they differ in shape, a value is missing, or the rows are too few.</exception>
    public static double[][] Slopes(IReadOnlyList<PanelUnit> units, IEnumerable<IReadOnlyList<double>>? observed = null, int? lags = null)
    {
        if (units.Count < 2 || units.Any(unit => unit.Regressors.Count != units[0].Regressors.Count))
        {
            throw new InputException("The CCE estimator needs at least two units, with equally many regressors.");
        }

        var (regressors, rows) = (units[0].Regressors.Count, units[0].Y.Count);
        var own = units.Count * (regressors + 1);
        var series = SeriesSet.Copy([.. units.SelectMany(unit => unit.Regressors.Append(unit.Y)), Projection.Ones(rows), .. observed ?? []], "The CCE estimator", 1);
        var sums = Start(units.Count, regressors, series.Length - own, lags ?? DefaultLags(rows), rows);
        for (var t = 0; t < rows; t++)
        {
            sums.Add(j => series[own + j][t], (unit, variable) => series[(unit * (regressors + 1)) + variable][t]);
        }

        return sums.Slopes(0);
    }

    internal static CceSums Start(int units, int regressors, int observed, int lags, int rows) =>
        lags < 0 ? throw new InputException("The number of lags of the cross-section means cannot be negative.")
        : CceSums.RowsNeeded(regressors, observed, lags) is var needed && rows < needed
            ? throw new InputException($"The CCE estimator with {regressors} regressors and {lags} lags of the means needs {needed} rows; there are {rows}.")
        : new(units, regressors, observed, lags);
}
