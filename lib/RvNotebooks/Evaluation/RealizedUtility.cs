namespace RvNotebooks;

/// <summary>
/// What variance forecasts are worth to a mean-variance investor in an asset with a constant Sharpe ratio (Bollerslev, Hood, Huss and
/// Pedersen 2018; Zhang et al. 2023, equations 20 and 21). Results are shares of wealth; a perfect forecast earns SR²/2γ, by default 4%.
/// </summary>
/// <param name="SharpeRatio">SR, for the period that is forecast.</param>
/// <param name="RiskAversion">γ.</param>
public sealed record RealizedUtility(double SharpeRatio = 0.4, double RiskAversion = 2)
{
    /// <summary>The share of wealth in the asset, SR/(γ√forecast), for a forecast in squared decimal returns.</summary>
    public double Position(double forecast) => SharpeRatio / RiskAversion / Math.Sqrt(forecast);

    /// <summary>The utility of one period, before costs.</summary>
    public double Of(double actual, double forecast) => SharpeRatio * SharpeRatio / RiskAversion * (Math.Sqrt(actual / forecast) - (actual / forecast / 2));

    /// <summary>
    /// The mean utility over the origins whose target is positive, as QLIKE takes them, less the spread times each change of position.
    /// Taking up the first position is free.
    /// </summary>
    /// <param name="series">Positive forecasts in squared decimal returns.</param>
    /// <param name="spread">The bid-ask spread over the price on an origin's day. Default: no costs.</param>
    /// <exception cref="InputException">A forecast is not positive, or no target is.</exception>
    public double Mean(ForecastSeries series, Func<LocalDate, double>? spread = null)
    {
        var (sum, count) = (0.0, 0);
        for (var i = 0; i < series.Count; i++)
        {
            var forecast = series.Forecasts[i];
            if (!(forecast > 0))
            {
                throw new InputException($"Realized utility needs positive forecasts, but {series} has another from {series.Origins[i].Iso()}.");
            }

            sum -= i == 0 || spread is null ? 0 : spread(series.Origins[i]) * Math.Abs(Position(forecast) - Position(series.Forecasts[i - 1]));
            (sum, count) = series.Actuals[i] > 0 ? (sum + Of(series.Actuals[i], forecast), count + 1) : (sum, count);
        }

        return count > 0 ? sum / count : throw new InputException($"{series} has no positive target to score.");
    }
}
