using MathNet.Numerics.Statistics;

namespace RvNotebooks.Tests;

public class SimulatedMarketTests
{
    [Fact]
    public void Without_noise_RV_is_centred_on_the_true_variance()
    {
        var market = new SimulatedMarket(new() { Stocks = 3, Days = 600, Noise = 0 });
        Assert.All(market.Measure(1), series => Assert.Equal(1, series["rv"].Zip(market.Truth(series.Symbol)["qv"], (rv, qv) => rv / qv).Average(), 0.02));
    }

    [Fact]
    public void A_stock_depends_on_the_seed_but_not_on_the_size_of_the_market()
    {
        static double[] Returns(int stocks, int seed) => new SimulatedMarket(new() { Stocks = stocks, Days = 3, Seed = seed }).Grids[1][2].ToArray();
        Assert.Equal(Returns(2, 1), Returns(20, 1));
        Assert.NotEqual(Returns(2, 1), Returns(2, 2));
    }

    [Fact]
    public void Variance_is_persistent_shared_and_raised_by_falling_prices()
    {
        var panel = new SimulatedMarket(new() { Stocks = 2, Days = 2000 }).Measure();
        var logs = panel.Select(series => series["rv"].Select(rv => Math.Log(rv)).ToArray()).ToArray();
        Assert.InRange(Correlation.Pearson(logs[0][22..], logs[0][..^22]), 0.25, 0.7);
        Assert.InRange(Correlation.Pearson(logs[0], logs[1]), 0.4, 0.85);
        var standardised = panel[2]["ret"].Zip(panel[2]["rv"], (r, rv) => r / Math.Sqrt(rv));
        Assert.InRange(Correlation.Pearson(standardised.SkipLast(1), logs[2][1..].Zip(logs[2], (next, now) => next - now)), -0.5, -0.1);
    }
}
