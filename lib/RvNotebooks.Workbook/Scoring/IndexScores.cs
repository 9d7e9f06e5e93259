using Deedle;

namespace RvNotebooks.Workbook;

/// <summary>
/// Long frames for papers that report one series at a time: its error statistics, and tests of all pairs.
/// </summary>
public static class IndexScores
{
    private const double PercentSquared = 1e4;

    private static readonly (string Name, Func<ForecastScores, double> Of, bool IsGain)[] Statistics =
    [
        ("MSE", scores => scores.Msfe, false),
        ("QLIKE", scores => scores.Qlike, false),
        ("MAE", scores => scores.Mafe, false),
        ("SDE", scores => scores.Sdfe, false),
        ("Pseudo R²", scores => scores.PseudoR2, true),
        ("Gaussian QLIKE", scores => scores.GaussianQlike, false),
        ("Regression R²", scores => scores.MincerZarnowitzR2, true),
    ];

    /// <summary>
    /// The <see cref="ForecastScores"/> of each symbol, horizon and model, in squared percent and on the origins that
    /// all models share. <c>loss</c> names the statistic: MSE, QLIKE, MAE, SDE, Pseudo R², Gaussian QLIKE or Regression
    /// R². <c>best</c> is true for the best model's <c>value</c>, and <c>why</c> says why a row has none.
    /// </summary>
    public static Frame<int, string> ErrorStatistics(this IEnumerable<SampleForecasts> forecasts) => Frames.Of(
        from run in forecasts
        from contest in run.Table.OnCommonOrigins().Series.GroupBy(one => (one.Symbol, one.Horizon))
        from row in StatisticRows(run, contest.Key.Symbol, contest.Key.Horizon, [.. contest])
        select row);

    /// <summary>
    /// The unconditional Giacomini-White test of each <c>model</c> against every <c>benchmark</c> entered before it,
    /// for each symbol and horizon. <c>p</c> is its p-value, <c>fixed_m_p</c> that of
    /// <see cref="ForecastTests.EqualAccuracy"/>, and <c>wins</c> is true if the model's loss is the lower and p is
    /// under 5%. A model that mostly fell back is not tested.
    /// </summary>
    public static Frame<int, string> TestPairs(this IEnumerable<SampleForecasts> forecasts, Loss loss) => Frames.Of(
        from run in forecasts
        from symbol in run.Table.Symbols
        from horizon in run.Table.Horizons
        let losses = run.Table.Losses(loss, horizon, symbol, NonPositiveForecasts.Drop)
        let scored = losses.Models.Except(losses.Unscored).ToArray()
        from model in scored
        from benchmark in scored.TakeWhile(earlier => earlier != model)
        let p = ForecastTests.GiacominiWhite(losses[model], losses[benchmark], horizon, conditional: false).P
        select new
        {
            run.Sample,
            symbol,
            model,
            benchmark,
            loss,
            horizon,
            p,
            fixed_m_p = ForecastTests.EqualAccuracy(losses[model], losses[benchmark], horizon).P,
            wins = p < 0.05 && losses.Ratio(model, benchmark) < 1,
        });

    private static IEnumerable<StatisticRow> StatisticRows(
        SampleForecasts run, string symbol, int horizon, ForecastSeries[] contest)
    {
        var scores = contest.Where(one => !ForecastSeries.MostlyFellBack([one]))
            .ToDictionary(one => one.Model, one => ForecastScores.Of(one, PercentSquared));
        foreach (var model in run.Models)
        {
            foreach (var (name, of, isGain) in Statistics)
            {
                if (!scores.TryGetValue(model, out var own))
                {
                    var why = run.WhyMissing(model) ?? Scores.FellBack;
                    yield return new(run.Sample, symbol, model, name, horizon, Value: null, Best: false, why);
                    continue;
                }

                var value = of(own);
                var isBeaten = scores.Values.Any(other => isGain ? of(other) > value : of(other) < value);
                yield return new(
                    run.Sample, symbol, model, name, horizon, value, !isBeaten && !double.IsNaN(value), Why: null);
            }
        }
    }

    private sealed record StatisticRow(
        Sample Sample, string Symbol, string Model, string Loss, int Horizon, double? Value, bool Best, string? Why);
}
