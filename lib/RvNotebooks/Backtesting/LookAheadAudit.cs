namespace RvNotebooks;

/// <summary>What a <see cref="LookAheadAudit"/> found.</summary>
/// <param name="Compared">The number of forecasts made before the data were changed.</param>
/// <param name="Changed">How many of them differed.</param>
/// <param name="FirstChange">The first that did, or null.</param>
public sealed record AuditResult(int Compared, int Changed, string? FirstChange)
{
    /// <summary>Whether no forecast depended on later data.</summary>
    public bool Passed => Changed == 0;

    /// <inheritdoc/>
    public override string ToString() => Passed
        ? $"No look-ahead found: {Compared} forecasts stayed the same when later data changed."
        : $"Look-ahead: {Changed} of {Compared} forecasts moved when later data changed, first {FirstChange}.";
}

/// <summary>
/// Checks that no forecast depends on later data: it scrambles everything after a cut, forecasts again, and compares the
/// forecasts made up to the cut, bit for bit. It sees only what flows from the panel that it hands over, not data that a
/// model captured elsewhere.
/// </summary>
public static class LookAheadAudit
{
    /// <summary>Audits a model in the backtest.</summary>
    public static AuditResult Run(Panel panel, Model model, BacktestOptions? options = null, int cuts = 2) =>
        Run(panel, data => Backtest.Run(data, [model], options), cuts);

    /// <summary>Audits a whole pipeline, with its preprocessing and its combinations of forecasts.</summary>
    /// <param name="panel">The raw data.</param>
    /// <param name="pipeline">Everything between those data and the forecasts.</param>
    /// <param name="cuts">How many cuts to try, evenly spaced over the origins.</param>
    public static AuditResult Run(Panel panel, Func<Panel, ForecastTable> pipeline, int cuts = 2)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(cuts, 1);
        var original = pipeline(panel);
        RowTime[] origins = [.. original.Series.SelectMany(one => Enumerable.Range(0, one.Count).Select(one.Time)).Distinct().Order()];
        if (origins.Length == 0)
        {
            throw new InputException("The pipeline made no forecasts to audit.");
        }

        var result = new AuditResult(0, 0, null);
        for (var c = 1; c <= cuts; c++)
        {
            var cut = origins[origins.Length * c / (cuts + 1)];
            var random = new Rng(c);
            var again = pipeline(panel.Map(series => Scramble(series, series.CountThrough(cut), random)));
            foreach (var before in original.Series)
            {
                var after = again[before.Symbol, before.Model, before.Horizon];
                for (var i = 0; i < before.Count && before.Time(i).CompareTo(cut) <= 0; i++)
                {
                    result = i < after.Count && after.Time(i) == before.Time(i) && after.Forecasts[i].Equals(before.Forecasts[i])
                        ? result with { Compared = result.Compared + 1 }
                        : new(result.Compared + 1, result.Changed + 1, result.FirstChange ?? $"{before} from {before.Origins[i].Iso()}");
                }
            }
        }

        return result;
    }

    private static MeasureSeries Scramble(MeasureSeries series, int known, Rng random)
    {
        // Larger on the whole, so that whole-sample means and quantiles move too.
        double Factor() => 1.5 + (2 * random.Uniform());
        double[] rowFactors = [.. series.Dates.Select((_, t) => t < known ? 1 : Factor())];
        double[] Column(string name) => name switch
        {
            "n" => series.Values(name),

            // A common power keeps the high above the low.
            "open" or "high" or "low" or "close" => [.. series[name].Select((price, t) => t < known ? price : Math.Pow(price, 1 + (rowFactors[t] / 20)))],
            _ => [.. series[name].Select((value, t) => value * rowFactors[t])],
        };

        var row = 0;
        var grid = series.Intraday?.Map(day =>
        {
            var (start, size) = (row, day.Returns.Length / series.PeriodsPerDay);
            row += series.PeriodsPerDay;
            return [.. day.Returns.ToArray().Select((r, i) => start + (i / size) < known ? r : -r * Factor())];
        });
        return new(series.Symbol, [.. series.Dates], [.. series.Columns], [.. series.Columns.Select(Column)], series.PeriodsPerDay, grid);
    }
}
