namespace RvNotebooks;

/// <summary>
/// Intervals for any model from its own record: the forecast times the order statistics of the latest out-of-sample ratios of
/// actual value to forecast, as in split conformal prediction. Only ratios whose target has ended are used.
/// </summary>
public static class PredictionIntervals
{
    /// <summary>The fewest past ratios from which an interval is formed.</summary>
    public const int MinimumRecord = 50;

    private const int LongestRecord = 1000;

    /// <summary>An interval at each origin of a backtest; both ends are NaN until <see cref="MinimumRecord"/> targets have ended.</summary>
    /// <param name="series">Forecasts from consecutive origins.</param>
    /// <param name="level">The share of outcomes that the intervals should hold.</param>
    public static IReadOnlyList<(double Lower, double Upper)> Along(ForecastSeries series, double level = 0.9)
    {
        var record = new RatioRecord(level, series.Horizon);
        var intervals = new (double, double)[series.Count];
        for (var i = 0; i < series.Count; i++)
        {
            if (i >= series.Horizon)
            {
                record.Add(series, i - series.Horizon);
            }

            intervals[i] = record.Around(series.Forecasts[i]);
        }

        return intervals;
    }

    /// <summary>The interval around a new forecast, from the same model's finished backtest.</summary>
    /// <exception cref="InputException">The backtest has fewer than <see cref="MinimumRecord"/> usable forecasts.</exception>
    public static (double Lower, double Upper) Next(ForecastSeries backtest, double forecast, double level = 0.9)
    {
        var record = new RatioRecord(level, backtest.Horizon);
        for (var i = 0; i < backtest.Count; i++)
        {
            record.Add(backtest, i);
        }

        return record.Around(forecast) is var interval && !double.IsNaN(interval.Lower) ? interval
            : throw new InputException($"An interval needs a positive forecast and {MinimumRecord} past ones, but {backtest} has {backtest.Count}. Use more days or a shorter window.");
    }

    private sealed class RatioRecord(double level, int horizon)
    {
        private readonly double tail = level is > 0 and < 1 ? (1 - level) / 2 : throw new InputException("An interval's level must lie between 0 and 1, such as 0.9.");
        private readonly SortedRecord sorted = new(LongestRecord);

        public void Add(ForecastSeries series, int i)
        {
            var ratio = series.Actuals[i] / series.Forecasts[i];
            if (series.Forecasts[i] > 0 && ratio >= 0)
            {
                sorted.Add(ratio);
            }
        }

        public (double Lower, double Upper) Around(double forecast)
        {
            // The conformal rank, with h overlapping ratios counted as one and the middle of them taken.
            var outside = Math.Max((int)((tail * (sorted.Count + horizon)) - ((horizon + 1) / 2.0) + 1e-9), 0);
            return sorted.Count < MinimumRecord || forecast <= 0 ? (double.NaN, double.NaN) : (forecast * sorted[outside], forecast * sorted[^(outside + 1)]);
        }
    }
}
