namespace RvNotebooks;

/// <summary>Which optional inputs some symbol has. For one that lacks an input, its regressors are zero.</summary>
internal sealed record AutoInputs(bool HasPeers, bool Bipower, bool Semivariance, bool Returns, bool Range)
{
    /// <summary>The regressors that do not depend on the horizon.</summary>
    public int Width => AutoSymbol.HalfLives.Length + 2 + (Bipower ? 2 : 0) + (Semivariance ? 2 : 0) + (Returns ? 4 : 0) + (Range ? 1 : 0);

    public static AutoInputs Of(History[] peers) => new(
        peers.Length > 1,
        peers.Any(p => p.Has("bv")),
        peers.Any(p => p.Has("rs_neg")),
        peers.Any(p => p.Has("ret") || p.Has("close")),
        peers.Any(p => p.Has("high") && p.Has("low")));
}

/// <summary>An exponentially weighted mean that is unbiased from its first value.</summary>
internal struct FadingMean(double halfLife)
{
    private readonly double decay = Math.Pow(0.5, 1 / halfLife);
    private double sum, weight;

    public readonly bool IsEmpty => weight == 0;

    public readonly double Value => sum / weight;

    public double Add(double value)
    {
        (sum, weight) = ((decay * sum) + value, (decay * weight) + 1);
        return Value;
    }
}

/// <summary>One symbol's regressors for <see cref="AutoModel"/>, updated a day at a time. All are free of units.</summary>
/// <param name="task">The backtest.</param>
/// <param name="inputs">Which regressors to form.</param>
/// <param name="rowsNoted">The rows that an earlier pass has already reported on.</param>
internal sealed class AutoSymbol(ForecastTask task, AutoInputs inputs, int rowsNoted)
{
    public const int WarmUp = 22;
    public static readonly double[] HalfLives = [1.5, 4, 12, 35];

    private readonly FadingMean[] speeds = [.. HalfLives.Select(halfLife => new FadingMean(halfLife))];
    private readonly string column = task.Options.Column;
    private FadingMean slow = new(100), week = new(5), smoothness = new(5), downside = new(5), drift = new(5), falls = new(5), returnScale = new(250), rangeScale = new(100);
    private int positiveDays;

    public int Count => Days.Count;

    public bool IsWarm => positiveDays >= WarmUp;

    public LocalDate Date { get; private set; }

    /// <summary>Each row's day number, for finding the same time of an earlier quarter or year.</summary>
    public List<int> Days { get; } = [];

    /// <summary>Each row's weekly average of log variance.</summary>
    public List<double> WeeklyLevels { get; } = [];

    /// <summary>The slow average of log variance, from which the regression measures everything.</summary>
    public double Level => slow.Value;

    public double[] Regressors { get; } = new double[inputs.Width];

    /// <summary>The symbol's own log-HAR on 630 days, or on all if there are fewer.</summary>
    public Forecaster Rival { get; } = (Har.Log with { Regressors = [.. Regressor.Of(task.Options.Column).DayWeekMonth().Select(term => term.Log())] })
        .Start(new ForecastTask(task.Options with { Window = 630, Expanding = false }));

    public void Add(History past)
    {
        Date = past.Date;
        Days.Add(Period.DaysBetween(default, Date));
        var variance = past.LastPositive(column);
        if (double.IsNaN(variance))
        {
            WeeklyLevels.Add(double.NaN);
            return;
        }

        if (variance != past.Last(column) && Count > rowsNoted)
        {
            task.Note("day without a positive value: latest positive value used in the logarithm");
        }

        positiveDays++;
        var log = Math.Log(variance);
        var (level, weekly) = (slow.Add(log), week.Add(log));
        WeeklyLevels.Add(weekly);
        var at = 0;
        void Put(params ReadOnlySpan<double> values)
        {
            values.CopyTo(Regressors.AsSpan(at));
            at += values.Length;
        }

        double Optional(string name) => past.Has(name) ? past.Last(name) : double.NaN;
        static double OrZero(double value) => double.IsFinite(value) ? value : 0;

        Put(log - level);
        for (var k = 0; k < speeds.Length; k++)
        {
            Put(speeds[k].Add(log) - level);
        }

        // Spikes fade faster than dips.
        Put(Math.Max(log - weekly, 0));
        if (inputs.Bipower)
        {
            var share = OrZero(Math.Log(Math.Clamp(Optional("bv") / variance, 0.05, 2)));
            Put(share, smoothness.Add(share));
        }

        if (inputs.Semivariance)
        {
            var share = OrZero(Math.Clamp(Optional("rs_neg") / variance, 0, 1) - 0.5);
            Put(share, downside.Add(share));
        }

        if (inputs.Returns)
        {
            var change = past.Has("ret") || !past.Has("close") || past.Count < 2 ? Optional("ret") : Math.Log(past.Last("close") / past["close"][^2]);
            var z = OrZero(change / Math.Exp(weekly / 2));
            z = Math.Clamp(OrZero(z / Math.Sqrt(returnScale.Add(z * z))), -5, 5);
            Put(z, Math.Min(z, 0), drift.Add(z), falls.Add(Math.Min(z, 0)));
        }

        if (inputs.Range)
        {
            var excess = (2 * Math.Log(Math.Log(Optional("high") / Optional("low")))) - log;
            Put(double.IsFinite(excess) ? Math.Clamp(excess - rangeScale.Add(excess), -3, 3) : 0);
        }
    }
}
