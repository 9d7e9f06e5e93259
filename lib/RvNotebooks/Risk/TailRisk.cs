namespace RvNotebooks;

/// <summary>
/// Value at risk and expected shortfall from any model's variance forecasts, by filtered historical simulation.
/// </summary>
public static class TailRisk
{
    private const int UsualRecord = 1000;

    /// <summary>
    /// Divides each past return over the horizon by the root of its forecast, takes the lower tail of the last 1,000
    /// (or of twice the fewest needed, if that is more), and multiplies it by the root of the new forecast. A constant
    /// bias in the forecasts, such as the missing night, cancels. Risk is NaN until about (h + 7)/(4 × level) returns
    /// have ended.
    /// </summary>
    /// <param name="forecasts">Forecasts of mean daily variance, from consecutive origins.</param>
    /// <param name="panel">
    /// Their data, with <c>returns</c> from <see cref="OutsideSeries"/>, or else closes, or else <c>ret</c>.
    /// </param>
    /// <param name="level">The probability of a breach.</param>
    /// <param name="report">Told, in sentences, of returns that were left out or may lack the night.</param>
    /// <returns>A series for each of the table's, in the units of the root of <c>rv</c>.</returns>
    /// <exception cref="InputException">The level is not between 0 and 0.5, or a symbol has no returns.</exception>
    public static IReadOnlyList<RiskSeries> Risk(
        this ForecastTable forecasts, Panel panel, double level = 0.01, Action<string>? report = null)
    {
        RequireLevel(level);
        var remarks = new SymbolRemarks();
        var returns = forecasts.Symbols.ToDictionary(
            symbol => symbol, symbol => Returns(panel[symbol], remarks.Of(symbol)));
        remarks.Tell("returns", report);
        return [.. forecasts.Series
            .Select(one => Along(one, one.RowsIn(panel[one.Symbol]), returns[one.Symbol], level))];
    }

    internal static void RequireLevel(double level)
    {
        if (level is not (>= 1e-6 and < 0.5))
        {
            throw new InputException(
                "The level of a value at risk is the probability of a breach, under 0.5: 0.01 for 99%.");
        }
    }

    /// <summary>
    /// The fewest past returns that put one beyond the value at risk, from which to form the shortfall.
    /// </summary>
    internal static int Needed(double level, int horizon) =>
        (int)Math.Min(Math.Ceiling(((horizon + 7) / (4 * level)) - 1 - 1e-9), int.MaxValue / 2);

    internal static double[] Returns(MeasureSeries series, Action<string> report)
    {
        if (DailyReturns.Of(series, report) is { } returns)
        {
            return returns;
        }

        report("the column ret is used; if it runs from the open to the close, the night's risk is left out");
        var own = series.Has("ret") ? series.Values("ret") : throw new InputException(
            $"Value at risk needs returns or closes, and {series.Symbol} has none. "
            + "Give them with --with returns=FILE.");
        var unit = DailyReturns.Unit(own, series);
        return Array.ConvertAll(own, r => r * unit);
    }

    private static RiskSeries Along(ForecastSeries series, int[] rows, double[] returns, double level)
    {
        var (h, needed) = (series.Horizon, Needed(level, series.Horizon));
        var record = new SortedRecord(Math.Max(UsualRecord, 2 * needed));
        var days = new RiskForecast[series.Count];
        double Deviation(int i) => series.Forecasts[i] > 0 ? Math.Sqrt(series.Forecasts[i]) : double.NaN;
        for (int i = 0, ended = 0; i < days.Length; i++)
        {
            for (; rows[ended] + h <= rows[i]; ended++)
            {
                if (days[ended].Return / Deviation(ended) is var scaled && double.IsFinite(scaled))
                {
                    record.Add(scaled);
                }
            }

            var (quantile, tailMean) = record.Count < needed ? (double.NaN, double.NaN) : Tail(record, level, h);
            var outcome = rows[i] + h < returns.Length ? Reduce.Sum(returns.AsSpan(rows[i] + 1, h)) : double.NaN;
            days[i] = new(series.Origins[i], -quantile * Deviation(i), -tailMean * Deviation(i), outcome);
        }

        return new(series.Symbol, series.Model, h, level, days);
    }

    /// <summary>The value at a fractional rank, and the mean of those below it.</summary>
    private static (double Quantile, double Mean) Tail(SortedRecord record, double level, int horizon)
    {
        // Overlapping returns reach the tail in clusters. The allowance for that was set on simulated normal returns.
        var rank = (level * (record.Count + 1)) - ((horizon - 1) / 4.0);
        var below = Math.Clamp(rank - 1, 1, record.Count - 1);
        var (whole, part) = ((int)below, below % 1);
        var sum = part * record[whole];
        for (var k = 0; k < whole; k++)
        {
            sum += record[k];
        }

        return (record[whole] + (part * (record[Math.Min(whole + 1, record.Count - 1)] - record[whole])), sum / below);
    }
}
