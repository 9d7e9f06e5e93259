namespace RvNotebooks.Tests;

public class SummaryTests
{
    // The deviations from the mean are −2, −3, 5, 0.
    [Fact]
    public void Statistics_match_a_worked_example()
    {
        var s = new Summary([2, 1, 9, 4]);
        Close.Relative(
            [4, Math.Sqrt(38.0 / 3), 22.5 / Math.Pow(9.5, 1.5), 180.5 / (9.5 * 9.5), 3, 1.75, -9.0 / 38],
            [s.Mean, s.Deviation, s.Skewness, s.Kurtosis, s.Median, s.Quantile(0.25), s.Autocorrelation(1)],
            1e-14);
    }
}
