namespace RvNotebooks;

/// <summary>
/// Finds the highest peak of a likelihood whose window moves. A cold search climbs from every starting point. A warm one climbs
/// again from each peak that it knows, since they overtake each other, and now and then from a starting point, since new ones arise.
/// </summary>
internal sealed class PeakSearch(Likelihood likelihood, double tolerance)
{
    private const int Iterations = 500;
    private const int RefitsPerProbe = 5;

    // All in units of log-likelihood.
    private const double RoughTolerance = 1e-4;
    private const double SamePeak = 0.25;
    private const double Contender = 1;
    private const double Forgotten = 10;

    private readonly List<QuasiNewton> peaks = [];
    private readonly double[][] starts = likelihood.Starts;
    private readonly Objective objective = likelihood.Evaluate;
    private int refits;

    /// <summary>The highest peak found, or null if the likelihood is undefined at every start.</summary>
    public QuasiNewton? Best => peaks.Count > 0 ? peaks[0] : null;

    public void Cold() => Array.ForEach(starts, start => Climb(new(likelihood.Coordinates, start)));

    /// <returns>Whether the warm search failed, so that a cold one followed.</returns>
    public bool Warm()
    {
        QuasiNewton[] known = [.. peaks];
        peaks.Clear();
        Array.ForEach(known, Climb);
        if (Best is not { Stop: StopReason.Converged })
        {
            Cold();
            return true;
        }

        if (++refits % RefitsPerProbe == 0)
        {
            Climb(new(likelihood.Coordinates, starts[refits / RefitsPerProbe % starts.Length]));
        }

        return false;
    }

    private void Climb(QuasiNewton climber)
    {
        climber.Maximise(objective, Math.Max(tolerance, RoughTolerance), Iterations, IsOnKnownPeak);
        if (tolerance < RoughTolerance && climber.Stop == StopReason.Converged && !(climber.Value < Best?.Value - Contender) && !IsOnKnownPeak(climber))
        {
            climber.Maximise(objective, tolerance, Iterations, IsOnKnownPeak);
        }

        if (double.IsFinite(climber.Value) && !IsOnKnownPeak(climber))
        {
            peaks.Insert(peaks.Count(peak => peak.Value >= climber.Value), climber);

            // An unfinished climb is kept only while it is the highest.
            var best = peaks[0];
            peaks.RemoveAll(peak => peak != best && (peak.Stop != StopReason.Converged || peak.Value < best.Value - Forgotten));
        }
    }

    private bool IsOnKnownPeak(QuasiNewton climber) =>
        peaks.Exists(peak => peak.Stop == StopReason.Converged && climber.Value <= peak.Value + RoughTolerance && peak.Distance(climber.Point) < SamePeak);
}
