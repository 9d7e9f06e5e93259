using static RvNotebooks.Cli.Tests.StudyFolder;

namespace RvNotebooks.Cli.Tests;

[Collection(Collection)]
public sealed class PaperCostTests : IDisposable
{
    private readonly StudyFolder study = new();

    [Fact]
    public void Each_papers_chapter_has_one_cost_on_each_kind_of_data_with_its_basis()
    {
        string[] papers = ["commonality", "linkage", "periodicity", "range", "reconciliation"];
        var costs = PaperCost.All();
        Assert.Equal(
            papers.SelectMany(paper => new[] { $"{paper} public", $"{paper} simulated" }),
            costs.SelectMany(cost => cost.Data.Split(", "), (cost, data) => $"{cost.Chapter} {data}").Order());
        Assert.All(costs, cost => Assert.Matches("^(Measured|Extrapolated)", cost.Basis));
    }

    [Fact]
    public void Only_the_papers_size_states_its_cost_and_it_does_so_before_the_first_notebook()
    {
        study.Add("1-commonality/a", "throw new Exception(\"started\");");
        study.Add("2-mine/a", "1");
        var cost = PaperCost.All().Single(one => one is { Chapter: "commonality", Data: "simulated" });

        var (_, output, error) = study.Run("--size", "paper");
        var before = error[..error.IndexOf("started", StringComparison.Ordinal)];
        Assert.Contains($"commonality: {cost.CoreHours} core-hours; peak memory {cost.PeakMemory}", before);
        Assert.Contains(cost.Basis, before);
        Assert.Contains("mine: no estimate", before);
        Assert.DoesNotContain("core-hours", output + study.Run("--size", "full").Error);
        Assert.Contains("commonality: no estimate", study.Run("--size", "paper", "--data", "no-such-folder").Error);
    }

    public void Dispose() => study.Dispose();
}
