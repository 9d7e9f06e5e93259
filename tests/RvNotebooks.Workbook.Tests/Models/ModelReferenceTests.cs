using System.Text.Json;

namespace RvNotebooks.Workbook.Tests;

/// <summary>Registered models on simulated data, against forecasts.py and likelihood.py in tests/reference.</summary>
public class ModelReferenceTests
{
    private static readonly Dictionary<string, double[]> Forecasts = Read<double[]>("forecasts.json");
    private static readonly Dictionary<string, Peak> Peaks = Read<Peak>("likelihood.json");
    private static readonly BacktestOptions Options =
        new() { Window = 200, Horizons = [1, 5], Filter = ForecastFilter.None };

    public static TheoryData<string> Regressions => [.. Forecasts.Keys];

    public static TheoryData<string> Likelihoods => [.. Peaks.Keys];

    [Theory]
    [MemberData(nameof(Regressions))]
    public void From_returns_to_forecasts_it_matches_NumPy(string name) =>
        Close.Relative(Forecasts[name], Ahead(Simulated(), name, Options), 1e-8);

    [Theory]
    [MemberData(nameof(Likelihoods))]
    public void The_peak_and_the_forecasts_match_SciPy(string name)
    {
        var columns = RealData.Columns(PathOf("likelihood-simulated.csv"))
            .Where(column => column.Key.Split(' ')[0] == name)
            .Select(column => (column.Key.Split(' ')[1], column.Value.Numbers().AsEnumerable()));
        var series = new MeasureSeries("X", Series.Days(800), [.. columns]);
        var (peak, fit) = (Peaks[name], ((LikelihoodModel)ModelCatalog.Find(name)).Fit(series));

        const double tolerance = 1e-5;
        Assert.Equal(peak.LogLikelihood, fit.LogLikelihood, tolerance);
        Assert.Equal(peak.Estimates, fit.Coefficients.Select(c => c.Estimate), (a, b) => Math.Abs(a - b) < tolerance);
        Close.Relative(peak.Forecasts, Ahead(series, name, Options with { Expanding = true }), tolerance);
    }

    [Fact]
    public void Every_registered_model_has_an_independent_check_that_always_runs()
    {
        string[] elsewhere =
        [
            "auto", // AutoModelTests: the best forecast of a known process
            "arima", // SarimaTests: R
            "lasso", "harp-lasso", // LassoPathTests and HarLassoTests: glmnet
            "boosted-trees", // TreeEnsembleTests: XGBoost
            "mlp", "lstm", // NetworkTests: PyTorch
            "panel-har", "pca-har", // PanelHarTests: R
        ];
        Assert.Equal(
            ModelCatalog.All.Select(model => model.Name).Order(),
            Forecasts.Keys.Concat(Peaks.Keys).Concat(elsewhere).Order());
    }

    private static string PathOf(string file) => Path.Combine(Repository.Root, "tests", "reference", file);

    private static Dictionary<string, T> Read<T>(string file) =>
        JsonSerializer.Deserialize<Dictionary<string, T>>(File.ReadAllText(PathOf(file)), JsonSerializerOptions.Web)!;

    private static double[] Ahead(MeasureSeries series, string name, BacktestOptions options) =>
        [.. Backtest.Ahead(series, [ModelCatalog.Find(name)], options).Series.Select(one => one.Forecasts[0])];

    /// <summary>Persistent volatility with a daily curve, and a jump every seventh day.</summary>
    private static MeasureSeries Simulated()
    {
        var (state, level) = (1L, 0.0);
        double Uniform() => ((state = 16807 * state % 2147483647) / 2147483647.0) - 0.5;
        GridDay Day(LocalDate date, int day)
        {
            level = (0.9 * level) + (0.5 * Uniform());
            var curve = Enumerable.Range(0, 78).Select(i => 1 + (2 * Math.Pow((i / 78.0) - 0.6, 2)));
            double[] returns =
                [.. curve.Select(factor => 0.002 * Math.Exp(level) * factor * (Uniform() + Uniform() + Uniform()))];
            returns[day % 78] += day % 7 == 0 ? 0.04 * Uniform() : 0;
            return new(date, 100, returns);
        }

        return new ReturnGrid("X", TradingCalendar.Nyse, Duration.FromMinutes(5), Series.Days(300).Select(Day))
            .Measure();
    }

    private sealed record Peak(double LogLikelihood, double[] Estimates, double[] Forecasts);
}
