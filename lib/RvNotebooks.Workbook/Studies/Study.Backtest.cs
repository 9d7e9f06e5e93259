namespace RvNotebooks.Workbook;

public sealed partial class Study
{
    /// <summary>
    /// <see cref="RvNotebooks.Backtest"/> with the run's progress and cancellation. Each model and symbol is a unit of
    /// <see cref="Compute"/>'s kind, so a model must depend only on its own settings and on the history that it is handed.
    /// </summary>
    public ForecastTable Backtest(Panel panel, IEnumerable<Model> models, BacktestOptions? options = null) =>
        RvNotebooks.Backtest.Run(panel, models, options, cancellation: Cancellation);
}
