namespace RvNotebooks;

/// <summary>Which optional inputs some symbol has. For one that lacks an input, its regressors are zero.</summary>
internal sealed record AutoInputs(
    bool HasPeers, bool Bipower, bool Semivariance, bool Returns, bool Range, bool Implied, bool Events)
{
    /// <summary>The regressors that do not depend on the horizon, and whose means over the symbols enter too.</summary>
    public int Width =>
        AutoSymbol.HalfLives.Length + 2
        + (Bipower ? 2 : 0) + (Semivariance ? 2 : 0) + (Returns ? 8 : 0) + (Range ? 1 : 0);

    /// <summary>The regressors whose means over the symbols do not enter.</summary>
    public int UnsharedWidth => (Implied ? 2 : 0) + (Events ? 2 : 0);

    public static AutoInputs Of(History[] peers) => new(
        peers.Length > 1,
        peers.Any(p => p.Has("bv")),
        peers.Any(p => p.Has("rs_neg")),
        peers.Any(p => p.Has(OutsideSeries.Returns) || p.Has("ret") || p.Has("close")),
        peers.Any(p => p.Has("high") && p.Has("low")),
        peers.Any(p => p.Has(OutsideSeries.Implied)),
        peers.Any(p => p.Has(EventColumns.Next)));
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
    private readonly FadingMean[] drifts = [new(1.5), new(5), new(22)], falls = [new(1.5), new(5), new(22)];
    private readonly Forecaster rival = ExpandingLogHar(task.Options);
    private FadingMean slow = new(100), week = new(5), smoothness = new(5), downside = new(5);
    private FadingMean returnScale = new(250), rangeScale = new(100), impliedWeek = new(5);
    private double lastImplied = double.NaN;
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

    /// <summary>Those of implied volatility, and then those of past events.</summary>
    public double[] Unshared { get; } = new double[inputs.UnsharedWidth];

    public AutoEvents Events { get; } = new();

    /// <summary>Whether it has an input that tells of the days ahead, which log-HAR lacks.</summary>
    public bool LooksForward => !double.IsNaN(lastImplied) || Events.HasHadAny;

    /// <summary>For each horizon, the forecast of the symbol's own log-HAR on all its past.</summary>
    public double[] RivalForecasts { get; } = new double[task.Horizons.Count];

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
            var z = OrZero(Return(past) / Math.Exp(weekly / 2));
            z = Math.Clamp(OrZero(z / Math.Sqrt(returnScale.Add(z * z))), -5, 5);
            Put(z, Math.Min(z, 0));
            for (var k = 0; k < drifts.Length; k++)
            {
                Put(drifts[k].Add(z), falls[k].Add(Math.Min(z, 0)));
            }
        }

        if (inputs.Range)
        {
            var excess = (2 * Math.Log(Math.Log(Optional("high") / Optional("low")))) - log;
            Put(double.IsFinite(excess) ? Math.Clamp(excess - rangeScale.Add(excess), -3, 3) : 0);
        }

        if (past.Has(OutsideSeries.Implied))
        {
            AddImplied(2 * Math.Log(past.Last(OutsideSeries.Implied)));
        }

        if (past.Has(EventColumns.Next))
        {
            Events.Add(past, log, IsWarm ? WeeklyLevels : null);
            (Unshared[^2], Unshared[^1]) = (Events.Today, Events.Lately);
        }

        if (IsWarm)
        {
            rival.Fit(past);
            rival.Forecast(past, RivalForecasts);
        }
    }

    private static Forecaster ExpandingLogHar(BacktestOptions options)
    {
        Regressor[] terms = [.. Regressor.Of(options.Column).DayWeekMonth().Select(term => term.Log())];
        return (Har.Log with { Regressors = terms })
            .Start(new ForecastTask(options with { Window = 630, Expanding = true }));
    }

    private static double Return(History past) =>
        past.Has(OutsideSeries.Returns) ? past.Last(OutsideSeries.Returns)
        : past.Has("ret") ? past.Last("ret")
        : past.Has("close") && past.Count > 1 ? Math.Log(past.Last("close") / past["close"][^2])
        : double.NaN;

    // Only its changes enter. Its level holds a premium that drifts, and adding it did worse a month ahead.
    private void AddImplied(double log)
    {
        if (!double.IsFinite(log))
        {
            (Unshared[0], Unshared[1], impliedWeek, lastImplied) = (0, 0, new(5), double.NaN);
            if (Count > rowsNoted)
            {
                task.Note("day without an implied volatility: taken as unchanged");
            }

            return;
        }

        (Unshared[0], Unshared[1]) = (log - impliedWeek.Add(log), double.IsNaN(lastImplied) ? 0 : log - lastImplied);
        lastImplied = log;
    }
}
