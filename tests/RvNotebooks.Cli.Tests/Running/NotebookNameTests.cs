namespace RvNotebooks.Cli.Tests;

public sealed class NotebookNameTests : IDisposable
{
    private readonly StudyFolder study = new();

    public NotebookNameTests()
    {
        string[] paths =
            ["2-periodicity/4-out-of-sample", "2-periodicity/6-review", "4-range/6-review", "6-review/1-contest"];
        foreach (var path in paths)
        {
            study.Add(path, "# A title");
        }
    }

    [Theory]
    [InlineData("periodicity/4-out-of-sample")]
    [InlineData("2-periodicity/4-out-of-sample.ipynb")]
    [InlineData("Periodicity\\out-of-sample")]
    [InlineData("periodicity/4")]
    [InlineData("4-out-of-sample")]
    [InlineData("out-of-sample")]
    public void A_short_name_finds_one_notebook_and_leaves_the_rest_of_its_chapter_alone(string name)
    {
        var plan = Choose(name);
        Assert.Equal("2-periodicity/4-out-of-sample.ipynb", Assert.Single(plan.Notebooks).Label);
        Assert.Empty(plan.WholeFolders);
    }

    [Theory]
    [InlineData("review")]
    [InlineData("6-review")]
    [InlineData("review/")]
    public void A_chapter_comes_before_a_notebook_of_its_name(string name) =>
        Assert.Equal("6-review/1-contest.ipynb", Assert.Single(Choose(name).Notebooks).Label);

    [Theory]
    [InlineData("6-review.ipynb", "could be periodicity/6-review, range/6-review.")]
    [InlineData("periodicity/9", "That chapter has periodicity/4-out-of-sample, periodicity/6-review.")]
    [InlineData("4", "Unknown chapter '4'")]
    [InlineData("nonesuch/4", "Unknown chapter")]
    public void A_name_that_is_unknown_or_ambiguous_gets_the_choices(string name, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Choose(name)).Message);

    public void Dispose() => study.Dispose();

    private RunPlan Choose(string name) => RunPlan.Choose([name], study.Files["notebooks"]);
}
