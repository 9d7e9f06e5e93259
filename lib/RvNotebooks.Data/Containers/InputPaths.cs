namespace RvNotebooks.Data;

/// <summary>A file to read: where its bytes are, and what to call it.</summary>
internal sealed record InputFile(string Path, string Name);

/// <summary>Turns files, folders, globs and <c>-</c> into files that can be read more than once.</summary>
internal static class InputPaths
{
    private static readonly string[] Extensions =
    [
        ".csv", ".tsv", ".txt", ".dat", ".tab", ".gz", ".bz2", ".xz", ".zip", ".parquet", ".pq", ".xlsx",
        ".xlsm", ".xls", ".rda", ".rdata", ".rds", ".mat", ".dta", ".7z", ".jsonl", ".ndjson",
    ];
    private static readonly string[] Prose = ["readme", "license", "licence", "notice", "notes", "changelog"];
    private static readonly EnumerationOptions Below = new() { RecurseSubdirectories = true, MaxRecursionDepth = 16, IgnoreInaccessible = false };
    private static readonly Lazy<InputFile> StandardInput = new(() => Spool(Console.OpenStandardInput(), "stdin"));

    public static List<InputFile> Expand(IEnumerable<string> paths) =>
        [.. paths.SelectMany(Expand).DistinctBy(file => Path.GetFullPath(file.Path))];

    /// <summary>
    /// The data files of a folder or archive. Beside other data, a .json file is taken to describe them.
    /// </summary>
    public static List<string> DataAmong(IEnumerable<string> paths)
    {
        var all = paths.Where(path => Path.GetFileName(path) != FolderSettings.FileName).ToList();
        return all.FindAll(path => IsData(path, Extensions)) is [_, ..] data
            ? data
            : all.FindAll(path => IsData(path, [".json"]));
    }

    /// <summary>Whether a file is data, and not a readme or an editor's leftover.</summary>
    private static bool IsData(string path, string[] extensions)
    {
        var name = Path.GetFileName(path).ToLowerInvariant();
        return extensions.Contains(Path.GetExtension(name)) && name[0] is not ('.' or '~')
            && !path.Contains("__MACOSX", StringComparison.Ordinal)
            && !name.Split('.', '_', '-', ' ').Any(Prose.Contains);
    }

    private static IEnumerable<InputFile> Expand(string path)
    {
        if (path == "-")
        {
            return [StandardInput.Value];
        }

        if (File.Exists(path))
        {
            using var stream = Containers.OpenFile(path);
            return [stream.CanSeek ? new InputFile(path, path) : Spool(stream, path)];
        }

        var isFolder = Directory.Exists(path);
        var found = isFolder ? DataAmong(Directory.EnumerateFiles(path, "*", Below))
            : path.AsSpan().ContainsAny('*', '?') ? Glob(path)
            : throw new InputException($"{path}: there is no such file or folder.");
        var files = found.Order(StringComparer.Ordinal).Select(file => new InputFile(file, file)).ToList();
        return files.Count > 0 ? files
            : throw new InputException(isFolder ? $"{path}: the folder holds no data files ({string.Join(' ', Extensions)})." : $"{path}: no file matches.");
    }

    private static IEnumerable<string> Glob(string pattern)
    {
        var (folder, name) = (Path.GetDirectoryName(pattern) ?? string.Empty, Path.GetFileName(pattern));
        return Folders(folder).SelectMany(parent => Directory.EnumerateFiles(parent, name, new EnumerationOptions()));

        static IEnumerable<string> Folders(string folder)
        {
            if (!folder.AsSpan().ContainsAny('*', '?'))
            {
                return folder.Length == 0 ? ["."] : Directory.Exists(folder) ? [folder] : [];
            }

            var last = Path.GetFileName(folder);
            return Folders(Path.GetDirectoryName(folder) ?? string.Empty).SelectMany(parent => last == "**"
                ? Directory.EnumerateDirectories(parent, "*", Below).Prepend(parent)
                : Directory.EnumerateDirectories(parent, last, new EnumerationOptions()));
        }
    }

    /// <summary>Detection reads the start of a file twice, which a pipe cannot do; it goes to disk, not to memory.</summary>
    public static InputFile Spool(Stream pipe, string name)
    {
        var path = Path.GetTempFileName();
        AppDomain.CurrentDomain.ProcessExit += (_, _) => File.Delete(path);
        using var file = File.OpenWrite(path);
        pipe.CopyTo(file);
        return new InputFile(path, name);
    }
}
