namespace RvNotebooks;

/// <summary>
/// The backtest of one model's value at risk and expected shortfall at one horizon. The tests are made for each symbol,
/// on origins h apart so that returns do not overlap. Symbols breach together, so for several a p-value is the smallest
/// times their number (Bonferroni).
/// </summary>
public sealed record RiskScore
{
    private const int FewestBreaches = 5;

    private RiskScore(string model, int horizon, Estimate rate, Estimate excess) =>
        (Model, Horizon, BreachRate, ExcessLoss) = (model, horizon, rate, excess);

    /// <summary>The model's name.</summary>
    public string Model { get; }

    /// <summary>The days that a position is held.</summary>
    public int Horizon { get; }

    /// <summary>The number of forecasts scored: for each symbol, those at the origins that all models share.</summary>
    public int Count { get; private init; }

    /// <summary>
    /// The share of them that were breached. The interval allows for symbols and days that breach together.
    /// </summary>
    public Estimate BreachRate { get; }

    /// <summary>The p-value of Kupiec's (1995) test that breaches are as frequent as the level says.</summary>
    public double KupiecP { get; private init; }

    /// <summary>The p-value of Christoffersen's (1998) test that a breach does not foretell the next.</summary>
    public double IndependenceP { get; private init; }

    /// <summary>The p-value of his test of both at once: conditional coverage.</summary>
    public double ChristoffersenP { get; private init; }

    /// <summary>
    /// The mean FZ0 loss of Patton, Ziegel and Chen (2019), max(−r − VaR, 0)/(α ES) + VaR/ES + ln ES − 1, which the
    /// true pair minimises. NaN if a shortfall is missing or not positive.
    /// </summary>
    public double JointLoss { get; private init; }

    /// <summary>
    /// That less the benchmark's; below 0 is better. Unlike the loss itself, it does not depend on units.
    /// </summary>
    public Estimate ExcessLoss { get; }

    /// <summary>Scores each model at each horizon at which there is something to score.</summary>
    /// <exception cref="InputException">
    /// The levels differ, or a symbol lacks the benchmark or another model.
    /// </exception>
    public static IReadOnlyList<RiskScore> Of(IEnumerable<RiskSeries> risks, string benchmark)
    {
        RiskSeries[] all = [.. risks];
        if (all.DistinctBy(one => one.Level).Count() > 1)
        {
            throw new InputException("Values at risk at different levels cannot be compared.");
        }

        List<RiskScore> scores = [];
        foreach (var same in all.GroupBy(one => one.Horizon))
        {
            string[] models = [.. same.Select(one => one.Model).Union([benchmark])];
            var shared = same.GroupBy(one => one.Symbol).Select(ofSymbol => OnSharedOrigins([.. ofSymbol], models))
                .Where(ofSymbol => ofSymbol[benchmark].Length > 0).ToArray();
            if (shared.Length > 0)
            {
                scores.AddRange(models.Select(model => Score(shared, model, benchmark, same.Key, all[0].Level)));
            }
        }

        return scores;
    }

    private static Dictionary<string, RiskForecast[]> OnSharedOrigins(RiskSeries[] ofSymbol, string[] models)
    {
        if (models.FirstOrDefault(model => ofSymbol.Count(one => one.Model == model) != 1) is { } odd)
        {
            throw new InputException($"There must be one series of values at risk by {odd} of {ofSymbol[0].Symbol}.");
        }

        var scoredBy = ofSymbol.SelectMany(one => one.Days).Where(day => day.IsScored)
            .CountBy(day => day.Origin).ToDictionary();
        return ofSymbol.ToDictionary(
            one => one.Model,
            one => one.Days.Where(day => scoredBy.GetValueOrDefault(day.Origin) == models.Length).ToArray());
    }

    private static RiskScore Score(
        Dictionary<string, RiskForecast[]>[] symbols, string model, string benchmark, int horizon, double level)
    {
        RiskForecast[] ours = [.. symbols.SelectMany(one => one[model])],
            theirs = [.. symbols.SelectMany(one => one[benchmark])];
        var rate = Pooled(ours, i => ours[i].IsBreach ? 1 : 0, horizon);
        rate = ours.Count(day => day.IsBreach) < FewestBreaches
            ? new(rate.Value, double.NaN, double.NaN) { Withheld = $"it needs {FewestBreaches} breaches" }
            : rate with { Lower = Math.Max(rate.Lower, 0) };

        bool[] Separate(RiskForecast[] days) => [.. days.Where((_, i) => i % horizon == 0).Select(day => day.IsBreach)];
        bool[][] runs = [.. symbols.Select(one => Separate(one[model]))];
        double Bonferroni(Func<bool[], TestResult> test) => Math.Min(1, runs.Length * runs.Min(run => test(run).P));
        return new(model, horizon, rate, Pooled(ours, i => Fz0(ours[i], level) - Fz0(theirs[i], level), horizon))
        {
            Count = ours.Length,
            KupiecP = Bonferroni(run => BreachTests.Kupiec(run, level)),
            IndependenceP = Bonferroni(BreachTests.Independence),
            ChristoffersenP = Bonferroni(run => BreachTests.Christoffersen(run, level)),
            JointLoss = ours.Average(day => Fz0(day, level)),
        };
    }

    private static double Fz0(RiskForecast day, double level) =>
        (((Math.Max(-day.Return - day.ValueAtRisk, 0) / level) + day.ValueAtRisk) / day.ExpectedShortfall)
        + Math.Log(day.ExpectedShortfall) - 1;

    /// <summary>The mean over symbols and days. Its interval treats each day's total as one observation.</summary>
    private static Estimate Pooled(RiskForecast[] days, Func<int, double> value, int horizon)
    {
        var mean = Enumerable.Range(0, days.Length).Average(value);
        if (!double.IsFinite(mean))
        {
            return new(double.NaN, double.NaN, double.NaN)
            {
                Withheld = "an expected shortfall is missing or not positive"
            };
        }

        var totals = new SortedDictionary<LocalDate, double>();
        for (var i = 0; i < days.Length; i++)
        {
            totals[days[i].Origin] = totals.GetValueOrDefault(days[i].Origin) + value(i) - mean;
        }

        var perDay = days.Length / (double)totals.Count;
        return Estimate.OfMean([.. totals.Values.Select(total => mean + (total / perDay))], horizon) with
        {
            Value = mean
        };
    }
}
