namespace RvNotebooks;

/// <summary>Diagnostics that look ahead on purpose, to measure what a timing error would be worth. Nobody could have made these forecasts.</summary>
public static class Infeasible
{
    /// <summary>
    /// The backtest of a <see cref="PanelHar"/> that sees the stocks after the origin t. All estimates still come from the window that ends
    /// at t, but the factors are continued to day t + h − 1 and forecast one step from there. At horizon 1 that is the model itself.
    /// </summary>
    /// <param name="panel">The stocks and the index.</param>
    /// <param name="model">The feasible model. The forecasts carry its name followed by <c>(infeasible)</c>.</param>
    /// <param name="options">The design.</param>
    /// <param name="days">The most days after the origin that are seen; by default all before the target.</param>
    /// <param name="cancellation">Stops the run between origins.</param>
    public static ForecastTable KnownFactors(Panel panel, PanelHar model, BacktestOptions options, int? days = null, CancellationToken cancellation = default) =>
        days < 0
            ? throw new InputException("The number of days seen cannot be negative.")
            : Backtest.Run(panel, [new Peeking(model, panel, days ?? int.MaxValue)], options, cancellation: cancellation);

    private sealed record Peeking(PanelHar Model, Panel Whole, int Days) : Model($"{Model.Name} (infeasible)")
    {
        public override int Lookback => Model.Lookback;

        public override bool ForecastsIndexOnly => true;

        public override Forecaster Start(ForecastTask task)
        {
            // Its own task, so that filled days are not counted twice.
            var index = Model.IndexOf(Whole);
            return new PanelHarForecaster(Model, task, (new(Model, new(task.Options), new(Whole, index, index.Count)), Days));
        }
    }
}
