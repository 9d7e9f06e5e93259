using System.Collections.Concurrent;

namespace RvNotebooks.Workbook;

/// <summary>
/// Writes an editor's SVG files in the background, so that no cell waits for a browser. The browser is closed when
/// no figure has come for a while. What goes wrong is told with the next figure, since by then the cell has ended.
/// </summary>
internal sealed class SvgQueue
{
    private static readonly TimeSpan Idle = TimeSpan.FromSeconds(20), LongestWaitAtExit = TimeSpan.FromSeconds(30);

    private readonly ConcurrentQueue<string> warnings = [];
    private readonly OrderedDictionary<string, (Plot Plot, string Caption)> waiting = [];
    private Task worker = Task.CompletedTask;
    private bool isWorking, isFinishing;

    private SvgQueue() =>
        AppDomain.CurrentDomain.ProcessExit += (_, _) => Finish(LongestWaitAtExit, Console.Error.WriteLine);

    public static SvgQueue Shared { get; } = new();

    /// <summary>
    /// Removes the file at once, so that it never shows an earlier figure, and draws it when its turn comes.
    /// </summary>
    public void Add(string path, Plot plot, string caption, Action<string> warn)
    {
        var hasBrowser = Browser.Find() is not null;
        lock (waiting)
        {
            waiting.Remove(path);
            if (!OutputFile.TryRemove(path))
            {
                warnings.Enqueue(OutputFile.HeldMessage(path));
            }
            else if (hasBrowser)
            {
                waiting.Add(path, (plot, caption));
                Wake(finish: false);
            }
            else
            {
                warnings.Enqueue(SvgExporter.NoBrowserMessage);
            }
        }

        Tell(warn);
    }

    /// <summary>Waits until every file is written and the browser has closed.</summary>
    public void Finish(TimeSpan limit, Action<string> warn)
    {
        lock (waiting)
        {
            Wake(finish: true);
        }

        worker.Wait(limit);
        Tell(warn);
    }

    private void Wake(bool finish)
    {
        isFinishing = finish;
        Monitor.Pulse(waiting);
        if (!isWorking && waiting.Count > 0)
        {
            isWorking = true;
            worker = Task.Factory.StartNew(Work, default, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        }
    }

    private void Tell(Action<string> warn)
    {
        while (warnings.TryDequeue(out var warning))
        {
            warn(warning);
        }
    }

    private void Work()
    {
        using var exporter = new SvgExporter(warnings.Enqueue);
        while (Next() is var (path, (plot, caption)))
        {
            try
            {
                Settle(path, plot, exporter.Export(plot, caption).GetAwaiter().GetResult());
            }
            catch (Exception e)
            {
                // Nothing waits for this thread, so whatever went wrong would otherwise go unsaid.
                warnings.Enqueue($"{path} was not written: {e.Message}");
                Settle(path, plot, null);
            }
        }
    }

    private KeyValuePair<string, (Plot Plot, string Caption)>? Next()
    {
        lock (waiting)
        {
            if (waiting.Count == 0 && !isFinishing)
            {
                Monitor.Wait(waiting, Idle);
            }

            isWorking = waiting.Count > 0;
            return isWorking ? waiting.GetAt(0) : null;
        }
    }

    /// <summary>A drawing is dropped if its cell has run again meanwhile.</summary>
    private void Settle(string path, Plot plot, string? svg)
    {
        lock (waiting)
        {
            if (waiting.TryGetValue(path, out var latest) && ReferenceEquals(latest.Plot, plot)
                && waiting.Remove(path) && svg is not null)
            {
                OutputFile.Write(path, svg, warnings.Enqueue);
            }
        }
    }
}
