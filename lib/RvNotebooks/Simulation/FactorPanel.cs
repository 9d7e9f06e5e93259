namespace RvNotebooks;

/// <summary>
/// A simulated panel HAR with known slopes and factors, after equations 10 to 14 of Qiu, Xie, Yu and Zhou (2019):
/// yᵢₜ = αᵢ + φᵢ′(HAR terms of yᵢ up to t − 1) + βᵢxᵢₜ + γᵢ′fₜ + εᵢₜ and xᵢₜ = λᵢ + 0.1 yᵢ,ₜ₋₁ + Γᵢ′fₜ + vᵢₜ.
/// The slopes are uniform within 0.05 of <see cref="MeanSlopes"/>. Each factor is an autoregression with coefficient 0.6 and variance 1;
/// α, λ, ε and v are standard normal. Loadings are normal with deviation 0.7, about means of (1, 0.5) for γ and (0.5, 1) for Γ.
/// Further factors have mean loadings of 0, so cross-section means cannot stand in for them.
/// </summary>
public sealed class FactorPanel
{
    private const int BurnIn = 200;
    private const double Persistence = 0.6;

    /// <summary>Simulates the panel. The same arguments give the same values on any machine.</summary>
    /// <exception cref="InputException">There is no unit or no day, or the number of factors is negative.</exception>
    public FactorPanel(int units, int days, int seed = 1, int factors = 2)
    {
        if (units < 1 || days < 1 || factors < 0)
        {
            throw new InputException("A simulated panel needs at least one unit and one day, and no negative number of factors.");
        }

        var random = new Rng(seed);
        double[][] f = [.. Enumerable.Range(0, factors).Select(_ => Autoregression(BurnIn + days, random))];
        var drawn = Enumerable.Range(1, units).Select(i => Unit(f, BurnIn + days, new(seed, i))).ToArray();
        Units = Array.ConvertAll(drawn, one => one.Unit);
        Slopes = Array.ConvertAll(drawn, one => one.Slopes);
        Factors = Array.ConvertAll(f, factor => factor[BurnIn..]);
    }

    /// <summary>The mean slopes on the daily, weekly and monthly terms and on x.</summary>
    public static IReadOnlyList<double> MeanSlopes { get; } = [0.3, 0.25, 0.15, 0.5];

    /// <summary>Each unit's y with its regressors: the three HAR terms, then x.</summary>
    public IReadOnlyList<PanelUnit> Units { get; }

    /// <summary>Each unit's true slopes.</summary>
    public IReadOnlyList<IReadOnlyList<double>> Slopes { get; }

    /// <summary>The true factors.</summary>
    public IReadOnlyList<IReadOnlyList<double>> Factors { get; }

    private static double[] Autoregression(int length, Rng random)
    {
        var level = random.Normal();
        return Array.ConvertAll(random.Normals(length), z => level = (Persistence * level) + (Math.Sqrt(1 - (Persistence * Persistence)) * z));
    }

    private static (PanelUnit Unit, double[] Slopes) Unit(double[][] f, int length, Rng random)
    {
        double[] slopes = [.. MeanSlopes.Select(mean => mean + (0.1 * (random.Uniform() - 0.5)))];
        double[] Shocks(double[] meanLoadings) => SeriesSet.Combine(
            [random.Normals(length), Projection.Ones(length), .. f],
            [1, random.Normal(), .. f.Select((_, j) => meanLoadings.ElementAtOrDefault(j) + (0.7 * random.Normal()))]);
        var (y, x) = (Shocks([1, 0.5]), Shocks([0.5, 1]));
        var (week, month) = (new double[length], new double[length]);
        for (var t = 22; t < length; t++)
        {
            (week[t], month[t]) = (Vectors.Mean(y.AsSpan(t - 5, 5)), Vectors.Mean(y.AsSpan(t - 22, 22)));
            x[t] += 0.1 * y[t - 1];
            y[t] += (slopes[0] * y[t - 1]) + (slopes[1] * week[t]) + (slopes[2] * month[t]) + (slopes[3] * x[t]);
        }

        return (new(y[BurnIn..], [y[(BurnIn - 1)..^1], week[BurnIn..], month[BurnIn..], x[BurnIn..]]), slopes);
    }
}
