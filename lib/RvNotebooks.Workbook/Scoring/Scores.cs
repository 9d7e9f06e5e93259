using Deedle;

namespace RvNotebooks.Workbook;

/// <summary>From forecasts to a long frame of scores, or to the evidence for a claim.</summary>
public static class Scores
{
    internal const string FellBack = "the model gave no usable forecast at most origins";

    private static readonly string[] Columns =
    [
        "dataset", "sample", "kind", "period", "symbol", "model", "benchmark", "loss", "horizon",
        "value", "ratio", "lower", "upper", "p", "set_p", "origins", "left_out", "decided_by", "why",
    ];

    /// <summary>
    /// A row for each sample, loss, horizon and model. The keys are <c>dataset, sample, kind, period, symbol, model,
    /// benchmark, loss, horizon</c>. <c>value</c> is the mean loss. <c>ratio</c>, <c>lower</c>, <c>upper</c> and
    /// <c>p</c> are the <see cref="LossRatio"/> to the benchmark, on the <c>origins</c> that those two share.
    /// <c>set_p</c> is the p-value in the confidence set of all the models. <c>left_out</c> counts forecasts that QLIKE
    /// could not score, <c>decided_by</c> names deciding days, and <c>why</c> says why a row has no score.
    /// </summary>
    /// <param name="forecasts">The forecasts of each sample.</param>
    /// <param name="losses">The loss functions.</param>
    /// <param name="benchmark">The name of the model in the ratios' denominator.</param>
    /// <param name="bySymbol">
    /// Whether each symbol gets its own rows. If not, a panel's <c>symbol</c> is <c>all</c>.
    /// </param>
    /// <exception cref="InputException">No sample has the benchmark.</exception>
    public static Frame<int, string> Score(
        this IEnumerable<SampleForecasts> forecasts, IEnumerable<Loss> losses, string benchmark, bool bySymbol = false)
    {
        var runs = forecasts
            .SelectMany(run => bySymbol ? run.Table.Symbols.Select(one => OfSymbol(run, one)) : [run])
            .ToArray();
        if (runs.Length > 0 && !runs.Any(run => run.Models.Contains(benchmark)))
        {
            var known = string.Join(", ", runs.SelectMany(run => run.Models).Distinct());
            throw new InputException($"There is no model '{benchmark}'. The forecasts have: {known}.");
        }

        var cases =
            (from run in runs
             from loss in losses
             from horizon in run.Table.Horizons
             select (run, loss, horizon)).ToArray();
        var rows = Workers.Map(cases.Length, i => Rows(cases[i].run, benchmark, cases[i].loss, cases[i].horizon));
        return Frames.Build(Columns, [.. rows.SelectMany(some => some)]);
    }

    /// <summary>
    /// One model's loss ratio to another's on each sample, with its interval: the evidence for a claim.
    /// </summary>
    /// <returns>One piece for each sample; its value is NaN where a model or the horizon is absent.</returns>
    public static IReadOnlyList<Evidence> Compare(
        this IEnumerable<SampleForecasts> forecasts, string model, string benchmark, Loss loss, int horizon = 1)
    {
        Evidence On(SampleForecasts run)
        {
            var why = run.WhyMissing(model, benchmark)
                ?? (run.Table.Horizons.Contains(horizon) ? null : $"there are no forecasts at horizon {horizon}");
            var ratio = why is null
                ? run.Pair(model, benchmark, loss, horizon).Versus(model, benchmark)
                : new Estimate(double.NaN, double.NaN, double.NaN) { Withheld = why };
            var keys = Columns.Zip(
                Keys(run, model, benchmark, loss, horizon), (name, key) => (name, Markup.Value(key)));
            return new(run.Sample, ratio) { Keys = keys.ToDictionary() };
        }

        return [.. forecasts.Select(On)];
    }

    /// <summary>The forecasts of these models alone, in this order.</summary>
    public static IReadOnlyList<SampleForecasts> Only(
        this IEnumerable<SampleForecasts> forecasts, params IEnumerable<string> models)
    {
        string[] names = [.. models];
        ForecastTable Chosen(ForecastTable table) =>
            ForecastTable.Join(names.Select(name => table.Where(one => one.Model == name)));
        return [.. forecasts
            .Select(run => run with { Table = Chosen(run.Table), Entrants = names })
            .Where(run => run.Table.Models.Count > 0)];
    }

    /// <summary>The forecasts at one horizon alone.</summary>
    public static IReadOnlyList<SampleForecasts> At(this IEnumerable<SampleForecasts> forecasts, int horizon) =>
        [.. forecasts.Select(run => run with { Table = run.Table.Where(one => one.Horizon == horizon) })];

    /// <summary>The forecasts made within a period, for the symbols and samples that have 100 origins in it.</summary>
    /// <param name="forecasts">The forecasts of each sample.</param>
    /// <param name="period">Its name in tables, by which published numbers are joined.</param>
    /// <param name="first">The first origin; null for no limit.</param>
    /// <param name="last">The last origin; null for no limit.</param>
    public static IReadOnlyList<SampleForecasts> During(
        this IEnumerable<SampleForecasts> forecasts, string period, LocalDate? first, LocalDate? last)
    {
        const int FewestOrigins = 100;
        SampleForecasts Cut(SampleForecasts run)
        {
            var table = run.Table.Map(one => one.Between(first, last));
            var tooShort = table.Series.Where(one => one.Count < FewestOrigins).Select(one => one.Symbol).ToHashSet();
            return run with
            {
                Sample = run.Sample with { Period = period },
                Table = table.Where(one => !tooShort.Contains(one.Symbol))
            };
        }

        return [.. forecasts.Select(Cut).Where(run => run.Table.Series.Count > 0)];
    }

    /// <summary>
    /// The forecasts of both lists, with those of equally labelled samples joined: say, under two designs.
    /// </summary>
    /// <exception cref="InputException">Both have a model of the same name.</exception>
    public static IReadOnlyList<SampleForecasts> Plus(
        this IEnumerable<SampleForecasts> forecasts, IEnumerable<SampleForecasts> more) =>
    [
        .. forecasts.Concat(more).GroupBy(run => (run.Sample.Label, run.Sample.Period)).Select(same =>
            new SampleForecasts(same.First().Sample, ForecastTable.Join(same.Select(run => run.Table)))
            {
                Entrants = [.. same.SelectMany(run => run.Models)],
                Refusals = same.SelectMany(run => run.Refusals).DistinctBy(refusal => refusal.Key).ToDictionary(),
            }),
    ];

    /// <summary>For a caption: each dataset once, with what these samples use of it.</summary>
    public static IReadOnlyList<Provenance> Sources(this IEnumerable<SampleForecasts> forecasts) =>
        Sample.Sources(forecasts.Select(run => run.Sample));

    private static SampleForecasts OfSymbol(SampleForecasts run, string symbol) =>
        run with { Table = run.Table.Where(one => one.Symbol == symbol) };

    private static object?[] Keys(SampleForecasts run, string model, string benchmark, Loss loss, int horizon) =>
    [
        run.Sample.Name, run.Sample.Label, run.Sample.Kind, run.Sample.Period,
        run.Table.Symbols is [var only] ? only : "all", model, benchmark, loss.Name, horizon,
    ];

    private static List<object?[]> Rows(SampleForecasts run, string benchmark, Loss loss, int horizon)
    {
        var all = run.Table.Losses(loss, horizon, nonPositive: NonPositiveForecasts.Drop);
        var set = all.HasFewTargets ? null : all.ConfidenceSet(new() { Threads = 1 });
        List<object?[]> rows = [];
        foreach (var model in run.Models)
        {
            var keys = Keys(run, model, benchmark, loss, horizon);
            if (run.WhyMissing(model, benchmark) is { } why)
            {
                rows.Add([.. keys, .. new object?[Columns.Length - keys.Length - 1], why]);
                continue;
            }

            var pair = run.Pair(model, benchmark, loss, horizon);
            var ratio = pair.Versus(model, benchmark);
            var leftOut = pair.LeftOut.Where(reason => reason.Key.EndsWith("not positive", StringComparison.Ordinal));
            var isBenchmark = model == benchmark;
            rows.Add(
            [
                .. keys, pair.Means(model).Average(), ratio.Value,
                isBenchmark ? null : ratio.Lower, isBenchmark ? null : ratio.Upper, isBenchmark ? null : ratio.P,
                set?[model], ratio.Count, leftOut.Sum(reason => reason.Value), ratio.DecidedBy,
                double.IsNaN(ratio.Value) ? FellBack : null,
            ]);
        }

        return rows;
    }
}
