namespace RvNotebooks.Workbook;

/// <summary>
/// A bar under the running cell, updated in place, which goes when the work ends, fails or is interrupted.
/// </summary>
internal sealed class ProgressBar
{
    private const string Opening = "<progress class=\"rvnb-progress\"";

    private readonly Lock gate = new();
    private readonly CancellationTokenRegistration onInterrupt;
    private Action<string>? replace;

    public ProgressBar(Func<string, Action<string>> display, CancellationToken cancellation)
    {
        // It starts empty, because the setup.csx of a study made by version 0.1.0 cannot replace what it first
        // displays.
        replace = display("");

        // Once a cell is interrupted, its kernel passes on nothing more from it.
        onInterrupt = cancellation.Register(Remove);
    }

    public static bool IsOne(string html) => html.StartsWith(Opening, StringComparison.Ordinal);

    public void Show(int done, int total)
    {
        lock (gate)
        {
            replace?.Invoke($"{Opening} value=\"{done}\" max=\"{total}\"></progress> {done} of {total}");
        }
    }

    public void Remove()
    {
        onInterrupt.Unregister();
        lock (gate)
        {
            replace?.Invoke("");
            replace = null;
        }
    }
}
