namespace RvNotebooks.Tests;

public class RealizedUtilityTests
{
    private static readonly RealizedUtility Investor = new();

    [Fact]
    public void A_perfect_forecast_earns_four_percent_and_any_other_less()
    {
        var rv = Series.Lognormal(200);
        Assert.Equal(0.04, Investor.Mean(Forecasts(rv, rv)), 1e-15);
        Assert.All(new[] { 0.5, 0.99, 1.01, 2 }, bias => Assert.InRange(Investor.Mean(Forecasts([.. rv.Select(x => bias * x)], rv)), 0, 0.0399999));
    }

    [Fact]
    public void Costs_are_the_spread_times_the_change_of_position()
    {
        // Positions of 20, 10 and 10.
        double[] rv = [1e-4, 4e-4, 4e-4];
        Assert.Equal(0.04 - (0.0003 * 10 / 3), Investor.Mean(Forecasts(rv, rv), _ => 0.0003), 1e-15);
    }

    [Fact]
    public void A_forecast_of_zero_is_refused() => Assert.Throws<InputException>(() => Investor.Mean(Forecasts([0], [1])));

    private static ForecastSeries Forecasts(double[] forecasts, double[] actuals) => new("X", "m", 1, Series.Days(actuals.Length), forecasts, actuals);
}
