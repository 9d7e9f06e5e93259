namespace RvNotebooks;

/// <summary>
/// The rolling regressions of one series, one for each horizon. Each row's regressors are computed once, and stored by
/// column so that a window's residuals take one vectorised pass. Each horizon updates its own sums.
/// </summary>
internal sealed class RollingHar : Forecaster
{
    public const int Month = 22;
    private const int Week = 5;
    private readonly ForecastTask task;
    private readonly HarModel? model;
    private readonly Regressor[] regressors;
    private readonly Equation[] equations;
    private readonly double[][] columns;
    private readonly double[] row;
    private readonly int lookback;
    private int count, capacity;

    /// <param name="task">The design.</param>
    /// <param name="horizons">One equation for each.</param>
    /// <param name="model">
    /// Null for the standard HAR of a series that is no column of the data, such as a subtotal.
    /// </param>
    public RollingHar(ForecastTask task, IEnumerable<int> horizons, HarModel? model)
    {
        (this.task, this.model, regressors) = (task, model, [.. model?.Regressors ?? []]);
        (columns, lookback) = (new double[model?.Regressors.Count ?? 3][], model?.Lookback ?? Month);
        count = model is null ? 0 : lookback - 1;
        var (width, window) = (columns.Length + 1, task.Options.Window);
        if (window <= width)
        {
            throw new InputException($"A window of {window} rows is too short for {width} coefficients.");
        }

        row = [1, .. new double[columns.Length]];
        equations = [.. horizons.Select(h =>
            new Equation(h, new(width, task.Options.Expanding ? null : window), new double[width]))];
    }

    /// <summary>Estimates the k-th equation of each series on the same rows, and notes what was left out.</summary>
    /// <returns>The first row of the window and the one after the last.</returns>
    public static (int Start, int End) Fit(ReadOnlySpan<RollingHar> series, History past, int k, int lookback)
    {
        var (task, horizon) = (series[0].task, series[0].equations[k].Horizon);
        var (start, end) = task.Rows(past, horizon, lookback);
        var (leftOut, isCollinear) = (0, false);
        foreach (var one in series)
        {
            var equation = one.equations[k];
            leftOut = Math.Max(leftOut, one.AddRows(equation, past, start, end));
            (equation.ResidualVariance, var rank) = equation.Sums.Solve(equation.Coefficients);
            isCollinear |= rank < one.row.Length;
        }

        if (leftOut > 0)
        {
            task.Note($"regression row with a missing value left out at horizon {horizon}", leftOut);
        }

        if (isCollinear && end - start >= task.Options.Window)
        {
            task.Note($"window with a collinear regressor at horizon {horizon}");
        }

        return (start, end);
    }

    public override void Fit(History past)
    {
        Extend(past);
        for (var k = 0; k < equations.Length; k++)
        {
            Fit([this], past, k, lookback);
        }
    }

    public override void Forecast(History past, Span<double> forecasts)
    {
        Extend(past);
        for (var k = 0; k < equations.Length; k++)
        {
            forecasts[k] = Predict(k, past.Count - 1);
        }
    }

    /// <summary>Computes the model's regressors up to the origin.</summary>
    public void Extend(History past)
    {
        for (; count < past.Count; count++)
        {
            Reserve(past.Count);
            var known = past.Through(count);
            for (var j = 0; j < regressors.Length; j++)
            {
                columns[j][count] = regressors[j].Value(known);
            }
        }
    }

    /// <summary>Without a model: adds the series' next value, and its means over a week and a month.</summary>
    public void Append(double value)
    {
        Reserve(++count);
        var own = columns[0].AsSpan(0, count);
        own[^1] = value;
        columns[1][count - 1] = count < Week ? double.NaN : Vectors.Mean(own[^Week..]);
        columns[2][count - 1] = count < Month ? double.NaN : Vectors.Mean(own[^Month..]);
    }

    /// <summary>What the k-th equation gives at a row already seen, in the target's units.</summary>
    public double Predict(int k, int t)
    {
        var coefficients = equations[k].Coefficients;
        var fitted = coefficients[0];
        for (var j = 0; j < columns.Length; j++)
        {
            fitted += coefficients[j + 1] * columns[j][t];
        }

        return model?.Transform switch
        {
            TargetTransform.Log => Math.Exp(fitted + (equations[k].ResidualVariance / 2)),
            TargetTransform.LogUncorrected => Math.Exp(fitted),
            _ => fitted,
        };
    }

    /// <summary>
    /// Writes the residuals of the k-th equation, which must be in levels, from row <paramref name="start"/> on.
    /// </summary>
    public void Residuals(int k, int start, Span<double> residuals)
    {
        // A large hierarchy's window barely fits the processor's cache, so one-step targets are read where the daily
        // term is.
        var equation = equations[k];
        var y = model is null && equation.Horizon == 1 ? columns[0].AsSpan(start + 1) : equation.Targets.AsSpan(start);
        for (var t = InPlace.Residuals(residuals, y, equation.Coefficients, columns, start); t < residuals.Length; t++)
        {
            residuals[t] = y[t] - Predict(k, start + t);
        }
    }

    /// <returns>The number of new rows left out for a missing value.</returns>
    private int AddRows(Equation equation, History past, int start, int end)
    {
        var leftOut = 0;
        for (var t = Math.Max(start, equation.NextRow); t < end; t++)
        {
            var (y, weight) = model is null
                ? (task.Target(columns[0].AsSpan(0, count), t, equation.Horizon), 1)
                : model.Response(task, past, t, equation.Horizon);
            for (var j = 0; j < columns.Length; j++)
            {
                row[j + 1] = columns[j][t];
            }

            leftOut += equation.Sums.Add(row, equation.Targets[t] = y, weight) ? 0 : 1;
        }

        equation.NextRow = end;
        return leftOut;
    }

    private void Reserve(int rows)
    {
        if (rows > capacity)
        {
            capacity = rows + (rows / 2);
            Vectors.Resize(columns, capacity);
            Array.ForEach(equations, equation => Array.Resize(ref equation.Targets, capacity));
        }
    }

    private sealed record Equation(int Horizon, RollingLeastSquares Sums, double[] Coefficients)
    {
        public double[] Targets = [];
        public int NextRow;
        public double ResidualVariance;
    }
}
