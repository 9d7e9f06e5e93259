namespace RvNotebooks;

/// <summary>A fitted <see cref="FactorForecast"/>: from the factors' histories, which may have grown since the fit, to a forecast of each.</summary>
public delegate double[] FactorPredictor(IReadOnlyList<double[]> factors);

/// <summary>A way to forecast the common factors of a <see cref="PanelHar"/> from their own past.</summary>
public abstract record FactorForecast
{
    /// <summary>Each factor on the means of its last 1, 5 and 22 values, by a direct regression.</summary>
    public static FactorForecast Har { get; } = new DirectForecast(IsHar: true, null);

    /// <summary>The fewest days between estimations of the whole model; more than 1 for a costly method.</summary>
    public virtual int MinimumRefit => 1;

    /// <summary>Each factor on its last so many values, by a direct regression.</summary>
    /// <param name="order">How many; by default as many as the horizon, the AR(h) of table 5 in Qiu, Xie, Yu and Zhou (2019).</param>
    public static FactorForecast Ar(int? order = null) => new DirectForecast(IsHar: false, order < 1 ? throw BadOrder() : order);

    /// <summary>A vector autoregression of all factors, iterated to the horizon.</summary>
    /// <param name="maxOrder">The order is the one from 1 to this with the lowest BIC, all on the same rows.</param>
    public static FactorForecast Var(int maxOrder = 10) => new VarForecast(maxOrder < 1 ? throw BadOrder() : maxOrder);

    /// <summary>Estimates the method for forecasts so many days after the last value. Several horizons may be fitted at once, on different threads.</summary>
    /// <param name="factors">Each factor's values, in time order.</param>
    /// <param name="steps">How far ahead.</param>
    /// <exception cref="InputException">The factors are too short.</exception>
    public abstract FactorPredictor Fit(IReadOnlyList<double[]> factors, int steps);

    /// <summary>The three HAR terms at every row from the 22nd on.</summary>
    internal static double[][] HarTerms(ReadOnlySpan<double> values)
    {
        double[][] terms = [values[21..].ToArray(), new double[values.Length - 21], new double[values.Length - 21]];
        for (var lag = 0; lag < 22; lag++)
        {
            InPlace.AddScaled(terms[1], lag < 5 ? 1.0 / 5 : 0, values[(21 - lag)..^lag]);
            InPlace.AddScaled(terms[2], 1.0 / 22, values[(21 - lag)..^lag]);
        }

        return terms;
    }

    internal static void RequireRows(IReadOnlyList<double[]> factors, long needed, int steps)
    {
        if (factors[0].Length < needed)
        {
            throw new InputException($"Forecasting the factors {steps} days ahead needs a window of at least {needed} rows; it has {factors[0].Length}.");
        }
    }

    private static InputException BadOrder() => new("The order of an autoregression must be at least 1.");
}

internal sealed record DirectForecast(bool IsHar, int? Order) : FactorForecast
{
    public override FactorPredictor Fit(IReadOnlyList<double[]> factors, int steps)
    {
        var span = IsHar ? 22 : Order ?? steps;
        RequireRows(factors, span + (IsHar ? 3L : span) + steps + 1, steps);
        double[][] Design(double[] values) =>
            [Projection.Ones(values.Length - span + 1), .. IsHar ? HarTerms(values) : Enumerable.Range(0, span).Select(lag => values[(span - 1 - lag)..^lag])];
        double[][] coefficients = [.. factors.Select(f => new Projection(Design(f[..^steps])).Coefficients(f[(span - 1 + steps)..]))];
        return latest => [.. latest.Select((f, j) => SeriesSet.Combine(Design(f[^span..]), coefficients[j])[0])];
    }
}
