namespace RvNotebooks.Data;

/// <summary>What an option chain implies for a fixed maturity.</summary>
/// <param name="Variance">The model-free risk-neutral variance of the log return over that time, not annualised.</param>
/// <param name="Spread">The at-the-money call's annual decimal volatility less the put's; NaN without both.</param>
/// <param name="Smiles">The one or two expiries used.</param>
/// <param name="LeftOut">How many of their quotes gave no volatility.</param>
public sealed record ImpliedMeasures(double Variance, double Spread, IReadOnlyList<VolatilitySmile> Smiles, int LeftOut);

/// <summary>Risk-neutral measures from option chains and volatility surfaces.</summary>
public static class ChainMeasures
{
    /// <summary>
    /// The measures at a fixed maturity, linear in time between the usable expiries on either side of it. With one side only, the nearest
    /// expiry's variance is scaled by time. Volatilities are the file's, or else come from prices; a smile takes the out-of-the-money
    /// option at each strike that has both. Without a spot, put-call parity gives one. Dividends and early exercise are ignored.
    /// </summary>
    /// <param name="chain">One day's options.</param>
    /// <param name="days">The maturity in calendar days.</param>
    /// <param name="rate">The continuously compounded annual risk-free rate, as a decimal.</param>
    /// <returns>Null if no later expiry has a usable quote.</returns>
    /// <exception cref="InputException">The maturity is not positive.</exception>
    public static ImpliedMeasures? Implied(this OptionChain chain, int days = 30, double rate = 0)
    {
        var years = days > 0 ? days / 365.0 : throw new InputException("The maturity must be at least one day.");
        var expiries = chain.Quotes.GroupBy(quote => Period.DaysBetween(chain.Date, quote.Expiry)).Where(group => group.Key > 0).OrderBy(group => Math.Abs(group.Key - days)).ToArray();
        ImpliedMeasures? Nearest(Func<int, bool> side) =>
            expiries.Where(group => side(group.Key)).Select(group => AtExpiry([.. group], chain.Spot, group.Key / 365.0, rate)).FirstOrDefault(measures => measures is not null);
        var (before, after) = (Nearest(left => left <= days), Nearest(left => left > days));
        if (before is null || after is null || before.Smiles[0].Terms.Years == years)
        {
            return (before ?? after) is { } only ? only with { Variance = only.Variance * years / only.Smiles[0].Terms.Years } : null;
        }

        var weight = (years - before.Smiles[0].Terms.Years) / (after.Smiles[0].Terms.Years - before.Smiles[0].Terms.Years);
        return new(
            double.Lerp(before.Variance, after.Variance, weight), double.Lerp(before.Spread, after.Spread, weight), [.. before.Smiles, .. after.Smiles], before.LeftOut + after.LeftOut);
    }

    private static ImpliedMeasures? AtExpiry(OptionQuote[] quotes, double spot, double years, double rate)
    {
        var terms = new OptionTerms(spot > 0 ? spot : SpotFromParity(quotes, Math.Exp(-rate * years)), years, rate);
        double Volatility(OptionQuote quote) =>
            quote.ImpliedVolatility > 0 ? quote.ImpliedVolatility : quote.Bid == 0 ? double.NaN : terms.ImpliedVolatility(quote.Strike, quote.Price, quote.IsCall);
        OptionQuote[] usable = terms.Spot > 0 ? [.. quotes.Select(quote => quote with { ImpliedVolatility = Volatility(quote) }).Where(quote => quote.ImpliedVolatility > 0)] : [];
        if (usable.Length == 0)
        {
            return null;
        }

        VolatilitySmile Smile(IEnumerable<OptionQuote> some) => new(terms, some.Select(quote => (quote.Strike, quote.ImpliedVolatility)));
        double AtTheMoney(bool isCall) => Array.FindAll(usable, quote => quote.IsCall == isCall) is [_, ..] side ? Smile(side).At(terms.Spot) : double.NaN;
        bool IsOut(OptionQuote quote) => quote.IsCall == (quote.Strike >= terms.Spot);
        var smile = Smile(usable.GroupBy(quote => quote.Strike).SelectMany(strike => strike.Any(IsOut) ? strike.Where(IsOut) : strike));
        return new(smile.Variance(), AtTheMoney(isCall: true) - AtTheMoney(isCall: false), [smile], quotes.Length - usable.Length);
    }

    private static double SpotFromParity(OptionQuote[] quotes, double discount) => (
        from call in quotes.Where(quote => quote.IsCall && quote.Price > 0)
        join put in quotes.Where(quote => !quote.IsCall && quote.Price > 0) on (call.Strike, call.Root) equals (put.Strike, put.Root)
        orderby Math.Abs(call.Price - put.Price)
        select call.Price - put.Price + (call.Strike * discount)).FirstOrDefault(double.NaN);
}
