namespace RvNotebooks;

/// <summary>
/// Finds the highest peak of a likelihood whose window moves. Peaks lie along a ridge, from less to more persistence. Each
/// starting point has a scout, which climbs with its persistence held, so that it stays on its own part of the ridge; a
/// free climb then sets out from there. A cold search does so for every scout. A warm one climbs again from each peak that it
/// knows, since they overtake each other, and visits the scouts in turn, since new peaks arise. They arise when the likelihood
/// changes shape, so the further the highest peak has moved, the more scouts are visited.
/// </summary>
internal sealed class PeakSearch(Likelihood likelihood, double tolerance)
{
    private const int Iterations = 500;
    private const double VisitsPerRefit = 0.5;
    private const double VisitsPerUnitGained = 8;

    // A scout can itself be left on a lower ridge, so now and then one starts over. A prime gives each its turn.
    private const int VisitsPerRestart = 31;

    // All in units of log-likelihood.
    private const double RoughTolerance = 1e-4;
    private const double ScoutTolerance = 0.02;
    private const double SamePeak = 0.25;
    private const double Contender = 1;
    private const double Promising = 5;
    private const double Forgotten = 10;

    private readonly List<QuasiNewton> peaks = [];
    private readonly QuasiNewton?[] scouts = new QuasiNewton?[likelihood.Starts.Length];
    private readonly Objective objective = likelihood.Penalised;
    private double visitsDue;
    private int visits;

    /// <summary>The highest peak found, or null if the likelihood is undefined at every start.</summary>
    public QuasiNewton? Best => peaks.Count > 0 ? peaks[0] : null;

    public void Cold()
    {
        for (var k = 0; k < scouts.Length; k++)
        {
            Climb(Scout(k, startsOver: true).Within(likelihood.Coordinates));
        }
    }

    /// <returns>Whether the warm search failed, so that a cold one followed.</returns>
    public bool Warm()
    {
        QuasiNewton[] known = [.. peaks];
        peaks.Clear();
        if (likelihood.IsShort)
        {
            // The last window's curvature misleads here, and carrying it on compounds rounding until a climb ends elsewhere.
            Array.ForEach([.. known, .. scouts], climber => climber?.ForgetCurvature());
        }

        var gains = Array.ConvertAll(known, Climb);
        if (Best is not { Stop: StopReason.Converged })
        {
            Cold();
            return true;
        }

        var earned = double.IsFinite(gains[0]) ? VisitsPerRefit + (VisitsPerUnitGained * gains[0]) : scouts.Length;
        for (visitsDue = Math.Min(visitsDue + earned, scouts.Length); visitsDue >= 1; visitsDue--)
        {
            visits++;
            var scout = Scout(visits % scouts.Length, startsOver: visits % VisitsPerRestart == 0);
            if (scout.Value > Best.Value - Promising)
            {
                Climb(scout.Within(likelihood.Coordinates));
            }
        }

        return false;
    }

    /// <summary>Brings a scout up to the top of the ridge in the present window.</summary>
    private QuasiNewton Scout(int k, bool startsOver)
    {
        if (startsOver || scouts[k] is not { Stop: StopReason.Converged } scout)
        {
            var start = likelihood.Starts[k];
            var held = likelihood.Persistence(start);
            Coordinate[] box = [.. likelihood.Coordinates];
            box[held] = box[held] with { Lower = start[held], Upper = start[held] };
            scouts[k] = scout = new(box, start);
        }

        scout.Maximise(objective, ScoutTolerance, Iterations);
        return scout;
    }

    /// <returns>The log-likelihood gained.</returns>
    private double Climb(QuasiNewton climber)
    {
        climber.Maximise(objective, Math.Max(tolerance, RoughTolerance), Iterations, IsOnKnownPeak);
        var gain = climber.Value - climber.StartingValue;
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

        return gain;
    }

    private bool IsOnKnownPeak(QuasiNewton climber) =>
        peaks.Exists(peak => peak.Stop == StopReason.Converged && climber.Value <= peak.Value + RoughTolerance && peak.Distance(climber.Point) < SamePeak);
}
