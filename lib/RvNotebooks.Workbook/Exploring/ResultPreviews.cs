using Deedle;

namespace RvNotebooks.Workbook;

/// <summary>
/// The small table that a value shows as when it ends a cell. A note says what it is, and what is not shown.
/// </summary>
internal static class ResultPreviews
{
    private const int RowsAtEachEnd = 5, MostRows = 2 * RowsAtEachEnd + 1, MostColumns = 8;

    public static void Register(Action<Type, Func<object, string>> register)
    {
        void Add<T>(Func<T, Table> preview) =>
            register(typeof(T), value => TableHtml.Write(new(preview((T)value)), null));

        Add<MeasureSeries>(Of);
        Add<Panel>(Of);
        Add<ReturnGrid>(Of);
        Add<RegressionFit>(Of);
        Add<LikelihoodFit>(fit => Of(fit.ToFrame()).Note(
            $"Log-likelihood {Markup.Value(fit.LogLikelihood, "F2")} on {fit.Count} rows; "
            + $"the search ended: {fit.Stop}"));
        Add<FixedEffectsFit>(fit => Of(fit.ToFrame()).Note($"R² {Markup.Value(fit.R2, "F3")} on {fit.Count} rows"));
        Add<PanelHarFit>(fit => Of(fit.WithFactors).Note($"The index, with the factors of {fit.Stocks.Count} stocks"));
        Add<PredictiveFit>(fit => Of(fit.ToFrame()));
        Add<IEnumerable<Coefficient>>(coefficients => Of(coefficients.ToFrame()));
        Add<ForecastSeries>(Of);
        Add<ForecastTable>(table => Of(table).Note(table.ToString()));
        Add<SampleForecasts>(forecasts => Of(forecasts.Table).Note(forecasts.ToString()));
        Add<IEnumerable<SampleForecasts>>(Of);
        Add<LossTable>(Of);
        Add<SymbolLosses>(Of);
        Add<IEnumerable<Comparison>>(comparisons => Of(comparisons.ToFrame())
            .Note("dm and dm_p: the test against the benchmark. mcs_p: in the 90% confidence set if at least 0.1"));
        Add<RankComparison>(ranks => Of(ranks.ToFrame()).Note($"Friedman's test: {ranks.Friedman}"));
        Add<TestResult>(test => Of(test.ToFrame()));
        Add<MincerZarnowitzResult>(result => Of(result.Fit)
            .Note($"Test of intercept 0 and slope 1: {result.Unbiased}"));
        Add<Estimate>(Of);
        Add<Summary>(summary => Of(summary.ToFrame()));
    }

    private static Table Of(MeasureSeries series)
    {
        string[] shown = [.. series.Columns.OrderBy(name => name != "rv").Take(MostColumns)];
        var others = series.Columns.Except(shown).ToArray();
        var table = Abridged(["date", .. shown], series.Count,
            t => [series.Dates[t], .. shown.Select(name => (object)series[name][t])])
            .Note($"{series.Symbol}: {series.Count} rows"
                + (series.PeriodsPerDay > 1 ? $", {series.PeriodsPerDay} a day" : ""));
        return others.Length == 0 ? table : table.Note($"Other columns: {string.Join(", ", others)}");
    }

    private static Table Of(Panel panel)
    {
        object?[] Row(MeasureSeries series) => series.Count == 0
            ? [series.Symbol, 0, null, null]
            : [series.Symbol, series.Count, series.Dates[0], series.Dates[^1]];
        var columns = panel.SelectMany(series => series.Columns).Distinct();
        return Abridged(["symbol", "rows", "first", "last"], panel.Count, i => Row(panel[i]))
            .Note($"{panel.Count} symbols{(panel.Index is null ? "" : $", of which {panel.Index} is the index")}")
            .Note($"Columns: {string.Join(", ", columns)}");
    }

    private static Table Of(ReturnGrid grid)
    {
        static object?[] Row(GridDay day) => [day.Date, day.Returns.Length, day.Open, day.Close];
        return Abridged(["date", "returns", "open", "close"], grid.Count, t => Row(grid.Days[t])).Note(grid.ToString());
    }

    private static Table Of(RegressionFit fit)
    {
        var table = Of(fit.ToFrame())
            .Note($"R² {Markup.Value(fit.R2, "F3")} on {fit.Count} rows; {fit.Errors} standard errors");
        string[] dropped = [.. fit.Coefficients.Where(one => one.IsDropped).Select(one => one.Name)];
        return dropped.Length == 0 ? table : table.Note($"Dropped as collinear: {string.Join(", ", dropped)}");
    }

    private static Table Of(ForecastSeries series) =>
        Abridged(["origin", "forecast", "actual"], series.Count,
            i => [series.Origins[i], series.Forecasts[i], series.Actuals[i]])
            .Note($"{series}: {series.Count} origins, {series.FallBacks} fall-backs");

    private static Table Of(ForecastTable table)
    {
        static object?[] Row(ForecastSeries one) =>
        [
            one.Symbol, one.Model, one.Horizon, one.Count, one.FallBacks,
            one.Count > 0 ? one.Origins[^1] : null, one.Count > 0 ? one.Forecasts[^1] : null,
        ];
        string[] headers = ["symbol", "model", "horizon", "origins", "fall-backs", "last origin", "its forecast"];
        return Abridged(headers, table.Series.Count, i => Row(table.Series[i]));
    }

    private static Table Of(IEnumerable<SampleForecasts> forecasts)
    {
        static object?[] Row(SampleForecasts one) =>
        [
            one.Sample.Label, one.Table.Symbols.Count, Markup.Value(one.Table.Models), Markup.Value(one.Table.Horizons),
            one.Table.Series.Sum(series => series.Count), one.Table.Series.Sum(series => series.FallBacks),
        ];
        var all = forecasts.ToArray();
        var table = Abridged(["sample", "symbols", "models", "horizons", "forecasts", "fall-backs"], all.Length,
            i => Row(all[i]));
        foreach (var (model, why) in all.SelectMany(one => one.Refusals).Distinct())
        {
            table.Note($"{model} did not run: {why}");
        }

        return table;
    }

    private static Table Of(LossTable losses) =>
        Whole(["model", "mean loss"], losses.Models.Select(model => (object?[])[model, losses.Mean(model)]))
            .Note($"{losses}, horizon {losses.Horizon}").NoteLeftOut(losses.LeftOut);

    private static Table Of(SymbolLosses losses)
    {
        object?[] Row(string symbol) => [symbol, .. losses.Models.Select(model => (object)losses[symbol].Mean(model))];
        return Abridged(["symbol", .. losses.Models], losses.Symbols.Count, i => Row(losses.Symbols[i]))
            .Note($"Mean losses of {losses.Models.Count} models on {losses.Symbols.Count} symbols")
            .NoteLeftOut(losses.LeftOut);
    }

    private static Table Of(Estimate estimate)
    {
        var table = Of(estimate.ToFrame())
            .Note(estimate.Withheld is { } why ? $"No interval: {why}" : "With its 90% interval");
        return estimate is LossRatio { DecidedBy: { } days } ? table.Note(days) : table;
    }

    private static Table Of(Frame<int, string> frame)
    {
        string[] headers = [.. frame.ColumnKeys];
        return Whole(headers, Frames.Rows(frame)
            .Select(row => Array.ConvertAll(headers, name => row[name] ?? double.NaN)));
    }

    private static Table NoteLeftOut(this Table table, IReadOnlyDictionary<string, int> leftOut) =>
        leftOut.Where(why => why.Value > 0)
            .Aggregate(table, (noted, why) => noted.Note($"{why.Value} left out: {why.Key}"));

    /// <summary>The first and last rows.</summary>
    private static Table Abridged(string[] headers, int count, Func<int, object?[]> row) =>
        Whole(headers, count <= MostRows ? Enumerable.Range(0, count).Select(row) :
        [
            .. Enumerable.Range(0, RowsAtEachEnd).Select(row),
            Array.ConvertAll(headers, _ => (object?)"⋮"),
            .. Enumerable.Range(count - RowsAtEachEnd, RowsAtEachEnd).Select(row),
        ]);

    private static Table Whole(string[] headers, IEnumerable<object?[]> rows) =>
        new Table("preview", "A preview", [headers]).Rows(rows, row => [.. row.Zip(headers, Readable)]);

    /// <summary>Three decimals would leave a variance with one digit.</summary>
    private static Cell Readable(object? value, string header) => Cell.Of(value, (header, value) switch
    {
        ("p" or "dm_p" or "mcs_p", _) => "F3",
        ("n", double count) when double.IsInteger(count) => "0",
        (_, double number) when Math.Abs(number) is > 0 and < 0.01 => "0.00e0",
        _ => null,
    });
}
