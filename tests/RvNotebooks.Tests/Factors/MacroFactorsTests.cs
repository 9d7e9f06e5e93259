namespace RvNotebooks.Tests;

public class MacroFactorsTests
{
    private static readonly LocalDate[] Days = Series.Days(20);
    private static readonly MeasureSeries Index = Series.OfRv(Series.Lognormal(20));

    private static MeasureSeries Side(string name, params double[] values) => new(name, Days[..values.Length], ("value", values));

    [Fact]
    public void A_value_is_used_from_the_day_after_its_date_until_it_is_stale()
    {
        var sides = new Panel([Side("DBAA", 5, 6, double.NaN, 8), Side("daaa", 4, 4, 4, 4)]);
        var macro = new MacroFactors(sides);
        Assert.Equal([double.NaN, 1, 2, 2, .. Enumerable.Repeat(4.0, 11), .. Enumerable.Repeat(double.NaN, 5)], macro.AddTo(Index)["credit_spread"]);
        Assert.Equal([1, 2, 2, 4], new MacroFactors(sides, delay: 0).AddTo(Index)["credit_spread"].Take(4));
        Assert.Equal(["credit_spread"], macro.Names);
        Assert.Contains("ff_deviation", macro.Lacking);
        Assert.Throws<InputException>(() => new MacroFactors(sides, delay: -1));
    }

    [Fact]
    public void Returns_pass_over_a_negative_price()
    {
        var added = new MacroFactors(Side("WTI", 1, 2, -37, 8, 16, 32, 64)).AddTo(Index);
        Close.Relative([Math.Log(2), Math.Log(2), Math.Log(4)], [.. added["oil_1"].Skip(2).Take(3)], 1e-14);
        Assert.Equal([double.NaN, Math.Log(64)], added["oil_5"].Skip(6).Take(2));
    }
}
