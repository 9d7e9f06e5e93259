namespace RvNotebooks.Data;

/// <summary>One option. Whatever the file lacks is NaN.</summary>
/// <param name="Expiry">The day on which it expires.</param>
/// <param name="Strike">The strike price.</param>
/// <param name="IsCall">True for a call, false for a put.</param>
/// <param name="Bid">The best bid; 0 if there is none.</param>
/// <param name="Ask">The best offer.</param>
/// <param name="Price">The mid-quote, or else the file's own price.</param>
/// <param name="ImpliedVolatility">Annual and decimal: 0.2 is 20%. A zero in the file is NaN.</param>
/// <param name="Root">The contract's root, such as SPX or SPXW, where one day has two series; else empty.</param>
public readonly record struct OptionQuote(LocalDate Expiry, double Strike, bool IsCall, double Bid, double Ask, double Price, double ImpliedVolatility, string Root = "");

/// <summary>The options on one underlying on one day.</summary>
/// <param name="Symbol">The underlying.</param>
/// <param name="Date">The day of the quotes.</param>
/// <param name="Spot">The underlying's price, or NaN if the file lacks it.</param>
/// <param name="Quotes">By expiry, then strike, calls first.</param>
public sealed record OptionChain(string Symbol, LocalDate Date, double Spot, IReadOnlyList<OptionQuote> Quotes)
{
    /// <inheritdoc/>
    public override string ToString() => $"{Symbol} on {Date.Iso()}: {Quotes.Count} options";
}
