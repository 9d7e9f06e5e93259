using System.Runtime.InteropServices;
using System.Text.Json;
using RvNotebooks.Data;

namespace RvNotebooks.Cli;

/// <summary>
/// The <c>kernel.json</c> by which Jupyter and VS Code find and start a kernel, and the folders they search.
/// </summary>
internal static class KernelSpec
{
    public const string Name = "rvnb";
    public const string DisplayName = "C# (rvnb)";

    /// <summary>
    /// As in the notebooks' metadata. Jupyter takes the only kernel of a language when the one named is absent.
    /// </summary>
    public const string Language = "C#";

    public static readonly JsonSerializerOptions Json = new()
    {
        WriteIndented = true,
        Encoder = System.Text.Encodings.Web.JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    /// <summary>The <c>dotnet</c> that runs this process, by its whole path: an editor may have another PATH.</summary>
    public static string Dotnet => Path.GetFullPath(
        Path.Combine(
            RuntimeEnvironment.GetRuntimeDirectory(), "..", "..", "..",
            OperatingSystem.IsWindows() ? "dotnet.exe" : "dotnet"));

    public static string[] Command => [Dotnet, typeof(App).Assembly.Location, "kernel", "start", "{connection_file}"];

    /// <summary>Jupyter's data folder for this user.</summary>
    public static string UserFolder => UserFolders.Variable("JUPYTER_DATA_DIR")
        ?? (OperatingSystem.IsMacOS()
            ? Path.Combine(UserFolders.Home, "Library", "Jupyter")
            : Path.Combine(UserFolders.Data, "jupyter"));

    public static string FolderOfPrefix(string prefix) => Path.Combine(Path.GetFullPath(prefix), "share", "jupyter");

    public static string FileIn(string folder, string name) =>
        Path.GetFullPath(Path.Combine(folder, "kernels", name, "kernel.json"));

    /// <summary>Registers this installation in one of Jupyter's data folders, and returns the file written.</summary>
    public static string Install(string folder)
    {
        var spec = new { argv = Command, display_name = DisplayName, language = Language, interrupt_mode = "message" };
        AtomicFile.WriteText(FileIn(folder, Name), JsonSerializer.Serialize(spec, Json) + "\n");
        return FileIn(folder, Name);
    }

    /// <summary>The file that Jupyter would use for a kernel's name, or null.</summary>
    public static string? Find(string name)
    {
        string?[] prefixes = [UserFolders.Variable("VIRTUAL_ENV"), UserFolders.Variable("CONDA_PREFIX")];
        string[] folders =
        [
            .. UserFolders.Variable("JUPYTER_PATH")?.Split(Path.PathSeparator, StringSplitOptions.RemoveEmptyEntries)
                ?? [],
            UserFolder,
            .. prefixes.OfType<string>().Select(FolderOfPrefix),
            .. OperatingSystem.IsWindows()
                ? [Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.CommonApplicationData), "jupyter")]
                : new[] { FolderOfPrefix("/usr/local"), FolderOfPrefix("/usr") },
        ];
        return folders.Select(folder => FileIn(folder, name)).FirstOrDefault(File.Exists);
    }
}
