using System.Text.Json;
using System.Text.Json.Nodes;
using RvNotebooks.Data;

namespace RvNotebooks.Cli;

/// <summary>The kernels that an editor can start. Only files in the user's own folders are fixed.</summary>
internal static class EditorChecks
{
    private const string StockName = ".net-csharp", LocalOnly = "--http-local-only";
    private const string PolyglotId = "ms-dotnettools.dotnet-interactive-vscode", Manifest = "dotnet-tools.json";

    public static Finding OwnKernel()
    {
        const string Remedy = "Run rvnb kernel install.";
        static string Install() => $"Wrote {KernelSpec.Install(KernelSpec.UserFolder)}.";
        if (KernelSpec.Find(KernelSpec.Name) is not { } file)
        {
            return new(Health.Note, "The Jupyter kernel rvnb is not registered.", Remedy, Install);
        }

        var isUsers = file == KernelSpec.FileIn(KernelSpec.UserFolder, KernelSpec.Name);
        var remedy = isUsers ? Remedy : $"Remove {Path.GetDirectoryName(file)}, and run rvnb kernel install.";
        return Arguments(file) switch
        {
            [var dotnet, var rvnb, ..] when !File.Exists(dotnet) || !File.Exists(rvnb) =>
                new(
                    Health.Problem,
                    $"{file} starts {(File.Exists(dotnet) ? rvnb : dotnet)}, which is not there.",
                    remedy, isUsers ? Install : null),
            [_, var rvnb, ..] when rvnb != KernelSpec.Command[1] =>
                new(Health.Note, $"{file} starts another rvnb, {rvnb}, and notebooks will use its library.", remedy),
            [_, _, ..] => new(Health.Ok, $"{file} starts this rvnb."),
            _ => new(Health.Problem, $"{file} is not a kernel's description.", remedy),
        };
    }

    /// <summary>Null if .NET Interactive is not registered with Jupyter.</summary>
    public static Finding? StockKernel()
    {
        if (KernelSpec.Find(StockName) is not { } file)
        {
            return null;
        }

        string AddFlag()
        {
            var spec = JsonNode.Parse(File.ReadAllText(file))!;
            spec["argv"]!.AsArray().Add(LocalOnly);
            AtomicFile.WriteText(file, spec.ToJsonString(KernelSpec.Json) + "\n");
            return $"Added {LocalOnly} to {file}.";
        }

        var isUsers = file == KernelSpec.FileIn(KernelSpec.UserFolder, StockName)
            && new FileInfo(file).LinkTarget is null;
        return Arguments(file) switch
        {
            [] =>
                new(Health.Problem, $"{file} is not a kernel's description.", $"Remove {Path.GetDirectoryName(file)}."),
            var arguments when arguments.Contains(LocalOnly) =>
                new(Health.Ok, $"{file} keeps .NET Interactive to this machine."),
            _ => new(
                Health.Problem,
                $"{file} lets .NET Interactive listen on every network interface.",
                $"Add \"{LocalOnly}\" to its argv.",
                isUsers ? AddFlag : null),
        };
    }

    /// <summary>
    /// The storage folders of the Polyglot Notebooks extension, one for each VS Code in which it has started.
    /// </summary>
    public static IEnumerable<string> PolyglotFolders() =>
        VsCodeFolders().Select(folder => Path.Combine(folder, "globalStorage", PolyglotId)).Where(Directory.Exists);

    /// <summary>
    /// The user's settings, in each VS Code that has them on this machine. A remote one takes them from its client.
    /// </summary>
    public static IEnumerable<string> VsCodeSettings() => VsCodeFolders()
        .Where(folder => !folder.Contains(".vscode-server", StringComparison.Ordinal))
        .Select(folder => Path.Combine(folder, "settings.json"));

    /// <summary>
    /// The extension looks for its tool manifest in <c>.config</c>, and SDK 10 writes it one folder up. At its second
    /// start the extension tries to write another, fails, and offers no kernel (dotnet/interactive#4161).
    /// </summary>
    public static Finding Polyglot(string folder)
    {
        var (written, wanted) = (Path.Combine(folder, Manifest), Path.Combine(folder, ".config", Manifest));
        string Move()
        {
            Directory.CreateDirectory(Path.GetDirectoryName(wanted)!);
            File.Move(written, wanted);
            return $"Moved {written} to {wanted}. Restart VS Code.";
        }

        return File.Exists(wanted) ? new(Health.Ok, $"The extension will find {wanted}.")
            : File.Exists(written)
            ? new(
                Health.Problem,
                $"The extension will offer no kernel, because it looks elsewhere for {written}.",
                "Move that file into a folder .config beside it.",
                Move)
            : new(
                Health.Note,
                $"The extension has not yet installed its kernel in {folder}.",
                "Open a notebook with it once, and run rvnb doctor again.");
    }

    private static IEnumerable<string> VsCodeFolders()
    {
        string[] desktops = ["Code", "Code - Insiders", "Code - OSS", "VSCodium"],
            servers = [".vscode-server", ".vscode-server-insiders"];
        string[] editors =
        [
            .. desktops.Select(name => Path.Combine(UserFolders.Settings, name)),
            .. servers.Select(name => Path.Combine(UserFolders.Home, name, "data")),
            Path.Combine(UserFolders.Data, "code-server"),
            .. UserFolders.Variable("VSCODE_PORTABLE") is { } portable
                ? new[] { Path.Combine(portable, "user-data") }
                : [],
        ];
        return editors.Select(editor => Path.Combine(editor, "User")).Where(Directory.Exists);
    }

    /// <summary>Empty if the file has none.</summary>
    private static string[] Arguments(string file)
    {
        try
        {
            return JsonNode.Parse(File.ReadAllText(file))?["argv"]?.Deserialize<string[]>() ?? [];
        }
        catch (Exception e) when (e is JsonException or InvalidOperationException or ArgumentException)
        {
            return [];
        }
    }
}
