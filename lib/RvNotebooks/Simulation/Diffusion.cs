namespace RvNotebooks;

/// <summary>What the exponential of the volatility factors gives.</summary>
public enum FactorLink
{
    /// <summary>The volatility ν, as in Huang and Tauchen (2005).</summary>
    Volatility,

    /// <summary>The variance ν², as printed by Dumitru, Hizmeri and Izzeldin (2024).</summary>
    Variance,
}

/// <summary>A volatility factor, dv = −κ v dt + (1 + γ v) dW, with time in days.</summary>
/// <param name="Loading">Its weight in the exponent.</param>
/// <param name="Reversion">κ.</param>
/// <param name="Leverage">The correlation of dW with the price's shock.</param>
/// <param name="Feedback">γ.</param>
public sealed record VolatilityFactor(double Loading, double Reversion, double Leverage, double Feedback = 0);

/// <summary>One simulated day. Returns are decimal, and variances their squares.</summary>
/// <param name="Returns">One for each Euler step. The next day overwrites this memory.</param>
/// <param name="IntegratedVariance">The day's true diffusive variance.</param>
/// <param name="SquaredJumps">The sum of its squared price jumps; 0 if there were none.</param>
/// <param name="FirstFactor">The first volatility factor at the close.</param>
public readonly record struct DiffusionDay(ReadOnlyMemory<double> Returns, double IntegratedVariance, double SquaredJumps, double FirstFactor);

/// <summary>
/// A stochastic-volatility model with intraday periodicity, dp = μ dt + f(t) ν(t) dW + z dN, simulated by Euler steps.
/// Parameters are in percent and days, as in the literature. A seed gives the same path on any processor.
/// </summary>
/// <param name="First">The factor that may jump with the price. It starts from a normal law with its stationary variance.</param>
/// <param name="Second">Another factor, which starts from zero, or null.</param>
public sealed record Diffusion(VolatilityFactor First, VolatilityFactor? Second = null)
{
    /// <summary>One factor with jumps in the price and co-jumps in volatility (Dumitru, Hizmeri and Izzeldin 2024, equation 20).</summary>
    public static Diffusion OneFactor => new(new VolatilityFactor(0.125, 0.1, -0.62)) { JumpsPerDay = 0.4, PriceJumpVariance = 1.284, FactorJumpVariance = 1.284 };

    /// <summary>Two factors and no jumps (their equation IB.4, from Chernov, Gallant, Ghysels and Tauchen 2003).</summary>
    public static Diffusion TwoFactor => new(new(0.04, 0.00137, -0.3), new(1.5, 1.386, -0.3, 0.25)) { Level = -1.2, IsSpliced = true };

    /// <summary>μ. Default: 0.03.</summary>
    public double Drift { get; init; } = 0.03;

    /// <summary>The constant in the exponent.</summary>
    public double Level { get; init; }

    /// <summary>Whether the exponential continues above x₀ = ln 1.5 as 1.5 √(1 − x₀ + x²/x₀), which keeps volatility from exploding.</summary>
    public bool IsSpliced { get; init; }

    /// <summary>Default: the exponential is the volatility.</summary>
    public FactorLink Link { get; init; }

    /// <summary>The intensity of N.</summary>
    public double JumpsPerDay { get; init; }

    /// <summary>The variance of the normal jumps in the price.</summary>
    public double PriceJumpVariance { get; init; }

    /// <summary>The variance of the independent normal jumps that the first factor makes at the same times.</summary>
    public double FactorJumpVariance { get; init; }

    /// <summary>
    /// Whether a price jump at time t is multiplied by f(t), as the diffusive return is. Default: it is not, as in
    /// equation 20a. Either way a seed gives the same diffusive returns, jump times and draws.
    /// </summary>
    public bool JumpsFollowPattern { get; init; }

    /// <summary>f(t) for t from 0 to 1, taken at the middle of each step. Default: <see cref="UShape"/>.</summary>
    public Func<double, double> Pattern { get; init; } = UShape;

    /// <summary>Default: 23,400, the seconds of a New York session.</summary>
    public int StepsPerDay { get; init; } = 23_400;

    /// <summary>The periodicity 0.88929198 + 0.75 e^(−10t) + 0.25 e^(−10(1−t)), whose square integrates to 1.</summary>
    public static double UShape(double t) => 0.88929198 + (0.75 * Math.Exp(-10 * t)) + (0.25 * Math.Exp(-10 * (1 - t)));

    /// <summary>An endless path, a day at a time, in constant memory.</summary>
    /// <exception cref="InputException">A parameter is out of range.</exception>
    public IEnumerable<DiffusionDay> Days(int seed)
    {
        var path = new EulerPath(this, seed);
        while (true)
        {
            yield return path.NextDay();
        }
    }

    /// <summary>The true periodicity factors of a grid: the root mean square of f over each interval.</summary>
    /// <exception cref="InputException">The grid does not divide the day's steps.</exception>
    public double[] Factors(int returnsPerDay)
    {
        var block = StepsIn(returnsPerDay);
        double[] squares = [.. Enumerable.Range(0, StepsPerDay).Select(i => Math.Pow(Pattern((i + 0.5) / StepsPerDay), 2))];
        return Array.ConvertAll(Vectors.BlockSums(squares, block), sum => Math.Sqrt(sum / block));
    }

    /// <summary>A path sampled on one grid, dated as weekdays of six and a half hours.</summary>
    /// <exception cref="InputException">The grid does not divide the day's steps.</exception>
    public ReturnGrid Grid(int days, int seed, int returnsPerDay = 78)
    {
        var block = StepsIn(returnsPerDay);
        var sampled = Dates(days).Zip(Days(seed), (date, day) => new GridDay(date, 100, Vectors.BlockSums(day.Returns.Span, block)));
        return new("simulated", Calendar, Calendar.RegularLength / returnsPerDay, sampled);
    }

    /// <summary>
    /// One path measured on several grids; each is a series named for its number of returns a day. The columns are the plain and filtered
    /// ones of <see cref="FilteredMeasures.MeasureFiltered"/>, with classical multipowers and a 1% bipower test; <c>rv_true_f</c>, RV filtered by
    /// the true factors; and the true <c>iv</c> and <c>squared_jumps</c>. Only the estimation days are held in memory.
    /// </summary>
    /// <param name="days">The length of the path.</param>
    /// <param name="seed">Which path.</param>
    /// <param name="returnsPerDay">The grids; each must divide <see cref="StepsPerDay"/> and have at least three returns.</param>
    /// <param name="estimationDays">Periodicity is estimated once, from so many first days: forecasts made after them do not look ahead.</param>
    /// <exception cref="InputException">A grid or the number of estimation days does not fit.</exception>
    public Panel Measure(int days, int seed, IEnumerable<int> returnsPerDay, int estimationDays) =>
        SampledPath.Measure(this, Dates(days), seed, [.. returnsPerDay], estimationDays);

    internal static TradingCalendar Calendar => TradingCalendar.Weekdays("America/New_York", new(9, 30), new(16, 0));

    internal int StepsIn(int returnsPerDay) => returnsPerDay >= 1 && StepsPerDay >= 1 && StepsPerDay % returnsPerDay == 0
        ? StepsPerDay / returnsPerDay
        : throw new InputException($"{returnsPerDay} returns a day do not divide the {StepsPerDay} Euler steps.");

    internal static LocalDate[] Dates(int days) => [.. Calendar.SessionsFrom(new(2000, 1, 3)).Take(days).Select(session => session.Date)];
}
