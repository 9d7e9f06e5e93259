namespace RvNotebooks;

/// <summary>A HAR model and its twin on periodicity-filtered regressors.</summary>
/// <param name="Plain">The model on ordinary measures.</param>
/// <param name="Filtered">The same on the <c>_f</c> columns. The target stays plain RV.</param>
public sealed record HarpPair(HarModel Plain, HarModel Filtered);

/// <summary>
/// The models of Dumitru, Hizmeri and Izzeldin (2024), on the columns of <see cref="FilteredMeasures.MeasureFiltered"/>.
/// For data without those columns, wrap one in a <see cref="FilteringModel"/>. Jumps are those that the test finds.
/// </summary>
public static class Harp
{
    /// <summary>HAR, HAR-Q, HAR-J and HAR-CJ with <c>harp</c>, <c>harp-q</c>, <c>harp-j</c> and <c>harp-cj</c> (equations 12 to 19).</summary>
    public static IReadOnlyList<HarpPair> Pairs => [.. Levels("har", "").Zip(Levels("harp", "_f"), (plain, filtered) => new HarpPair(plain, filtered))];

    /// <summary>
    /// The same in logarithms, named <c>log-harp</c> and so on, with the lognormal bias correction. So that units do not matter, a jump
    /// enters as ln(1 + J/C), and the quarticity term is √RQ/RV times the log of RV over its monthly mean.
    /// </summary>
    public static IReadOnlyList<HarpPair> LogPairs =>
        [.. Logs("log-har", "").Zip(Logs("log-harp", "_f"), (plain, filtered) => new HarpPair(plain, filtered))];

    /// <summary><c>har-qp</c>: HAR-Q on plain measures, with √(RQ Δ Σ fᵢ⁴) in place of √RQ (equation 25).</summary>
    public static HarModel QP => Har.Standard.Plus("har-qp", Har.Rv.Times(new("√(rq f4)", past => Math.Sqrt(past.Last("rq") * past.Last("f4")))));

    /// <summary><c>log-har-qp</c>: its form in logarithms, as in <see cref="LogPairs"/>.</summary>
    public static HarModel LogQP => Har.Log.Plus("log-har-qp", LogQuarticity("", past => past.Last("f4")));

    private static HarModel[] Levels(string name, string suffix)
    {
        Regressor rv = Regressor.Of("rv" + suffix), jump = Regressor.Of("jump" + suffix);
        var har = new HarModel(name, rv.DayWeekMonth());
        return
        [
            har,
            har.Plus(name + "-q", rv.Times(Regressor.Of("rq" + suffix).Map("√rq" + suffix, Math.Sqrt))),
            har.Plus(name + "-j", jump),
            new(name + "-cj", [.. Regressor.Of("continuous" + suffix).DayWeekMonth(), .. jump.DayWeekMonth()]),
        ];
    }

    private static HarModel[] Logs(string name, string suffix)
    {
        string jump = "jump" + suffix, continuous = "continuous" + suffix;
        Regressor[] Terms(string column) => [.. Regressor.Of(column).DayWeekMonth().Select(term => term.Log())];
        Regressor Jumps(int rows) => new(
            $"log(1 + {jump}/{continuous}) ({rows})",
            past => past.Mean(continuous, rows) is var c && c == 0 ? 0 : Math.Log(1 + (past.Mean(jump, rows) / c)),
            rows);
        var har = new HarModel(name, Terms("rv" + suffix)) { Transform = TargetTransform.Log };
        return
        [
            har,
            har.Plus(name + "-q", LogQuarticity(suffix, _ => 1)),
            har.Plus(name + "-j", Jumps(1)),
            har with { Name = name + "-cj", Regressors = [.. Terms(continuous), Jumps(1), Jumps(5), Jumps(22)] },
        ];
    }

    private static Regressor LogQuarticity(string suffix, Func<History, double> multiplier)
    {
        string rv = "rv" + suffix, rq = "rq" + suffix;
        return new(
            $"√{rq}/{rv} × log({rv}/{rv} (22))",
            past => past.Last(rv) is var day && day == 0 ? 0 : Math.Sqrt(past.Last(rq) * multiplier(past)) / day * Math.Log(day / past.Mean(rv, 22)),
            22);
    }
}
