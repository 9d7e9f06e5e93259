using System.Diagnostics;
using RvNotebooks.Workbook;

namespace RvNotebooks.Cli;

/// <summary>Runs notebooks one after another until one fails, and keeps the book up to date with those that finished.</summary>
internal sealed class BookRun(StudySettings settings, UnitRunner units, TextWriter output, TextWriter error) : IDisposable
{
    // A kernel takes over the working directory and the console, so a process runs one at a time.
    private static readonly SemaphoreSlim OneAtATime = new(1);

    private readonly RunLog log = new(error);
    private readonly List<BookPage> finished = [];
    private readonly List<(Notebook, Provenance[])> sources = [];
    private SvgExporter? exporter;

    /// <summary>Whether public data that are absent may be downloaded.</summary>
    public bool MayFetch { get; init; } = true;

    public async Task<int> Execute(RunPlan plan, string? figuresFolder, CancellationToken cancellation)
    {
        var clock = Stopwatch.StartNew();
        var figures = figuresFolder is null ? null
            : figuresFolder is "" ? throw new InputException("--figures needs a folder.")
            : new FigureFolder(Path.GetFullPath(figuresFolder), log.Warn);
        Folders.RequireUsable(settings.Output);
        _ = Browser.Find();

        var folder = new BookFolder(settings.Output, log.Warn);
        var planned = plan.Notebooks.Select(notebook => new ExpectedOutput(notebook)).ToList();
        var wholeChapters = planned.Where(one => plan.WholeFolders.Contains(one.Notebook.Folder))
            .Select(one => one.Chapter).ToHashSet();
        var replaced = folder.Pages
            .Where(page => wholeChapters.Contains(page.Chapter) || planned.Any(one => one.Made(page)))
            .ToList();
        var ownership = new BookOwnership(folder, planned);
        ownership.RequireAhead(replaced);
        figures?.RequireAhead(planned, folder);
        PrepareData(plan, cancellation);

        await OneAtATime.WaitAsync(cancellation);
        try
        {
            folder.SetAside(replaced, planned);
            if (replaced.Count > 0)
            {
                BookSite.Write(folder);
            }

            foreach (var (i, notebook) in plan.Notebooks.Index())
            {
                log.Subject = $"[{i + 1}/{plan.Notebooks.Count}] {notebook.Label}";
                if (!await RunNotebook(notebook, folder, ownership, cancellation))
                {
                    if (figures is not null)
                    {
                        log.Line($"{figures.Root} was not changed, and has nothing of this run.");
                    }

                    return App.FailedRun;
                }
            }

            folder.Conclude(replaced);
        }
        finally
        {
            OneAtATime.Release();
            log.Clear();
            if (finished.Count > 0)
            {
                BookSite.Write(folder);
                folder.Write(
                    RunManifest.FileName, RunManifest.Of(settings, sources, plan.Notebooks.Skip(finished.Count)));
            }
        }

        figures?.Copy(finished, folder);
        Summarise(clock.Elapsed);
        return App.Success;
    }

    /// <summary>Runs each notebook until its units stop it, for a Slurm task or a dry run. Nothing is written but the cache.</summary>
    public async Task<int> Rehearse(RunPlan plan, CancellationToken cancellation)
    {
        PrepareData(plan, cancellation);
        foreach (var notebook in plan.Notebooks)
        {
            log.Subject = notebook.Label;
            var run = new NotebookRun(notebook, settings, units, log, exporter: null, (_, _) => null, cancellation);
            var failure = await run.Execute();
            var hasStopped = failure?.Cause is NotebookStoppedException;
            if (!hasStopped && HasFailed(run, failure, out _))
            {
                return App.FailedRun;
            }
        }

        log.Clear();
        return App.Success;
    }

    public void Dispose() => exporter?.Dispose();

    private void PrepareData(RunPlan plan, CancellationToken cancellation) =>
        settings = settings with
        {
            Unavailable = RunData.Prepare(settings.Data, plan, MayFetch, log.Error, cancellation),
        };

    private async Task<bool> RunNotebook(
        Notebook notebook, BookFolder folder, BookOwnership ownership, CancellationToken cancellation)
    {
        // A page whose notebook is gone has no hold on a name, and those that this run replaces have been set aside.
        string? OwnerOf(string chapter, string name) => folder.Pages.FirstOrDefault(page =>
            page.Chapter == chapter && page.Name != notebook.Name && page.Exhibits.Any(exhibit => exhibit.Name == name)
            && (finished.Contains(page) || File.Exists(Path.Combine(notebook.Folder, page.Name + ".ipynb"))))?.Name;

        var clock = Stopwatch.StartNew();
        var run = new NotebookRun(notebook, settings, units, log, exporter ??= new(log.Warn), OwnerOf, cancellation);
        if (HasFailed(run, await run.Execute(), out var cause))
        {
            return false;
        }

        if (finished.Any(page => page.Chapter == run.Chapter && page.Name == notebook.Name))
        {
            throw new InputException($"Two notebooks of the chapter {run.Chapter} are named {notebook.Name}.");
        }

        var page = BookPage.Of(notebook, run, settings, skipped: cause?.Message, message => log.Warn($"{notebook.Label}, {message}"));
        Dictionary<string, string> files = cause is null
            ? new(run.Files) { [notebook.Name + ".ipynb"] = DownloadedNotebook.Text(notebook, page, run.Files) }
            : [];
        ownership.Require(page.Chapter, [.. files.Keys, page.FileName]);
        if (finished.Count == 0)
        {
            BookSite.WriteAssets(folder);
        }

        finished.Add(folder.Commit(page, files));
        BookSite.Write(folder, only: page);
        sources.Add((notebook, [.. run.Exhibits.SelectMany(exhibit => exhibit.Caption.Sources)]));
        log.Line(FormattableString.Invariant($"{log.Subject}  {clock.Elapsed.TotalSeconds:F1} s{(cause is null ? "" : "  skipped")}"));
        return true;
    }

    /// <summary>Reports a failed cell. Missing data are no failure, and bad input is thrown on.</summary>
    private bool HasFailed(NotebookRun run, CellFailure? failure, out Exception? cause)
    {
        cause = failure?.Cause;
        var where = $"{run.Notebook.Label}, cell {run.Cell.Number}";
        if (failure is null || cause is MissingDataException)
        {
            return false;
        }

        log.Line(Memory.RanOut(failure.Exception) ? $"rvnb: {where} failed: {Memory.ExhaustedMessage}"
            : cause is InputException ? throw new InputException($"{where}: {cause.Message}", cause)
            : $"rvnb: {where} failed: {(cause is IOException ? cause.Message : failure.Describe())}");
        return true;
    }

    private void Summarise(TimeSpan elapsed)
    {
        var skipped = finished.Where(page => page.Skipped is not null).ToArray();
        foreach (var page in skipped)
        {
            output.WriteLine($"Skipped {page.Chapter}/{page.Name}: {page.Skipped}");
        }

        var exhibits = finished.SelectMany(page => page.Exhibits).ToArray();
        output.WriteLine(FormattableString.Invariant(
            $"Notebooks: {finished.Count - skipped.Length} run, {skipped.Length} skipped. Tables: {exhibits.Count(e => !e.IsFigure)}. Figures: {exhibits.Count(e => e.IsFigure)}. Time: {elapsed.TotalSeconds:F0} s."));
        output.WriteLine($"Units: {units.Computed} computed, {units.Reused} from the cache.");
        output.WriteLine($"Book: {Path.Combine(settings.Output, "index.html")}");
    }
}
