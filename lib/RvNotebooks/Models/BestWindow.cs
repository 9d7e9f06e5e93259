namespace RvNotebooks;

/// <summary>
/// Lets a model choose its estimation window. It is run with an expanding window and with rolling ones side by side, and
/// each horizon's forecast is that of the window whose own earlier forecasts have the lowest total loss. Only targets
/// that have ended count. A pooled model makes one choice, from all the symbols that it forecasts.
/// </summary>
/// <remarks>
/// The expanding window wins a tie, and stands in for a rolling one that is not yet full. The backtest's window sets the
/// first origin and the guard. The cost is that of one backtest for each window, for a forecast ahead too.
/// </remarks>
/// <param name="Inner">The model, which keeps its name.</param>
public sealed record BestWindow(Model Inner) : Model(Inner.Name), IFitsInParts
{
    /// <summary>The lengths of the rolling windows, in regression rows. Default: the backtest's window alone.</summary>
    public IReadOnlyList<int>? Rolling { get; init => field = value?.ToArray(); }

    /// <summary>What the windows are judged by. Default: QLIKE.</summary>
    public Loss Loss { get; init; } = Loss.Qlike;

    /// <inheritdoc/>
    public override int Lookback => Inner.Lookback;

    /// <inheritdoc/>
    public override bool IsPooled => Inner.IsPooled;

    /// <inheritdoc/>
    public override bool ForecastsIndexOnly => Inner.ForecastsIndexOnly;

    bool IFitsInParts.HasParts => Inner is IFitsInParts { HasParts: true };

    internal override bool NeedsEveryOrigin => true;

    /// <inheritdoc/>
    public override Forecaster Start(ForecastTask task) =>
        new WindowChooser(this, task, Candidates(task), candidate => Inner.Start(candidate.Task));

    Forecaster IFitsInParts.Start(ForecastTask task, PartSource source) => new WindowChooser(
        this,
        task,
        Candidates(task),
        candidate => ((IFitsInParts)Inner).Start(candidate.Task, (part, threads) => source(candidate.Own(part), threads)));

    IEnumerable<FitPart> IFitsInParts.Parts(ForecastTask task, IEnumerable<History> refits) =>
        from candidate in Candidates(task)
        from part in ((IFitsInParts)Inner).Parts(candidate.Task, refits.Where(candidate.IsFull))
        select candidate.Own(part);

    private WindowCandidate[] Candidates(ForecastTask task)
    {
        WindowCandidate Candidate(string name, int window, bool isExpanding)
        {
            var options = task.Options with { Window = window, Expanding = isExpanding };
            options.Validate();
            var own = new ForecastTask(options, task.Cancellation)
            {
                PassOn = (what, times) => task.Note($"{name}: {what}", times),
            };
            return new(name, own, window > task.Options.Window ? Lookback + window + task.Horizons.Max() - 1 : 0);
        }

        var lengths = (Rolling ?? [task.Options.Window]).Distinct();
        return
        [
            Candidate("expanding window", task.Options.Window, isExpanding: true),
            .. lengths.Select(rows => Candidate($"window of {rows}", rows, isExpanding: false)),
        ];
    }
}

/// <summary>One window of a <see cref="BestWindow"/>.</summary>
/// <param name="Name">Its label in notes.</param>
/// <param name="Task">The backtest with that window.</param>
/// <param name="RowsNeeded">The rows of history that fill it.</param>
internal sealed record WindowCandidate(string Name, ForecastTask Task, int RowsNeeded)
{
    public bool IsFull(History past) => past.Count >= RowsNeeded;

    /// <summary>The part under a name that tells it from the other windows' parts.</summary>
    public FitPart Own(FitPart part) => part with { Name = $"{Name}, {part.Name}" };
}
