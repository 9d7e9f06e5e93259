using System.Text.Json;
using RvNotebooks.Data;
using RvNotebooks.Workbook;

namespace RvNotebooks.Cli;

/// <summary>The output folder: the pages of this and earlier runs, and the files that each owns.</summary>
internal sealed class BookFolder
{
    private const string RecordFolder = ".pages";

    private readonly List<BookPage> pages = [];
    private readonly Action<string> warn;

    public BookFolder(string root, Action<string> warn)
    {
        (Root, this.warn) = (root, warn);
        var records = Path.Combine(root, RecordFolder);
        foreach (var path in Directory.Exists(records) ? Directory.GetFiles(records, "*.json", SearchOption.AllDirectories) : [])
        {
            if (Read(path) is { Version: BookPage.CurrentVersion } page && RecordPath(page) == path && page.Files.All(file => file == Path.GetFileName(file)))
            {
                pages.Add(page);
            }
            else
            {
                warn($"{path} is damaged or of another version. Its page is left out of the book until its notebook runs again.");
            }
        }
    }

    public string Root { get; }

    /// <summary>In reading order.</summary>
    public IEnumerable<BookPage> Pages => pages.OrderBy(page => page.Order, StringComparer.Ordinal).ThenBy(page => page.Name, StringComparer.Ordinal);

    /// <summary>Writes a notebook's files, and removes those that it wrote last time but not now.</summary>
    public void Commit(BookPage page, Dictionary<string, string> files)
    {
        if (Path.Combine(Root, page.Chapter) == page.SourceFolder)
        {
            throw new InputException($"The output would overwrite the notebooks in {page.SourceFolder}. Choose another --out.");
        }

        foreach (var (name, text) in files)
        {
            AtomicFile.WriteText(Path.Combine(Root, page.Chapter, name), text);
        }

        var previous = pages.Find(other => other.Chapter == page.Chapter && other.Name == page.Name);
        pages.Add(page with { Files = [.. files.Keys.Order(StringComparer.Ordinal), page.Name + ".html"] });
        AtomicFile.WriteText(RecordPath(page), JsonSerializer.Serialize(pages[^1], ClaimFile.Json));
        if (previous is not null)
        {
            Forget(previous);
        }
    }

    public void RemovePages(Func<BookPage, bool> isStale)
    {
        foreach (var page in pages.Where(isStale).ToArray())
        {
            Forget(page);
            File.Delete(RecordPath(page));
        }
    }

    /// <summary>Copies what belongs under version control. Nothing is deleted there, but leftovers are pointed out.</summary>
    public void CopyExhibits(IEnumerable<BookPage> chosen, string destination)
    {
        static bool IsKept(string file) => Path.GetExtension(file) is ".csv" or ".md" or ".tex" or ".svg" or ".json" && file != "README.md";
        foreach (var chapter in chosen.Where(page => page.Files.Any(IsKept)).GroupBy(page => page.Chapter))
        {
            var target = Path.Combine(destination, chapter.Key);
            foreach (var file in chapter.SelectMany(page => page.Files).Where(IsKept))
            {
                AtomicFile.WriteText(Path.Combine(target, file), File.ReadAllText(Path.Combine(Root, chapter.Key, file)));
            }

            var current = pages.Where(page => page.Chapter == chapter.Key).SelectMany(page => page.Files);
            if (Directory.GetFiles(target).Select(path => Path.GetFileName(path)).Where(IsKept).Except(current).Order(StringComparer.Ordinal).ToArray() is [_, ..] others)
            {
                warn($"{target} also holds files that this book does not: {string.Join(", ", others)}.");
            }
        }
    }

    private static BookPage? Read(string path)
    {
        try
        {
            return JsonSerializer.Deserialize<BookPage>(File.ReadAllText(path), ClaimFile.Json) is { } page && page.Chapter == Exhibit.Slug(page.Chapter) ? page : null;
        }
        catch (JsonException)
        {
            return null;
        }
    }

    private string RecordPath(BookPage page) => Path.Combine(Root, RecordFolder, page.Chapter, page.Name + ".json");

    private void Forget(BookPage page)
    {
        pages.Remove(page);
        var stillOwned = pages.Where(other => other.Chapter == page.Chapter).SelectMany(other => other.Files);
        foreach (var path in page.Files.Except(stillOwned).Select(file => Path.Combine(Root, page.Chapter, file)).Where(File.Exists))
        {
            File.Delete(path);
        }
    }
}
