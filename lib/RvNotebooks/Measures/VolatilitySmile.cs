using MathNet.Numerics.Distributions;
using MathNet.Numerics.Integration;
using MathNet.Numerics.Interpolation;
using MathNet.Numerics.RootFinding;

namespace RvNotebooks;

/// <summary>The terms shared by European options of one expiry, and the Black-Scholes map between their prices and volatilities.</summary>
/// <param name="Spot">The underlying's price, less the present value of dividends before the expiry.</param>
/// <param name="Years">The time to expiry.</param>
/// <param name="Rate">The continuously compounded annual risk-free rate, as a decimal.</param>
public readonly record struct OptionTerms(double Spot, double Years, double Rate = 0)
{
    /// <summary>The Black-Scholes price at an annual decimal volatility.</summary>
    public double Price(double strike, double volatility, bool isCall)
    {
        var (sign, deviation, discounted) = (isCall ? 1 : -1, volatility * Math.Sqrt(Years), strike * Math.Exp(-Rate * Years));
        var d1 = (Math.Log(Spot / discounted) / deviation) + (deviation / 2);
        return sign * ((Spot * Normal.CDF(0, 1, sign * d1)) - (discounted * Normal.CDF(0, 1, sign * (d1 - deviation))));
    }

    /// <summary>The volatility that gives a price; NaN if none from 0.1% to 1,000% does.</summary>
    public double ImpliedVolatility(double strike, double price, bool isCall)
    {
        var terms = this;
        double Gap(double volatility) => (terms.Price(strike, volatility, isCall) - price) / terms.Spot;
        return Gap(0.001) < 0 && Gap(10) > 0 && Brent.TryFindRoot(Gap, 0.001, 10, 1e-12, 200, out var root) ? root : double.NaN;
    }
}

/// <summary>
/// Implied volatility by strike at one expiry: a natural cubic spline through the quotes, kept within their range of
/// volatilities, and flat beyond their strikes.
/// </summary>
public sealed class VolatilitySmile
{
    private readonly double[] strikes;
    private readonly double lowest, highest;
    private readonly CubicSpline? spline;

    /// <summary>Joins quotes given in any order. Those of one strike are averaged.</summary>
    /// <exception cref="InputException">There is no quote, or a strike, volatility, spot or time to expiry is not positive.</exception>
    public VolatilitySmile(OptionTerms terms, IEnumerable<(double Strike, double Volatility)> quotes)
    {
        var byStrike = quotes.GroupBy(quote => quote.Strike, quote => quote.Volatility).OrderBy(group => group.Key).ToArray();
        double[] volatilities = [.. byStrike.Select(group => group.Average())];
        (Terms, strikes) = (terms, [.. byStrike.Select(group => group.Key)]);
        if (strikes.Length == 0 || !double.IsFinite(terms.Rate)
            || !byStrike.SelectMany(group => group).Concat([.. strikes, terms.Spot, terms.Years]).All(value => value > 0 && double.IsFinite(value)))
        {
            throw new InputException("A volatility smile needs at least one quote, a rate, and a positive spot, time to expiry, strikes and volatilities.");
        }

        (lowest, highest) = (volatilities.Min(), volatilities.Max());
        spline = strikes.Length > 1 ? CubicSpline.InterpolateNaturalSorted(strikes, volatilities) : null;
    }

    /// <summary>The spot, expiry and rate.</summary>
    public OptionTerms Terms { get; }

    /// <summary>The strikes quoted, in increasing order.</summary>
    public IReadOnlyList<double> Strikes => strikes;

    /// <summary>The annual decimal volatility at a strike.</summary>
    public double At(double strike) => spline is null ? lowest : Math.Clamp(spline.Interpolate(Math.Clamp(strike, strikes[0], strikes[^1])), lowest, highest);

    /// <summary>
    /// The model-free risk-neutral variance of the log return to expiry, not annualised (Bakshi, Kapadia and Madan 2003).
    /// The integrals take 1,000 steps in log strike, out to ten standard deviations on each side.
    /// </summary>
    public double Variance()
    {
        var growth = Math.Exp(Terms.Rate * Terms.Years);
        var deviation = highest * Math.Sqrt(Terms.Years);
        var reach = (10 * deviation) + (deviation * deviation) + Math.Abs(Terms.Rate * Terms.Years);
        Dictionary<(double, bool), double> prices = [];
        double PriceOverStrike(double x, bool isCall)
        {
            var strike = Terms.Spot * Math.Exp(x);
            return prices.TryGetValue((x, isCall), out var known) ? known : prices[(x, isCall)] = Terms.Price(strike, At(strike), isCall) / strike;
        }

        // The contract that pays xⁿ, with x = ln(K/S), holds (n(n − 1) xⁿ⁻² − n xⁿ⁻¹)/K² of each out-of-the-money option.
        double Moment(int n)
        {
            double Weight(double x) => n * (n - 1 - x) * Math.Pow(x, n - 2);
            return growth * (SimpsonRule.IntegrateComposite(x => Weight(x) * PriceOverStrike(x, isCall: false), -reach, 0, 500)
                + SimpsonRule.IntegrateComposite(x => Weight(x) * PriceOverStrike(x, isCall: true), 0, reach, 500));
        }

        var second = Moment(2);
        var mean = growth - 1 - (second / 2) - (Moment(3) / 6) - (Moment(4) / 24);
        return second - (mean * mean);
    }
}
