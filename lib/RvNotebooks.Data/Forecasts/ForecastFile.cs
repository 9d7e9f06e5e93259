namespace RvNotebooks.Data;

/// <summary>Reads forecasts made by <c>rvnb backtest</c> or by any other program.</summary>
public static class ForecastFile
{
    /// <summary>
    /// Reads a table with the columns <c>origin,symbol,model,horizon,forecast,actual</c>, in any order of rows and columns.
    /// <c>symbol</c> and <c>horizon</c> may be absent. Without <c>model</c> and <c>forecast</c>, every other column is a model's forecasts.
    /// Rows that hold no data, such as a last one that was cut off, are counted in <see cref="ForecastTable.Notes"/>.
    /// </summary>
    /// <exception cref="InputException">A column is absent, a row repeats, or two models disagree on an actual value.</exception>
    public static ForecastTable Read(string path, ReadOptions? options = null) =>
        Read(InputTable.Open(path, options), null);

    /// <summary>The forecasts, and also any values at risk beside them.</summary>
    /// <param name="path">The file.</param>
    /// <param name="options">How it is spelt.</param>
    /// <param name="level">The level of the values at risk, for a file that does not state it.</param>
    internal static (ForecastTable Table, RiskSeries[] Risks) ReadWithRisk(
        string path, ReadOptions options, double? level)
    {
        var table = InputTable.Open(path, options);
        var risks = RiskColumns.Find(table, level);
        return (Read(table, risks), risks?.Series() ?? []);
    }

    private static ForecastTable Read(InputTable table, RiskColumns? risks)
    {
        var (origin, actual) = (table.Require("origin", "date"), table.Require("actual", "realized", "realised", "target", "observed"));
        var (symbol, horizon, model) = (table.Find("symbol", "ticker"), table.Find("horizon", "h"), table.Find("model"));
        int[] forecasts = model >= 0 ? [table.Require("forecast", "prediction", "predicted")]
            : [.. Enumerable.Range(0, table.Header.Length).Except([origin, actual, symbol, horizon]).Where(column => table.Header[column].Length > 0)];

        var series = new Dictionary<(string Symbol, string Model, int Horizon), Dictionary<LocalDate, double>>();
        var actuals = new Dictionary<(string Symbol, int Horizon, LocalDate Origin), double>();
        using var rows = table.Rows();
        while (rows.Read())
        {
            var days = horizon < 0 ? 1 : rows.Number(horizon);
            var (name, steps, date) = (symbol < 0 ? "series" : rows.Text(symbol), days is >= 1 and <= 1e6 && double.IsInteger(days) ? (int)days : throw rows.NotA("horizon", horizon), rows.Date(origin));
            var (outcome, known) = (rows.Number(actual), actuals.GetValueOrDefault((name, steps, date), double.NaN));
            actuals[(name, steps, date)] = double.IsNaN(known) ? outcome
                : Math.Abs(outcome - known) > 1e-4 * Math.Abs(known) ? throw rows.Error($"the actual value differs from an earlier row's for {date.Iso()}, so the models have different targets")
                : known;
            foreach (var column in forecasts)
            {
                var key = (name, model < 0 ? table.Header[column] : rows.Text(model) is [_, ..] given ? given : throw rows.NotA("model's name", model), steps);
                if (!(series.TryGetValue(key, out var byDate) ? byDate : series[key] = []).TryAdd(date, rows.Number(column)))
                {
                    throw rows.Error($"a second forecast by {InputTable.Quote(key.Item2)} from {date.Iso()} at horizon {steps}");
                }

                risks?.Add(rows, key, date);
            }
        }

        return series.Count == 0 ? throw table.Error("it holds no forecasts") : new(
            from one in series
            let dates = one.Value.Keys.Order().ToArray()
            select new ForecastSeries(
                one.Key.Symbol,
                one.Key.Model,
                one.Key.Horizon,
                dates,
                Array.ConvertAll(dates, date => one.Value[date]),
                Array.ConvertAll(dates, date => actuals[(one.Key.Symbol, one.Key.Horizon, date)])),
            rows.Skipped.Select(skipped => new BacktestNote("all symbols", "all models", $"row skipped: {skipped.Key}", (int)skipped.Value))
                .Concat(table.Warnings.Select(warning => new BacktestNote("all symbols", "all models", warning.TrimEnd('.'), 1))));
    }
}
