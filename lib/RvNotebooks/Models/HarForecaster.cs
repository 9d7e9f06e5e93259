namespace RvNotebooks;

/// <summary>A <see cref="HarModel"/> in a backtest: each row's regressors are computed once, and each horizon updates its own sums.</summary>
internal sealed class HarForecaster : Forecaster
{
    private readonly HarModel model;
    private readonly ForecastTask task;
    private readonly Regressor[] regressors;
    private readonly Equation[] equations;
    private readonly int lookback;
    private readonly int width;
    private double[] design = [];
    private int rowsComputed;

    public HarForecaster(HarModel model, ForecastTask task)
    {
        (this.model, this.task, regressors, lookback) = (model, task, [.. model.Regressors], model.Lookback);
        (width, rowsComputed) = (regressors.Length + 1, lookback - 1);
        if (task.Options.Window <= width)
        {
            throw new InputException($"A window of {task.Options.Window} rows is too short for {width} coefficients.");
        }

        equations = [.. task.Horizons.Select(h => new Equation(h, new(width, task.Options.Expanding ? null : task.Options.Window), new double[width]))];
    }

    public override void Fit(History past)
    {
        ComputeRows(past);
        foreach (var equation in equations)
        {
            var (start, end) = task.Rows(past, equation.Horizon, lookback);
            for (var t = Math.Max(start, equation.NextRow); t < end; t++)
            {
                var (y, weight) = model.Response(task, past, t, equation.Horizon);
                if (!equation.Sums.Add(Row(t), y, weight))
                {
                    task.Note($"regression row with a missing value left out at horizon {equation.Horizon}");
                }
            }

            equation.NextRow = end;
            (equation.ResidualVariance, var rank) = equation.Sums.Solve(equation.Coefficients);
            if (rank < width && end - start >= task.Options.Window)
            {
                task.Note($"window with a collinear regressor at horizon {equation.Horizon}");
            }
        }
    }

    public override void Forecast(History past, Span<double> forecasts)
    {
        ComputeRows(past);
        for (var k = 0; k < equations.Length; k++)
        {
            forecasts[k] = Predict(past.Count - 1, k);
        }
    }

    /// <summary>What the latest fit for the k-th horizon gives at a row already seen, in the target's units.</summary>
    public double Predict(int row, int k)
    {
        var equation = equations[k];
        var x = Row(row);
        var fitted = 0.0;
        for (var j = 0; j < x.Length; j++)
        {
            fitted += x[j] * equation.Coefficients[j];
        }

        return model.Transform switch
        {
            TargetTransform.Log => Math.Exp(fitted + (equation.ResidualVariance / 2)),
            TargetTransform.LogUncorrected => Math.Exp(fitted),
            _ => fitted,
        };
    }

    /// <summary>The latest coefficients for the k-th horizon, the constant first.</summary>
    public ReadOnlySpan<double> Coefficients(int k) => equations[k].Coefficients;

    /// <summary>The constant and the regressors of a row already seen.</summary>
    public ReadOnlySpan<double> Row(int row) => design.AsSpan(row * width, width);

    private void ComputeRows(History past)
    {
        if (design.Length < past.Count * width)
        {
            Array.Resize(ref design, 2 * past.Count * width);
        }

        for (; rowsComputed < past.Count; rowsComputed++)
        {
            var known = past.Through(rowsComputed);
            design[rowsComputed * width] = 1;
            for (var j = 0; j < regressors.Length; j++)
            {
                design[(rowsComputed * width) + j + 1] = regressors[j].Value(known);
            }
        }
    }

    private sealed record Equation(int Horizon, RollingLeastSquares Sums, double[] Coefficients)
    {
        public int NextRow { get; set; }

        public double ResidualVariance { get; set; }
    }
}
