using System.Text.RegularExpressions;

namespace RvNotebooks.Cli.Tests;

/// <summary>The snippets of the docs. <see cref="ManualBook"/> runs those of notebooks.md.</summary>
[Collection(StudyFolder.Collection)]
public sealed class ManualTests : IDisposable
{
    private readonly StudyFolder study = new();

    [Theory]
    [InlineData("adding-a-model.md")]
    [InlineData("data.md")]
    public void The_code_of_a_page_runs_as_a_notebook(string page)
    {
        study.Add("1-example/page", Blocks(page, "csharp"));
        Assert.Contains("1 run, 0 skipped", study.Run().Output);
    }

    [Fact]
    public void The_tour_of_the_command_line_runs()
    {
        var previous = Environment.CurrentDirectory;
        Environment.CurrentDirectory = study.Files.Path;
        try
        {
            foreach (var line in Blocks("command-line.md", "sh").SelectMany(block => block.Split('\n', StringSplitOptions.RemoveEmptyEntries)))
            {
                var parts = line.Split(" > ");
                study.Files.Write(parts.ElementAtOrDefault(1) ?? "last.txt", Rvnb.Succeed(parts[0].Split(' ')[1..]));
            }
        }
        finally
        {
            Environment.CurrentDirectory = previous;
        }

        Assert.Equal(["SIM01", "SIM01", "SIM01"], RealData.Columns(study.Files["last.txt"])["symbol"]);
    }

    public void Dispose() => study.Dispose();

    internal static string[] Blocks(string page, string language) =>
    [
        .. Regex.Matches(File.ReadAllText(Path.Combine(Repository.Root, "docs", page)), $"```{language}\n(.*?)```", RegexOptions.Singleline).Select(block => block.Groups[1].Value),
    ];
}
