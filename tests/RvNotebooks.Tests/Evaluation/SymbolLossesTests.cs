namespace RvNotebooks.Tests;

/// <summary>Reference values are from tests/reference/reconciliation.R.</summary>
public class SymbolLossesTests
{
    // Squared errors of the model against the benchmark: 4 to 1 on X, 1 to 16 on Y, 9 to 9 on Z.
    private static readonly ForecastTable Forecasts = new(
        [Off("X", "model", 2), Off("X", "benchmark", 1), Off("Y", "model", 1), Off("Y", "benchmark", 4), Off("Z", "model", 3), Off("Z", "benchmark", -3)]);

    [Fact]
    public void Ratios_are_averaged_geometrically_and_a_tie_is_no_win()
    {
        var losses = new SymbolLosses(Forecasts, Loss.Mse);
        Assert.Equal([4, 1, 9], losses.Means("model"));
        Close.Relative(Math.Cbrt(4.0 / 16), losses.GeometricRatio("model", "benchmark"), 1e-14);
        Close.Relative(0.5, losses.Where(symbol => symbol != "Z").GeometricRatio("model", "benchmark"), 1e-14);
        Assert.Equal((1, 1, 0), (losses.Wins("model", "benchmark"), losses.Wins("benchmark", "model"), losses.Wins("model", "model")));
    }

    [Fact]
    public void What_is_left_out_is_counted_and_a_missing_model_is_named()
    {
        var withNegative = Forecasts.Map(one => one.Model == "model" && one.Symbol != "Z" ? one.With(forecasts: [-1, 1, 1]) : one);
        Assert.Throws<InputException>(() => new SymbolLosses(withNegative, Loss.Qlike));
        Assert.Equal(2, new SymbolLosses(withNegative, Loss.Qlike, nonPositive: NonPositiveForecasts.Drop).LeftOut["forecast not positive"]);
        var lacking = Forecasts.Where(one => (one.Symbol, one.Model) != ("Y", "model"));
        Assert.Contains("by model of Y", Assert.Throws<InputException>(() => new SymbolLosses(lacking, Loss.Mse)).Message);
    }

    [Fact]
    public void Ranks_with_ties_match_R()
    {
        var ranks = new RankComparison(Cases(4, 12, (i, m) => Math.Round((2 * Math.Sin(i * m * m)) + m)));
        Close.Relative([15.918918918918919, 0.001178223971459], [ranks.Friedman.Statistic, ranks.Friedman.P], 1e-10);
        Close.Relative([1.541666666667, 2.083333333333, 3.125, 3.25], [.. ranks.Ranks.Select(rank => rank.MeanRank)], 1e-10);
        Assert.Equal([false, false, true, true], ranks.Ranks.Select(rank => rank.IsWorseThanBest));
        Close.Relative(ranks.CriticalDistance, ranks["m2"].Upper - ranks["m2"].Lower, 1e-12);

        // R's qtukey stops at four decimals.
        Close.Relative([1.353998633, 1.733449259132], [ranks.CriticalDistance, new RankComparison(Cases(7, 27, (i, m) => i * m)).CriticalDistance], 1e-6);
    }

    [Fact]
    public void Identical_models_do_not_differ_and_one_case_is_too_few()
    {
        Assert.Equal(new(0, 1), new RankComparison(Cases(3, 5, (i, _) => i)).Friedman);
        Assert.Throws<InputException>(() => new RankComparison(Cases(3, 1, (_, m) => m)));
    }

    private static ForecastSeries Off(string symbol, string model, double error) => new(symbol, model, 1, Series.Days(3), [5 + error, 5 + error, 5 + error], [5, 5, 5]);

    private static IEnumerable<(string, IReadOnlyList<double>)> Cases(int models, int cases, Func<int, int, double> loss) =>
        Enumerable.Range(1, models).Select(m => ($"m{m}", (IReadOnlyList<double>)[.. Enumerable.Range(1, cases).Select(i => loss(i, m))]));
}
