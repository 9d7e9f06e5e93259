using System.CommandLine;
using RvNotebooks.Data;
using RvNotebooks.Workbook;

namespace RvNotebooks.Cli;

internal static partial class App
{
    private const string NotebookResources = "notebooks/";

    private static Command NewCommand()
    {
        var folder = new Argument<string>("DIR") { Description = "A new or empty folder." };
        var relink = new Option<bool>("--relink") { Description = "In an existing study, only point notebooks/setup.csx at this installation." };
        var command = new Command("new", "Make a study folder with a copy of the notebooks.") { folder, relink };
        command.SetAction(parsed =>
        {
            var root = parsed.GetValue(folder) is [_, ..] name ? Path.GetFullPath(name) : throw new InputException("Name a folder.");
            var setup = Path.Combine(root, "notebooks", "setup.csx");
            if (parsed.GetValue(relink))
            {
                AtomicFile.WriteText(File.Exists(setup) ? setup : throw new InputException($"{root} is not a study: it has no notebooks/setup.csx."), LinkedSetup());
                return;
            }

            if (File.Exists(root) || (Directory.Exists(root) && Directory.EnumerateFileSystemEntries(root).Any()))
            {
                throw new InputException($"{root} is not an empty folder, and nothing in it will be overwritten. Choose another.");
            }

            var assembly = typeof(App).Assembly;
            foreach (var resource in assembly.GetManifestResourceNames().Where(resource => resource.StartsWith(NotebookResources, StringComparison.Ordinal)))
            {
                using var content = assembly.GetManifestResourceStream(resource)!;
                AtomicFile.Write(Path.Combine(root, resource.Replace('\\', '/')), content.CopyTo);
            }

            AtomicFile.WriteText(setup, LinkedSetup());
            AtomicFile.WriteText(Path.Combine(root, ".gitignore"), "out/\n.rvnb/\ndata/downloads/\n");
            EditorSettings.AddMissing(root);
            parsed.InvocationConfiguration.Output.WriteLine(
                $"Made {root}. In it, rvnb run writes the book. "
                + "To step through a notebook in VS Code or Jupyter, run rvnb kernel install.");
        });
        return command;
    }

    /// <summary>The repository's setup.csx, with the installed assemblies in place of the Release build.</summary>
    private static string LinkedSetup()
    {
        const string Build = "lib/RvNotebooks.Cli/bin/Release/net10.0/";
        var installed = AppContext.BaseDirectory.Replace('\\', '/');
        if (installed.Any(c => c == '"' || char.IsControl(c)))
        {
            throw new InputException($"A notebook cannot refer to {installed}, which has a quotation mark. Install rvnb in another folder.");
        }

        var lines = Assets.Read(typeof(App).Assembly, "setup.csx").Split('\n').SkipWhile(line => line.StartsWith("//", StringComparison.Ordinal)).Select(line =>
            line.Contains("NOT BUILT", StringComparison.Ordinal)
                ? $"#r \"{installed}RVNB HAS MOVED. Run 'rvnb new --relink .' in the study and restart the kernel/../RvNotebooks.Workbook.dll\""
                : line.Replace("../" + Build, Build).Replace(Build, installed));
        return "// Every notebook starts with: #load \"../setup.csx\"\n// It loads the installed rvnb. After updating that, run: rvnb new --relink .\n" + string.Join('\n', lines);
    }
}
