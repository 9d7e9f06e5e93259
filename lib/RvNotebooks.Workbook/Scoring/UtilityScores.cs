using Deedle;

namespace RvNotebooks.Workbook;

/// <summary>From forecasts to a long frame of what they are worth to an investor.</summary>
public static class UtilityScores
{
    private const int SpreadDays = 90;

    private static readonly string[] Columns =
        ["dataset", "sample", "kind", "period", "model", "measure", "value", "best", "why"];

    /// <summary>
    /// A row for each sample, model and <c>measure</c>: <c>RU</c>, the realized utility of one-step forecasts in
    /// percent of wealth, averaged over symbols; and <c>RU-TC</c>, that less trading costs (Zhang et al. 2023, section
    /// 5.4). <c>best</c> marks each sample's highest <c>value</c>, and <c>why</c> says why a row has none.
    /// </summary>
    /// <param name="forecasts">The forecasts of each sample.</param>
    /// <param name="investor">The Sharpe ratio and the risk aversion.</param>
    /// <param name="assumedSpread">
    /// The bid-ask spread over the price where the data have no quotes. Where they have, it is the median of the 90
    /// days before the origin's.
    /// </param>
    public static Frame<int, string> Utility(
        this IEnumerable<SampleForecasts> forecasts, RealizedUtility investor, double assumedSpread)
    {
        List<object?[]> rows = [];
        foreach (var run in forecasts)
        {
            var (sample, quoted) = (run.Sample, QuotedSpreads(run.Sample));
            double Gross(ForecastSeries one) => investor.Mean(one);
            double Net(ForecastSeries one) =>
                investor.Mean(one, day => quoted.GetValueOrDefault((one.Symbol, day), assumedSpread));
            (string, Func<ForecastSeries, double>)[] measures = [("RU", Gross), ("RU-TC", Net)];
            foreach (var (measure, utility) in measures)
            {
                var results = run.Models.Select(model => Mean(run, model, utility)).ToArray();
                var best = results.Max(result => result.Value);
                rows.AddRange(results.Select(result => new object?[]
                {
                    sample.Name, sample.Label, sample.Kind, sample.Period, result.Model, measure,
                    result.Value, result.Why is null && result.Value == best, result.Why,
                }));
            }
        }

        return Frames.Build(Columns, rows);
    }

    private static (string Model, double? Value, string? Why) Mean(
        SampleForecasts run, string model, Func<ForecastSeries, double> utility)
    {
        ForecastSeries[] series = [.. run.Table.Series.Where(one => one.Model == model && one.Horizon == 1)];
        var why = run.WhyMissing(model)
            ?? (series.Length == 0 ? "there are no forecasts at horizon 1"
                : ForecastSeries.MostlyFellBack(series) ? "the model gave no usable forecast at most origins"
                : series.Any(one => one.Forecasts.Any(forecast => !(forecast > 0))) ? "a forecast is not positive"
                : null);
        return (model, why is null ? 100 * series.Average(utility) : null, why);
    }

    private static Dictionary<(string Symbol, LocalDate Day), double> QuotedSpreads(Sample sample)
    {
        Dictionary<(string, LocalDate), double> medians = [];
        foreach (var stock in (sample.Source as IntradayData)?.Spreads ?? new Panel([]))
        {
            double[] spreads = [.. stock["spread"]];
            for (var t = 0; t < spreads.Length; t++)
            {
                if (Array.FindAll(spreads[Math.Max(t - SpreadDays, 0)..t], double.IsFinite) is [_, ..] known)
                {
                    medians[(stock.Symbol, stock.Dates[t])] = new Summary(known).Median;
                }
            }
        }

        return medians;
    }
}
