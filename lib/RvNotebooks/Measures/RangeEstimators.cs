namespace RvNotebooks;

/// <summary>
/// Estimates of a day's open-to-close variance from its open, high, low and close, in squared decimal log returns. The arguments
/// h, l and c are the logarithms of the high, low and close over the open.
/// </summary>
public static class RangeEstimators
{
    /// <summary>(h − l)²/(4 ln 2) (Parkinson 1980).</summary>
    public static double Parkinson(double h, double l) => (h - l) * (h - l) / (4 * Math.Log(2));

    /// <summary>0.511 (h − l)² − 0.019 (c (h + l) − 2hl) − 0.383 c² (Garman and Klass 1980).</summary>
    public static double GarmanKlass(double h, double l, double c) =>
        (0.511 * (h - l) * (h - l)) - (0.019 * ((c * (h + l)) - (2 * h * l))) - (0.383 * c * c);

    /// <summary>h (h − c) + l (l − c), which a drift does not bias (Rogers and Satchell 1991).</summary>
    public static double RogersSatchell(double h, double l, double c) => (h * (h - c)) + (l * (l - c));

    /// <summary>
    /// Adds the columns <c>parkinson</c>, <c>garman_klass</c>, <c>rogers_satchell</c> and their mean <c>range</c>; the log returns
    /// <c>overnight</c> and <c>close_to_close</c>, which are NaN on the first row; and, unless it is there, the open-to-close return <c>ret</c>.
    /// A high or low that the open or close lies beyond is widened to it, and <c>widened</c> is 1 on that row. A missing price gives NaN.
    /// </summary>
    /// <param name="series">It needs the columns <c>open</c>, <c>high</c>, <c>low</c> and <c>close</c>.</param>
    /// <exception cref="InputException">A column is absent, a price is not positive, or a high is below its low.</exception>
    public static MeasureSeries WithRangeEstimators(this MeasureSeries series)
    {
        double[] open = series.Values("open"), high = series.Values("high"), low = series.Values("low"), close = series.Values("close");
        var rows = Enumerable.Range(0, series.Count);
        foreach (var t in rows.Where(t => open[t] <= 0 || close[t] <= 0 || low[t] <= 0 || high[t] < low[t]))
        {
            throw new InputException($"{series.Symbol}: on {series.Dates[t].Iso()} {(high[t] < low[t] ? "the high is below the low" : "a price is not positive")}.");
        }

        double[] c = [.. rows.Select(t => Math.Log(close[t] / open[t]))];
        double[] h = [.. rows.Select(t => Math.Max(Math.Log(high[t] / open[t]), Math.Max(c[t], 0)))];
        double[] l = [.. rows.Select(t => Math.Min(Math.Log(low[t] / open[t]), Math.Min(c[t], 0)))];
        IEnumerable<double> SinceClose(double[] price) => rows.Select(t => t == 0 ? double.NaN : Math.Log(price[t] / close[t - 1]));
        return (series.Has("ret") ? series : series.With("ret", c))
            .With("parkinson", rows.Select(t => Parkinson(h[t], l[t])))
            .With("garman_klass", rows.Select(t => GarmanKlass(h[t], l[t], c[t])))
            .With("rogers_satchell", rows.Select(t => RogersSatchell(h[t], l[t], c[t])))
            .With("range", rows.Select(t => (Parkinson(h[t], l[t]) + GarmanKlass(h[t], l[t], c[t]) + RogersSatchell(h[t], l[t], c[t])) / 3))
            .With("overnight", SinceClose(open))
            .With("close_to_close", SinceClose(close))
            .With("widened", rows.Select(t => high[t] < Math.Max(open[t], close[t]) || low[t] > Math.Min(open[t], close[t]) ? 1.0 : 0));
    }
}
