namespace RvNotebooks.Cli.Tests;

public sealed class MeasurePeriodicityTests : IDisposable
{
    private readonly TempFolder folder = new();

    public MeasurePeriodicityTests() => Assert.Equal(0, Run("data", "simulate", "--out", folder["bars"], "--stocks", "1", "--days", "30", "--every", "5min").Exit);

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Filtered_columns_are_added_and_the_others_stay()
    {
        var (plain, filtered) = (Measure(), Measure("--periodicity"));
        Assert.All(plain.Keys, column => Assert.Equal(plain[column], filtered[column]));
        Assert.All(filtered["rv_f"][..20], value => Assert.Equal("", value));
        var grid = Data.MarketData.Read([folder["bars"]], new()).Grids.Single(one => one.Symbol == "SIM01");
        Close.Relative([.. grid.MeasureFiltered()["rv_f"].Skip(20)], filtered["rv_f"][20..].Numbers(), 1e-12);
        Assert.DoesNotContain("", Measure("--periodicity-window", "all")["rv_f"]);
        Assert.Equal(plain.Keys, Measure("--staleness-robust").Keys);
    }

    [Theory]
    [InlineData("1")]
    [InlineData("month")]
    public void A_bad_window_is_a_usage_error(string window)
    {
        var (exit, _, error) = Run("measure", folder["bars"], "--periodicity-window", window);
        Assert.Equal(2, exit);
        Assert.Contains("--periodicity-window takes", error);
    }

    private static (int Exit, string Output, string Error) Run(params string[] arguments)
    {
        using StringWriter output = new(), error = new();
        return (App.Run(arguments, output, error), output.ToString(), error.ToString());
    }

    private Dictionary<string, string[]> Measure(params string[] options) =>
        RealData.Columns(folder.Write("measures.csv", Run(["measure", folder["bars"], "--symbol", "SIM01", .. options]).Output));
}
