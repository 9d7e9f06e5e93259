using RvNotebooks.Workbook;

namespace RvNotebooks.Cli;

/// <summary>Refuses a run that would replace or remove anything in the output folder that is not the book's.</summary>
internal sealed class BookOwnership(BookFolder book, IReadOnlyList<ExpectedOutput> planned)
{
    /// <summary>
    /// Checks every file that is known, or expected from the notebooks' text, before any work is done.
    /// </summary>
    public void RequireAhead(IEnumerable<BookPage> replaced)
    {
        foreach (var chapter in planned.Select(one => one.Chapter).Union(book.Pages.Select(page => page.Chapter)))
        {
            var present = Folders.NamesIn(Path.Combine(book.Root, chapter));
            var expected = present.Where(file => planned.Any(one => one.Chapter == chapter && one.MayWrite(file)));
            var recorded = replaced.Where(page => page.Chapter == chapter).SelectMany(page => page.Files);
            var pages = book.Pages.Where(page => page.Chapter == chapter).Select(page => page.Name + ".html");
            Require(chapter, expected.Union(recorded).Union(pages));
        }

        Folders.RequireUsable(Path.Combine(book.Root, "assets"));
        foreach (var name in BookSite.SharedFiles.Append(RunManifest.FileName))
        {
            OutputFile.RequireOurs(Path.Combine(book.Root, name));
        }

        foreach (var folder in new[] { BookFolder.RecordFolder, BookFolder.PreviousFolder }
            .Select(name => Path.Combine(book.Root, name)))
        {
            Folders.RequireUsable(folder);
            if (OutputFile.IsLink(folder))
            {
                throw OutputFile.Refusal(folder);
            }
        }
    }

    public void Require(string chapter, IEnumerable<string> files)
    {
        var folder = Path.Combine(book.Root, chapter);
        Folders.RequireUsable(folder);
        if (planned.Select(one => one.Notebook).FirstOrDefault(notebook => Holds(folder, notebook)) is { } source)
        {
            throw new InputException(
                $"The output in {folder} would overwrite notebooks such as {source.Path}. Choose another --out.");
        }

        var recorded = book.Pages.Where(page => page.Chapter == chapter).SelectMany(page => page.Files).ToHashSet();
        if (files.FirstOrDefault(file => IsForeign(Path.Combine(folder, file), recorded.Contains(file))) is { } foreign)
        {
            throw OutputFile.Refusal(Path.Combine(folder, foreign));
        }
    }

    private static bool Holds(string folder, Notebook notebook) =>
        Folders.AreSame(folder, notebook.Folder)
            || Folders.AreSame(Path.Combine(folder, Path.GetFileName(notebook.Path)), notebook.Path);

    private static bool IsForeign(string path, bool isRecorded)
    {
        if (Path.GetExtension(path) != ".ipynb" || !File.Exists(path) || OutputFile.IsLink(path))
        {
            return OutputFile.IsForeign(path, isRecorded);
        }

        // An executed notebook looks like its source. The record may be of a folder since replaced by a link, so its
        // page must be there too.
        var page = Path.ChangeExtension(path, ".html");
        return !isRecorded
            || (OutputFile.IsLink(Path.GetDirectoryName(path)!) && (!File.Exists(page) || OutputFile.IsForeign(page)));
    }
}
