using Deedle;

namespace RvNotebooks.Workbook;

/// <summary>
/// The library's main types as long Deedle frames, keyed by row number, for <see cref="Frames"/> and
/// <see cref="Table"/>.
/// Dates are <see cref="LocalDate"/>s, numbers keep their units, and NaN becomes a missing value.
/// </summary>
public static class ResultFrames
{
    /// <summary>
    /// A row for each day: <c>symbol, date</c> and the measures. Buckets also have their <c>bucket</c>, from 0.
    /// </summary>
    public static Frame<int, string> ToFrame(this MeasureSeries series) => ToFrame(new Panel([series]));

    /// <summary>A row for each symbol and day, with every measure that some symbol has.</summary>
    /// <exception cref="InputException">A measure is named <c>symbol</c> or <c>date</c>.</exception>
    public static Frame<int, string> ToFrame(this Panel panel)
    {
        string[] measures = [.. panel.SelectMany(series => series.Columns).Distinct()];
        var hasBuckets = panel.Any(series => series.PeriodsPerDay > 1);
        List<object?[]> rows = [];
        foreach (var series in panel)
        {
            var columns = Array.ConvertAll(measures, name => series.Has(name) ? series[name] : null);
            for (var t = 0; t < series.Count; t++)
            {
                var values = columns.Select(column => (object?)column?[t]);
                rows.Add([series.Symbol, series.Dates[t], .. Only(hasBuckets, t % series.PeriodsPerDay), .. values]);
            }
        }

        return Frames.Build(["symbol", "date", .. Only(hasBuckets, "bucket"), .. measures], rows);
    }

    /// <summary>A row for each return: <c>symbol, date, slot, return</c>. Slots count from 0 in each day.</summary>
    public static Frame<int, string> ToFrame(this ReturnGrid grid)
    {
        var rows = from day in grid.Days
                   from slot in Enumerable.Range(0, day.Returns.Length)
                   select new object?[] { grid.Symbol, day.Date, slot, day.Returns.Span[slot] };
        return Frames.Build(["symbol", "date", "slot", "return"], [.. rows]);
    }

    /// <summary>A row for each coefficient: <c>term, estimate, standard_error, t, p</c>.</summary>
    public static Frame<int, string> ToFrame(this IEnumerable<Coefficient> coefficients) =>
        Frames.Of(coefficients.Select(one =>
            new { Term = one.Name, one.Estimate, Standard_error = one.StandardError, one.T, one.P }));

    /// <summary>A row for each coefficient: <c>term, estimate, standard_error, t, p</c>.</summary>
    public static Frame<int, string> ToFrame(this RegressionFit fit) => fit.Coefficients.ToFrame();

    /// <summary>A row for each parameter: <c>term, estimate, standard_error, t, p</c>.</summary>
    public static Frame<int, string> ToFrame(this LikelihoodFit fit) => fit.Coefficients.ToFrame();

    /// <summary>A row for each slope: <c>term, estimate, standard_error, t, p</c>.</summary>
    public static Frame<int, string> ToFrame(this FixedEffectsFit fit) => fit.Coefficients.ToFrame();

    /// <summary>The coefficients of the index's regression with the factors.</summary>
    public static Frame<int, string> ToFrame(this PanelHarFit fit) => fit.WithFactors.ToFrame();

    /// <summary>A row for each predictor and test: <c>term, estimate, test, statistic, p</c>.</summary>
    public static Frame<int, string> ToFrame(this PredictiveFit fit) => Frames.Of(
        from slope in fit.Slopes
        from test in new[] { ("Newey-West", slope.NeweyWest), ("Hodrick", slope.Hodrick), ("IVX", slope.Ivx) }
        select new { Term = slope.Name, slope.Estimate, Test = test.Item1, test.Item2.Statistic, test.Item2.P });

    /// <summary>
    /// A row for each forecast: <c>origin, symbol, model, horizon, forecast, actual, fell_back</c>. The last is 1 where
    /// the backtest's fall-back stood in. Intraday forecasts also have the <c>bucket</c> of their origin.
    /// </summary>
    public static Frame<int, string> ToFrame(this ForecastTable forecasts) => Forecasts([(null, forecasts)]);

    /// <summary>A row for each origin, with the columns of a <see cref="ForecastTable"/>'s frame.</summary>
    public static Frame<int, string> ToFrame(this ForecastSeries series) => new ForecastTable([series]).ToFrame();

    /// <summary>The frame of its <see cref="ForecastTable"/>, after a column <c>sample</c>.</summary>
    public static Frame<int, string> ToFrame(this SampleForecasts forecasts) => ToFrame([forecasts]);

    /// <summary>The frames of their <see cref="ForecastTable"/>s in one, after a column <c>sample</c>.</summary>
    public static Frame<int, string> ToFrame(this IEnumerable<SampleForecasts> forecasts) =>
        Forecasts([.. forecasts.Select(one => ((string?)one.Sample.Label, one.Table))]);

    /// <summary>
    /// A row for each model and origin: <c>origin, model, horizon, loss</c>. Undated origins are numbered from 0.
    /// The losses of a model that is <see cref="LossTable.Unscored"/> are missing.
    /// </summary>
    public static Frame<int, string> ToFrame(this LossTable losses) =>
        Frames.Build(["origin", "model", "horizon", "loss"], [.. LossRows(losses)]);

    /// <summary>Each symbol's <see cref="LossTable"/> in one frame, after a column <c>symbol</c>.</summary>
    public static Frame<int, string> ToFrame(this SymbolLosses losses)
    {
        var rows = from symbol in losses.Symbols
                   from row in LossRows(losses[symbol])
                   select (object?[])[symbol, .. row];
        return Frames.Build(["symbol", "origin", "model", "horizon", "loss"], [.. rows]);
    }

    /// <summary>
    /// A row for each model: <c>model, loss, ratio, dm, dm_p, mcs_p</c>, as <c>rvnb compare</c> names them.
    /// </summary>
    public static Frame<int, string> ToFrame(this IEnumerable<Comparison> comparisons) => Frames.Of(
        from one in comparisons
        let test = one.DieboldMariano
        select new { one.Model, one.Loss, one.Ratio, Dm = test.Statistic, Dm_p = test.P, Mcs_p = one.ConfidenceSetP });

    /// <summary>A row for each model: <c>model, mean_rank, lower, upper, worse_than_best</c>.</summary>
    public static Frame<int, string> ToFrame(this RankComparison ranks) => Frames.Of(
        from one in ranks.Ranks
        let isWorse = one.IsWorseThanBest
        select new { one.Model, Mean_rank = one.MeanRank, one.Lower, one.Upper, Worse_than_best = isWorse });

    /// <summary>One row: <c>statistic, p</c>.</summary>
    public static Frame<int, string> ToFrame(this TestResult test) => Frames.Of([new { test.Statistic, test.P }]);

    /// <summary>The coefficients of its regression. Its test is <see cref="MincerZarnowitzResult.Unbiased"/>.</summary>
    public static Frame<int, string> ToFrame(this MincerZarnowitzResult result) => result.Fit.ToFrame();

    /// <summary>One row: <c>value, lower, upper</c>, with the ends of the 90% interval.</summary>
    public static Frame<int, string> ToFrame(this Estimate estimate) => Frames.Of([new { Value = estimate }]);

    /// <summary>One row: <c>count, mean, deviation, skewness, kurtosis, min, median, max</c>.</summary>
    public static Frame<int, string> ToFrame(this Summary summary) => Frames.Of([summary]);

    private static Frame<int, string> Forecasts((string? Sample, ForecastTable Table)[] tables)
    {
        var hasSamples = tables.Any(one => one.Sample is not null);
        var hasBuckets = tables.SelectMany(one => one.Table.Series).Any(series => series.Periods is not null);
        var rows = from one in tables
                   from series in one.Table.Series
                   from i in Enumerable.Range(0, series.Count)
                   select (object?[])
                   [
                       .. Only(hasSamples, one.Sample), series.Origins[i], series.Symbol, series.Model, series.Horizon,
                       series.Forecasts[i], series.Actuals[i], series.IsFallBack(i) ? 1 : 0,
                       .. Only(hasBuckets, series.Periods?[i]),
                   ];
        string[] columns = ["origin", "symbol", "model", "horizon", "forecast", "actual", "fell_back"];
        return Frames.Build([.. Only(hasSamples, "sample"), .. columns, .. Only(hasBuckets, "bucket")], [.. rows]);
    }

    private static IEnumerable<object?[]> LossRows(LossTable losses)
    {
        foreach (var model in losses.Models)
        {
            var isScored = !losses.Unscored.Contains(model);
            foreach (var (i, loss) in losses[model].Index())
            {
                object origin = losses.Origins.Count > 0 ? losses.Origins[i] : i;
                yield return [origin, model, losses.Horizon, isScored ? loss : null];
            }
        }
    }

    private static T[] Only<T>(bool when, T value) => when ? [value] : [];
}
