using RvNotebooks.Workbook;

namespace RvNotebooks.Cli;

/// <summary>The folder of <c>--figures</c>, for what belongs under version control. Nothing is deleted there.</summary>
internal sealed class FigureFolder(string root, Action<string> warn)
{
    public string Root => root;

    public void RequireAhead(IEnumerable<ExpectedOutput> planned, BookFolder book)
    {
        Folders.RequireUsable(root);
        foreach (var notebook in planned)
        {
            var folder = Path.Combine(root, notebook.Chapter);
            var lastTime = book.Pages.Where(notebook.Made).SelectMany(page => page.Files).ToHashSet();
            Folders.RequireUsable(folder);
            OutputFile.RequireOurs(Path.Combine(folder, DataCredits.FileBesideExhibits));
            foreach (var file in Folders.NamesIn(folder)
                .Where(file => IsKept(file) && (lastTime.Contains(file) || notebook.MayWrite(file))))
            {
                OutputFile.RequireOurs(Path.Combine(folder, file));
            }
        }
    }

    /// <summary>
    /// Copies the pages' exhibits and claims, all or none, and points out what is left from other runs.
    /// </summary>
    public void Copy(IEnumerable<BookPage> pages, BookFolder book)
    {
        var files = pages
            .SelectMany(page =>
                page.Files.Except(page.Outdated).Where(IsKept).Select(file => Path.Combine(page.Chapter, file)))
            .ToList();
        files.ForEach(file => OutputFile.RequireOurs(Path.Combine(root, file)));
        foreach (var file in files.Where(
            file => !OutputFile.TryWrite(Path.Combine(root, file), File.ReadAllText(Path.Combine(book.Root, file)))))
        {
            warn(OutputFile.HeldMessage(Path.Combine(root, file)));
        }

        foreach (var chapter in pages.Select(page => page.Chapter).Distinct())
        {
            if (DataCredits.Markdown(book.Pages.Where(page => page.Chapter == chapter)) is { } credits)
            {
                OutputFile.Write(Path.Combine(root, chapter, DataCredits.FileBesideExhibits), credits, warn);
            }

            var current = book.Pages.Where(page => page.Chapter == chapter)
                .SelectMany(page => page.Files.Except(page.Outdated));
            if (Folders.NamesIn(Path.Combine(root, chapter)).Where(IsKept).Except(current).ToArray() is [_, ..] others)
            {
                warn($"{Path.Combine(root, chapter)} also holds files that this book does not: "
                    + $"{string.Join(", ", others)}.");
            }
        }
    }

    private static bool IsKept(string file) => Path.GetExtension(file) is ".csv" or ".md" or ".tex" or ".svg" or ".json"
        && file is not ("README.md" or DataCredits.FileBesideExhibits);
}
