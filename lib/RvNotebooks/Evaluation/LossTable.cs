namespace RvNotebooks;

/// <summary>One model's line in a comparison.</summary>
/// <param name="Model">Its name.</param>
/// <param name="Loss">Its mean loss.</param>
/// <param name="Ratio">That over the benchmark's; below 1 is better.</param>
/// <param name="DieboldMariano">
/// The two-sided test against the benchmark, by default with fixed-m inference; a negative statistic favours this
/// model.
/// </param>
/// <param name="ConfidenceSetP">Its p-value in the model confidence set: it is in the 90% set if this is at least 0.1.</param>
public sealed record Comparison(string Model, double Loss, double Ratio, TestResult DieboldMariano, double ConfidenceSetP);

/// <summary>Several models' losses at the same origins.</summary>
public sealed class LossTable
{
    private readonly double[][] losses;

    /// <summary>Wraps losses computed anywhere, in time order.</summary>
    /// <param name="losses">Each model's name and losses.</param>
    /// <param name="horizon">The forecast horizon, which sets the tests' allowance for overlap.</param>
    /// <exception cref="InputException">There are none, their lengths differ, or one is not finite.</exception>
    public LossTable(IEnumerable<(string Model, IReadOnlyList<double> Losses)> losses, int horizon = 1)
    {
        var all = losses.ToArray();
        (Models, this.losses, Horizon) = ([.. all.Select(one => one.Model)], [.. all.Select(one => one.Losses.ToArray())], horizon);
        if (all.Length == 0 || Count == 0 || all.Any(one => one.Losses.Count != Count) || Models.Distinct().Count() < all.Length)
        {
            throw new InputException("A comparison needs distinct models that each have a loss at the same origins, and at least one origin.");
        }

        foreach (var (m, model) in Models.Index())
        {
            Vectors.RequireFinite(this.losses[m], $"The losses of {model}");
        }
    }

    /// <summary>The models' names.</summary>
    public IReadOnlyList<string> Models { get; }

    /// <summary>The forecast horizon.</summary>
    public int Horizon { get; }

    /// <summary>The number of origins.</summary>
    public int Count => losses[0].Length;

    /// <summary>The day of each origin; empty if the losses were given without dates.</summary>
    public IReadOnlyList<LocalDate> Origins { get; private init; } = [];

    /// <summary>The number of symbol-origins left out, by reason.</summary>
    public IReadOnlyDictionary<string, int> LeftOut { get; private init; } = new Dictionary<string, int>();

    /// <summary>
    /// Whether under ten of the targets are separate, meaning that they do not overlap. The default confidence set then
    /// drops no model.
    /// </summary>
    public bool HasFewTargets => Count / Horizon < FixedSmoothing.FewestTargets;

    /// <summary>
    /// The models that gave no forecast at most origins of some symbol, where the backtest's fall-back stood in. Their
    /// mean losses, ratios and p-values are NaN.
    /// </summary>
    public IReadOnlyList<string> Unscored { get; private init; } = [];

    internal RowTime[] Times { get; private init; } = [];

    /// <summary>A model's losses.</summary>
    /// <exception cref="InputException">There is no such model.</exception>
    public IReadOnlyList<double> this[string model] => Models.ToList().IndexOf(model) is >= 0 and var m
        ? losses[m]
        : throw new InputException($"There is no model '{model}'. The forecasts have: {string.Join(", ", Models)}.");

    /// <summary>A model's mean loss.</summary>
    public double Mean(string model) => Unscored.Contains(model) ? double.NaN : Vectors.Mean(this[model].Span());

    /// <summary>A model's mean loss over a benchmark's: 1 if both are zero, and infinite if only the benchmark's is.</summary>
    public double Ratio(string model, string benchmark) => Mean(model) == Mean(benchmark) ? 1 : Mean(model) / Mean(benchmark);

    /// <summary><see cref="Ratio"/> with its 90% interval, and the days that decide it.</summary>
    public LossRatio Versus(string model, string benchmark) =>
        PairedLosses.Compare([this], model, benchmark, Ratio(model, benchmark));

    /// <summary>Each model's p-value in the model confidence set.</summary>
    public IReadOnlyDictionary<string, double> ConfidenceSet(ConfidenceSetOptions? options = null)
    {
        double[][] scored = [.. losses.Where((_, m) => !Unscored.Contains(Models[m]))];
        var pValues = scored.Length == 0 ? [] : ModelConfidenceSet.PValues(scored, Horizon, options ?? new());
        var byModel = Models.Except(Unscored).Zip(pValues).ToDictionary();
        return Models.ToDictionary(model => model, model => byModel.GetValueOrDefault(model, double.NaN));
    }

    /// <summary>Each model's mean loss, its ratio to a benchmark, the test against it, and the confidence set.</summary>
    public IReadOnlyList<Comparison> Compare(string benchmark, ConfidenceSetOptions? options = null) =>
        Compare(benchmark, options, AccuracyTest.FixedM);

    /// <summary>The same, with the test named.</summary>
    public IReadOnlyList<Comparison> Compare(string benchmark, ConfidenceSetOptions? options, AccuracyTest test)
    {
        var against = this[benchmark];
        var set = ConfidenceSet(options);
        TestResult Test(string model) =>
            Unscored.Contains(model) || Unscored.Contains(benchmark) ? new(double.NaN, double.NaN)
            : test == AccuracyTest.Classical ? ForecastTests.DieboldMariano(this[model], against, Horizon)
            : ForecastTests.EqualAccuracy(this[model], against, Horizon);
        return [.. Models.Select(m => new Comparison(m, Mean(m), Ratio(m, benchmark), Test(m), set[m]))];
    }

    /// <inheritdoc/>
    public override string ToString() => $"Losses of {Models.Count} models at {Count} origins";

    internal static LossTable Of(ForecastTable table, Loss loss, int horizon, string? symbol, NonPositiveForecasts nonPositive)
    {
        ForecastSeries[] chosen = [.. table.Series.Where(one => one.Horizon == horizon && (symbol is null || one.Symbol == symbol))];
        if (chosen.Length == 0)
        {
            throw new InputException($"There are no forecasts{(symbol is null ? "" : $" of {symbol}")} at horizon {horizon}.");
        }

        string[] models = [.. chosen.Select(one => one.Model).Distinct()];
        var leftOut = new Dictionary<string, int>();
        void LeaveOut(string why, int count) => leftOut[why] = leftOut.GetValueOrDefault(why) + count;

        // For each origin: the sum of each model's losses over symbols, then the number of symbols.
        var sums = new Dictionary<RowTime, double[]>();
        foreach (var group in chosen.GroupBy(one => one.Symbol))
        {
            var aligned = group.Count() == models.Length ? ForecastTable.Align([.. models.Select(model => table[group.Key, model, horizon])]) : [];
            var shared = aligned.FirstOrDefault()?.Count ?? 0;
            if (group.Any(one => one.Count > shared))
            {
                var all = group.SelectMany(one => Enumerable.Range(0, one.Count).Select(one.Time)).Distinct().Count();
                LeaveOut("not forecast by every model", all - shared);
            }

            for (var i = 0; i < shared; i++)
            {
                if (ReasonToLeaveOut(aligned, i, loss, nonPositive) is { } why)
                {
                    LeaveOut(why, 1);
                    continue;
                }

                if (!sums.TryGetValue(aligned[0].Time(i), out var sum))
                {
                    sums[aligned[0].Time(i)] = sum = new double[models.Length + 1];
                }

                for (var m = 0; m < models.Length; m++)
                {
                    sum[m] += loss.Of(aligned[m].Actuals[i], aligned[m].Forecasts[i]);
                }

                sum[^1]++;
            }
        }

        var rows = sums.OrderBy(row => row.Key).ToArray();
        return rows.Length == 0
            ? throw new InputException($"No origin can be scored at horizon {horizon}: {string.Join("; ", leftOut.Select(why => $"{why.Key} ({why.Value})"))}. "
                + $"The fewest forecasts are by {chosen.MinBy(one => one.Count)}, with {chosen.Min(one => one.Count)}.")
            : new(models.Select((model, m) => (model, (IReadOnlyList<double>)Array.ConvertAll(rows, row => row.Value[m] / row.Value[^1]))), horizon)
            {
                Origins = Array.ConvertAll(rows, row => row.Key.Date),
                Times = Array.ConvertAll(rows, row => row.Key),
                LeftOut = leftOut,
                Unscored =
                    [.. chosen.Where(one => one.FallBacks > one.Count / 2.0).Select(one => one.Model).Distinct()],
            };
    }

    private static string? ReasonToLeaveOut(ForecastSeries[] aligned, int i, Loss loss, NonPositiveForecasts nonPositive)
    {
        foreach (var one in aligned)
        {
            var (actual, forecast) = (one.Actuals[i], one.Forecasts[i]);
            if (double.IsNaN(actual) || double.IsNaN(forecast))
            {
                return double.IsNaN(actual) ? "actual value unknown" : "forecast missing";
            }

            if (loss.NeedsPositive && actual <= 0)
            {
                return "actual value not positive";
            }

            if (loss.NeedsPositive && forecast <= 0)
            {
                return nonPositive == NonPositiveForecasts.Drop ? "forecast not positive" : throw new InputException(FormattableString.Invariant(
                    $"{loss.Name} needs positive forecasts, but {one} gives {forecast:G4} from {one.Origins[i].Iso()}. Guard the forecasts, use MSE, or drop non-positive forecasts."));
            }
        }

        return null;
    }
}
