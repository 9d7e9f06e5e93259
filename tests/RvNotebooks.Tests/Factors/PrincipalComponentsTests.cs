using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;
using static RvNotebooks.Tests.FactorData;

namespace RvNotebooks.Tests;

public class PrincipalComponentsTests
{
    [Theory]
    [InlineData(false, new[] { 0.776001056399, 0.117381674045, 0.633356276745, 0.0847030099913 })]
    [InlineData(true, new[] { 0.768817610874, 0.117105869471, 0.648579239477, -0.0213473971345 })]
    public void Shares_and_components_match_prcomp(bool standardise, double[] expected)
    {
        var components = PrincipalComponents.Of(Stocks.Select(s => s["rv"]), 2, standardise);
        Close.Relative(expected, [.. components.Shares, .. components.Factors.Select(f => f[^1])], 1e-9);
        Assert.All(components.Loadings, loadings => Assert.True(loadings.Sum() > 0));
    }

    [Theory]
    [InlineData(89, 300, 0)]
    [InlineData(89, 300, 2)]
    [InlineData(26, 300, 1)]
    [InlineData(60, 8, 2)]
    public void The_leading_eigenvectors_are_those_of_a_full_decomposition(int units, int days, int factors)
    {
        var data = Matrix<double>.Build.DenseOfRows(new FactorPanel(units, days, seed: units, factors).Units.Select(unit => Vectors.Centred(unit.Y.Span())));
        var matrix = data.TransposeAndMultiply(data);
        foreach (var (fast, plain) in LeadingEigenvectors.Of(matrix.ToRowArrays(), 3).Zip(LeadingEigenvectors.All(matrix, 3)))
        {
            Close.Relative(plain.Value, fast.Value, 1e-11);
            Assert.Equal(1, Math.Abs(fast.Vector.Zip(plain.Vector, (a, b) => a * b).Sum()), 1e-12);
        }
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(4)]
    public void Bai_Ng_finds_the_planted_number_of_factors(int planted)
    {
        var panel = new FactorPanel(60, 400, seed: 3, planted);
        var errors = panel.Units.Zip(panel.Slopes, (unit, slopes) =>
            unit.Y.Select((y, t) => y - slopes.Select((slope, j) => slope * unit.Regressors[j][t]).Sum()).ToArray());
        var components = PrincipalComponents.Of(errors, 8);
        Assert.All(Enum.GetValues<BaiNgCriterion>(), criterion => Assert.Equal(planted, components.BaiNg(criterion)));
    }

    [Fact]
    public void A_component_beyond_the_rank_is_zero_and_a_tie_in_sign_goes_to_the_first_series()
    {
        var components = PrincipalComponents.Of([Noise(1), [.. Noise(1).Select(x => -x)], new double[Days]], 2);
        Assert.Equal(1, Correlation.Pearson(components.Factors[0], Noise(1)), 1e-12);
        Assert.All(components.Factors[1], value => Assert.Equal(0, value));
        Assert.Equal(1, components.BaiNg());
        Assert.Throws<InputException>(() => PrincipalComponents.Of([Noise(1)], 2));
    }
}
