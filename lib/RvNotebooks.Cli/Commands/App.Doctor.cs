using System.CommandLine;
using RvNotebooks.Data;

namespace RvNotebooks.Cli;

internal static partial class App
{
    private static Command DoctorCommand()
    {
        var fix = new Option<bool>("--fix") { Description = "Apply the safe remedies, and say what was changed." };
        var command = new Command("doctor", "Check what notebooks and editors need, and give the remedies.") { fix };
        command.SetAction(parsed =>
        {
            var problems = 0;
            foreach (var (subject, check) in DoctorChecks())
            {
                problems +=
                    Examine(subject, check, parsed.GetValue(fix), parsed.InvocationConfiguration.Output)
                        == Health.Problem ? 1 : 0;
            }

            return problems == 0 ? Success : FailedRun;
        });
        return command;
    }

    private static (string Subject, Func<Finding?> Check)[] DoctorChecks()
    {
        var notebooks = RunPlan.NearestFolder();
        static (string, Func<Finding?>)[] Each(
            string subject, IEnumerable<string> paths, Func<string, Finding> check) =>
            [.. paths.Select(path => (subject, (Func<Finding?>)(() => check(path))))];
        Func<Finding?> noPolyglot = () =>
            new(Health.Ok, "The deprecated extension has not been used here, and is not needed.");
        return
        [
            ("SDK", () => MachineChecks.Sdk(KernelSpec.Dotnet)),
            ("Build", () => StudyChecks.Build(notebooks)),
            ("Browser", MachineChecks.SvgBrowser),
            ("Trees", MachineChecks.Trees),
            ("Kernel", EditorChecks.OwnKernel),
            ("Kernel", EditorChecks.StockKernel),
            .. Each("Polyglot", EditorChecks.PolyglotFolders(), EditorChecks.Polyglot)
                .DefaultIfEmpty(("Polyglot", noPolyglot)),
            ("Settings", () => StudyChecks.Settings(notebooks)),
            .. Each("Settings", EditorChecks.VsCodeSettings(), CompletionSetting.Check),
        ];
    }

    /// <summary>Prints a check's finding. After a fix it checks again, and returns what it then finds.</summary>
    private static Health Examine(string subject, Func<Finding?> check, bool mayFix, TextWriter output)
    {
        void Line(string state, string name, string text) =>
            output.WriteLine($"{state,-9}{name,-10}{TerminalText.Printable(text)}");
        Finding? finding;
        try
        {
            finding = check();
            if (mayFix && finding?.Fix is { } apply)
            {
                Line("fixed", subject, apply());
                finding = check() is { Health: not Health.Ok } left ? left : null;
            }
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or InputException)
        {
            finding = new(Health.Problem, e.Message);
        }

        if (finding is null)
        {
            return Health.Ok;
        }

        Line(finding.Health.ToString().ToLowerInvariant(), subject, finding.Text);
        if (finding.Remedy is { } remedy)
        {
            Line("", "", finding.Fix is null ? remedy : $"{remedy} rvnb doctor --fix does that.");
        }

        return finding.Health;
    }
}
