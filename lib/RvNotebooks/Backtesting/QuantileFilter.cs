namespace RvNotebooks;

/// <summary>
/// The insanity filter as Lyócsa, Molnár and Výrost (2021, footnote 14) use it, for forecasts made with <see cref="ForecastFilter.None"/>.
/// A forecast above a high quantile of the window that ends at its origin is lowered to it, and one that is not positive becomes
/// the window's smallest positive value.
/// </summary>
public sealed record QuantileFilter
{
    /// <summary>The rows from which the bounds come. Default: 1,000.</summary>
    public int Window { get; init; } = 1000;

    /// <summary>The probability of the upper bound. Default: 0.999.</summary>
    public double Probability { get; init; } = 0.999;

    /// <summary>Filters forecasts, and adds the number of replacements to their notes.</summary>
    /// <param name="forecasts">Made from <paramref name="panel"/>.</param>
    /// <param name="panel">The measures.</param>
    /// <param name="column">From a model's name, the column that it models.</param>
    /// <exception cref="InputException">The panel lacks a symbol, a column or an origin, or the window does not fit.</exception>
    public ForecastTable Apply(ForecastTable forecasts, Panel panel, Func<string, string> column)
    {
        List<ForecastSeries> filtered = [];
        List<BacktestNote> notes = [];
        Dictionary<(string Symbol, string Column), (double[] Lowest, double[] Highest)> bounds = [];
        foreach (var one in forecasts.Series)
        {
            var (series, key) = (panel[one.Symbol], (one.Symbol, Column: column(one.Model)));
            if (!bounds.TryGetValue(key, out var bound))
            {
                var values = series.Values(key.Column);
                var highest = Winsorising.Quantiles(values, Window, Probability);
                bounds[key] = bound = (Rolling.Min([.. values.Select(value => value > 0 ? value : double.NaN)], Window), highest);
            }

            double[] kept = [.. one.Forecasts];
            int raised = 0, lowered = 0;
            foreach (var (i, row) in one.RowsIn(series).Index())
            {
                if (kept[i] <= 0)
                {
                    (kept[i], raised) = (bound.Lowest[row], raised + 1);
                }
                else if (kept[i] > bound.Highest[row])
                {
                    (kept[i], lowered) = (bound.Highest[row], lowered + 1);
                }
            }

            filtered.Add(raised + lowered == 0 ? one : one.With(forecasts: kept));
            notes.Add(new(one.Symbol, one.Model, $"forecast at horizon {one.Horizon} not positive: raised to the window's minimum", raised));
            notes.Add(new(one.Symbol, one.Model, $"forecast at horizon {one.Horizon} too high: lowered to the window's quantile", lowered));
        }

        return new(filtered, [.. forecasts.Notes, .. notes.Where(note => note.Count > 0)]);
    }
}
