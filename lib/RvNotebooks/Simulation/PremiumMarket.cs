namespace RvNotebooks;

/// <summary>
/// A simulated market whose variance risk premium is known. Each symbol is an independent path of <see cref="Diffusion.OneFactor"/>
/// at five minutes, with no gap over the night. Its options are priced at the true expected variance of the next 22 days plus a
/// persistent premium, and tomorrow's expected return is proportional to that premium.
/// </summary>
public sealed class PremiumMarket
{
    private const int Month = 22, ReturnsPerDay = 78;
    private const double Persistence = 0.97, MeanPremium = 15e-4, LogDeviation = 0.7, DailyReward = 10.0 / Month;
    private static readonly Diffusion Prices = Diffusion.OneFactor with { StepsPerDay = ReturnsPerDay, Drift = 0 };

    /// <summary>Simulates the stocks SIM01, SIM02 and so on, and then <see cref="SimulatedMarket.IndexSymbol"/>, whose path does not depend on their number.</summary>
    /// <exception cref="InputException">The number of stocks is negative, or there are no days.</exception>
    public PremiumMarket(int stocks, int days, int seed = 1)
    {
        if (stocks < 0 || days < 1)
        {
            throw new InputException("A simulated market needs at least one day, and no negative number of stocks.");
        }

        var (dates, expected) = (Diffusion.Dates(days), ExpectedVariance());
        var paths = Workers.Map(stocks + 1, i => i == stocks
            ? Simulate(SimulatedMarket.IndexSymbol, dates, expected, new(seed))
            : Simulate(FormattableString.Invariant($"SIM{i + 1:00}"), dates, expected, new(seed, i + 1)));
        (Grids, Quotes) = ([.. paths.Select(path => path.Grid)], new(paths.Select(path => path.Quotes), SimulatedMarket.IndexSymbol));
    }

    /// <summary>The population slope of the next 22 days' log return on the true premium, both in decimal units.</summary>
    public static double Slope => DailyReward * Enumerable.Range(0, Month)
        .Sum(lag => (Math.Exp(LogDeviation * LogDeviation * Math.Pow(Persistence, lag)) - 1) / (Math.Exp(LogDeviation * LogDeviation) - 1));

    /// <summary>Five-minute returns.</summary>
    public IReadOnlyList<ReturnGrid> Grids { get; }

    /// <summary>
    /// For each symbol and close: <c>rnv</c>, the risk-neutral variance of the next 22 days; <c>premium</c>, its true excess over
    /// the expected variance; and <c>sprd</c>, a call-put volatility spread that is persistent noise and predicts nothing.
    /// </summary>
    public Panel Quotes { get; }

    private static (ReturnGrid Grid, MeasureSeries Quotes) Simulate(string symbol, LocalDate[] dates, Func<double, double> expected, Rng random)
    {
        var days = new GridDay[dates.Length];
        double[] rnv = new double[days.Length], premium = new double[days.Length], spread = new double[days.Length];
        double state = random.Normal(), noise = random.Normal();
        double Premium() => MeanPremium * Math.Exp((LogDeviation * state) - (LogDeviation * LogDeviation / 2));
        foreach (var (t, day) in Prices.Days(random.Next(int.MaxValue)).Take(days.Length).Index())
        {
            var drift = DailyReward * Premium() / ReturnsPerDay;
            days[t] = new(dates[t], t == 0 ? 100 : days[t - 1].Close, Array.ConvertAll(day.Returns.ToArray(), r => r + drift));
            state = (Persistence * state) + (Math.Sqrt(1 - (Persistence * Persistence)) * random.Normal());
            noise = (0.8 * noise) + (0.6 * random.Normal());
            (premium[t], rnv[t], spread[t]) = (Premium(), expected(day.FirstFactor) + Premium(), 0.01 * noise);
        }

        return (new(symbol, Diffusion.Calendar, Duration.FromMinutes(5), days), new(symbol, dates, ("rnv", rnv), ("premium", premium), ("sprd", spread)));
    }

    /// <summary>The month's expected quadratic variation given the factor v now: the sum over time of f² E exp(c v), plus the jumps'.</summary>
    private static Func<double, double> ExpectedVariance()
    {
        const int PerDay = 13;
        var (c, squares, cumulant) = (2 * Prices.First.Loading, Prices.Factors(PerDay), 0.0);
        var terms = new (double Decay, double Weight)[Month * PerDay];
        for (var i = 0; i < terms.Length; i++)
        {
            var decay = c * Math.Exp(-Prices.First.Reversion * (i + 0.5) / PerDay);
            var growth = ((decay * decay / 2) + (Prices.JumpsPerDay * (Math.Exp(decay * decay * Prices.FactorJumpVariance / 2) - 1))) / PerDay;
            terms[i] = (decay, Math.Exp(cumulant + (growth / 2)) * squares[i % PerDay] * squares[i % PerDay] / PerDay);
            cumulant += growth;
        }

        return v => 1e-4 * (terms.Sum(term => term.Weight * Math.Exp(term.Decay * v)) + (Month * Prices.JumpsPerDay * Prices.PriceJumpVariance));
    }
}
