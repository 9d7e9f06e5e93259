namespace RvNotebooks.Workbook;

/// <summary>What a study needs from whatever runs its notebook: <c>rvnb run</c>, or a stock kernel.</summary>
internal abstract class NotebookHost
{
    /// <summary>Set by the runner for the length of one notebook.</summary>
    public static NotebookHost? Runner { get; set; }

    public abstract CancellationToken Cancellation { get; }

    /// <summary>Computes units of work. By default nothing is cached.</summary>
    public virtual UnitRunner Units => new(store: null);

    /// <summary>All the user's code that has run. Only the runner sees all of it.</summary>
    /// <exception cref="UncacheableException">It is not known.</exception>
    public virtual UserCode CodeSoFar() =>
        throw new UncacheableException("it runs code from a cell, which only rvnb run can keep track of");

    /// <summary>The class that the running cell was compiled to, if cells can be run again.</summary>
    public virtual Type? RunningCell() => null;

    /// <summary>Decides the settings of a study, given those that its notebook asks for.</summary>
    public abstract StudySettings Open(string chapter, string? data, string? size, string? output);

    public abstract void Display(string html, string text);

    public abstract void Show(Rendering exhibit);

    public abstract void SaveClaims(string json);

    public abstract void Progress(int done, int total);

    /// <summary>The units have finished, or have failed.</summary>
    public virtual void EndProgress()
    {
    }

    public abstract void Warn(string message);
}

/// <summary>The choices that a run makes for every notebook.</summary>
internal sealed record StudySettings(string Data, string Size, string Output)
{
    /// <summary>Whether the papers' own figures stand beside ours.</summary>
    public bool ShowsQuotes { get; init; } = true;

    /// <summary>
    /// The public datasets that could not be fetched, each with the reason. No notebook tries them again.
    /// </summary>
    public IReadOnlyDictionary<string, string> Unavailable { get; init; } = new Dictionary<string, string>();

    public static StudySettings Parse(
        string data, string size, string output) => size is not ("quick" or "full" or "paper")
        ? throw new InputException($"The size is quick, full or paper, not '{size}'.")
        : string.IsNullOrWhiteSpace(data) || string.IsNullOrWhiteSpace(output) ? throw new InputException("The data and the output folder cannot be empty.")
        : new(
            data is not ("simulated" or "public") && Path.Exists(data) ? Path.GetFullPath(data) : data,
            size,
            Path.GetFullPath(output));
}
