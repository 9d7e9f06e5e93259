using System.Text.Json;

namespace RvNotebooks.Cli.Tests;

/// <summary>A temporary study with the real <c>setup.csx</c>, and <c>rvnb run</c> on it.</summary>
internal sealed class StudyFolder : IDisposable
{
    /// <summary>A kernel changes the working directory, so nothing runs beside these tests.</summary>
    public const string Collection = "Kernel";

    public StudyFolder() => Files.Write("notebooks/setup.csx", File.ReadAllText(Path.Combine(Repository.Root, "notebooks", "setup.csx")));

    public TempFolder Files { get; } = new();

    public static string Opening(string chapter) => $"#load \"../setup.csx\"\nusing RvNotebooks;\nusing RvNotebooks.Workbook;\nvar study = Study.Open(\"{chapter}\");\n";

    public static string ShowTable(string name) => $"study.Show(new Table(\"{name}\", \"A table\", \"n\").Row(study.Size(1, 2)), Study.Theory);";

    public static void AssertRefused((int Exit, string Output, string Error) run, string message)
    {
        Assert.Equal(2, run.Exit);
        Assert.Contains(message, Assert.Single(run.Error.Trim().Split('\n')));
    }

    /// <summary>A cell that starts with a heading is Markdown.</summary>
    public string Add(string path, params string[] cells) => Files.Write($"notebooks/{path}.ipynb", JsonSerializer.Serialize(new
    {
        cells = cells.Select(source => new
        {
            cell_type = source is ['#', ' ' or '#', ..] ? "markdown" : "code",
            metadata = new { },
            source,
        }),
        nbformat = 4,
    }));

    public string[] Arguments(params string[] more) =>
        ["run", "--notebooks", Files["notebooks"], "--out", Files["out"], .. more];

    public (int Exit, string Output, string Error) Run(params string[] arguments) => Rvnb.Run(Arguments(arguments));

    public void Succeed(params string[] arguments)
    {
        var (exit, _, error) = Run(arguments);
        Assert.True(exit == 0 && !error.Contains("in the equation"), error);
    }

    public string Read(string path) => File.ReadAllText(Files[path]);

    public string[] List(string folder, string pattern = "*") => [.. Directory.GetFiles(Files[folder], pattern).Select(path => Path.GetFileName(path)).Order(StringComparer.Ordinal)];

    public void Dispose() => Files.Dispose();
}

[CollectionDefinition(StudyFolder.Collection, DisableParallelization = true)]
public class KernelTestsRunAlone;
