using MathNet.Numerics.Distributions;

namespace RvNotebooks;

/// <summary>The alternative hypothesis of a test on two models' losses.</summary>
public enum Alternative
{
    /// <summary>The expected losses differ.</summary>
    TwoSided,

    /// <summary>The first model's is smaller.</summary>
    Less,

    /// <summary>The first model's is greater.</summary>
    Greater,
}

/// <summary>A test of equal expected loss.</summary>
public enum AccuracyTest
{
    /// <summary>
    /// <see cref="ForecastTests.EqualAccuracy"/>, which allows for persistent losses at every horizon.
    /// </summary>
    FixedM,

    /// <summary><see cref="ForecastTests.DieboldMariano"/>, which allows only for the overlap of targets.</summary>
    Classical,
}

/// <summary>A Mincer-Zarnowitz regression.</summary>
/// <param name="Fit">The actual values on a constant and the <c>forecast</c>.</param>
/// <param name="Unbiased">The Wald test that the intercept is 0 and the slope 1.</param>
public sealed record MincerZarnowitzResult(RegressionFit Fit, TestResult Unbiased);

/// <summary>Tests of forecasts and of differences in loss.</summary>
public static class ForecastTests
{
    /// <summary>
    /// The Diebold-Mariano test with fixed-m inference (Coroneo and Iacone 2020), which keeps its size when losses are
    /// persistent. The long-run variance is the mean square of the ν slowest cosine transforms of the loss difference,
    /// and the statistic is Student's t with ν degrees of freedom. ν is the cube root of the sample, or fewer where the
    /// horizon or the differences' own memory is long. A negative statistic favours the first model.
    /// </summary>
    /// <param name="first">One model's losses, in time order.</param>
    /// <param name="second">The other's, at the same origins.</param>
    /// <param name="horizon">The forecast horizon h.</param>
    /// <param name="alternative">The side of the p-value.</param>
    /// <returns>0 with p = 1 for identical losses, and an infinite statistic for a constant difference.</returns>
    /// <exception cref="InputException">There are no more losses than the horizon, or one is not finite.</exception>
    public static TestResult EqualAccuracy(
        IReadOnlyList<double> first, IReadOnlyList<double> second, int horizon = 1,
        Alternative alternative = Alternative.TwoSided)
    {
        var difference = Differential(first, second, horizon, horizon + 1);
        var (t, freedom) = new FixedSmoothing(difference.Length).Test(difference, horizon);
        return difference.All(d => d == 0) ? new(0, 1) : Sided(t, alternative, x => FixedSmoothing.Below(x, freedom));
    }

    /// <summary>
    /// The classical Diebold-Mariano (1995) test, as papers report it. It rejects too often when losses are persistent;
    /// <see cref="EqualAccuracy"/> does not. A negative statistic favours the first model. Identical losses give
    /// 0 with p = 1, and a constant difference an infinite statistic.
    /// </summary>
    /// <param name="first">One model's losses, in time order.</param>
    /// <param name="second">The other's, at the same origins.</param>
    /// <param name="horizon">The forecast horizon h.</param>
    /// <param name="alternative">The side of the p-value.</param>
    /// <param name="lags">
    /// Newey-West lags for the variance. By default the first h − 1 autocovariances count in full, and get Bartlett weights only if
    /// their sum would not be positive.
    /// </param>
    /// <param name="smallSample">Whether to use the factor of Harvey, Leybourne and Newbold (1997) and Student's t, or the normal law.</param>
    /// <exception cref="InputException">There are no more losses than the horizon, or one is not finite.</exception>
    public static TestResult DieboldMariano(
        IReadOnlyList<double> first, IReadOnlyList<double> second, int horizon = 1, Alternative alternative = Alternative.TwoSided,
        int? lags = null, bool smallSample = true)
    {
        var difference = Differential(first, second, horizon, horizon + 1);
        double n = difference.Length;
        var mean = Vectors.Mean(difference);
        if (difference.All(d => d == 0))
        {
            return new(0, 1);
        }

        var centred = Vectors.Centred(difference);
        var variance = lags is null ? LongRunVariance.Of(centred, horizon - 1, _ => 1) : 0;
        if (variance <= 0)
        {
            variance = LongRunVariance.Of(centred, lags ?? horizon - 1, LongRunVariance.Bartlett(lags ?? horizon - 1));
        }

        var statistic = variance > 1e-24 * mean * mean ? mean / Math.Sqrt(variance / n) : mean * double.PositiveInfinity;
        statistic *= smallSample ? Math.Sqrt((n + 1 - (2 * horizon) + (horizon * (horizon - 1) / n)) / n) : 1;
        double Below(double x) => double.IsInfinity(x) ? (x > 0 ? 1 : 0) : smallSample ? StudentT.CDF(0, 1, n - 1, x) : Normal.CDF(0, 1, x);
        return Sided(statistic, alternative, Below);
    }

    /// <summary>
    /// The Giacomini-White (2006) test of equal conditional predictive ability: n z̄′Ω⁻¹z̄ for zₜ = (1, dₜ₋ₕ) dₜ, with d the loss
    /// difference and Ω uncentred, with h − 1 Newey-West lags. Chi-squared with 2 degrees of freedom; identical losses give 0 with p = 1.
    /// </summary>
    /// <param name="first">One model's losses, in time order.</param>
    /// <param name="second">The other's, at the same origins.</param>
    /// <param name="horizon">The forecast horizon h.</param>
    /// <param name="conditional">If false, the only instrument is the constant: the unconditional test, with 1 degree of freedom.</param>
    public static TestResult GiacominiWhite(IReadOnlyList<double> first, IReadOnlyList<double> second, int horizon = 1, bool conditional = true)
    {
        var d = Differential(first, second, horizon, horizon + 3);
        double[][] moments = conditional ? [d[horizon..], [.. d[horizon..].Zip(d, (now, known) => now * known)]] : [d];
        var covariance = LongRunVariance.Of(moments, horizon - 1, LongRunVariance.Bartlett(horizon - 1)) / moments[0].Length;
        return TestResult.Wald([.. moments.Select(z => Vectors.Mean(z))], covariance);
    }

    /// <summary>
    /// Regresses the actual values on the forecasts (Mincer and Zarnowitz 1969), with Newey-West errors of 5 lags or twice the horizon.
    /// Perfect forecasts give a statistic of 0.
    /// </summary>
    /// <exception cref="InputException">The forecasts are constant, or an actual value is unknown.</exception>
    public static MincerZarnowitzResult MincerZarnowitz(ForecastSeries series)
    {
        var fit = Regression.Fit(series.Actuals, [("forecast", series.Forecasts)], StandardErrors.NeweyWest(Math.Max(5, 2 * series.Horizon)));
        return new(fit, series.Actuals.SequenceEqual(series.Forecasts) ? new(0, 1) : fit.Wald((Regression.Constant, 0), ("forecast", 1)));
    }

    private static TestResult Sided(double statistic, Alternative alternative, Func<double, double> below) =>
        new(statistic, alternative switch
        {
            Alternative.Less => below(statistic),
            Alternative.Greater => below(-statistic),
            _ => 2 * below(-Math.Abs(statistic)),
        });

    private static double[] Differential(IReadOnlyList<double> first, IReadOnlyList<double> second, int horizon, int needed)
    {
        var difference = Vectors.Difference(first.Span(), second.Span());
        Vectors.RequireFinite(difference, "The loss differences");
        return horizon >= 1 && difference.Length >= needed
            ? difference
            : throw new InputException($"A test at horizon {horizon} needs at least {needed} forecasts from each model; there are {difference.Length}.");
    }
}
