namespace RvNotebooks;

/// <summary>The size and the switches of a <see cref="SimulatedMarket"/>.</summary>
public sealed record MarketSettings
{
    /// <summary>The number of stocks. A stock's path does not depend on how many there are.</summary>
    public int Stocks { get; init; } = 10;

    /// <summary>The number of trading days.</summary>
    public int Days { get; init; } = 1500;

    /// <summary>The seed of every draw.</summary>
    public int Seed { get; init; } = 1;

    /// <summary>The first day; sessions follow the New York calendar, with its half days.</summary>
    public LocalDate Start { get; init; } = new(2010, 1, 4);

    /// <summary>The expected number of a stock's own jumps a day. The market jumps a third as often.</summary>
    public double JumpsPerDay { get; init; } = 0.5;

    /// <summary>The standard deviation of the independent noise in each observed log price, relative to a typical one-minute return.</summary>
    public double Noise { get; init; } = 0.2;
}

/// <summary>
/// Simulated one-minute prices of stocks and their equal-weighted index, with the true variance behind them. A return is
/// beta times the market's plus the stock's own. Each has a log variance made of slow, fast, daily and intraday autoregressions,
/// a U-shaped pattern and jumps; falling prices raise later variance; nights leave gaps; observed prices carry noise.
/// The constants match moments of real data, which the notebook on realized measures shows side by side.
/// </summary>
public sealed class SimulatedMarket
{
    /// <summary>The symbol of the simulated index. The stocks are SIM01, SIM02 and so on.</summary>
    public const string IndexSymbol = "SIMX";

    private const double MarketVolatility = 0.10;
    private const double OwnVolatility = 0.185;
    private readonly Dictionary<string, MeasureSeries> truth = [];

    /// <summary>Simulates the market. The same settings give the same prices on any machine.</summary>
    public SimulatedMarket(MarketSettings? settings = null)
    {
        Settings = settings ??= new();
        if (settings is not { Stocks: >= 1, Days: >= 1, JumpsPerDay: >= 0, Noise: >= 0 })
        {
            throw new InputException("A simulated market needs at least one stock and one day, and no negative jump rate or noise.");
        }

        Session[] sessions = [.. TradingCalendar.Nyse.SessionsFrom(settings.Start).Take(settings.Days)];
        var market = PriceComponent.Market(sessions, Daily(MarketVolatility), settings.JumpsPerDay / 3, new Rng(settings.Seed));
        var index = new PriceComponent(sessions);
        var grids = new ReturnGrid[settings.Stocks + 1];
        var meanBeta = 0.0;

        // A batch at a time bounds memory; adding to the index in order keeps it independent of threads.
        foreach (var batch in Enumerable.Range(1, settings.Stocks).Chunk(8))
        {
            var stocks = Workers.Map(batch.Length, b =>
            {
                var random = new Rng(settings.Seed, batch[b]);
                var (beta, volatility) = (0.7 + (0.7 * random.Uniform()), OwnVolatility * Math.Exp(0.28 * random.Normal()));
                var own = PriceComponent.Stock(market, Daily(volatility), settings.JumpsPerDay, random);
                var noise = settings.Noise * Math.Sqrt(Daily(volatility) / 390);
                return (beta, own, path: own.Observe(FormattableString.Invariant($"SIM{batch[b]:00}"), market, beta, noise, random));
            });
            foreach (var (b, (beta, own, path)) in stocks.Index())
            {
                index.Add(own, 1.0 / settings.Stocks);
                meanBeta += beta / settings.Stocks;
                (grids[batch[b] - 1], truth[path.Grid.Symbol]) = path;
            }
        }

        var indexNoise = settings.Noise * Math.Sqrt(Daily(OwnVolatility) / 390 / settings.Stocks);
        (grids[^1], truth[IndexSymbol]) = index.Observe(IndexSymbol, market, meanBeta, indexNoise, new Rng(settings.Seed, -1));
        Grids = grids;
    }

    /// <summary>What was simulated.</summary>
    public MarketSettings Settings { get; }

    /// <summary>Observed one-minute returns: the stocks, then the index.</summary>
    public IReadOnlyList<ReturnGrid> Grids { get; }

    /// <summary>A symbol's true open-to-close variance by day: <c>iv</c>, integrated variance, and <c>qv</c>, that plus squared jumps.</summary>
    public MeasureSeries Truth(string symbol) =>
        truth.GetValueOrDefault(symbol) ?? throw new InputException($"The simulated market has no symbol '{symbol}'.");

    /// <summary>The daily measures of every symbol, from returns sampled every so many minutes.</summary>
    public Panel Measure(int minutes = 5) => new(Workers.Map(Grids.Count, i => Grids[i].Every(minutes).Measure()), IndexSymbol);

    private static double Daily(double annualVolatility) => annualVolatility * annualVolatility / 252;
}
