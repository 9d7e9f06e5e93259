using System.Text.Json;
using RvNotebooks.Data;
using RvNotebooks.Workbook;

namespace RvNotebooks.Cli;

/// <summary>
/// The output folder: the pages of this and earlier runs, and the files that each owns. What a run is to replace is set
/// aside first, so that it cannot pass as that run's however the run ends.
/// </summary>
internal sealed class BookFolder
{
    public const string RecordFolder = ".pages";
    public const string PreviousFolder = ".previous";

    private readonly List<BookPage> pages = [];
    private readonly HashSet<string> held = [];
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

    /// <summary>Writes a file of the book as a whole, such as a page or the manifest.</summary>
    public void Write(string name, string text) =>
        OutputFile.Write(Path.Combine(Root, name), text, _ => WarnHeld(Path.Combine(Root, name)));

    /// <summary>
    /// Moves the manifest and the pages' files to <see cref="PreviousFolder"/>, and marks the pages as unfinished.
    /// </summary>
    public void SetAside(IReadOnlyList<BookPage> replaced, IEnumerable<ExpectedOutput> planned)
    {
        if (!OutputFile.TryRemove(
            Path.Combine(Root, RunManifest.FileName), Path.Combine(Root, PreviousFolder, RunManifest.FileName)))
        {
            WarnHeld(Path.Combine(Root, RunManifest.FileName));
        }

        // An editor saves exhibits here too, and keeps no record of them.
        foreach (var notebook in planned)
        {
            var recorded = pages.Where(page => page.Chapter == notebook.Chapter).SelectMany(page => page.Files);
            var unrecorded = Folders.NamesIn(Path.Combine(Root, notebook.Chapter))
                .Where(notebook.Names).Except(recorded);
            Remove(notebook.Chapter, unrecorded, PreviousPath(notebook.Chapter, notebook.Notebook.Name));
        }

        foreach (var page in replaced)
        {
            var left = Remove(
                page.Chapter, OnlyOwnedBy(page).Except([page.FileName]), PreviousPath(page.Chapter, page.Name));
            Save(page.Unfinished() with { Files = [.. left, page.FileName], Outdated = left });
        }
    }

    /// <summary>
    /// Writes a notebook's files, which the caller has found to be ours or new, and returns its page as saved.
    /// </summary>
    public BookPage Commit(BookPage page, Dictionary<string, string> files)
    {
        string[] names = [.. files.Keys.Order(StringComparer.Ordinal), page.FileName];
        string[] obsolete = pages.Find(page.IsSamePage) is { } previous ? [.. OnlyOwnedBy(previous).Except(names)] : [];

        // The record comes first, so that a run killed here leaves no file without an owner.
        Save(page.Unfinished() with { Files = [.. names, .. obsolete] });
        var outdated = Remove(page.Chapter, obsolete);
        foreach (var (name, _) in files.Where(
            file => !OutputFile.TryWrite(Path.Combine(Root, page.Chapter, file.Key), file.Value)))
        {
            WarnHeld(Path.Combine(Root, page.Chapter, name));
            outdated.Add(name);
        }

        var saved = Save(page with { Files = [.. names.Union(outdated)], Outdated = outdated });
        if (page.Skipped is null)
        {
            ForgetPrevious(page);
        }

        return saved;
    }

    /// <summary>
    /// Ends a run that succeeded. A page that was set aside and not made again has lost its notebook, and goes.
    /// </summary>
    public void Conclude(IEnumerable<BookPage> replaced)
    {
        foreach (var page in pages.Where(page => page.IsUnfinished && replaced.Any(page.IsSamePage)).ToArray())
        {
            if (Remove(page.Chapter, OnlyOwnedBy(page)).Count == 0)
            {
                pages.Remove(page);
                File.Delete(RecordPath(page));
                ForgetPrevious(page);
            }
        }

        OutputFile.TryRemove(Path.Combine(Root, PreviousFolder, RunManifest.FileName));
        Folders.RemoveIfEmpty(Path.Combine(Root, PreviousFolder));
    }

    private static BookPage? Read(string path)
    {
        try
        {
            var page = JsonSerializer.Deserialize<BookPage>(File.ReadAllText(path), ClaimFile.Json);
            return page is not null && page.Chapter == Exhibit.Slug(page.Chapter) && page.Name.Trim('.').Length > 0
                ? page
                : null;
        }
        catch (JsonException)
        {
            return null;
        }
    }

    private string RecordPath(BookPage page) => Path.Combine(Root, RecordFolder, page.Chapter, page.Name + ".json");

    private string PreviousPath(string chapter, string notebook) =>
        Path.Combine(Root, PreviousFolder, chapter, notebook);

    private IEnumerable<string> OnlyOwnedBy(BookPage page) =>
        page.Files.Except(
            pages.Where(other => other.Chapter == page.Chapter && other.Name != page.Name)
                .SelectMany(other => other.Files));

    private BookPage Save(BookPage page)
    {
        AtomicFile.WriteText(RecordPath(page), JsonSerializer.Serialize(page, ClaimFile.Json));
        pages.RemoveAll(page.IsSamePage);
        pages.Add(page);
        return page;
    }

    /// <summary>Moves files to a folder, or deletes them, and returns those that another program holds.</summary>
    private List<string> Remove(string chapter, IEnumerable<string> files, string? destination = null)
    {
        List<string> left = [];
        foreach (var file in files.ToList())
        {
            if (!OutputFile.TryRemove(
                Path.Combine(Root, chapter, file), destination is null ? null : Path.Combine(destination, file)))
            {
                WarnHeld(Path.Combine(Root, chapter, file));
                left.Add(file);
            }
        }

        return left;
    }

    private void ForgetPrevious(BookPage page)
    {
        var folder = PreviousPath(page.Chapter, page.Name);
        if (!OutputFile.IsLink(folder) && !OutputFile.IsLink(Path.GetDirectoryName(folder)!))
        {
            Array.ForEach(Folders.NamesIn(folder), file => OutputFile.TryRemove(Path.Combine(folder, file)));
            Folders.RemoveIfEmpty(folder);
            Folders.RemoveIfEmpty(Path.GetDirectoryName(folder)!);
        }
    }

    private void WarnHeld(string path)
    {
        if (held.Add(path))
        {
            warn(OutputFile.HeldMessage(path));
        }
    }
}
