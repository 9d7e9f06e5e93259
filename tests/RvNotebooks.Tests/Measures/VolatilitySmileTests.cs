namespace RvNotebooks.Tests;

public class VolatilitySmileTests
{
    [Theory]
    [InlineData(0.05, 7, 0.05)]
    [InlineData(0.2, 30, 0)]
    [InlineData(0.2, 30, 0.05)]
    [InlineData(1.5, 30, 0.02)]
    [InlineData(0.4, 365, 0.03)]
    public void A_flat_surface_gives_sigma_squared_tau(double volatility, double days, double rate)
    {
        var smile = new VolatilitySmile(new(4000, days / 365, rate), [(3800, volatility), (4000, volatility), (4300, volatility)]);
        Close.Relative(volatility * volatility * days / 365, smile.Variance(), 0.001);
    }

    [Fact]
    public void The_smile_of_a_lognormal_mixture_gives_its_variance()
    {
        // One time in five the price is 8% lower and more volatile, which makes a steep skew.
        (double Weight, double Spot, double Volatility)[] states = [(0.8, 102, 0.15), (0.2, 92, 0.4)];
        var terms = new OptionTerms(100, 0.1, 0.03);
        var quotes = Enumerable.Range(50, 100).Select(strike => ((double)strike, terms.ImpliedVolatility(
            strike, states.Sum(s => s.Weight * (terms with { Spot = s.Spot }).Price(strike, s.Volatility, strike > 100)), strike > 100)));
        static double Mean(double spot, double volatility) => Math.Log(spot / 100) + ((0.03 - (volatility * volatility / 2)) * 0.1);
        var variance = states.Sum(s => s.Weight * ((s.Volatility * s.Volatility * 0.1) + Math.Pow(Mean(s.Spot, s.Volatility), 2)))
            - Math.Pow(states.Sum(s => s.Weight * Mean(s.Spot, s.Volatility)), 2);
        Close.Relative(variance, new VolatilitySmile(terms, quotes).Variance(), 0.001);
    }

    [Fact]
    public void Prices_match_a_textbook_example_and_impossible_ones_have_no_volatility()
    {
        var terms = new OptionTerms(42, 0.5, 0.1);
        Assert.Equal((4.76, 0.81), (Math.Round(terms.Price(40, 0.2, isCall: true), 2), Math.Round(terms.Price(40, 0.2, isCall: false), 2)));
        Assert.Equal(double.NaN, terms.ImpliedVolatility(40, 1, isCall: true));
        Assert.Throws<InputException>(() => new VolatilitySmile(terms, []));
        Assert.Throws<InputException>(() => new VolatilitySmile(terms, [(40, double.NaN)]));
    }
}
