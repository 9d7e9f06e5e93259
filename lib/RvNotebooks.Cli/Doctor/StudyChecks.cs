using System.Text.RegularExpressions;
using RvNotebooks.Data;

namespace RvNotebooks.Cli;

/// <summary>The checkout or study that holds a <c>notebooks</c> folder.</summary>
internal static partial class StudyChecks
{
    private const string Rebuild = "Run dotnet build -c Release in the repository, and restart the kernel.";

    /// <summary>Whether the library that <c>setup.csx</c> loads is there, and is up to date.</summary>
    public static Finding Build(string? notebooks)
    {
        if (notebooks is null)
        {
            return new(
                Health.Note,
                "There is no notebooks folder here or above.",
                "Run this in a checkout or a study; rvnb new DIR makes one.");
        }

        var setup = Path.Combine(notebooks, "setup.csx");
        var text = File.ReadAllText(setup);
        if (CoreReference().Match(text) is not { Success: true } reference)
        {
            return new(
                Health.Problem,
                $"{setup} does not refer to RvNotebooks.dll.",
                "Restore it, or in a study run rvnb new --relink .");
        }

        var folder = reference.Groups[1].Value;
        return Path.IsPathRooted(folder)
            ? Link(setup, text, folder)
            : Checkout(Path.GetFullPath(folder, notebooks), Path.GetDirectoryName(notebooks)!);
    }

    public static Finding? Settings(string? notebooks)
    {
        if (Path.GetDirectoryName(notebooks) is not { } root)
        {
            return null;
        }

        var missing = EditorSettings.Missing(root);
        string Add()
        {
            EditorSettings.AddMissing(root);
            return $"Wrote {string.Join(" and ", missing)}.";
        }

        return missing.Length == 0
            ? new(Health.Ok, $"{Path.Combine(root, ".vscode")} has settings for VS Code.")
            : new(Health.Note, $"{root} lacks the recommended settings for VS Code.", "Add them.", Add);
    }

    private static Finding Checkout(string build, string root)
    {
        string[] assemblies = Directory.Exists(build) ? Directory.GetFiles(build, "*.dll") : [];
        if (!File.Exists(Path.Combine(build, "RvNotebooks.Workbook.dll")))
        {
            return new(Health.Problem, $"The notebooks load the library from {build}, and it is not built.", Rebuild);
        }

        var built = assemblies.Max(File.GetLastWriteTimeUtc);
        var library = Path.Combine(root, "lib");
        var sources = Directory.Exists(library)
            ? Directory.EnumerateFiles(library, "*.cs", SearchOption.AllDirectories)
            : [];
        bool IsGenerated(string path) =>
            Path.GetRelativePath(library, path).Split(Path.DirectorySeparatorChar).Contains("obj");
        return sources.FirstOrDefault(path => !IsGenerated(path) && File.GetLastWriteTimeUtc(path) > built) is { } newer
            ? new(Health.Problem, $"{newer} has changed since the Release build.", Rebuild)
            : new(Health.Ok, "The Release build is up to date.");
    }

    private static Finding Link(string setup, string text, string linked)
    {
        var installed = AppContext.BaseDirectory.Replace('\\', '/');
        const string Relink = "Run rvnb new --relink . in the study, and restart the kernel.";
        string Replace()
        {
            // Unlike --relink, this keeps what the user has added to the file.
            AtomicFile.WriteText(setup, text.Replace('"' + linked, '"' + installed));
            return $"In {setup}, replaced {linked} by {installed}.";
        }

        return linked == installed ? new(Health.Ok, "The study's setup.csx loads this rvnb.")
            : File.Exists(linked + "RvNotebooks.dll")
                ? new(Health.Note, $"The study's setup.csx loads another rvnb, in {linked}.", Relink)
            : new(
                Health.Problem,
                $"The study's setup.csx loads rvnb from {linked}, where it no longer is.",
                Relink,
                installed.Contains('"') ? null : Replace);
    }

    [GeneratedRegex("""^#r "([^"]*/)RvNotebooks\.dll""", RegexOptions.Multiline)]
    private static partial Regex CoreReference();
}
