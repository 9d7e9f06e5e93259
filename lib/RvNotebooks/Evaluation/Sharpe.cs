namespace RvNotebooks;

/// <summary>Sharpe ratios of excess returns that may be autocorrelated. Returns that do not vary, as from staying in cash, have the ratio 0.</summary>
public static class Sharpe
{
    /// <summary>The mean over the standard deviation.</summary>
    /// <exception cref="InputException">There are no returns, or one is missing.</exception>
    public static double Ratio(IReadOnlyList<double> excess) => new Summary(excess) is { Deviation: > 0 } summary ? summary.Mean / summary.Deviation : 0;

    /// <summary>The mean over the root of <see cref="SerialDependence.QuadraticSpectralVariance"/>.</summary>
    /// <exception cref="InputException">There are fewer than ten returns, or one is missing.</exception>
    public static double LongRunRatio(IReadOnlyList<double> excess) =>
        SerialDependence.QuadraticSpectralVariance(excess) is > 0 and var variance ? excess.Average() / Math.Sqrt(variance) : 0;

    /// <summary>What turns the ratio of one period into that of q periods: q/√(q + 2 Σₖ (q − k) ρₖ) (Lo 2002). It is √q without autocorrelation.</summary>
    /// <exception cref="InputException">There are no returns, one is missing, or q is below 1.</exception>
    public static double LoFactor(IReadOnlyList<double> excess, int periods)
    {
        var summary = periods >= 1 ? new Summary(excess) : throw new InputException("The number of periods must be at least 1.");
        return periods / Math.Sqrt(periods + (2 * Enumerable.Range(1, periods - 1).Sum(k => (periods - k) * summary.Autocorrelation(k))));
    }

    /// <summary>Lo's (2002) annual ratio: <see cref="Ratio"/> times <see cref="LoFactor"/>.</summary>
    /// <param name="excess">Excess returns. If they overlap, the autocorrelations allow for it.</param>
    /// <param name="perYear">How many of them start in a year.</param>
    /// <inheritdoc cref="LoFactor" path="/exception"/>
    public static double Annualised(IReadOnlyList<double> excess, int perYear = 252) => Ratio(excess) * LoFactor(excess, perYear);

    /// <summary>
    /// The two-sided test of Ledoit and Wolf (2008) that two strategies have the same <see cref="Ratio"/>, by the studentised circular
    /// block bootstrap. A positive statistic favours the first. It is NaN if the returns of only one do not vary.
    /// </summary>
    /// <param name="first">One strategy's excess returns.</param>
    /// <param name="second">The other's, at the same times.</param>
    /// <param name="horizon">The periods that each return spans. Blocks are four times as long, or the cube root of the sample if that is more.</param>
    /// <param name="draws">The number of resamples.</param>
    /// <param name="seed">Their seed.</param>
    /// <exception cref="InputException">The lengths differ, a return is missing, or there are fewer than ten returns or three blocks.</exception>
    public static TestResult LedoitWolf(IReadOnlyList<double> first, IReadOnlyList<double> second, int horizon = 1, int draws = 2000, int seed = 1)
    {
        var n = first.Count;
        var block = Math.Max(4L * horizon, (int)Math.Ceiling(Math.Cbrt(n) - 1e-9));
        if (second.Count != n || horizon < 1 || draws < 1 || n < 3 * block)
        {
            throw new InputException($"Comparing Sharpe ratios needs a horizon and draws of at least 1, and two series of one length, at least {3 * block}; they have {n} and {second.Count}.");
        }

        var (a, b) = (new Summary(first).Deviation, new Summary(second).Deviation);
        if (a == 0 || b == 0)
        {
            return a == b ? new(0, 1) : new(double.NaN, double.NaN);
        }

        Moments[] rows = [.. first.Zip(second, (x, y) => new Moments(x / a, y / b, x / a * (x / a), y / b * (y / b)))];
        var means = rows.Aggregate((sum, row) => sum + row).Over(n);
        var gradient = means.Gradient;
        var error = Math.Sqrt(SerialDependence.QuadraticSpectralVariance([.. rows.Select(gradient.Dot)], minimumBandwidth: 2 * (horizon - 1)) / n);

        // Strategies that differ only in scale have one ratio, and what is left is rounding.
        if (error < 1e-12)
        {
            return new(0, 1);
        }

        var statistic = means.Difference / error;
        return new(statistic, (1.0 + Resample(rows, (int)block, means.Difference, new Rng(seed)).Take(draws).Count(t => !(t < Math.Abs(statistic)))) / (draws + 1));
    }

    /// <summary>Endless draws of the absolute studentised difference. Blocks are independent, so their spread gives each draw's standard error.</summary>
    private static IEnumerable<double> Resample(Moments[] rows, int block, double difference, Rng random)
    {
        Moments[] blockMeans = [.. rows.Select((_, start) => Enumerable.Range(start, block).Aggregate(default(Moments), (sum, t) => sum + rows[t % rows.Length]).Over(block))];
        var drawn = new Moments[rows.Length / block];
        while (true)
        {
            var total = default(Moments);
            for (var j = 0; j < drawn.Length; j++)
            {
                total += drawn[j] = blockMeans[random.Next(rows.Length)];
            }

            var means = total.Over(drawn.Length);
            var gradient = means.Gradient;
            var (centre, squares) = (gradient.Dot(means), 0.0);
            foreach (var one in drawn)
            {
                var deviation = gradient.Dot(one) - centre;
                squares += deviation * deviation;
            }

            yield return Math.Abs(means.Difference - difference) * drawn.Length / Math.Sqrt(squares);
        }
    }

    /// <summary>Two returns and their squares, or means of them.</summary>
    private readonly record struct Moments(double X, double Y, double XX, double YY)
    {
        public double Difference => (X / Math.Sqrt(XX - (X * X))) - (Y / Math.Sqrt(YY - (Y * Y)));

        public Moments Gradient => (Math.Pow(XX - (X * X), -1.5), Math.Pow(YY - (Y * Y), -1.5)) is var (x, y) ? new(XX * x, -YY * y, -X * x / 2, Y * y / 2) : default;

        public static Moments operator +(Moments a, Moments b) => new(a.X + b.X, a.Y + b.Y, a.XX + b.XX, a.YY + b.YY);

        public Moments Over(int count) => new(X / count, Y / count, XX / count, YY / count);

        public double Dot(Moments other) => (X * other.X) + (Y * other.Y) + (XX * other.XX) + (YY * other.YY);
    }
}
