namespace RvNotebooks.Tests;

public class ForecastScoresTests
{
    private static ForecastScores Of(double[] actuals, double[] forecasts, double scale = 1) =>
        ForecastScores.Of(new("X", "m", 1, Series.Days(actuals.Length), forecasts, actuals), scale);

    [Fact]
    public void Forecasts_of_twice_the_truth_have_closed_form_scores()
    {
        var s = Of([1, 2, 3], [2, 4, 6], scale: 10);
        Close.Relative(
            [1400.0 / 3, 20, 10, Math.Log(2) - 0.5, (Math.Log(48000) / 3) + 0.5, -6, 1],
            [s.Msfe, s.Mafe, s.Sdfe, s.Qlike, s.GaussianQlike, s.PseudoR2, s.MincerZarnowitzR2],
            1e-12);
    }

    [Fact]
    public void Qlike_counts_flat_days_and_is_undefined_for_a_negative_forecast()
    {
        Assert.Equal((0, 1), Of([0, 2, 3], [1, 2, 3]) is var flat ? (flat.Qlike, flat.ZeroDays) : default);
        Assert.True(Of([1, 2, 3], [-1, 2, 3]) is { Qlike: double.NaN, GaussianQlike: double.NaN, Msfe: > 0 });
        Assert.Throws<InputException>(() => Of([1, 2, double.NaN], [1, 2, 3]));
    }
}
