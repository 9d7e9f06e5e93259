using RvNotebooks.Workbook;

namespace RvNotebooks.Cli;

/// <summary>One notebook in a fresh kernel. Its files stay in memory until it has finished, so a failure writes nothing.</summary>
/// <param name="notebook">The notebook, whose cells receive their outputs.</param>
/// <param name="settings">The run's choices.</param>
/// <param name="units">Computes and caches its units of work.</param>
/// <param name="log">Takes progress and warnings.</param>
/// <param name="exporter">Draws figures while later cells run; null for no SVG.</param>
/// <param name="ownerOf">The other notebook that has made an exhibit, given a chapter and a name.</param>
/// <param name="cancellation">Stops the run.</param>
internal sealed class NotebookRun(
    Notebook notebook, StudySettings settings, UnitRunner units, RunLog log, SvgExporter? exporter, Func<string, string, string?> ownerOf, CancellationToken cancellation)
    : NotebookHost
{
    private readonly List<(string Name, Task<string?> Svg)> drawings = [];
    private string? openedChapter;
    private EmbeddedKernel? running;

    public Notebook Notebook => notebook;

    public override UnitRunner Units => units;

    public string Chapter => openedChapter ?? Notebook.ChapterOf(notebook.Folder);

    public Dictionary<string, string> Files { get; } = [];

    public List<Rendering> Exhibits { get; } = [];

    /// <summary>The running cell, or the one that failed.</summary>
    public NotebookCell Cell { get; private set; } = notebook.Cells[0];

    public override CancellationToken Cancellation => cancellation;

    public async Task<CellFailure?> Execute()
    {
        using var kernel = new EmbeddedKernel(notebook.Folder);
        (Runner, running) = (this, kernel);
        try
        {
            foreach (var cell in notebook.Cells.Where(cell => cell.IsCode && !string.IsNullOrWhiteSpace(cell.Source)))
            {
                Cell = cell;
                log.Status($"cell {cell.Number} of {notebook.Cells.Count}");
                if (await kernel.Run(cell, cancellation) is { } failure)
                {
                    return failure;
                }
            }
        }
        finally
        {
            (Runner, running) = (null, null);
        }

        foreach (var (name, drawing) in drawings)
        {
            try
            {
                if (await drawing is { } svg)
                {
                    Files[name + ".svg"] = svg;
                }
            }
            catch (Exception e) when (e is PuppeteerSharp.PuppeteerException or TimeoutException or System.Xml.XmlException)
            {
                Cell = notebook.Cells.First(cell => cell.Outputs.Any(output => output.Exhibit?.Name == name));
                return new($"The browser could not draw {name}: {e.Message}", null);
            }
        }

        return null;
    }

    public override UserCode CodeSoFar() => running!.CodeSoFar();

    public override StudySettings Open(string chapter, string? data, string? size, string? output)
    {
        if ((openedChapter ??= chapter) != chapter || chapter == "assets")
        {
            throw new InvalidOperationException($"A notebook belongs to one chapter, which cannot be named assets; this one opens {chapter}.");
        }

        if ((data ?? size ?? output) is not null)
        {
            Warn("the command line decides the data, size and output folder; the arguments of Study.Open are not used.");
        }

        return settings;
    }

    public override void Display(string html, string text) => Cell.Outputs.Add(new(html, text));

    public override void Show(Rendering exhibit)
    {
        var isOwn = exhibit.Name.Equals(notebook.Name, StringComparison.OrdinalIgnoreCase) || Exhibits.Any(other => other.Name == exhibit.Name);
        if ((isOwn ? notebook.Name : ownerOf(Chapter, exhibit.Name)) is { } owner)
        {
            throw new InvalidOperationException(
                $"The name {exhibit.Name} is already used by {owner}.ipynb. Name each version with .For(data); if the exhibit has moved, run the whole chapter.");
        }

        Exhibits.Add(exhibit);
        Cell.Outputs.Add(new(exhibit.Html, exhibit.Caption.Plain, exhibit));
        foreach (var (extension, text) in exhibit.Files)
        {
            Files[exhibit.Name + extension] = text;
        }

        if (exhibit.Plot is { } plot && exporter is not null)
        {
            drawings.Add((exhibit.Name, exporter.Export(plot, exhibit.Caption.Plain)));
        }
    }

    public override void SaveClaims(string json) => Files[notebook.Name + ClaimFile.Ending] = json;

    public override void Progress(int done, int total) => log.Status($"cell {Cell.Number} of {notebook.Cells.Count}: {done} of {total} units");

    public override void Warn(string message) => log.Warn($"{notebook.Label}, cell {Cell.Number}: {message}");
}
