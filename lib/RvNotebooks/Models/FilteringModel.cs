namespace RvNotebooks;

/// <summary>
/// Runs a one-symbol model on the plain and filtered measures of <see cref="FilteredMeasures.MeasureFiltered"/>, computed day by day
/// from the intraday returns in its history. Daily data that already have the <c>_f</c> columns are used as they are.
/// </summary>
/// <param name="Inner">The model, which keeps its name. It sees the columns from <c>rv</c> to <c>continuous</c>, their twins, <c>f4</c> and the target.</param>
/// <param name="Options">How to filter; the window cannot be the whole sample.</param>
public sealed record FilteringModel(Model Inner, FilterOptions Options) : Model(Inner.Name)
{
    /// <inheritdoc/>
    public override int Lookback => Inner.Lookback + Options.WarmUp;

    /// <inheritdoc/>
    public override Forecaster Start(ForecastTask task) => new FilteringForecaster(Inner.Start(task), Options, task.Options.Column);

    private sealed class FilteringForecaster(Forecaster inner, FilterOptions options, string target) : Forecaster
    {
        private readonly string[] names = [.. FilteredRows.Names.Union([target])];
        private LocalDate[] dates = [];
        private double[][] columns = [];
        private FilteredRows? rows;
        private Panel? panel;
        private int daysSeen;

        public override void Fit(History past) => inner.Fit(Measured(past));

        public override void Forecast(History past, Span<double> forecasts) => inner.Forecast(Measured(past), forecasts);

        /// <summary>The past without its warm-up days, over arrays that are filled as the origin advances.</summary>
        private History Measured(History past)
        {
            Periodicity.RequireDaily(past);
            var count = past.Count - options.WarmUp;
            if (panel is null || dates.Length < count)
            {
                Grow(past, 2 * count);
            }

            var isGiven = !past.HasIntraday && past.Has("rv_f");
            for (; daysSeen < past.Count; daysSeen++)
            {
                // Warm-up days write to the first row, and the first real day overwrites them.
                var (day, row) = (past.Through(daysSeen), Math.Max(daysSeen - options.WarmUp, 0));
                dates[row] = day.Date;
                if (!isGiven)
                {
                    (rows ??= new(options, day.ReturnsPerDay)).Write(day.Returns.ToArray(), columns[..FilteredRows.Names.Length], row);
                }

                for (var c = 0; c < names.Length; c++)
                {
                    if (isGiven || names[c] == target)
                    {
                        columns[c][row] = day.Has(names[c]) ? day.Last(names[c]) : double.NaN;
                    }
                }
            }

            return new(panel!, panel![0], count);
        }

        private void Grow(History past, int capacity)
        {
            // Rows not yet reached hold stand-in dates, since a series wants increasing ones; no history ever shows them.
            var filled = Math.Max(daysSeen - options.WarmUp, 0);
            dates = [.. dates[..filled], .. Enumerable.Range(1, capacity - filled).Select(past.Date.PlusDays)];
            columns = [.. names.Select((_, c) => (double[])[.. filled > 0 ? columns[c][..filled] : [], .. new double[capacity - filled]])];
            panel = new MeasureSeries(past.Symbol, dates, names, columns);
        }
    }
}
