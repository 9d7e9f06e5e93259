namespace RvNotebooks.Learning;

/// <summary>
/// A direct LASSO regression on a list of HAR regressors. At each refit the penalty is the one of 50 on the path with the least
/// cross-validated squared error. Folds are consecutive blocks of the window, since shuffled ones would share overlapping targets.
/// </summary>
/// <param name="Name">Its label in forecast tables.</param>
/// <param name="Regressors">The candidates, without the constant.</param>
public sealed record HarLasso(string Name, IReadOnlyList<Regressor> Regressors) : Model(Name)
{
    /// <summary><c>harp-lasso</c>: the three HAR terms and the three HARP terms together (Dumitru, Hizmeri and Izzeldin 2024, equation IA.2).</summary>
    public static HarLasso Nested => new("harp-lasso", [.. Harp.Pairs[0].Plain.Regressors, .. Harp.Pairs[0].Filtered.Regressors]);

    /// <summary>Default: 10.</summary>
    public int Folds { get; init; } = 10;

    /// <inheritdoc/>
    public override int Lookback => Regressors.Select(regressor => regressor.Lookback).DefaultIfEmpty(1).Max();

    /// <inheritdoc/>
    public override Forecaster Start(ForecastTask task) => new LassoForecaster(this, task);

    /// <summary>The fit that a backtest makes at an origin, to show which regressors it keeps.</summary>
    /// <exception cref="InputException">The window has fewer usable rows than twice the folds.</exception>
    public LinearFit FitAt(MeasureSeries series, LocalDate origin, int horizon = 1, int window = 1000)
    {
        var options = new BacktestOptions { Horizons = [horizon], Window = window };
        options.Validate();
        return new LassoForecaster(this, new(options)).Fit(new(series, series, series.CountThrough(new(origin, int.MaxValue))), horizon)
            ?? throw new InputException($"{series.Symbol} has too few rows before {origin.Iso()} for {Folds} folds.");
    }

    private sealed class LassoForecaster : Forecaster
    {
        private readonly HarLasso model;
        private readonly ForecastTask task;
        private readonly Dictionary<int, double[]> rows = [];
        private LinearFit?[] fits = [];

        public LassoForecaster(HarLasso model, ForecastTask task)
        {
            (this.model, this.task) = (model, task);
            if (model.Folds < 2 || model.Regressors.Count == 0 || task.Options.Window < 2L * model.Folds)
            {
                throw new InputException("The LASSO needs a regressor, at least two folds, and a window of two rows for each fold.");
            }
        }

        public override void Fit(History past) => fits = [.. task.Horizons.Select(horizon => Fit(past, horizon))];

        public override void Forecast(History past, Span<double> forecasts)
        {
            for (var k = 0; k < fits.Length; k++)
            {
                forecasts[k] = fits[k]?.Predict(Row(past, past.Count - 1)) ?? double.NaN;
            }
        }

        public LinearFit? Fit(History past, int horizon)
        {
            var (start, end) = task.Rows(past, horizon, model.Lookback);
            var values = past[task.Options.Column];
            List<double> x = [], y = [];
            for (var t = start; t < end; t++)
            {
                var (row, target) = (Row(past, t), task.Target(values, t, horizon));
                if (double.IsFinite(target + row.Sum()))
                {
                    x.AddRange(row);
                    y.Add(target);
                }
            }

            if (y.Count < end - start)
            {
                task.Note($"window with a missing value left out at horizon {horizon}");
            }

            return y.Count < 2 * model.Folds ? null : CrossValidate([.. x], [.. y]);
        }

        private LinearFit CrossValidate(double[] x, double[] y)
        {
            var width = model.Regressors.Count;
            CrossProducts Block(int from, int to) => CrossProducts.Of(x.AsSpan((from * width)..(to * width)), y.AsSpan(from..to));
            CrossProducts[] folds = [.. Enumerable.Range(0, model.Folds).Select(k => Block(k * y.Length / model.Folds, (k + 1) * y.Length / model.Folds))];
            var whole = new LassoPath(folds.Aggregate((a, b) => a.Plus(b)));
            var trials = LassoTrial.LeavingOutEach(folds);
            return whole.At(whole.Penalties(50).MinBy(penalty => trials.Sum(trial => trial.Error(penalty))));
        }

        private double[] Row(History past, int t) =>
            rows.TryGetValue(t, out var known) ? known : rows[t] = [.. model.Regressors.Select(regressor => regressor.Value(past.Through(t)))];
    }
}
