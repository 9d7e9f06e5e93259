namespace RvNotebooks.Cli;

/// <summary>The notebooks that the command line names, in reading order, and the chapter folders named as a whole.</summary>
internal sealed record RunPlan(IReadOnlyList<Notebook> Notebooks, IReadOnlySet<string> WholeFolders)
{
    public static RunPlan Choose(string[] names, string? notebooksFolder)
    {
        if (names.FirstOrDefault(name => name.StartsWith('-')) is { } option)
        {
            throw new InputException($"Unknown option {option}. See rvnb run --help.");
        }

        // A study's folder is looked for only if some name is not a file's.
        var chapters = new Lazy<string[]>(() => Chapters(notebooksFolder ?? NearestFolder() ?? throw new InputException(
            "There is no notebooks folder here or above. "
            + "Run from a study's folder (rvnb new makes one), or give --notebooks.")));
        List<string> files = [], folders = names.Length == 0 ? [.. chapters.Value] : [];
        foreach (var name in names)
        {
            if (IsNotebookFile(name))
            {
                var isInStudy = !File.Exists(name) && (notebooksFolder ?? NearestFolder()) is not null;
                files.Add((isInStudy ? NotebookNames.Find(name, chapters.Value) : null) ?? name);
            }
            else if (Chapter(name, chapters.Value) is { } folder)
            {
                folders.Add(folder);
            }
            else
            {
                files.Add(File.Exists(name + ".ipynb") ? name + ".ipynb" : NotebookNames.Find(name, chapters.Value)
                    ?? throw new InputException(
                        $"Unknown chapter '{name}'. "
                        + $"The chapters are {string.Join(", ", chapters.Value.Select(Notebook.ChapterOf))}."));
            }
        }

        var paths = folders.SelectMany(NotebooksIn).Concat(files).Select(Path.GetFullPath).Distinct().Order(StringComparer.Ordinal);
        return new([.. paths.Select(Notebook.Read)], folders.ToHashSet());
    }

    private static string[] Chapters(string root) =>
        !Directory.Exists(root) ? throw new InputException($"There is no folder {root}.")
        : Directory.GetDirectories(Path.GetFullPath(root)).Where(folder => !Path.GetFileName(folder).StartsWith('.') && NotebooksIn(folder).Length > 0)
            .Order(StringComparer.Ordinal).ToArray() is [_, ..] chapters ? chapters
        : throw new InputException($"{root} has no chapter: no folder in it holds an .ipynb file.");

    public static string[] NotebooksIn(string folder) =>
        [.. Directory.GetFiles(folder, "*.ipynb").Where(path => !Path.GetFileName(path).StartsWith('.'))];

    private static bool IsNotebookFile(string name) => name.EndsWith(".ipynb", StringComparison.OrdinalIgnoreCase);

    private static string? Chapter(string name, string[] chapters) =>
        chapters.FirstOrDefault(folder => NotebookNames.IsChapter(name.TrimEnd('/', '\\'), folder))
        ?? (name.Length > 0 && Directory.Exists(name) && NotebooksIn(name).Length > 0
            ? Path.TrimEndingDirectorySeparator(Path.GetFullPath(name))
            : null);

    public static string? NearestFolder()
    {
        foreach (var start in new[] { Environment.CurrentDirectory, AppContext.BaseDirectory })
        {
            for (var folder = start; folder is not null; folder = Path.GetDirectoryName(folder))
            {
                if (File.Exists(Path.Combine(folder, "notebooks", "setup.csx")))
                {
                    return Path.Combine(folder, "notebooks");
                }
            }
        }

        return null;
    }
}
