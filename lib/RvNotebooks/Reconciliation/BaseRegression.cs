using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace RvNotebooks;

/// <summary>
/// The rolling regressions of one series of a hierarchy. Unlike <see cref="HarForecaster"/> it is handed its rows, as a subtotal is
/// no column of the data, and it stores them by column, so that a window's residuals take one vectorised pass.
/// </summary>
internal sealed class BaseRegression
{
    public const int Month = 22;
    private const int Week = 5;
    private readonly ForecastTask task;
    private readonly IReadOnlyList<Regressor>? regressors;
    private readonly List<double> values = [];
    private readonly List<double>[] columns;
    private readonly Equation[] equations;
    private readonly double[] row;

    /// <param name="task">The design.</param>
    /// <param name="horizons">One equation for each.</param>
    /// <param name="regressors">The right-hand side; null for the series' own day, week and month.</param>
    public BaseRegression(ForecastTask task, int[] horizons, IReadOnlyList<Regressor>? regressors)
    {
        columns = regressors is null ? [values, [], []] : [.. regressors.Select(_ => new List<double>())];
        var (width, window) = (columns.Length + 1, task.Options.Window);
        if (window <= width)
        {
            throw new InputException($"A window of {window} rows is too short for {width} coefficients.");
        }

        (this.task, this.regressors, row) = (task, regressors, new double[width]);
        equations = Array.ConvertAll(horizons, h => new Equation(h, new(width, task.Options.Expanding ? null : window), new double[width]));
        row[0] = 1;
    }

    /// <summary>Adds the origin's row.</summary>
    public void Append(double value, History known)
    {
        values.Add(value);
        if (regressors is null)
        {
            var own = CollectionsMarshal.AsSpan(values);
            columns[1].Add(own.Length < Week ? double.NaN : Vectors.Mean(own[^Week..]));
            columns[2].Add(own.Length < Month ? double.NaN : Vectors.Mean(own[^Month..]));
            return;
        }

        for (var j = 0; j < columns.Length; j++)
        {
            columns[j].Add(known.Count < regressors[j].Lookback ? double.NaN : regressors[j].Value(known));
        }
    }

    /// <summary>Estimates the k-th equation on these rows.</summary>
    /// <returns>The number of new rows left out for a missing value, and whether a regressor is collinear.</returns>
    public (int LeftOut, bool IsCollinear) Fit(int k, int start, int end)
    {
        var (equation, leftOut) = (equations[k], 0);
        for (var t = Math.Max(start, equation.Targets.Count); t < end; t++)
        {
            var target = task.Target(CollectionsMarshal.AsSpan(values), t, equation.Horizon);
            CollectionsMarshal.SetCount(equation.Targets, t);
            equation.Targets.Add(target);
            for (var j = 0; j < columns.Length; j++)
            {
                row[j + 1] = columns[j][t];
            }

            leftOut += equation.Sums.Add(row, target) ? 0 : 1;
        }

        return (leftOut, equation.Sums.Solve(equation.Coefficients).Rank < row.Length);
    }

    /// <summary>What the k-th equation gives at a row.</summary>
    public double Predict(int k, int t)
    {
        var coefficients = equations[k].Coefficients;
        var fitted = coefficients[0];
        for (var j = 0; j < columns.Length; j++)
        {
            fitted += coefficients[j + 1] * columns[j][t];
        }

        return fitted;
    }

    /// <summary>Writes the k-th equation's residuals from row <paramref name="start"/> on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Residuals(int k, int start, Span<double> residuals)
    {
        var (horizon, _, b) = equations[k];
        var output = MemoryMarshal.Cast<double, Vector<double>>(residuals);

        // A large hierarchy's window barely fits the processor's cache, so one-step targets are read where the daily term is.
        var left = horizon == 1 ? Lanes(values, start + 1, output.Length) : Lanes(equations[k].Targets, start, output.Length);

        // Three regressors a pass: all of a HAR's. Beyond the last regressor, it is repeated with the coefficient 0.
        for (var j = 0; j < columns.Length; j += 3)
        {
            var (second, third) = (Math.Min(j + 1, columns.Length - 1), Math.Min(j + 2, columns.Length - 1));
            var x = Lanes(columns[j], start, output.Length);
            var y = Lanes(columns[second], start, output.Length);
            var z = Lanes(columns[third], start, output.Length);
            Vector<double> constant = new(j == 0 ? b[0] : 0), bx = new(b[j + 1]), by = new(second > j ? b[second + 1] : 0), bz = new(third > second ? b[third + 1] : 0);
            for (var t = 0; t < output.Length; t++)
            {
                output[t] = left[t] - Vector.MultiplyAddEstimate(bz, z[t], Vector.MultiplyAddEstimate(by, y[t], Vector.MultiplyAddEstimate(bx, x[t], constant)));
            }

            left = output;
        }

        for (var t = columns.Length == 0 ? 0 : output.Length * Vector<double>.Count; t < residuals.Length; t++)
        {
            residuals[t] = equations[k].Targets[start + t] - Predict(k, start + t);
        }
    }

    private static Span<Vector<double>> Lanes(List<double> column, int start, int count) =>
        MemoryMarshal.Cast<double, Vector<double>>(CollectionsMarshal.AsSpan(column)[start..])[..count];

    private sealed record Equation(int Horizon, RollingLeastSquares Sums, double[] Coefficients)
    {
        /// <summary>Each row's target, up to the last that was added to the sums.</summary>
        public List<double> Targets { get; } = [];
    }
}
