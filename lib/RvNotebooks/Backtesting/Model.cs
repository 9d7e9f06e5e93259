namespace RvNotebooks;

/// <summary>A forecasting method: an immutable specification that starts a <see cref="Forecaster"/> for each backtest.</summary>
/// <param name="Name">Its label in forecast tables.</param>
public abstract record Model(string Name)
{
    /// <summary>The rows that one regression row's inputs span: 22 for HAR. The first origin has this many rows, plus the window and horizon, less one.</summary>
    public virtual int Lookback => 1;

    /// <summary>Whether one forecaster serves all symbols. If not, each symbol gets its own, and they run in parallel.</summary>
    public virtual bool IsPooled => false;

    /// <summary>Whether the model forecasts only the panel's index, with the other symbols as inputs.</summary>
    public virtual bool ForecastsIndexOnly => false;

    /// <summary>Whether it learns from its own past forecasts, and so must be run from the first origin on.</summary>
    internal virtual bool NeedsEveryOrigin => false;

    /// <summary>A model that estimates nothing: its forecast at every horizon is a function of the past.</summary>
    public static Model Rule(string name, Func<History, double> forecast, int lookback = 1) => new RuleModel(name, forecast, lookback);

    /// <summary>Starts a forecaster with no state.</summary>
    public abstract Forecaster Start(ForecastTask task);

    /// <summary>The model's name.</summary>
    public sealed override string ToString() => Name;
}

/// <summary>A model at work on one symbol, or on all if it is pooled. Origins only move forward, so it may keep sums and warm starts.</summary>
public abstract class Forecaster
{
    /// <summary>
    /// Estimates on the past: before the first forecast and then at each refit. A pooled model is called once for all
    /// symbols, with what is known at the day's first close, and finds them in <see cref="History.Peers"/>.
    /// </summary>
    public abstract void Fit(History past);

    /// <summary>
    /// Writes a forecast for each of <see cref="ForecastTask.Horizons"/>, in the target's units. NaN means that the model has none;
    /// the backtest then uses its fallback and counts the case.
    /// </summary>
    public abstract void Forecast(History past, Span<double> forecasts);
}

internal sealed record RuleModel(string Name, Func<History, double> Function, int Rows) : Model(Name)
{
    public override int Lookback => Rows;

    public override Forecaster Start(ForecastTask task) => new RuleForecaster(Function);
}

internal sealed class RuleForecaster(Func<History, double> rule) : Forecaster
{
    public override void Fit(History past)
    {
    }

    public override void Forecast(History past, Span<double> forecasts) => forecasts.Fill(rule(past));
}
