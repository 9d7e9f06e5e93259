namespace RvNotebooks.Data.Tests;

public class ChainMeasuresTests
{
    private static readonly LocalDate Today = new(2020, 1, 2);

    [Theory]
    [InlineData(100)]
    [InlineData(double.NaN)]
    public void Prices_at_two_expiries_give_the_variance_between_them(double spot)
    {
        var implied = new OptionChain("X", Today, spot, [.. Priced(0, 0.9), .. Priced(9, 0.9), .. Priced(20, 0.2), .. Priced(50, 0.3), .. Priced(90, 0.9)]).Implied(30, 0.04)!;
        Close.Relative(((2 * 0.04 * 20) + (0.09 * 50)) / 3 / 365, implied.Variance, 1e-4);
        Assert.Equal(0, implied.Spread, 1e-8);
    }

    [Fact]
    public void A_surface_gives_its_spread_and_one_expiry_is_scaled_by_time()
    {
        var surface = Priced(60, 0.2).Select(quote => quote with { Price = double.NaN, ImpliedVolatility = quote.Strike == 80 ? double.NaN : quote.IsCall ? 0.21 : 0.2 });
        var implied = new OptionChain("X", Today, 100, [.. surface]).Implied()!;
        Assert.Equal(0.01, implied.Spread, 1e-12);
        Assert.InRange(implied.Variance * 365 / 30, 0.2 * 0.2, 0.21 * 0.21);
        Assert.Equal(2, implied.LeftOut);
    }

    [Fact]
    public void Expired_options_give_nothing() => Assert.Null(new OptionChain("X", Today.PlusDays(20), 100, [.. Priced(20, 0.2)]).Implied());

    private static IEnumerable<OptionQuote> Priced(int days, double volatility) =>
        from strike in new double[] { 80, 90, 100, 110, 120 }
        from isCall in new[] { true, false }
        select new OptionQuote(Today.PlusDays(days), strike, isCall, double.NaN, double.NaN, new OptionTerms(100, days / 365.0, 0.04).Price(strike, volatility, isCall), double.NaN);
}
