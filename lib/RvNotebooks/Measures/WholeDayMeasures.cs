namespace RvNotebooks;

/// <summary>Realized and range-based variance on one footing: capped alike, and both with the night added.</summary>
public static class WholeDayMeasures
{
    private static readonly string[] Estimators = ["parkinson", "garman_klass", "rogers_satchell"];
    private static readonly string[] Semivariances = ["rs_pos", "rs_neg"];

    /// <summary>
    /// Adds <c>rb</c> and replaces <c>rv</c>, as Lyócsa, Molnár and Výrost (2021, sections 2.4 to 2.6) define them. The
    /// squared overnight return, <c>rv</c> and the three range estimators are each capped by <see cref="Winsorising.Rolling"/>.
    /// Then <c>rv</c>, and the estimators' mean, are each joined with the night by <see cref="WholeDayVariance"/>.
    /// The old <c>rv</c> is kept as <c>rv_intraday</c>. Semivariances are capped too, unless some are missing.
    /// </summary>
    /// <param name="series">It needs <c>rv</c> and the columns of <see cref="RangeEstimators.WithRangeEstimators"/>.</param>
    /// <param name="window">The rows behind each cap and weight. Nothing may be forecast before the first window ends.</param>
    /// <param name="probability">The probability of the quantile that caps.</param>
    /// <exception cref="InputException">A column is absent or has a missing value, or the window does not fit.</exception>
    public static MeasureSeries WithWholeDay(this MeasureSeries series, int window = 1000, double probability = 0.995)
    {
        double[] Capped(IEnumerable<double> values) => Winsorising.Rolling([.. values], window, probability);
        var intraday = series[series.Has("rv_intraday") ? "rv_intraday" : "rv"];
        var night = Capped(series["overnight"].Select(jump => jump * jump));
        var estimates = Array.ConvertAll(Estimators, name => Capped(series[name]));
        double[] range = [.. night.Select((_, t) => estimates.Average(one => one[t]))];
        var whole = series.With("rv_intraday", intraday)
            .With("rv", new WholeDayVariance(night, Capped(intraday), window).Values)
            .With("rb", new WholeDayVariance(night, range, window).Values);
        var complete = Semivariances.Where(name => series.Has(name) && series[name].All(double.IsFinite));
        return complete.Aggregate(whole, (grown, name) => grown.With(name, Capped(series[name])));
    }
}
