namespace RvNotebooks;

/// <summary>Comparisons of in-sample fit.</summary>
public static class FitTests
{
    /// <summary>
    /// The two-sided test of Rivers and Vuong (2002) that two non-nested regressions on the same rows fit equally well: the mean
    /// difference of their squared residuals over its Newey-West error, with the first fit's lags. Standard normal; negative favours the first.
    /// </summary>
    /// <exception cref="InputException">The numbers of rows differ.</exception>
    public static TestResult RiversVuong(RegressionFit first, RegressionFit second) => ForecastTests.DieboldMariano(
        [.. first.Residuals.Select(e => e * e)], [.. second.Residuals.Select(e => e * e)], lags: first.Errors.Lags, smallSample: false);
}
