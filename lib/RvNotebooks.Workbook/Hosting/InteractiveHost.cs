using RvNotebooks.Data;

namespace RvNotebooks.Workbook;

/// <summary>VS Code, Jupyter or a plain program: files are written at once, and a cell may be run again.</summary>
internal sealed class InteractiveHost : NotebookHost
{
    private string root = "", folder = "";
    private bool hasAssets, hasWarned;
    private Action<string>? updateProgress;

    public override CancellationToken Cancellation => NotebookKernel.Cancellation();

    public override UnitRunner Units => NotebookKernel.Display is null ? base.Units : new(UnitRunner.Store(null, NotebookKernel.Root));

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

        // Hiding the module loaders of Jupyter and VS Code makes plotly.js a global.
        NotebookKernel.Display?.Invoke(
            $"<style>{Assets.ExhibitStyle}</style><script>if (!window.Plotly) (function (define, module, exports) {{ {Assets.Plotly}\n}}).call(window);\n{Assets.Plots}</script>");
        return settings;
    }

    public override void Display(string html, string text) => NotebookKernel.Display?.Invoke(html);

    public override void Show(Rendering exhibit)
    {
        Display(exhibit.Html + (exhibit.Plot is null ? "" : NotebookKernel.DrawScript), exhibit.Caption.Plain);
        var path = Path.Combine(folder, exhibit.Name);
        foreach (var (extension, text) in exhibit.Files)
        {
            AtomicFile.WriteText(path + extension, text);
        }

        if (exhibit.Plot is null)
        {
            return;
        }

        if (!hasAssets)
        {
            Assets.Write(root);
            hasAssets = true;
        }

        // A kernel may be killed at any time, so no browser is left running between cells.
        using var exporter = new SvgExporter(Warn);
        if (Task.Run(() => exporter.Export(exhibit.Plot, exhibit.Caption.Plain)).GetAwaiter().GetResult() is { } svg)
        {
            AtomicFile.WriteText(path + ".svg", svg);
        }
        else
        {
            File.Delete(path + ".svg");
        }
    }

    public override void SaveClaims(string json) => AtomicFile.WriteText(Path.Combine(folder, "interactive" + ClaimFile.Ending), json);

    public override void Progress(int done, int total)
    {
        var html = done == total ? "" : $"<progress value=\"{done}\" max=\"{total}\"></progress> {done} of {total}";
        if (done == 0)
        {
            updateProgress = NotebookKernel.Display?.Invoke(html);
        }
        else
        {
            updateProgress?.Invoke(html);
        }
    }

    public override void Warn(string message)
    {
        if (!hasWarned)
        {
            Console.Error.WriteLine(message);
        }

        hasWarned = true;
    }
}
