namespace RvNotebooks;

/// <summary>
/// Two models' losses on one symbol or many, set on one time line, and the <see cref="LossRatio"/> of them.
/// </summary>
internal sealed class PairedLosses
{
    // With fewer separate targets, any two stretches of overlapping origins are much of the sample.
    private const int TargetsForStretches = 40;

    private readonly Pair[] pairs;
    private readonly RowTime[] times;
    private readonly int count;
    private readonly int horizon;

    private PairedLosses(IReadOnlyList<LossTable> symbols, string model, string benchmark)
    {
        var isDated = symbols.All(one => one.Times.Length > 0);
        times = !isDated ? []
            : symbols.Count == 1 ? symbols[0].Times
            : [.. symbols.SelectMany(one => one.Times).Distinct().Order()];
        count = isDated ? times.Length : symbols.Max(one => one.Count);
        horizon = symbols.Max(one => one.Horizon);
        pairs = [.. symbols.Select(one => new Pair(Spread(one, model), Spread(one, benchmark)))];
    }

    public static LossRatio Compare(IReadOnlyList<LossTable> symbols, string model, string benchmark, double ratio)
    {
        var paired = new PairedLosses(symbols, model, benchmark);
        var result = new LossRatio(ratio) { Count = paired.count };
        if (double.IsNaN(ratio))
        {
            return result with { Withheld = "a model mostly gave no forecast" };
        }

        if (paired.pairs.All(pair => pair.Model.AsSpan().SequenceEqual(pair.Benchmark)))
        {
            return result with { Lower = 1, Upper = 1, P = 1 };
        }

        if (paired.pairs.Any(pair => !(pair.ModelTotal > 0 && pair.BenchmarkTotal > 0)))
        {
            return result with { Withheld = "a mean loss is not positive" };
        }

        var influence = paired.Influence();
        return paired.WithDecidingDays(paired.WithInterval(result, influence), influence);
    }

    /// <summary>A symbol's losses at their places on the time line, with zero where it has none.</summary>
    private double[] Spread(LossTable table, string model)
    {
        var (losses, spread) = (table[model], new double[count]);
        for (int i = 0, at = 0; i < losses.Count; i++, at++)
        {
            while (times.Length > 0 && times[at] != table.Times[i])
            {
                at++;
            }

            spread[at] = losses[i];
        }

        return spread;
    }

    /// <summary>To first order, what each origin adds to the log of the ratio.</summary>
    private double[] Influence()
    {
        var influence = new double[count];
        foreach (var pair in pairs)
        {
            for (var t = 0; t < count; t++)
            {
                var gap = (pair.Model[t] / pair.ModelTotal) - (pair.Benchmark[t] / pair.BenchmarkTotal);
                influence[t] += gap / pairs.Length;
            }
        }

        return influence;
    }

    // Recomputing the ratio without each block widens the interval where one episode holds much of the loss, which
    // the first-order influence understates.
    private LossRatio WithInterval(LossRatio ratio, double[] influence)
    {
        if (Estimate.TooFew(count, horizon) is { } why)
        {
            return ratio with { Withheld = why };
        }

        var (freedom, widening) = FixedSmoothing.ForInterval(influence, horizon);
        var blocks = 2 * (freedom + 1);
        var pseudoValues = new double[blocks];
        for (var k = 0; k < blocks; k++)
        {
            var block = (int)((long)k * count / blocks)..(int)((k + 1L) * count / blocks);
            pseudoValues[k] = (blocks - 1) * LogRatioWithout([block]);
        }

        var error = widening * new FixedSmoothing(blocks).StandardError(pseudoValues, freedom);
        if (!double.IsFinite(error))
        {
            return ratio with { Withheld = "all the loss falls in one short stretch" };
        }

        // A few waves can all be small by chance, so the interval is never narrower than if the days were independent.
        var (log, independent) = (Math.Log(ratio.Value), Math.Sqrt(Reduce.SumOfSquares(influence)));
        var reach = Math.Max(Estimate.Reach(error, freedom), Estimate.Reach(independent, count - 1));
        double P(double standardError, int df) => 2 * FixedSmoothing.Below(-Math.Abs(log) / standardError, df);
        var p = log == 0 ? 1 : Math.Max(P(error, freedom), P(independent, count - 1));
        return ratio with { Lower = Math.Exp(log - reach), Upper = Math.Exp(log + reach), P = p };
    }

    /// <summary>
    /// Days decide if they hold over half the squared influence, and leaving them out moves the log ratio by over half
    /// its size.
    /// </summary>
    private LossRatio WithDecidingDays(LossRatio ratio, double[] influence)
    {
        var (log, total) = (Math.Log(ratio.Value), Reduce.SumOfSquares(influence));
        int[] lengths = count < 2 * FixedSmoothing.FewestTargets || times.Length == 0 || total < 1e-20 ? []
            : horizon > 1 && count >= TargetsForStretches * horizon ? [1, horizon]
            : [1];
        foreach (var length in lengths)
        {
            var (squares, taken, share) = (Array.ConvertAll(influence, x => x * x), new List<Range>(), 0.0);
            while (taken.Count < 2 && Heaviest(squares, length, taken) is { } stretch)
            {
                taken.Add(stretch);
                share += Reduce.Sum(squares.AsSpan(stretch)) / total;
                var without = LogRatioWithout(taken);
                if (share > 0.5 && Math.Abs(without - log) > Math.Abs(log) / 2)
                {
                    return Naming(ratio, [.. taken.OrderBy(one => one.Start.Value)], Math.Exp(without));
                }
            }
        }

        return ratio;
    }

    private static Range? Heaviest(double[] squares, int length, List<Range> taken)
    {
        var (best, most) = ((Range?)null, 0.0);
        for (var first = 0; first + length <= squares.Length; first++)
        {
            var overlaps = taken.Count > 0 && first < taken[0].End.Value && first + length > taken[0].Start.Value;
            if (!overlaps && Reduce.Sum(squares.AsSpan(first, length)) is var sum && sum > most)
            {
                (best, most) = (first..(first + length), sum);
            }
        }

        return best;
    }

    private LossRatio Naming(LossRatio ratio, Range[] stretches, double without)
    {
        var days = Array.ConvertAll(stretches, stretch => Array.ConvertAll(times[stretch], time => time.Date));
        var names = days.Select(run =>
            run[0] == run[^1] ? $"on {run[0].Iso()}" : $"from {run[0].Iso()} to {run[^1].Iso()}");
        var when = string.Join(" and ", names.Distinct());
        return ratio with
        {
            DecidingOrigins = [.. days.SelectMany(run => run).Distinct()],
            DecidedBy = FormattableString.Invariant($"Without the forecasts made {when}, the ratio is {without:F3}."),
        };
    }

    /// <summary>The mean log ratio of the symbols that have some loss left.</summary>
    private double LogRatioWithout(IReadOnlyList<Range> stretches)
    {
        var (sum, symbols) = (0.0, 0);
        foreach (var pair in pairs)
        {
            var model = SumOutside(pair.Model, stretches);
            var benchmark = SumOutside(pair.Benchmark, stretches);
            if (model != 0 || benchmark != 0)
            {
                (sum, symbols) = (sum + Math.Log(model / benchmark), symbols + 1);
            }
        }

        return sum / symbols;
    }

    // Subtracting from the total would lose the digits of everything beside one huge loss.
    private static double SumOutside(double[] losses, IReadOnlyList<Range> stretches)
    {
        var (sum, from) = (0.0, 0);
        foreach (var stretch in stretches.OrderBy(one => one.Start.Value))
        {
            (sum, from) = (sum + Reduce.Sum(losses.AsSpan(from..stretch.Start)), stretch.End.Value);
        }

        return sum + Reduce.Sum(losses.AsSpan(from));
    }

    private sealed record Pair(double[] Model, double[] Benchmark)
    {
        public double ModelTotal { get; } = Reduce.Sum(Model);

        public double BenchmarkTotal { get; } = Reduce.Sum(Benchmark);
    }
}
