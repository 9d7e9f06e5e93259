namespace RvNotebooks;

/// <summary>One day's regular trading hours.</summary>
/// <param name="Date">The trading day, in the exchange's time zone.</param>
/// <param name="Open">When trading starts.</param>
/// <param name="Close">When trading ends.</param>
public readonly record struct Session(LocalDate Date, Instant Open, Instant Close)
{
    /// <summary>
    /// The time between open and close in which the market is shut, as for lunch. It holds no returns.
    /// </summary>
    public Duration Breaks { get; internal init; }

    /// <summary>The time from open to close, less <see cref="Breaks"/>.</summary>
    public Duration Length => Close - Open - Breaks;

    /// <summary>The number of returns on a grid of the given step. If the step does not divide the session, the last return is shorter.</summary>
    public int Intervals(Duration every) => (int)Math.Ceiling(Length / every);
}
