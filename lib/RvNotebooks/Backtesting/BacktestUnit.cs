namespace RvNotebooks;

/// <summary>The work of one forecaster: a model on one symbol, or a pooled model on all. Units are independent of each other.</summary>
internal sealed class BacktestUnit
{
    private readonly Panel panel;
    private readonly BacktestOptions options;
    private readonly bool isAhead;

    /// <param name="panel">All that the model may look at.</param>
    /// <param name="model">The model.</param>
    /// <param name="series">The symbols to forecast.</param>
    /// <param name="options">The design.</param>
    /// <param name="isAhead">Whether the only origin is the last row, whose targets are unknown.</param>
    public BacktestUnit(Panel panel, Model model, MeasureSeries[] series, BacktestOptions options, bool isAhead)
    {
        (this.panel, Model, Series, this.options, this.isAhead) = (panel, model, series, options, isAhead);
        foreach (var one in series)
        {
            foreach (var horizon in options.Horizons)
            {
                RequireOrigins(one, horizon);
            }
        }
    }

    public Model Model { get; }

    public MeasureSeries[] Series { get; }

    public bool HasParts => Model is IFitsInParts { HasParts: true };

    /// <param name="cancellation">Stops the run between origins.</param>
    /// <param name="parts">Where the results of <see cref="Parts"/> come from; null to compute them on the way.</param>
    public ForecastTable Run(CancellationToken cancellation, PartSource? parts = null) => NamingTheModel(() =>
    {
        var (task, clock) = (NewTask(cancellation), new PanelClock(panel));
        var tracks = Tracks(task, clock);
        var forecaster = parts is not null && HasParts ? ((IFitsInParts)Model).Start(task, parts) : Model.Start(task);
        var forecasts = new double[options.Horizons.Count];
        void Forecast(Track track)
        {
            forecasts.AsSpan().Fill(double.NaN);
            forecaster.Forecast(track.Past, forecasts);
            track.Record(forecasts);
        }

        Walk(tracks, task, forecaster.Fit, Forecast);
        if (clock.WasConsulted && clock.Assumption is { } assumption)
        {
            task.Note(assumption);
        }

        var who = Series.Length == 1 ? Series[0].Symbol : "all symbols";
        return new ForecastTable(tracks.SelectMany(track => track.Results()), task.Notes.Select(note => new BacktestNote(who, Model.Name, note.Key, note.Value)));
    });

    /// <summary>The parts of all the estimations, for a unit that <see cref="HasParts"/>. Listing them computes none.</summary>
    public FitPart[] Parts(CancellationToken cancellation) => NamingTheModel<FitPart[]>(() =>
    {
        var (task, refits) = (NewTask(cancellation), new List<History>());
        Walk(Tracks(task, new(panel)), task, refits.Add, forecast: _ => { });
        return [.. ((IFitsInParts)Model).Parts(task, refits).Select(part => part with { Compute = run => NamingTheModel(() => part.Compute(run)) })];
    });

    private ForecastTask NewTask(CancellationToken cancellation) =>
        new(options, cancellation) { IsAhead = isAhead && !Model.NeedsEveryOrigin };

    private Track[] Tracks(ForecastTask task, PanelClock clock) =>
        Array.ConvertAll(Series, series => new Track(this, series, task, clock));

    private T NamingTheModel<T>(Func<T> work)
    {
        try
        {
            return work();
        }
        catch (InputException e)
        {
            throw new InputException($"Model {Model.Name}: {e.Message}", e);
        }
    }

    private void Walk(Track[] tracks, ForecastTask task, Action<History> fit, Action<Track> forecast)
    {
        List<Track> due = [];
        for (var step = 0; FindDue(tracks, due); step++)
        {
            task.Cancellation.ThrowIfCancellationRequested();
            if (options.ReachesLastRow && !Model.NeedsEveryOrigin)
            {
                task.IsAhead = due.Exists(track => track.IsAtLastRow);
            }

            if (step % options.RefitEvery == 0 || task.IsAhead)
            {
                fit(Model.IsPooled && !Model.ForecastsIndexOnly ? FirstToClose(due[0]) : due[0].Past);
            }

            foreach (var track in due)
            {
                if (!track.IsDone)
                {
                    forecast(track);
                }

                track.Advance();
            }
        }
    }

    /// <summary>
    /// Lists the tracks whose next row is the earliest, in the order in which their markets close. A symbol's last rows
    /// count though they are no origins, or the dates of refits would depend on whether it trades again.
    /// </summary>
    /// <returns>Whether any origin is left.</returns>
    private static bool FindDue(Track[] tracks, List<Track> due)
    {
        due.Clear();
        var isAnyLeft = false;
        foreach (var track in tracks)
        {
            isAnyLeft |= !track.IsDone;
            var order = !track.HasRow ? 1 : due.Count == 0 ? 0 : track.Now.CompareTo(due[0].Now);
            if (order < 0)
            {
                due.Clear();
            }

            if (order <= 0)
            {
                var at = due.Count;
                while (at > 0 && due[at - 1].Past.Moment.End > track.Past.Moment.End)
                {
                    at--;
                }

                due.Insert(at, track);
            }
        }

        return isAnyLeft;
    }

    /// <summary>
    /// The history on which a pooled model is fitted: of the symbols with a full window and a row now, the first to close,
    /// and then the longest. It does not depend on which symbols are forecast.
    /// </summary>
    private History FirstToClose(Track due)
    {
        var (now, fullWindow) = (due.Now, FirstFullWindow(1));
        return panel
            .Select(series => new History(due.Clock, series, series.CountThrough(now)))
            .Where(past => past.Count > fullWindow && past.Time == now)
            .MinBy(past => (past.Moment.End, -past.Count));
    }

    private int FirstFullWindow(int horizon) => Model.Lookback + options.Window + horizon - 2;

    private int RowsAfter(int horizon) => isAhead || options.ReachesLastRow ? 0 : horizon;

    private (int First, int Last) Origins(MeasureSeries series, int horizon)
    {
        var from = isAhead ? series.Count - 1 : options.From is { } first ? series.CountThrough(new(first, -1)) : 0;
        var to = options.To is { } last && !isAhead ? series.CountThrough(new(last, int.MaxValue)) - 1 : int.MaxValue;
        return (Math.Max(from, FirstFullWindow(horizon)), Math.Min(to, series.Count - 1 - RowsAfter(horizon)));
    }

    private void RequireOrigins(MeasureSeries series, int horizon)
    {
        var needed = FirstFullWindow(horizon) + 1 + RowsAfter(horizon);
        var rows = series.PeriodsPerDay == 1 ? "days" : "buckets";
        if (series.Count < needed)
        {
            var fits = options.Window - (needed - series.Count);
            throw new InputException(
                $"{series.Symbol} has {series.Count} {rows}, too few for {Model.Name} with a window of {options.Window} at horizon {horizon}, which needs {needed}. "
                + (fits > 0 ? $"The longest window that fits is {fits}." : "No window fits."));
        }

        if (Origins(series, horizon) is var (first, last) && first > last)
        {
            throw new InputException($"{series.Symbol} has no origin with a full window and a known target at horizon {horizon} between the dates asked for.");
        }
    }

    /// <summary>One symbol's progress through its origins.</summary>
    private sealed class Track
    {
        private readonly BacktestUnit unit;
        private readonly MeasureSeries series;
        private readonly ForecastTask task;
        private readonly double[] values;
        private readonly (int First, double[] Forecasts, bool[] FellBack, ForecastGuard Guard)[] horizons;
        private readonly int last;
        private int row;

        public Track(BacktestUnit unit, MeasureSeries series, ForecastTask task, PanelClock clock)
        {
            (this.unit, this.series, this.task, Clock) = (unit, series, task, clock);
            values = series.Values(task.Options.Column);
            if (Array.FindIndex(values, value => !double.IsFinite(value) || (value < 0 && task.Options.Filter != ForecastFilter.None)) is >= 0 and var bad)
            {
                throw new InputException($"{series.Symbol}: '{task.Options.Column}' is {(values[bad] < 0 ? "negative" : "missing")} on {series.Dates[bad].Iso()}.");
            }

            var bounds = new Lazy<(double[], double[])>(() => ForecastGuard.Bounds(values, task.Options));
            horizons =
            [
                .. from horizon in task.Horizons
                   let origins = unit.Origins(series, horizon)
                   let count = origins.Last - origins.First + 1
                   let guard = new ForecastGuard(task, values, horizon, bounds)
                   select (origins.First, new double[count], new bool[count], guard),
            ];

            // Starting where horizon 1 does makes the refit dates the same whichever horizons are asked for.
            row = unit.Model.NeedsEveryOrigin ? unit.FirstFullWindow(1) : unit.Origins(series, 1).First;
            last = horizons.Max(h => h.First + h.Forecasts.Length - 1);
        }

        public PanelClock Clock { get; }

        public bool IsDone => row > last;

        public bool HasRow => row < series.Count;

        public bool IsAtLastRow => row == series.Count - 1;

        public RowTime Now => series.Time(row);

        public History Past => new(Clock, series, row + 1);

        public void Record(double[] forecasts)
        {
            for (var k = 0; k < horizons.Length; k++)
            {
                var (first, kept, fellBack, guard) = horizons[k];
                if ((uint)(row - first) < (uint)kept.Length)
                {
                    (kept[row - first], fellBack[row - first]) = guard.Apply(forecasts[k], row);
                }
            }
        }

        public void Advance() => row++;

        public IEnumerable<ForecastSeries> Results() => task.Horizons.Select((horizon, k) =>
        {
            var (first, forecasts, fellBack, _) = horizons[k];
            var origins = new LocalDate[forecasts.Length];
            var actuals = new double[forecasts.Length];
            for (var i = 0; i < actuals.Length; i++)
            {
                origins[i] = series.Dates[first + i];
                actuals[i] = first + i + horizon >= values.Length ? double.NaN : task.Target(values, first + i, horizon);
            }

            int[]? periods = series.PeriodsPerDay == 1 ? null : [.. Enumerable.Range(first, forecasts.Length).Select(t => t % series.PeriodsPerDay)];
            return new ForecastSeries(series.Symbol, unit.Model.Name, horizon, origins, forecasts, actuals, periods)
            {
                FellBack = fellBack,
            };
        });
    }
}
