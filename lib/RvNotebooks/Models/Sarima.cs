using System.Runtime.InteropServices;

namespace RvNotebooks;

/// <summary>A fitted ARMA(1, 1) without a mean: w(t) = φ w(t−1) + e(t) + θ e(t−1), with R's sign of θ.</summary>
/// <param name="Ar">φ.</param>
/// <param name="Ma">θ.</param>
/// <param name="Variance">Of e.</param>
/// <param name="LogLikelihood">The exact Gaussian log-likelihood of w.</param>
/// <param name="Stop">Why the search ended.</param>
public sealed record ArmaFit(double Ar, double Ma, double Variance, double LogLikelihood, StopReason Stop);

/// <summary>
/// ARIMA(1, 1, 1) on the log of the target, by exact maximum likelihood. A series of intraday buckets is also differenced at the lag of
/// one day, which makes it SARIMA(1, 1, 1)(0, 1, 0). Forecasts are iterated, and exponentiated with no bias correction.
/// </summary>
public sealed record Sarima() : Model("arima")
{
    private const double Bound = 0.99999;
    private const double Step = 1e-6;

    /// <summary>
    /// The share cut from each tail of the window's logs for the estimation; 0 for none. Forecasts start from the logs
    /// as they are. Default: 0.005.
    /// </summary>
    public double Winsorise { get; init; } = 0.005;

    /// <summary>Fits a series as it stands, without logs or winsorising.</summary>
    /// <param name="values">The series.</param>
    /// <param name="period">The seasonal lag; 1 for no seasonal difference.</param>
    /// <exception cref="InputException">A value is missing, or fewer than ten are left after differencing.</exception>
    public static ArmaFit Fit(IReadOnlyList<double> values, int period = 1)
    {
        var series = values.Span();
        Vectors.RequireFinite(series, "The series to fit");
        if (period < 1 || series.Length - Lost(period) < 10)
        {
            throw new InputException($"{series.Length} rows are too few for ARIMA with a period of {period}.");
        }

        var w = new double[series.Length - Lost(period)];
        for (var t = 0; t < w.Length; t++)
        {
            w[t] = series[t + Lost(period)] - Carried(series[..(t + Lost(period))], period);
        }

        var scale = 1 / Math.Sqrt(w.Length);
        var search = new QuasiNewton([new(-Bound, Bound, scale), new(-Bound, Bound, scale)], [0.1, -0.6]);
        search.Maximise(
            (at, gradient) =>
            {
                gradient[0] = (Likelihood(w, at[0] + Step, at[1]).Log - Likelihood(w, at[0] - Step, at[1]).Log) / (2 * Step);
                gradient[1] = (Likelihood(w, at[0], at[1] + Step).Log - Likelihood(w, at[0], at[1] - Step).Log) / (2 * Step);
                return Likelihood(w, at[0], at[1]).Log;
            },
            tolerance: 1e-7,
            iterations: 200);
        var (log, variance) = Likelihood(w, search.Point[0], search.Point[1]);
        return new(search.Point[0], search.Point[1], variance, log, search.Stop);
    }

    /// <inheritdoc/>
    public override Forecaster Start(ForecastTask task) => Winsorise is >= 0 and < 0.5
        ? new SarimaForecaster(task, Winsorise)
        : throw new InputException("The winsorised share must be from 0 to below a half.");

    /// <summary>The rows that differencing uses up.</summary>
    private static int Lost(int period) => period == 1 ? 1 : period + 1;

    /// <summary>The next value less its differenced part.</summary>
    private static double Carried(ReadOnlySpan<double> x, int period) => period == 1 ? x[^1] : x[^1] + x[^period] - x[^(period + 1)];

    private static (double Log, double Variance) Likelihood(double[] w, double ar, double ma)
    {
        var filter = new Innovations(ar, ma);
        double squares = 0, determinant = 1;
        foreach (var value in w)
        {
            // The product of the variance ratios grows no faster than the number of rows.
            squares += (value - filter.Next) * (value - filter.Next) / filter.Ratio;
            determinant *= filter.Ratio;
            filter.Update(value);
        }

        var variance = squares / w.Length;
        return (-0.5 * ((w.Length * (Math.Log(2 * Math.PI * variance) + 1)) + Math.Log(determinant)), variance);
    }

    /// <summary>The innovations algorithm for ARMA(1, 1): the best forecast of the next value, and its error variance over that of e.</summary>
    private struct Innovations(double ar, double ma)
    {
        public readonly double Ar => ar;

        public double Next { get; private set; }

        public double Ratio { get; private set; } = 1 + ((ar + ma) * (ar + ma) / (1 - (ar * ar)));

        public void Update(double value)
        {
            var gain = ma / Ratio;
            (Next, Ratio) = ((ar * value) + (gain * (value - Next)), 1 + (ma * ma) - (ma * gain));
        }
    }

    private sealed class SarimaForecaster(ForecastTask task, double winsorise) : Forecaster
    {
        private readonly List<double> logs = [];
        private readonly List<double> series = [];
        private Innovations filter;
        private int start = -1;

        public override void Fit(History past)
        {
            ReadLogs(past);
            start = Math.Max(task.Rows(past, 1, 1).Start, logs.FindIndex(double.IsFinite));
            var window = logs[start..];
            if (double.IsNaN(window[0]) || window.Count < Math.Min(task.Options.Window, Lost(past.PeriodsPerDay) + 10))
            {
                // The price has only just begun to move.
                start = -1;
                return;
            }

            var tails = Tails.Of([.. window], winsorise);
            var fit = Sarima.Fit(window.ConvertAll(tails.Apply), past.PeriodsPerDay);
            if (fit.Stop != StopReason.Converged)
            {
                task.Note("likelihood search did not converge");
            }

            filter = new(fit.Ar, fit.Ma);
            series.Clear();
        }

        public override void Forecast(History past, Span<double> forecasts)
        {
            ReadLogs(past);
            if (start < 0)
            {
                return;
            }

            var period = past.PeriodsPerDay;
            for (var row = start + series.Count; row < past.Count; row++)
            {
                var value = logs[row];
                if (series.Count >= Lost(period))
                {
                    filter.Update(value - Carried(CollectionsMarshal.AsSpan(series), period));
                }

                series.Add(value);
            }

            var (known, difference) = (series.Count, filter.Next);
            var path = new double[task.Horizons.Max() + 1];
            for (var h = 1; h < path.Length; h++, difference *= filter.Ar)
            {
                series.Add(Carried(CollectionsMarshal.AsSpan(series), period) + difference);
                path[h] = Math.Exp(series[^1]);
            }

            CollectionsMarshal.SetCount(series, known);
            for (var k = 0; k < forecasts.Length; k++)
            {
                forecasts[k] = task.Target(path, 0, task.Horizons[k]);
            }
        }

        private void ReadLogs(History past)
        {
            foreach (var value in past[task.Options.Column][logs.Count..])
            {
                logs.Add(value > 0 ? Math.Log(value) : logs.LastOrDefault(double.NaN));
                if (!(value > 0))
                {
                    task.Note(Tails.FlatRowNote);
                }
            }
        }
    }
}
