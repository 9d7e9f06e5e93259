namespace RvNotebooks;

/// <summary>
/// The observed factors of section 4.1 in Qiu, Xie, Yu and Zhou (2019), from side series named as at FRED, each with a column <c>value</c>:
/// <c>oil_1</c>, <c>oil_5</c>, <c>oil_10</c>, <c>oil_22</c> and <c>oil_66</c>, log returns over so many observations of WTI;
/// <c>usd_change</c>, the log change of DTWEXM or else DTWEXBGS; <c>credit_spread</c>, DBAA − DAAA; <c>term_spread</c>, DGS10 less DGS3MO or else
/// DTB3; and <c>ff_deviation</c>, DFF − DFEDTAR. Spreads keep their sources' units. Missing values, and prices that are not positive, are passed over.
/// </summary>
public sealed class MacroFactors
{
    private const int StaleAfterDays = 10;
    private readonly List<MeasureSeries> factors = [];
    private readonly List<string> lacking = [];
    private readonly int delay;

    /// <summary>Builds each factor whose sources are there.</summary>
    /// <param name="series">The side series.</param>
    /// <param name="delay">Calendar days from a value's date to the first close at which it may be used. Rates are published a day late, hence 1.</param>
    /// <exception cref="InputException">The delay is negative.</exception>
    public MacroFactors(Panel series, int delay = 1)
    {
        this.delay = delay >= 0 ? delay : throw new InputException("A negative delay would use values before their date.");
        (LocalDate Date, double Value)[] Find(params string[] symbols) =>
            symbols.SelectMany(symbol => series.Where(one => one.Symbol.Equals(symbol, StringComparison.OrdinalIgnoreCase))).FirstOrDefault() is { } found
                ? [.. found.Dates.Zip(found["value"]).Where(day => double.IsFinite(day.Second))]
                : [];
        foreach (var days in new[] { 1, 5, 10, 22, 66 })
        {
            Add($"oil_{days}", LogReturns(Find("WTI", "DCOILWTICO"), days));
        }

        Add("usd_change", LogReturns(Find("DTWEXM", "DTWEXBGS"), 1));
        Add("credit_spread", Spread(Find("DBAA"), Find("DAAA")));
        Add("term_spread", Spread(Find("DGS10"), Find("DGS3MO", "DTB3")));
        Add("ff_deviation", Spread(Find("DFF"), Find("DFEDTAR")));
    }

    /// <summary>The factors that could be built.</summary>
    public IReadOnlyList<string> Names => factors.ConvertAll(factor => factor.Symbol);

    /// <summary>The factors that could not.</summary>
    public IReadOnlyList<string> Lacking => lacking;

    /// <summary>The series with a column for each factor: its latest known value, or NaN if none became known in the last ten calendar days.</summary>
    public MeasureSeries AddTo(MeasureSeries series) =>
        factors.Aggregate(series, (extended, factor) => extended.With(factor.Symbol, series.Dates.Select(day => KnownOn(factor, day))));

    /// <summary>The factors' names.</summary>
    public override string ToString() => $"Macro factors: {(factors.Count == 0 ? "none" : string.Join(", ", Names))}";

    private static IEnumerable<(LocalDate, double)> LogReturns((LocalDate Date, double Value)[] prices, int days)
    {
        var positive = Array.FindAll(prices, price => price.Value > 0);
        return positive.Skip(days).Zip(positive, (now, then) => (now.Date, Math.Log(now.Value / then.Value)));
    }

    private static IEnumerable<(LocalDate, double)> Spread((LocalDate Date, double Value)[] high, (LocalDate Date, double Value)[] low) =>
        high.Join(low, day => day.Date, day => day.Date, (first, second) => (first.Date, first.Value - second.Value));

    private void Add(string name, IEnumerable<(LocalDate Date, double Value)> values)
    {
        if (values.ToArray() is [_, ..] all)
        {
            factors.Add(new(name, all.Select(day => day.Date), ("value", all.Select(day => day.Value))));
        }
        else
        {
            lacking.Add(name);
        }
    }

    private double KnownOn(MeasureSeries factor, LocalDate day)
    {
        var latest = day.PlusDays(-delay);
        var row = factor.CountThrough(new(latest, 0)) - 1;
        return row >= 0 && Period.DaysBetween(factor.Dates[row], latest) <= StaleAfterDays ? factor["value"][row] : double.NaN;
    }
}
