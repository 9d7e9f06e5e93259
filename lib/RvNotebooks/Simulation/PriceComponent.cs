using System.Numerics.Tensors;

namespace RvNotebooks;

/// <summary>The market's or one stock's own part of the simulated efficient price.</summary>
internal sealed class PriceComponent(Session[] sessions)
{
    private const int FullDay = 390;
    private const double OvernightShare = 0.45;
    private const double IntradayPersistence = 0.97;

    private readonly Session[] sessions = sessions;
    private readonly double[][] returns = Array.ConvertAll(sessions, s => new double[(int)s.Length.TotalMinutes]);
    private readonly double[] overnight = new double[sessions.Length];
    private readonly double[] integrated = new double[sessions.Length];
    private readonly double[] squaredJumps = new double[sessions.Length];

    // The market's log-variance factors, which every stock shares.
    private double[] commonByDay = [];
    private double[][] commonByMinute = [];

    public static PriceComponent Market(Session[] sessions, double typicalVariance, double jumpsPerDay, Rng random)
    {
        var market = new PriceComponent(sessions) { commonByDay = new double[sessions.Length], commonByMinute = new double[sessions.Length][] };
        var pattern = Pattern(openSpike: 1.5, morning: 2.0, morningMinutes: 50, closing: 2.4, floor: 0.55);
        Autoregression slow = new(0.995, 0.53, random), fast = new(0.9, 0.39, random);
        for (var d = 0; d < sessions.Length; d++)
        {
            market.commonByDay[d] = slow.Value + fast.Value + (0.14 * random.Normal());
            market.commonByMinute[d] = IntradayLogVariance(market.returns[d].Length, 0.45, random);
            var shock = market.FillDay(d, typicalVariance * Math.Exp(1.4 * market.commonByDay[d]), pattern, market.commonByMinute[d], jumpsPerDay, random);
            slow.Step(shock, correlation: -0.4);
            fast.Step(shock, correlation: -0.6);
        }

        return market;
    }

    public static PriceComponent Stock(PriceComponent market, double typicalVariance, double jumpsPerDay, Rng random)
    {
        var stock = new PriceComponent(market.sessions);
        var pattern = Pattern(openSpike: 18, morning: 4.6, morningMinutes: 38, closing: 1.0, floor: 0.38);
        Autoregression slow = new(0.998, 0.36, random), fast = new(0.72, 0.34, random);
        for (var d = 0; d < stock.sessions.Length; d++)
        {
            var level = (0.8 * market.commonByDay[d]) + slow.Value + fast.Value + (0.2 * random.Normal());
            var byMinute = IntradayLogVariance(stock.returns[d].Length, 0.4, random);
            TensorPrimitives.MultiplyAdd(market.commonByMinute[d], 0.5, byMinute, byMinute);
            var shock = stock.FillDay(d, typicalVariance * Math.Exp(level), pattern, byMinute, jumpsPerDay, random);
            slow.Step(shock, correlation: 0);
            fast.Step(shock, correlation: -0.2);
        }

        return stock;
    }

    public void Add(PriceComponent other, double weight)
    {
        for (var d = 0; d < sessions.Length; d++)
        {
            TensorPrimitives.MultiplyAdd(other.returns[d], weight, returns[d], returns[d]);
            overnight[d] += weight * other.overnight[d];
            integrated[d] += weight * weight * other.integrated[d];
            squaredJumps[d] += weight * weight * other.squaredJumps[d];
        }
    }

    /// <summary>The noisy returns, and the true variance, of this component plus beta times the market.</summary>
    public (ReturnGrid Grid, MeasureSeries Truth) Observe(string symbol, PriceComponent market, double beta, double noise, Rng random)
    {
        var days = new GridDay[sessions.Length];
        double[] iv = new double[days.Length], qv = new double[days.Length];
        var logPrice = Math.Log(100);
        for (var d = 0; d < days.Length; d++)
        {
            // Noise moves with the level of volatility, as spreads do.
            var size = noise * Math.Exp(0.4 * market.commonByDay[d]);
            var error = size * random.Normal();
            logPrice += overnight[d] + (beta * market.overnight[d]);
            var open = Math.Exp(logPrice + error);
            var observed = new double[returns[d].Length];
            for (var i = 0; i < observed.Length; i++)
            {
                var (efficient, nextError) = (returns[d][i] + (beta * market.returns[d][i]), size * random.Normal());
                observed[i] = efficient + nextError - error;
                logPrice += efficient;
                error = nextError;
            }

            days[d] = new(sessions[d].Date, open, observed);
            iv[d] = integrated[d] + (beta * beta * market.integrated[d]);
            qv[d] = iv[d] + squaredJumps[d] + (beta * beta * market.squaredJumps[d]);
        }

        var grid = new ReturnGrid(symbol, TradingCalendar.Nyse, Duration.FromMinutes(1), days);
        return (grid, new MeasureSeries(symbol, grid.Dates, ("iv", iv), ("qv", qv)));
    }

    // Each minute's share of a full day's variance.
    private static double[] Pattern(double openSpike, double morning, double morningMinutes, double closing, double floor)
    {
        double[] shares =
        [
            .. Enumerable.Range(0, FullDay).Select(i => i + 0.5).Select(m =>
                floor + (openSpike * Math.Exp(-m / 2.5)) + (morning * Math.Exp(-m / morningMinutes)) + (closing * Math.Exp((m - FullDay) / 9))),
        ];
        TensorPrimitives.Divide(shares, shares.Sum(), shares);
        return shares;
    }

    // Centred so that its exponential has mean one.
    private static double[] IntradayLogVariance(int minutes, double deviation, Rng random)
    {
        var process = new Autoregression(IntradayPersistence, deviation, random);
        var path = new double[minutes];
        for (var i = 0; i < minutes; i++)
        {
            path[i] = process.Value - (deviation * deviation / 2);
            process.Step(0, correlation: 0);
        }

        return path;
    }

    /// <summary>Draws a day and gives its diffusive return in standard deviations, which drives the leverage effect.</summary>
    private double FillDay(int d, double variance, double[] pattern, double[] logVarianceByMinute, double jumpsPerDay, Rng random)
    {
        var day = returns[d];
        var total = 0.0;
        for (var i = 0; i < day.Length; i++)
        {
            var spot = variance * pattern[i] * Math.Exp(logVarianceByMinute[i]);
            total += day[i] = Math.Sqrt(spot) * random.Normal();
            integrated[d] += spot;
        }

        for (var time = random.Exponential() / jumpsPerDay * FullDay; time < day.Length; time += random.Exponential() / jumpsPerDay * FullDay)
        {
            var jump = 0.4 * Math.Sqrt(variance) * random.Normal();
            day[(int)time] += jump;
            squaredJumps[d] += jump * jump;
        }

        // A lognormal mixture gives nights their heavy tails.
        overnight[d] = Math.Sqrt(OvernightShare * variance * Math.Exp(random.Normal() - 0.5)) * random.Normal();
        return total / Math.Sqrt(integrated[d]);
    }

    /// <summary>A stationary Gaussian AR(1) whose innovation is correlated with a given standard normal shock.</summary>
    private sealed class Autoregression(double persistence, double deviation, Rng random)
    {
        private readonly double innovation = deviation * Math.Sqrt(1 - (persistence * persistence));

        public double Value { get; private set; } = deviation * random.Normal();

        public void Step(double shock, double correlation) =>
            Value = (persistence * Value) + (innovation * ((correlation * shock) + (Math.Sqrt(1 - (correlation * correlation)) * random.Normal())));
    }
}
