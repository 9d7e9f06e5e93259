using MathNet.Numerics.Distributions;

namespace RvNotebooks;

/// <summary>Scores variance forecasts by the value at risk that they imply (González-Rivera, Lee and Mishra 2004).</summary>
public static class ValueAtRisk
{
    /// <summary>
    /// The smoothed quantile loss (α − 1/(1 + e^(δu))) u, with u = r − μ − Φ⁻¹(α) √F in percent. Its actual value is a decimal
    /// return r, not a variance: score the table that <see cref="AgainstReturns"/> gives. A negative forecast counts as zero.
    /// </summary>
    /// <param name="level">α.</param>
    /// <param name="smoothness">δ, for returns in percent.</param>
    /// <param name="mean">μ, the expected return.</param>
    /// <exception cref="InputException">The level is not between 0 and 1, or the smoothness is not positive.</exception>
    public static Loss Smoothed(double level = 0.05, double smoothness = 25, double mean = 0)
    {
        if (level is not (> 0 and < 1) || !(smoothness > 0))
        {
            throw new InputException("The value at risk needs a level between 0 and 1 and a positive smoothness.");
        }

        var quantile = Normal.InvCDF(0, 1, level);
        return new("VaR", (actual, forecast) =>
        {
            var excess = 100 * (actual - mean - (quantile * Math.Sqrt(Math.Max(forecast, 0))));
            return (level - (1 / (1 + Math.Exp(smoothness * excess)))) * excess;
        });
    }

    /// <summary>
    /// Forecasts of mean variance with returns as their actual values: the sum of the column <c>ret</c> over the h rows after
    /// the origin, divided by √h so that its variance is the one forecast. NaN where those rows are not all known.
    /// </summary>
    /// <exception cref="InputException">The panel lacks a symbol, the column, or an origin.</exception>
    public static ForecastTable AgainstReturns(this ForecastTable forecasts, Panel panel) => forecasts.Map(one =>
    {
        var (series, h) = (panel[one.Symbol], one.Horizon);
        var returns = series.Values("ret");
        double After(int row) =>
            row + h < returns.Length ? Vectors.Mean(returns.AsSpan(row + 1, h)) * Math.Sqrt(h) : double.NaN;
        return one.With(actuals: one.RowsIn(series).Select(After));
    });
}
