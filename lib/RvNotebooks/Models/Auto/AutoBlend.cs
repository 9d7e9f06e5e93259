namespace RvNotebooks;

/// <summary>
/// How far <see cref="AutoModel"/> leans on log-HAR at one horizon. There is a least weight, since a record of
/// overlapping targets is too noisy to find the best one. It rises to 1 as the record shows the usual blend losing to
/// log-HAR.
/// </summary>
internal sealed class AutoBlend(int horizon)
{
    /// <summary>Both forecasts are erratic in a symbol's first year, which therefore does not count.</summary>
    public const int FirstJudgedRow = 250;

    private const int SmallPanel = 4;
    private const double PriorDays = 250;

    // The excess of QLIKE over log-HAR's at which log-HAR takes over altogether.
    private const double FullShortfall = 0.05;
    private static readonly double Decay = Math.Pow(0.5, 1 / 1000.0);

    private double shortfall, days;

    public void Fade() => (shortfall, days) = (shortfall * Decay, days * Decay);

    /// <param name="own">The logarithm of the regression's forecast.</param>
    /// <param name="rival">That of log-HAR's.</param>
    /// <param name="symbol">What is forecast.</param>
    /// <param name="symbols">How many are trading; a few teach the regression less.</param>
    public Logs Pair(double own, double rival, AutoSymbol symbol, int symbols)
    {
        var (ofFew, ofMany) = horizon switch { 1 => (0.3, 0.1), <= 10 => (0.6, 0.15), _ => (0.7, 0.4) };
        var weight = (symbols <= SmallPanel ? ofFew : ofMany) / (symbol.LooksForward ? 2 : 1);
        return double.IsFinite(rival) ? new(own + (weight * (rival - own)), rival) : new(own, own);
    }

    /// <summary>The logarithm of the final forecast.</summary>
    public double Mix(Logs pair) =>
        pair.Usual + (Math.Clamp(shortfall / (days + PriorDays) / FullShortfall, 0, 1) * (pair.Rival - pair.Usual));

    /// <summary>
    /// Adds one outcome to the record, as a share of the loss that log-HAR usually has on its symbol.
    /// </summary>
    public void Judge(Logs pair, double logOutcome, ref FadingMean rivalLoss, int symbols)
    {
        static double Qlike(double logRatio) => Math.Exp(logRatio) - logRatio - 1;
        var (ours, theirs) = (Qlike(logOutcome - pair.Usual), Qlike(logOutcome - pair.Rival));

        // A constant series leaves only rounding to judge.
        if (double.IsFinite(ours + theirs) && rivalLoss.Add(theirs) > 1e-12)
        {
            (shortfall, days) = (shortfall + ((ours - theirs) / rivalLoss.Value / symbols), days + (1.0 / symbols));
        }
    }

    /// <summary>The logarithms of the blend at its least weight, and of log-HAR's forecast.</summary>
    public readonly record struct Logs(double Usual, double Rival);
}
