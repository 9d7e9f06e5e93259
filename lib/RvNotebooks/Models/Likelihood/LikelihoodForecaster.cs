namespace RvNotebooks;

/// <summary>A <see cref="LikelihoodModel"/> in a backtest. One fit serves every horizon.</summary>
internal sealed class LikelihoodForecaster(Likelihood likelihood, double tolerance, ForecastTask task) : Forecaster
{
    private readonly PeakSearch search = new(likelihood, tolerance);
    private readonly double[] path = new double[task.Horizons.Max() + 1];
    private int rowsLoaded;
    private bool varies;

    public Likelihood Likelihood => likelihood;

    /// <summary>The latest estimate; null if there is none or the window does not vary.</summary>
    public QuasiNewton? Best => varies ? search.Best : null;

    public override void Fit(History past)
    {
        if (!Load(past))
        {
            return;
        }

        if (likelihood.IsShrunk)
        {
            task.Note($"window under {Likelihood.LongWindow} rows: estimates shrunk towards usual values");
        }

        if (search.Best is null)
        {
            search.Cold();
        }
        else if (search.Warm())
        {
            task.Note("warm start failed: searched afresh");
        }

        if (search.Best is { Stop: not StopReason.Converged and var reason })
        {
            task.Note($"window did not converge ({reason}): highest point found used");
        }
    }

    public override void Forecast(History past, Span<double> forecasts)
    {
        if (Load(past) && search.Best is { } best)
        {
            // Row 0 of the path stands for the origin.
            likelihood.Forecast(best.Point, path.AsSpan(1));
            for (var k = 0; k < forecasts.Length; k++)
            {
                forecasts[k] = task.Target(path, 0, task.Horizons[k]);
            }
        }
    }

    private bool Load(History past)
    {
        if (past.Count != rowsLoaded)
        {
            (rowsLoaded, varies) = (past.Count, likelihood.Load(past, task.Options.Expanding ? 0 : past.Count - task.Options.Window));
        }

        return varies;
    }
}
