namespace RvNotebooks;

/// <summary>From forecasts of the trading hours' variance to forecasts from close to close.</summary>
public static class WholeDayForecasts
{
    private const double HalfLife = 250;
    private const int FewestDays = 20;

    /// <summary>
    /// Multiplies each forecast of mean <c>rv</c> by the ratio of whole-day to trading-hours variance up to its origin,
    /// with a half-life of 250 days (the scaling of Hansen and Lunde 2005). With opens and closes, a day's whole
    /// variance, and so the actual value, is <c>rv</c> plus the squared overnight return. Without opens the ratio comes
    /// from squared returns, and the actual value is scaled as the forecast is. Origins with under 20 days of returns
    /// are left out, and noted.
    /// </summary>
    /// <param name="forecasts">Daily forecasts.</param>
    /// <param name="panel">Their data, with closes or with <c>returns</c> from <see cref="OutsideSeries"/>.</param>
    /// <exception cref="InputException">A symbol has neither, or too few.</exception>
    public static ForecastTable ForWholeDay(this ForecastTable forecasts, Panel panel) =>
        ForWholeDay(forecasts, panel, ForecastTarget.Mean, ofReturns: []);

    /// <param name="forecasts">Daily forecasts.</param>
    /// <param name="panel">Their data.</param>
    /// <param name="target">What they aim at.</param>
    /// <param name="ofReturns">
    /// The models that forecast the variance of <c>ret</c>, which may hold the night already.
    /// </param>
    internal static ForecastTable ForWholeDay(
        ForecastTable forecasts, Panel panel, ForecastTarget target, string[] ofReturns)
    {
        List<BacktestNote> notes = [.. forecasts.Notes];
        var days = forecasts.Symbols.ToDictionary(
            symbol => symbol,
            symbol => Days(panel[symbol], what => notes.Add(new(symbol, "all models", $"{symbol}: {what}", 1))));
        var task = new ForecastTask(new() { Target = target });
        ForecastSeries Scaled(ForecastSeries one)
        {
            var (series, (variances, ratios)) = (panel[one.Symbol], days[one.Symbol]);
            var own = ofReturns.Contains(one.Model) ? Ratios(variances, [.. series["ret"].Select(r => r * r)]) : ratios;
            var rows = one.RowsIn(series);
            var realized = Realized(series, variances, ratios);
            double Actual(int i) => double.IsNaN(one.Actuals[i]) || !HasNights(series)
                || rows[i] + one.Horizon >= series.Count
                ? one.Actuals[i] * ratios[rows[i]]
                : task.Target(realized, rows[i], one.Horizon);
            var kept = one
                .With(
                    forecasts: one.Forecasts.Select((f, i) => f * own[rows[i]]),
                    actuals: rows.Select((_, i) => Actual(i)))
                .Keep(i => double.IsFinite(own[rows[i]] + ratios[rows[i]]));
            if (kept.Count < one.Count)
            {
                notes.Add(new(
                    one.Symbol, one.Model, $"origin with under {FewestDays} days of returns left out",
                    one.Count - kept.Count));
            }

            return kept.Count > 0 ? kept
                : throw new InputException(
                    $"The whole day's variance needs {FewestDays} days of returns, and {one.Symbol} has fewer.");
        }

        ForecastSeries[] scaled = [.. forecasts.Series.Select(Scaled)];
        return new(scaled, notes);
    }

    /// <summary>Each past day's variance from close to close.</summary>
    internal static double[] Realized(MeasureSeries series)
    {
        var (variances, ratios) = Days(series, _ => { });
        return Realized(series, variances, ratios);
    }

    private static double[] Realized(MeasureSeries series, double[] variances, double[] ratios) =>
        [.. series["rv"].Select((rv, t) =>
            HasNights(series) && double.IsFinite(variances[t]) ? variances[t] : rv * ratios[t])];

    private static bool HasNights(MeasureSeries series) => series.Has("open") && series.Has("close");

    /// <summary>
    /// An unbiased measure of each whole day's variance, and its ratio so far to that of the trading hours.
    /// </summary>
    private static (double[] Variances, double[] Ratios) Days(MeasureSeries series, Action<string> report)
    {
        var returns = DailyReturns.Of(series, report) ?? throw new InputException(
            $"The whole day's variance needs closes or returns from close to close, and {series.Symbol} has none. "
            + "Give them with --with returns=FILE.");
        var (rv, variances) = (series.Values("rv"), Array.ConvertAll(returns, r => r * r));
        if (HasNights(series))
        {
            double[] sessions = [.. series["close"].Zip(series["open"], (close, open) => Math.Log(close / open))];
            var unit = DailyReturns.Unit(sessions, series);
            variances = [.. returns.Select((r, t) => rv[t] + Math.Pow(r - (unit * sessions[t]), 2))];
        }

        return (variances, Ratios(variances, rv));
    }

    private static double[] Ratios(double[] wholes, double[] parts)
    {
        var (whole, part, ratios) = (new FadingMean(HalfLife), new FadingMean(HalfLife), new double[wholes.Length]);
        for (int t = 0, seen = 0; t < ratios.Length; t++)
        {
            if (double.IsFinite(wholes[t] + parts[t]))
            {
                whole.Add(wholes[t]);
                part.Add(parts[t]);
                seen++;
            }

            ratios[t] = seen < FewestDays ? double.NaN : whole.Value / part.Value;
        }

        return ratios;
    }
}
