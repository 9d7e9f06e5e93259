using System.IO.Compression;

namespace RvNotebooks.Tests;

/// <summary>Against rugarch 1.5-6 on the S&amp;P 500, 1,000 days from 2010-01-04, in percent.</summary>
public class LikelihoodReferenceTests
{
    private static readonly Lazy<MeasureSeries> Spx = new(() =>
    {
        using var reader = new StreamReader(new GZipStream(File.OpenRead(RealData.File("derived/oxford-man.csv.gz")), CompressionMode.Decompress));
        var rows = reader.ReadToEnd().Split('\n').Select(line => line.Split(',')).Where(row => row is [_, "SPX", ..] && string.CompareOrdinal(row[0], "2010-01-04") >= 0).ToArray();
        return new("SPX", Series.Days(rows.Length), ("rv", rows.Select(row => row[2]).ToArray().Numbers()), ("ret", rows.Select(row => row[3]).ToArray().Numbers()));
    });

    private static MeasureSeries Sample => Spx.Value.Between(null, Spx.Value.Dates[999]);

    [RealDataFact]
    public void Garch() => Matches(new GarchModel("m"), -1340.707025, [0.068151, 0.035064, 0.123813, 0.843775], 1e-4);

    [RealDataFact]
    public void Log_linear_realized_garch() =>
        Matches(new RealizedGarchModel("m"), -2161.434545, [0.020785, 0.127165, 0.642269, 0.328400, -0.423138, 0.945080, -0.094392, 0.192695, 0.573005], 1e-4);

    [RealDataFact]
    public void Arfima_egarch() => Matches(
        new ArfimaModel("m", ErrorVariance.Egarch) { HasLaggedMeasure = false },
        -427.568749,
        [0.615315, 0.923122, 0.035046, -0.791710, -0.076844, 0.222810, 0.078000, 0.926494, 1.861716, 1.072150],
        2e-3);

    [RealDataFact]
    public void Arfima_garch_has_the_same_likelihood_at_the_reference_estimates_and_finds_a_higher_peak()
    {
        var model = new ArfimaModel("m", ErrorVariance.Garch) { MaxD = 0.5 };
        var (likelihood, scale) = (LikelihoodTests.Loaded(model, Sample), Sample["rv"].Average());
        double[] point = [0.567423 / scale, 0.220869, 0.5, -0.565574, Math.Log(0.01011262 / scale / scale), 0.999, 0.127499 / 0.999, Math.Tanh(1.420224 / 1.107353), 1 / 1.107353];
        Assert.Equal(-512.856974, likelihood.Evaluate(point, new double[9]) + likelihood.UnitsCorrection, 0.01);
        Assert.True(model.Fit(Sample).LogLikelihood > -512.856974);
    }

    private static void Matches(LikelihoodModel model, double logLikelihood, double[] parameters, double tolerance)
    {
        var fit = model.Fit(Sample);
        Assert.Equal((StopReason.Converged, parameters.Length), (fit.Stop, fit.Coefficients.Count));
        Assert.Equal(logLikelihood, fit.LogLikelihood, 0.01);
        Assert.All(parameters.Zip(fit.Coefficients), pair => Assert.Equal(pair.First, pair.Second.Estimate, tolerance));
    }
}
