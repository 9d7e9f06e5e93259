namespace RvNotebooks;

/// <summary>A costly piece of one estimation that depends on no other, such as one network of an ensemble.</summary>
/// <param name="Name">Tells it from the backtest's other parts.</param>
/// <param name="Compute">Its result, which neither the number of threads nor an interruption changes.</param>
internal sealed record FitPart(string Name, Func<PartRun, byte[]> Compute);

/// <summary>How a part is computed.</summary>
/// <param name="Threads">The most threads to use.</param>
/// <param name="Checkpoint">Keeps its unfinished work; null if nothing is kept.</param>
/// <param name="Cancellation">Stops it.</param>
internal readonly record struct PartRun(int Threads, ICheckpoint? Checkpoint, CancellationToken Cancellation);

/// <summary>The unfinished work of one part, from which another process can go on.</summary>
internal interface ICheckpoint
{
    /// <summary>The state last saved, or null if there is no sound one.</summary>
    byte[]? Load();

    /// <summary>Offers a state, which is asked for only if enough work would be lost without it.</summary>
    void Offer(Func<byte[]> state);
}

/// <summary>Gives a part's result, saved or computed.</summary>
internal delegate byte[] PartSource(FitPart part, int threads);

/// <summary>A model whose estimations can be computed in parts, ahead of its backtest and in other processes.</summary>
internal interface IFitsInParts
{
    /// <summary>Whether, with its settings, it has parts worth saving.</summary>
    bool HasParts { get; }

    /// <summary>The parts that a forecaster will ask for if it is fitted on these histories in turn.</summary>
    IEnumerable<FitPart> Parts(ForecastTask task, IEnumerable<History> refits);

    Forecaster Start(ForecastTask task, PartSource source);
}
