using System.CommandLine;
using RvNotebooks.Workbook;

namespace RvNotebooks.Cli;

internal static partial class App
{
    private static void AddWorkbookCommands(RootCommand root)
    {
        var chapters = new Argument<string[]>("CHAPTER") { Description = "Chapters, such as range; notebooks, such as range/3-forecasts or range/3; or .ipynb files. Default: every chapter.", Arity = ArgumentArity.ZeroOrMore };
        var data = new Option<string>("--data") { Description = "simulated, public, or a file or folder of your own.", DefaultValueFactory = _ => "simulated" };
        var size = new Option<string>("--size")
        {
            Description = "quick; full, the most that public data and about an hour allow; or paper, the papers' own designs.",
            DefaultValueFactory = _ => "quick",
        };
        var output = new Option<string>("--out") { Description = "The folder for the book, tables and figures.", DefaultValueFactory = _ => "out" };
        var figures = new Option<string>("--figures") { Description = "Also copy the tables, SVG figures and claims to this folder.", HelpName = "DIR" };
        var notebooks = new Option<string>("--notebooks") { Description = "The folder of chapters. Default: the nearest notebooks folder.", HelpName = "DIR" };
        var noQuotes = new Option<bool>("--no-quotes") { Description = "Leave the papers' own figures out of tables and claims." };
        var command = new Command("run", "Run notebooks, and write their tables, figures and a book.")
        {
            chapters, data, size, output, figures, notebooks, noQuotes,
        };
        var units = new UnitOptions(command);
        command.SetAction(async (parsed, cancellation) =>
        {
            var console = parsed.InvocationConfiguration;
            var settings = StudySettings.Parse(parsed.GetValue(data)!, parsed.GetValue(size)!, parsed.GetValue(output)!);
            settings = settings with { ShowsQuotes = !parsed.GetValue(noQuotes) };
            var plan = RunPlan.Choose(parsed.GetValue(chapters) ?? [], parsed.GetValue(notebooks));
            var runner = units.Runner(parsed, settings, root: Path.GetFullPath(Path.Combine(plan.Notebooks[0].Folder, "..", "..")));
            if (settings.Size == "paper" && !units.IsTask(parsed))
            {
                PaperCost.Announce(plan, settings.Data, console.Error);
            }

            using var run = new BookRun(settings, runner, console.Output, console.Error) { MayFetch = !units.IsTask(parsed) };
            return await (units.StopsEarly(parsed) ? run.Rehearse(plan, cancellation) : run.Execute(plan, parsed.GetValue(figures), cancellation));
        });
        Array.ForEach([command, NewCommand(), CacheCommand()], root.Subcommands.Add);
    }
}
