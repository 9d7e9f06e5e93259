using System.Diagnostics;
using System.Text.Json.Nodes;

namespace RvNotebooks.Workbook;

/// <summary>
/// VS Code, Jupyter or a plain program: files are written as they are made, and a cell may be run again.
/// </summary>
internal sealed class InteractiveHost : NotebookHost
{
    private readonly HashSet<string> warned = [];
    private string root = "", folder = "";
    private bool hasAssets;
    private ProgressBar? progress;
    private string? claimsName;

    /// <summary>The name of the notebook that is open, if the kernel can tell.</summary>
    public static Func<string?> NotebookName { get; set; } = () => null;

    public override CancellationToken Cancellation => NotebookKernel.Cancellation();

    public override UnitRunner Units => NotebookKernel.Display is null ? base.Units : new(UnitRunner.Store(null, NotebookKernel.Root));

    /// <summary>The outermost cell on the stack; the inner ones define the functions that it has called.</summary>
    public override Type? RunningCell() =>
        new StackTrace().GetFrames().Select(frame => frame.GetMethod()?.DeclaringType)
            .LastOrDefault(type =>
                UserCode.IsCell(type?.DeclaringType)
                && type!.Name.StartsWith("<<Initialize>>d", StringComparison.Ordinal))
            ?.DeclaringType;

    public override StudySettings Open(string chapter, string? data, string? size, string? output)
    {
        static string? Variable(string name) => Environment.GetEnvironmentVariable(name) is { Length: > 0 } value ? value : null;
        var settings = StudySettings.Parse(
            data ?? Variable("RVNB_DATA") ?? "simulated",
            size ?? Variable("RVNB_SIZE") ?? "quick",
            output ?? Variable("RVNB_OUT") ?? Path.Combine(NotebookKernel.Root, "out"));
        settings = Variable("RVNB_QUOTES") switch
        {
            null or "all" => settings,
            "none" => settings with { ShowsQuotes = false },
            var other => throw new InputException($"RVNB_QUOTES is all or none, not '{other}'."),
        };
        (root, folder) = (settings.Output, Path.Combine(settings.Output, chapter));
        return settings;
    }

    public override void Display(string html, string text) => NotebookKernel.Display?.Invoke(html);

    public override void Show(Rendering exhibit)
    {
        Display(exhibit.Html + (exhibit.Plot is null ? "" : NotebookKernel.DrawScript), exhibit.Caption.Plain);
        var path = Path.Combine(folder, exhibit.Name);
        foreach (var extension in exhibit.Plot is null ? exhibit.Files.Keys : exhibit.Files.Keys.Append(".svg"))
        {
            OutputFile.RequireOurs(path + extension);
        }

        foreach (var (extension, text) in exhibit.Files)
        {
            OutputFile.Write(path + extension, text, Console.Error.WriteLine);
        }

        if (exhibit.Plot is null)
        {
            return;
        }

        if (!hasAssets)
        {
            foreach (var (name, text) in Assets.Files)
            {
                OutputFile.Write(Path.Combine(root, name), text, Console.Error.WriteLine);
            }

            hasAssets = true;
        }

        SvgQueue.Shared.Add(path + ".svg", exhibit.Plot, exhibit.Caption.Plain, Warn);
        if (NotebookKernel.Display is null)
        {
            // A plain program may read the file next, or end.
            SvgQueue.Shared.Finish(Timeout.InfiniteTimeSpan, Warn);
        }
    }

    /// <summary>
    /// Each notebook has a file of its own. With the notebook's name, the scoreboard keeps the order of the book.
    /// </summary>
    public override void SaveClaims(string json)
    {
        claimsName ??= NotebookName() is { } notebook
            ? $"{notebook}.interactive"
            : $"interactive.{JsonNode.Parse(json)!["claims"]![0]!["id"]}";
        OutputFile.Write(Path.Combine(folder, claimsName + ClaimFile.Ending), json, Console.Error.WriteLine);
    }

    public override void Progress(int done, int total)
    {
        if (done == 0)
        {
            progress = NotebookKernel.Display is { } display ? new(display, Cancellation) : null;
        }

        progress?.Show(done, total);
    }

    public override void EndProgress() => progress?.Remove();

    public override void Warn(string message)
    {
        lock (warned)
        {
            if (warned.Add(message))
            {
                Console.Error.WriteLine(message);
            }
        }
    }
}
