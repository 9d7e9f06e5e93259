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

    public async Task<int> Execute(RunPlan plan, string? figuresFolder, CancellationToken cancellation)
    {
        var clock = Stopwatch.StartNew();
        var figures = figuresFolder is null ? null : figuresFolder is "" ? throw new InputException("--figures needs a folder.") : Path.GetFullPath(figuresFolder);
        if (new[] { settings.Output, figures }.FirstOrDefault(File.Exists) is { } file)
        {
            throw new InputException($"{file} is a file, not a folder.");
        }

        _ = Browser.Find();
        var folder = new BookFolder(settings.Output, log.Warn);
        await OneAtATime.WaitAsync(cancellation);
        try
        {
            foreach (var (i, notebook) in plan.Notebooks.Index())
            {
                log.Subject = $"[{i + 1}/{plan.Notebooks.Count}] {notebook.Label}";
                if (!await RunNotebook(notebook, plan, folder, cancellation))
                {
                    return App.FailedRun;
                }
            }

            folder.RemovePages(page => !finished.Contains(page) && finished.Any(other => other.Chapter == page.Chapter && plan.WholeFolders.Contains(other.SourceFolder)));
        }
        finally
        {
            OneAtATime.Release();
            log.Clear();
            if (finished.Count > 0)
            {
                BookSite.Write(folder);
                RunManifest.Write(settings, sources);
            }
        }

        if (figures is not null)
        {
            folder.CopyExhibits(finished, figures);
        }

        Summarise(clock.Elapsed);
        return App.Success;
    }

    /// <summary>Runs each notebook until its units stop it, for a Slurm task or a dry run. Nothing is written but the cache.</summary>
    public async Task<int> Rehearse(RunPlan plan, CancellationToken cancellation)
    {
        foreach (var notebook in plan.Notebooks)
        {
            log.Subject = notebook.Label;
            var run = new NotebookRun(notebook, settings, units, log, exporter: null, (_, _) => null, cancellation);
            var failure = await run.Execute();
            var hasStopped = failure?.Exception is { } thrown && Cause(thrown) is NotebookStoppedException;
            if (!hasStopped && HasFailed(run, failure, out _))
            {
                return App.FailedRun;
            }
        }

        log.Clear();
        return App.Success;
    }

    public void Dispose() => exporter?.Dispose();

    private async Task<bool> RunNotebook(Notebook notebook, RunPlan plan, BookFolder folder, CancellationToken cancellation)
    {
        // A page that this run is about to replace, or whose notebook is gone, has no hold on a name.
        string? OwnerOf(string chapter, string name) => folder.Pages.FirstOrDefault(page =>
            page.Chapter == chapter && page.Name != notebook.Name && page.Exhibits.Any(exhibit => exhibit.Name == name)
            && (finished.Contains(page) || (File.Exists(Path.Combine(notebook.Folder, page.Name + ".ipynb")) && plan.Notebooks.All(other => other.Folder != notebook.Folder || other.Name != page.Name))))?.Name;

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
        folder.Commit(page, cause is null ? new(run.Files) { [notebook.Name + ".ipynb"] = notebook.Executed(run.Files) } : new Dictionary<string, string>());
        finished.Add(folder.Pages.Single(saved => saved.Chapter == page.Chapter && saved.Name == page.Name));
        sources.Add((notebook, [.. run.Exhibits.SelectMany(exhibit => exhibit.Caption.Sources)]));
        log.Line(FormattableString.Invariant($"{log.Subject}  {clock.Elapsed.TotalSeconds:F1} s{(cause is null ? "" : "  skipped")}"));
        return true;
    }

    /// <summary>Reports a failed cell. Missing data are no failure, and bad input is thrown on.</summary>
    private bool HasFailed(NotebookRun run, CellFailure? failure, out Exception? cause)
    {
        cause = failure?.Exception is { } thrown ? Cause(thrown) : null;
        var where = $"{run.Notebook.Label}, cell {run.Cell.Number}";
        if (failure is null || cause is MissingDataException)
        {
            return false;
        }

        log.Line(cause is InputException ? throw new InputException($"{where}: {cause.Message}", cause)
            : $"rvnb: {where} failed: {(cause is IOException ? cause.Message : Describe(failure, cause))}");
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

    private static Exception Cause(Exception e) =>
        e is AggregateException or System.Reflection.TargetInvocationException && e.InnerException is { } inner ? Cause(inner) : e;

    /// <summary>The compiler's errors, or the exception with the few frames that an author needs.</summary>
    private static string Describe(CellFailure failure, Exception? cause) => cause is null
        ? failure.Message.Trim()
        : string.Join('\n', (cause.StackTrace ?? "").Split('\n').Where(frame => frame.Contains(" RvNotebooks.") || frame.Contains(" Submission#")).Take(6)
            .Prepend($"{cause.GetType().Name}: {cause.Message}"));
}
