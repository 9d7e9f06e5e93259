namespace RvNotebooks.Testing;

/// <summary>What must hold for every model.</summary>
internal static class ModelProperties
{
    /// <summary>Five-minute measures of a small simulated market, with its variances multiplied by <paramref name="scale"/>.</summary>
    public static Panel Market(int stocks, int days, double scale = 1, int seed = 1)
    {
        var market = new SimulatedMarket(new() { Stocks = stocks, Days = days, Seed = seed });
        return new(market.Grids.Select(grid => Scaled(grid.Every(5), Math.Sqrt(scale)).Measure()), SimulatedMarket.IndexSymbol);
    }

    /// <summary>
    /// The other properties hold for the fall-back too, so they say nothing of a model that leans on it.
    /// </summary>
    public static void MakesItsOwnForecasts(Panel panel, Model model, BacktestOptions options) => Assert.All(
        Backtest.Run(panel, [model], options).Series,
        series => Assert.True(series.FallBacks <= series.Count / 10, $"{series} fell back {series.FallBacks} times."));

    public static void SeesOnlyThePast(Panel panel, Model model, BacktestOptions options)
    {
        var audit = LookAheadAudit.Run(panel, model, options, cuts: 1);
        Assert.True(audit is { Passed: true, Compared: > 0 }, audit.ToString());
    }

    /// <summary>
    /// A forecast from data cut at a day is the backtest's at that day. The backtest starts one refit earlier, so that
    /// both estimate on that day, and the backtest has a past of its own.
    /// </summary>
    public static void ForecastsAsItBacktests(
        Panel panel, Model model, BacktestOptions options, LocalDate day, double tolerance)
    {
        var backtest = Backtest.Run(panel, [model], options);
        var cut = panel.Map(series => series.Between(null, day));
        var ahead = Backtest.Ahead(cut, [model], options).Series.Where(series => series.Origins[0] == day).ToArray();
        Assert.NotEmpty(ahead);
        Close.Relative(
            [.. ahead.Select(one => backtest[one.Symbol, one.Model, one.Horizon].Between(day, day).Forecasts.Single())],
            [.. ahead.Select(one => one.Forecasts[0])],
            tolerance);
    }

    public static void IgnoresThreadCount(Panel panel, Model model, BacktestOptions options) => Assert.Equal(
        Forecasts(Backtest.Run(panel, [model], options with { Threads = 1 })),
        Forecasts(Backtest.Run(panel, [model], options with { Threads = 4 })));

    /// <summary>Forecasts scale with the data, and the test against the random walk stays the same.</summary>
    public static void IgnoresUnits(Func<double, Panel> panelAtScale, Model model, BacktestOptions options, double tolerance = 1e-6)
    {
        (double[] Forecasts, double Statistic) Run(double scale)
        {
            var table = Backtest.Run(panelAtScale(scale), [model, Har.RandomWalk with { Name = "rival" }], options);
            var losses = table.Losses(Loss.Mse, options.Horizons[0]);
            var test = ForecastTests.DieboldMariano(losses[model.Name], losses["rival"], losses.Horizon);
            return ([.. Forecasts(table).Select(forecast => forecast / scale)], test.Statistic);
        }

        var plain = Run(1);
        foreach (var scaled in new[] { 1e-4, 1e4 }.Select(Run))
        {
            Close.Relative(plain.Forecasts, scaled.Forecasts, tolerance);
            Assert.Equal(plain.Statistic, scaled.Statistic, 100 * tolerance);
        }
    }

    private static double[] Forecasts(ForecastTable table) => [.. table.Series.SelectMany(series => series.Forecasts)];

    // Log prices scale too, so that ranges and overnight returns do.
    private static ReturnGrid Scaled(ReturnGrid grid, double factor) => new(
        grid.Symbol,
        grid.Calendar,
        grid.Interval,
        grid.Days.Select(day => new GridDay(day.Date, Math.Pow(day.Open / 100, factor), day.Returns.ToArray().Select(r => r * factor).ToArray())));
}
