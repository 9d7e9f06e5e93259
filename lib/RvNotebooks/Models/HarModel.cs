namespace RvNotebooks;

/// <summary>The scale on which a <see cref="HarModel"/> explains its target.</summary>
public enum TargetTransform
{
    /// <summary>The target itself.</summary>
    None,

    /// <summary>Its logarithm. The forecast is exp(ŷ + s²/2), with s² the window's residual variance: the mean if errors are normal.</summary>
    Log,

    /// <summary>Its logarithm. The forecast is exp(ŷ), a median, which lies below the mean.</summary>
    LogUncorrected,
}

/// <summary>
/// A direct regression of the target at each horizon on a constant and a list of regressors (Corsi 2009), by least squares.
/// A collinear regressor gets the coefficient 0. Under a logarithm, a zero target takes the latest positive value.
/// </summary>
/// <param name="Name">Its label in forecast tables.</param>
/// <param name="Regressors">The right-hand side, without the constant.</param>
public sealed record HarModel(string Name, IReadOnlyList<Regressor> Regressors) : Model(Name)
{
    /// <summary>Default: none.</summary>
    public TargetTransform Transform { get; init; }

    /// <summary>The column on the left-hand side. Default: the one that the backtest forecasts.</summary>
    public string? Dependent { get; init; }

    /// <summary>For weighted least squares: a row's weight, from what was known at that row and its untransformed target. Default: equal.</summary>
    public Func<History, double, double>? Weight { get; init; }

    /// <inheritdoc/>
    public override int Lookback => Regressors.Select(regressor => regressor.Lookback).DefaultIfEmpty(1).Max();

    /// <summary>The model with more regressors, under a new name.</summary>
    public HarModel Plus(string name, params IEnumerable<Regressor> regressors) => this with { Name = name, Regressors = [.. Regressors, .. regressors] };

    /// <inheritdoc/>
    public override Forecaster Start(ForecastTask task) => new RollingHar(task, task.Horizons, this);

    /// <summary>The in-sample regression on every row that has all its values; <see cref="RegressionFit.Count"/> says how many did.</summary>
    /// <param name="series">The measures.</param>
    /// <param name="horizon">How far ahead the target lies.</param>
    /// <param name="errors">By default Newey-West with 5 lags, or twice the horizon if that is more.</param>
    /// <param name="target">The mean over the horizon, or its last day.</param>
    public RegressionFit Fit(MeasureSeries series, int horizon = 1, StandardErrors? errors = null, ForecastTarget target = ForecastTarget.Mean)
    {
        var options = new BacktestOptions { Horizons = [horizon], Expanding = true, Target = target };
        options.Validate();
        var task = new ForecastTask(options);
        var all = new History(series, series, series.Count);
        var (start, end) = task.Rows(all, horizon, Lookback);
        var rows = (
            from t in Enumerable.Range(start, Math.Max(0, end - start))
            let response = Response(task, all, t, horizon)
            where double.IsFinite(response.Y + response.Weight) && response.Weight > 0 && Regressors.All(r => double.IsFinite(r.Value(all.Through(t))))
            select (Past: all.Through(t), response.Y, response.Weight)).ToArray();

        double SeriesMean(Regressor regressor) =>
            Enumerable.Range(0, all.Count).Skip(regressor.Lookback - 1).Select(t => regressor.Value(all.Through(t))).Where(double.IsFinite).Average();
        double[] Values(Regressor regressor) => regressor.Interaction is var (plain, modifier) && rows.Length > 0 && SeriesMean(modifier) is var mean
            ? [.. Values(plain).Zip(Values(modifier), (a, b) => a * (b - mean))]
            : [.. rows.Select(row => regressor.Value(row.Past))];
        return Regression.Fit(
            [.. rows.Select(row => row.Y)],
            Regressors.Select(r => (r.Name, (IReadOnlyList<double>)Values(r))),
            errors ?? StandardErrors.NeweyWest(Math.Max(5, 2 * horizon)),
            Weight is null ? null : [.. rows.Select(row => row.Weight)]);
    }

    /// <summary>The left-hand value and the weight of a row whose target has ended.</summary>
    internal (double Y, double Weight) Response(ForecastTask task, History past, int row, int horizon)
    {
        var column = Dependent ?? task.Options.Column;
        var target = task.Target(past[column], row, horizon);
        if (Transform != TargetTransform.None && target <= 0)
        {
            task.Note($"zero target at horizon {horizon}: latest positive value used in the logarithm");
            target = past.Through(row + horizon).LastPositive(column);
        }

        return (Transform == TargetTransform.None ? target : Math.Log(target), Weight?.Invoke(past.Through(row), target) ?? 1);
    }
}
