using static RvNotebooks.Tests.FactorData;

namespace RvNotebooks.Tests;

public class CommonCorrelatedEffectsTests
{
    private static readonly PanelUnit[] Units = [.. Stocks.Select(s => new PanelUnit([.. s["rv"].Skip(1)], [[.. s["rv"].SkipLast(1)], [.. s["ret"].Skip(1)]]))];

    [Fact]
    public void Without_lags_the_slopes_match_plm() => Close.Relative(
        [
            0.250003421594, 0.0465532875792, 0.374121531362, -0.0108131535288, 0.105104046012, 0.0194203755667, 0.0762812507845, 0.0091795088223,
            0.0605929735392, 0.0621018504303, 0.174796554156, 0.0614800101978, 0.299974913389, -0.00749455106766, 0.408602568395, 0.0416147101204,
        ],
        [.. CommonCorrelatedEffects.Slopes(Units, lags: 0).SelectMany(slopes => slopes)],
        1e-9);

    [Fact]
    public void The_error_shrinks_with_N_and_T_while_least_squares_stays_biased()
    {
        static double[] Errors(int units, int days, Func<FactorPanel, IEnumerable<double>> beta) =>
            [.. Enumerable.Range(1, 240 / units).Select(seed => new FactorPanel(units, days, seed)).SelectMany(p => beta(p).Zip(p.Slopes, (b, truth) => b - truth[3]))];
        static double Cce(int units, int days) => Math.Sqrt(Errors(units, days, p => CommonCorrelatedEffects.Slopes(p.Units).Select(s => s[3])).Average(e => e * e));
        static double OlsBias(int days) => Errors(60, days, p => p.Units.Select(unit =>
            Regression.Fit(unit.Y, unit.Regressors.Select((x, j) => ($"{j}", x)), StandardErrors.Classical)["3"].Estimate)).Average();

        var large = Cce(60, 1000);
        Assert.InRange(large, 0, 0.6 * Cce(60, 200));
        Assert.InRange(large, 0, 0.6 * Cce(6, 1000));
        Assert.All([OlsBias(200), OlsBias(1000)], bias => Assert.InRange(bias, 4 * large, 1));
    }

    [Fact]
    public void A_regressor_common_to_all_units_gets_no_slope_and_changes_no_other()
    {
        var common = Noise(70)[1..];
        var extended = CommonCorrelatedEffects.Slopes([.. Units.Select(unit => unit with { Regressors = [common, .. unit.Regressors] })], lags: 0);
        var observed = CommonCorrelatedEffects.Slopes(Units, [common], lags: 0);
        Assert.All(extended.Zip(observed), pair => Close.Relative([0, .. pair.Second], pair.First, 1e-9));
    }

    [Fact]
    public void Panels_that_cannot_be_estimated_are_refused()
    {
        Assert.Contains("two units", Assert.Throws<InputException>(() => CommonCorrelatedEffects.Slopes(Units[..1])).Message);
        Assert.Contains("there are 199", Assert.Throws<InputException>(() => CommonCorrelatedEffects.Slopes(Units, lags: 60)).Message);
        Assert.Contains("negative", Assert.Throws<InputException>(() => CommonCorrelatedEffects.Slopes(Units, lags: -1)).Message);
    }
}
