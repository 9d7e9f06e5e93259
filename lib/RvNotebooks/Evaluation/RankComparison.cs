using MathNet.Numerics.Distributions;
using MathNet.Numerics.Integration;
using MathNet.Numerics.RootFinding;
using MathNet.Numerics.Statistics;

namespace RvNotebooks;

/// <summary>A model's place in a <see cref="RankComparison"/>.</summary>
/// <param name="Model">Its name.</param>
/// <param name="MeanRank">Its mean rank; 1 is the lowest loss.</param>
/// <param name="Lower">The mean rank less half the critical distance.</param>
/// <param name="Upper">The mean rank plus half the critical distance.</param>
/// <param name="IsWorseThanBest">Whether this interval lies wholly above the best model's.</param>
public sealed record ModelRank(string Model, double MeanRank, double Lower, double Upper, bool IsWorseThanBest);

/// <summary>
/// The Friedman test and Nemenyi's multiple comparison with the best (Koning, Franses, Hibon and Stekler 2005): k models are ranked
/// in each of N cases, and ties share their mean rank. Both take the cases to be independent, which stocks of one market are not.
/// </summary>
public sealed class RankComparison
{
    /// <summary>Ranks the models.</summary>
    /// <param name="losses">Each model's name and its loss in each case.</param>
    /// <param name="confidence">The joint level of all pairwise comparisons.</param>
    /// <exception cref="InputException">There are fewer than two models or cases, the lengths differ, or a loss is not finite.</exception>
    public RankComparison(IEnumerable<(string Model, IReadOnlyList<double> Losses)> losses, double confidence = 0.95)
    {
        var table = new LossTable(losses);
        var (k, n) = (table.Models.Count, table.Count);
        if (k < 2 || n < 2 || confidence is not (>= 0.5 and <= 0.9999))
        {
            throw new InputException($"Ranking needs two models and two cases (there are {k} and {n}), and a confidence level from 0.5 to 0.9999.");
        }

        var columns = table.Models.Select(model => table[model]).ToArray();
        double[][] ranks = [.. Enumerable.Range(0, n).Select(i => columns.Select(column => column[i]).Ranks(RankDefinition.Average))];
        double[] means = [.. Enumerable.Range(0, k).Select(m => ranks.Average(row => row[m]))];
        double Spread(double[] values) => values.Sum(rank => Math.Pow(rank - ((k + 1) / 2.0), 2));

        // Dividing by the ranks' own spread is the correction for ties.
        var within = ranks.Sum(Spread);
        Friedman = TestResult.ChiSquared(within > 0 ? (k - 1.0) * n * n * Spread(means) / within : 0, k - 1);
        var distance = CriticalDistance = NormalRangeQuantile(confidence, k) * Math.Sqrt(k * (k + 1.0) / (12.0 * n));
        Ranks =
        [
            .. table.Models.Zip(means, (model, mean) => new ModelRank(model, mean, mean - (distance / 2), mean + (distance / 2), mean - means.Min() > distance))
                .OrderBy(rank => rank.MeanRank),
        ];
    }

    /// <summary>The test that all models have the same expected rank; chi-squared with k − 1 degrees of freedom.</summary>
    public TestResult Friedman { get; }

    /// <summary>The least significant difference of two mean ranks, q √(k(k+1)/12N), with q the quantile of the range of k standard normals.</summary>
    public double CriticalDistance { get; }

    /// <summary>The models, best first.</summary>
    public IReadOnlyList<ModelRank> Ranks { get; }

    /// <summary>One model's place.</summary>
    /// <exception cref="InputException">There is no such model.</exception>
    public ModelRank this[string model] => Ranks.FirstOrDefault(rank => rank.Model == model) ?? throw new InputException($"There is no model '{model}'.");

    /// <inheritdoc/>
    public override string ToString() => $"{Ranks[0].Model} ranks first of {Ranks.Count}; Friedman {Friedman}";

    private static double NormalRangeQuantile(double probability, int k)
    {
        double Below(double range) => k * NewtonCotesTrapeziumRule.IntegrateComposite(
            z => Normal.PDF(0, 1, z) * Math.Pow(Normal.CDF(0, 1, z) - Normal.CDF(0, 1, z - range), k - 1), -9, 9, 360);
        return Brent.FindRoot(range => Below(range) - probability, 0.01, 15, 1e-11);
    }
}
