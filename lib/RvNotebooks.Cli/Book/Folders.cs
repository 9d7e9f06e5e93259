using RvNotebooks.Workbook;

namespace RvNotebooks.Cli;

/// <summary>Questions about the folders that output goes to.</summary>
internal static class Folders
{
    /// <summary>The names in a folder, those of broken links included; none if it does not exist.</summary>
    public static string[] NamesIn(string folder) => Directory.Exists(folder)
        ? [.. Directory.GetFileSystemEntries(folder).Select(path => Path.GetFileName(path))
            .Order(StringComparer.Ordinal)]
        : [];

    /// <exception cref="InputException">A file or a broken link stands where the folder must go.</exception>
    public static void RequireUsable(string folder)
    {
        if (!Directory.Exists(folder) && (File.Exists(folder) || OutputFile.IsLink(folder)))
        {
            throw new InputException($"{folder} is a file, not a folder.");
        }
    }

    public static bool AreSame(string one, string other) =>
        Resolved(one).Equals(
            Resolved(other), OperatingSystem.IsLinux() ? StringComparison.Ordinal : StringComparison.OrdinalIgnoreCase);

    public static void RemoveIfEmpty(string folder)
    {
        if (Directory.Exists(folder) && !OutputFile.IsLink(folder) && NamesIn(folder).Length == 0)
        {
            Directory.Delete(folder);
        }
    }

    /// <summary>The path with every symbolic link in it followed.</summary>
    private static string Resolved(string path, int linksLeft = 40)
    {
        if (Path.GetDirectoryName(path = Path.TrimEndingDirectorySeparator(path)) is not { } parent)
        {
            return path;
        }

        parent = Resolved(parent, linksLeft);
        var here = Path.GetFullPath(Path.Combine(parent, Path.GetFileName(path)));
        return linksLeft > 0 && new DirectoryInfo(here).LinkTarget is { } target
            ? Resolved(Path.Combine(parent, target), linksLeft - 1)
            : here;
    }
}
