using System.CommandLine;
using RvNotebooks.Workbook;

namespace RvNotebooks.Cli;

internal static partial class App
{
    private static Command CacheCommand()
    {
        var action = new Argument<string>("ACTION") { Description = "show or clear.", DefaultValueFactory = _ => "show" }.AcceptOnlyFromAmong("show", "clear");
        var folder = UnitOptions.CacheOption();
        var command = new Command("cache", "Show or clear the results that rvnb run has computed.") { action, folder };
        command.SetAction(parsed =>
        {
            var root = Path.GetDirectoryName(RunPlan.NearestFolder()) ?? ".";
            var store = UnitRunner.Store(parsed.GetValue(folder), root) ?? throw new InputException("The cache is turned off.");
            var files = store.Files().ToList();
            var summary = FormattableString.Invariant($"{files.Count} results, {files.Sum(file => file.Length) / 1e6:F1} MB, in {store.Folder}");
            var clears = parsed.GetValue(action) == "clear";
            if (clears)
            {
                files.ForEach(file => file.Delete());
            }

            parsed.InvocationConfiguration.Output.WriteLine(clears ? $"Removed {summary}" : summary);
        });
        return command;
    }
}
