namespace RvNotebooks.Workbook;

/// <summary>
/// A first look at series and forecasts. Each gives an ordinary <see cref="Figure"/>: end a cell with it, change it, or
/// save it with <see cref="Study.Show"/>. Values keep their units, and intraday rows are numbered along the x axis.
/// </summary>
public static class ResultPlots
{
    private const int MostPanels = 6, MostNamedLines = 7;

    /// <summary>A panel for each of the named columns; by default <c>rv</c>, or else the first.</summary>
    /// <exception cref="InputException">There is no such column.</exception>
    public static Figure Plot(this MeasureSeries series, params string[] columns) => Plot(new Panel([series]), columns);

    /// <summary>The same, with a line for each symbol. Of over seven symbols, all but the index are grey.</summary>
    /// <exception cref="InputException">The panel is empty, or a symbol lacks a column.</exception>
    public static Figure Plot(this Panel panel, params string[] columns)
    {
        if (panel.Count == 0 || panel[0].Columns.Count == 0)
        {
            throw new InputException("There is no series to plot.");
        }

        columns = columns.Length > 0 ? columns : [panel[0].Has("rv") ? "rv" : panel[0].Columns[0]];
        var subject = panel.Count == 1 ? panel[0].Symbol : $"{panel.Count} symbols";
        var caption = $"{string.Join(", ", columns)} of {subject}";
        var isDaily = panel[0].PeriodsPerDay == 1;
        var figure = new Figure(Name(caption), caption, x: isDaily ? "Date" : "Bucket", y: columns[0])
            .Layout(columns: 1);
        foreach (var column in columns)
        {
            figure.Panel("", y: column);

            // The index is drawn last, so that it lies on top.
            foreach (var series in panel.OrderBy(one => one.Symbol == panel.Index))
            {
                var isFaint = panel.Count > MostNamedLines && series.Symbol != panel.Index;
                var name = isFaint ? "each symbol" : series.Symbol;
                Line(figure, isDaily ? series.Dates : null, series[column], name, isFaint);
            }
        }

        return figure;
    }

    /// <summary>The forecasts and their targets, by origin.</summary>
    public static Figure Plot(this ForecastSeries series) => new ForecastTable([series]).Plot();

    /// <summary>
    /// Each model's forecasts and their targets, with a panel for each symbol and horizon. The caption says if there
    /// are more than the six that it draws; choose others with <see cref="ForecastTable.Where"/>. Forecasts from a
    /// single origin, as <see cref="Backtest.Ahead"/> gives, are drawn against their horizon.
    /// </summary>
    /// <exception cref="InputException">There are no forecasts.</exception>
    public static Figure Plot(this ForecastTable forecasts) =>
        forecasts.Series.Count > 0 && forecasts.Series.All(series => series.Count == 1)
            ? ByHorizon(forecasts) : Forecasts([("", forecasts)]);

    /// <summary>The plot of its <see cref="ForecastTable"/>.</summary>
    public static Figure Plot(this SampleForecasts forecasts) => forecasts.Table.Plot();

    /// <summary>The same, with a panel for each sample, symbol and horizon.</summary>
    public static Figure Plot(this IEnumerable<SampleForecasts> forecasts) =>
        Forecasts([.. forecasts.Select(one => ($"{one.Sample.Label}: ", one.Table))]);

    private static Figure Forecasts((string Prefix, ForecastTable Table)[] tables)
    {
        var panels = (
            from one in tables
            from same in one.Table.Series.GroupBy(series => (series.Symbol, series.Horizon))
            select (Title: $"{one.Prefix}{same.Key.Symbol}, horizon {same.Key.Horizon}", Models: same.ToArray()))
                .ToArray();
        if (panels.Length == 0)
        {
            throw new InputException("There are no forecasts to plot.");
        }

        var isDaily = panels.All(panel => panel.Models[0].Periods is null);
        var figure = new Figure("forecasts", $"Forecasts and their targets{Part(panels.Length)}", x: "Origin",
            y: "Target");
        foreach (var (title, models) in panels.Take(MostPanels))
        {
            // Numbered origins line up only if all models have the same.
            var drawn = isDaily ? models : ForecastTable.Align(models);
            var longest = drawn.MaxBy(series => series.Count)!;
            Line(figure.Panel(title), isDaily ? longest.Origins : null, longest.Actuals, "actual", isFaint: true);
            foreach (var series in drawn)
            {
                Line(figure, isDaily ? series.Origins : null, series.Forecasts, series.Model, isFaint: false);
            }
        }

        return figure;
    }

    private static Figure ByHorizon(ForecastTable table)
    {
        var figure = new Figure("forecasts", $"Forecasts by horizon{Part(table.Symbols.Count)}", x: "Horizon",
            y: "Forecast");
        foreach (var ofSymbol in table.Series.GroupBy(series => series.Symbol).Take(MostPanels))
        {
            figure.Panel($"{ofSymbol.Key}, from {ofSymbol.First().Origins[0].Iso()}");
            foreach (var ofModel in ofSymbol.OrderBy(series => series.Horizon).GroupBy(series => series.Model))
            {
                figure.Line(ofModel.Select(series => series.Horizon), ofModel.Select(series => series.Forecasts[0]),
                    ofModel.Key);
            }
        }

        return figure;
    }

    private static string Part(int panels) => panels > MostPanels ? $": the first {MostPanels} of {panels} panels" : "";

    private static void Line(Figure figure, IReadOnlyList<LocalDate>? dates, IReadOnlyList<double> y, string name,
        bool isFaint) =>
        _ = dates is null
            ? figure.Line(Enumerable.Range(0, y.Count), y, name, isFaint) : figure.Line(dates, y, name, isFaint);

    private static string Name(string caption) => Exhibit.Slug(caption[..Math.Min(caption.Length, 60)]);
}
