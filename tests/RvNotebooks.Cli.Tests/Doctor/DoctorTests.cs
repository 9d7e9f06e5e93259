namespace RvNotebooks.Cli.Tests;

/// <summary>The doctor, for a user whose home is a temporary folder.</summary>
public sealed class DoctorTests : IDisposable
{
    private const string Polyglot = "code/user-data/User/globalStorage/ms-dotnettools.dotnet-interactive-vscode/";
    private const string Stock = "jupyter/kernels/.net-csharp/kernel.json", Own = "jupyter/kernels/rvnb/kernel.json";

    private readonly TempFolder home = new();

    public DoctorTests() => Rvnb.Succeed("new", home["study"]);

    [Fact]
    public void A_new_study_has_the_settings_of_the_checkout_and_no_problem()
    {
        foreach (var file in new[] { ".vscode/settings.json", ".vscode/extensions.json" })
        {
            Assert.Equal(File.ReadAllText(Path.Combine(Repository.Root, file)), Read("study/" + file));
        }

        var (exit, lines) = Doctor();
        Assert.Equal(0, exit);
        Assert.Equal(["Browser", "Trees", "Kernel"], Subjects(lines, "note"));
    }

    [Fact]
    public void Faults_are_only_reported_until_a_fix_is_asked_for_and_it_keeps_what_is_the_users()
    {
        var setup = Read("study/notebooks/setup.csx") + "// Mine\n";
        home.Write(
            "study/notebooks/setup.csx",
            setup.Replace(AppContext.BaseDirectory.Replace('\\', '/'), home["gone"].Replace('\\', '/') + "/"));
        home.Write("study/.vscode/settings.json", "{}");
        File.Delete(home["study/.vscode/extensions.json"]);
        home.Write(Polyglot + "dotnet-tools.json", "the manifest");
        home.Write(Stock, """{ "argv": ["dotnet", "interactive"], "env": { "MINE": "1" } }""");
        home.Write(Own, """{ "argv": ["gone/dotnet", "gone/rvnb.dll"] }""");

        var before = Snapshot();
        var (exit, lines) = Doctor();
        Assert.Equal(1, exit);
        Assert.Equal(["Build", "Kernel", "Kernel", "Polyglot"], Subjects(lines, "problem"));
        Assert.Equal(before, Snapshot());

        (exit, lines) = Doctor("--fix");
        Assert.Equal(0, exit);
        Assert.Equal(["Build", "Kernel", "Kernel", "Polyglot", "Settings", "Settings"], Subjects(lines, "fixed"));
        Assert.Equal(setup, Read("study/notebooks/setup.csx"));
        Assert.Equal("{}", Read("study/.vscode/settings.json"));
        Assert.Equal("the manifest", Read(Polyglot + ".config/dotnet-tools.json"));
        Assert.Matches("(?s)--http-local-only.*MINE", Read(Stock));
        Assert.Empty(Subjects(Doctor("--fix").Lines, "fixed"));
    }

    [Fact]
    public void A_checkout_needs_a_build_that_is_newer_than_its_sources()
    {
        home.Write(
            "clone/notebooks/setup.csx", File.ReadAllText(Path.Combine(Repository.Root, "notebooks", "setup.csx")));
        var source = home.Write("clone/lib/RvNotebooks/Har.cs", "");
        Assert.Contains("is not built", StudyChecks.Build(home["clone/notebooks"]).Text);

        home.Write("clone/lib/RvNotebooks.Cli/bin/Release/net10.0/RvNotebooks.Workbook.dll", "");
        File.SetLastWriteTimeUtc(home.Write("clone/lib/RvNotebooks/obj/Generated.cs", ""), DateTime.UtcNow.AddHours(1));
        Assert.Equal(Health.Ok, StudyChecks.Build(home["clone/notebooks"]).Health);

        File.SetLastWriteTimeUtc(source, DateTime.UtcNow.AddHours(1));
        Assert.Contains("Har.cs has changed", StudyChecks.Build(home["clone/notebooks"]).Text);
    }

    [Theory]
    [InlineData("", "{\n    SETTING\n}\n")]
    [InlineData("{ /* mine */ }", "{\n    SETTING\n /* mine */ }")]
    [InlineData("// é {\r\n{\r\n  \"a\": 1,\r\n}", "// é {\r\n{\r\n    SETTING,\r\n  \"a\": 1,\r\n}")]
    [InlineData("{ \"jupyter.completionTriggerCharacters\": { \"r\": [\"$\"] } }", null)]
    [InlineData("{ broken", null)]
    public void The_setting_for_completion_is_added_only_where_nothing_else_changes(string before, string? after)
    {
        var file = home.Write("settings.json", before);
        var finding = CompletionSetting.Check(file);
        Assert.Equal(Health.Note, finding.Health);
        finding.Fix?.Invoke();
        Assert.Equal(after?.Replace("SETTING", CompletionSetting.Line) ?? before, Read("settings.json"));
        Assert.Equal(after is null ? Health.Note : Health.Ok, CompletionSetting.Check(file).Health);
    }

    [Fact]
    public void An_old_sdk_is_not_enough()
    {
        home.Write("dotnet/sdk/9.0.300/dotnet.dll", "");
        Assert.Equal(Health.Problem, MachineChecks.Sdk(home["dotnet/dotnet"]).Health);
        home.Write("dotnet/sdk/10.0.100-rc.1/dotnet.dll", "");
        Assert.Equal(Health.Ok, MachineChecks.Sdk(home["dotnet/dotnet"]).Health);
    }

    public void Dispose() => home.Dispose();

    private static string[] Subjects(string[] lines, string state) =>
        [.. lines.Where(line => line.StartsWith(state, StringComparison.Ordinal))
            .Select(line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries)[1])];

    private string Read(string path) => File.ReadAllText(home[path]);

    private string[] Snapshot() =>
        [.. Directory.GetFiles(home.Path, "*", SearchOption.AllDirectories).Order()
            .Select(path => $"{path} {File.GetLastWriteTimeUtc(path).Ticks}")];

    private (int Exit, string[] Lines) Doctor(params string[] arguments)
    {
        var start = new System.Diagnostics.ProcessStartInfo(
            "dotnet", [typeof(App).Assembly.Location, "doctor", .. arguments])
        {
            WorkingDirectory = home["study"],
            RedirectStandardOutput = true,
        };
        Array.ForEach(
            ["HOME", "APPDATA", "XDG_DATA_HOME", "XDG_CONFIG_HOME"], name => start.Environment[name] = home.Path);
        Array.ForEach(["JUPYTER_PATH", "VIRTUAL_ENV", "CONDA_PREFIX"], name => start.Environment.Remove(name));
        (start.Environment["JUPYTER_DATA_DIR"], start.Environment["VSCODE_PORTABLE"]) = (home["jupyter"], home["code"]);
        (start.Environment["RVNB_BROWSER"], start.Environment["RVNB_TREES"]) = ("none", "managed");
        using var doctor = System.Diagnostics.Process.Start(start)!;
        var lines = doctor.StandardOutput.ReadToEnd().Split('\n');
        doctor.WaitForExit();
        return (doctor.ExitCode, lines);
    }
}
