using static RvNotebooks.Cli.Tests.StudyFolder;

namespace RvNotebooks.Cli.Tests;

/// <summary>A kernel without the runner, as in VS Code or Jupyter, where cells run again and in any order.</summary>
[Collection(Collection)]
public sealed class EditorTests : IDisposable
{
    private const string Data = """
        var data = study.Data.Daily("capire", new MarketSettings { Stocks = 1, Days = 90 });
        Table Small(string name) => new Table(name, "A table", "n").Row(1);
        """;

    private readonly string? browser = Environment.GetEnvironmentVariable("RVNB_BROWSER");
    private readonly StudyFolder study = new();
    private readonly EmbeddedKernel kernel;

    public EditorTests()
    {
        Environment.SetEnvironmentVariable("RVNB_BROWSER", "none");
        kernel = new(Directory.CreateDirectory(study.Files["notebooks/1-one"]).FullName);
    }

    [Fact]
    public async Task The_har_notebook_states_only_the_window_of_its_last_run()
    {
        var cells = Notebook.Read(Path.Combine(Repository.Root, "notebooks", "0-foundations", "3-har.ipynb"))
            .Cells.Where(cell => cell.IsCode).ToList();
        await Run([.. cells.Select(cell => cell.Source)]);
        string CellWith(string text) => cells.Single(cell => cell.Source.Contains(text)).Source;
        foreach (var window in new[] { 500, 250, 1000 })
        {
            var shortened = $"data.Main).With(asked => asked with {{ Window = {window} }})";
            var settings = CellWith("Sample.Fit").Replace("data.Main)", shortened);
            await Run(settings, CellWith("var forecasts ="), CellWith("har-losses"));
            var said = study.Read("out/foundations/har-losses.md").Split("window shortened to ").Skip(1);
            Assert.Equal(window < 1000 ? [$"{window}"] : [], said.Select(rest => rest.Split(' ')[0]));
        }
    }

    [Fact]
    public async Task A_cell_run_again_replaces_what_it_said_and_hears_nothing_from_below()
    {
        const string First = "study.Show(Small(\"first\"), data);", Last = "study.Show(Small(\"last\"), data);";
        await Run(
            Opening("one") + Data,
            "var paths = 5; study.Reduced(\"few paths\");",
            "study.Reduced(\"no jumps\");" + First);
        await Run("study.Reduced(\"few draws\");" + Last);
        Assert.Equal(["few paths", "no jumps", "few draws"], Reductions("last"));

        await Run("var paths = 9; study.Reduced(\"more paths\");", First);
        Assert.Equal(["more paths"], Reductions("first"));

        await Run("study.Reduced(\"one stock\");", First, "study.Reduced(\"few draws\");" + Last);
        Assert.Equal(["more paths", "one stock"], Reductions("first"));
        Assert.Equal(["more paths", "one stock", "few draws"], Reductions("last"));
    }

    [Fact]
    public async Task A_mended_model_loses_its_fall_backs_and_gets_no_old_result()
    {
        const string Backtest =
            """var made = study.Backtest(data.Panel, [Model.Rule("mine", past => Mine(past))], new() { Window = 40 });""";
        const string Show = """study.Show(Small("losses"), data);""";
        await Run(Opening("one") + Data, "double Mine(History past) => double.NaN;", Backtest, Show);
        Assert.Contains("mine 100%", study.Read("out/one/losses.md"));

        await Run("double Mine(History past) => past.Mean(\"rv\", 5);", Backtest, Show);
        Assert.DoesNotContain("fall-back", study.Read("out/one/losses.md"));
    }

    [Fact]
    public async Task An_editor_overwrites_no_file_of_the_users_and_a_run_takes_over_its_files()
    {
        study.Files.Write("out/one/mine.csv", "a,data\n1,2\n");
        await Run(Opening("one") + ShowTable("table-1"));
        Assert.Contains(
            "mine.csv was not written by rvnb",
            (await kernel.Run(new(1, "code", ShowTable("mine")), default))?.Message);
        Assert.Equal("a,data\n1,2\n", study.Read("out/one/mine.csv"));

        study.Add("1-one/a", Opening("one"), "nonesuch", ShowTable("table-1"));
        Assert.Equal(1, study.Run().Exit);
        Assert.Equal(["mine.csv"], study.List("out/one"));
    }

    [Fact]
    public async Task One_notebooks_claims_do_not_replace_anothers()
    {
        static string Claim(string id) =>
            $"study.Claim(\"{id}\", \"So\", \"1\", \"1\", Verdict.Holds, Study.Theory, ClaimKind.Theory);";
        await Run(Opening("one") + Claim("first"), "study = Study.Open(\"one\");" + Claim("second"));
        Assert.Equal(["first", "second"], Workbook.ClaimFile.ReadAll(study.Files["out"]).Select(claim => claim.Id));
    }

    [Fact]
    public void The_open_notebook_is_known_once_a_cell_of_its_own_has_run()
    {
        study.Add("1-one/a", Opening("one"), "var a = 1;\na");
        study.Add("1-one/b", Opening("one"), "var b = 1;");
        study.Files.Write("notebooks/1-one/broken.ipynb", "{");
        var open = new OpenNotebook(study.Files["notebooks/1-one"]);
        open.Saw(Opening("one"));
        Assert.Null(open.Name());
        open.Saw("var a = 1;\r\na");
        Assert.Equal("a", open.Name());
    }

    public void Dispose()
    {
        kernel.Dispose();
        study.Dispose();
        Environment.SetEnvironmentVariable("RVNB_BROWSER", browser);
    }

    private string[] Reductions(string table) =>
        [.. study.Read($"out/one/{table}.md").Split("Reduced design: ").Skip(1).Select(rest => rest.Split('.')[0])];

    private async Task Run(params string[] cells)
    {
        foreach (var cell in cells)
        {
            Assert.Null(await kernel.Run(new(1, "code", cell), default));
        }
    }
}
