namespace RvNotebooks.Cli.Tests;

public sealed class PanelCommandTests : IDisposable
{
    private readonly TempFolder folder = new();

    [Fact]
    public void A_short_symbol_costs_only_its_own_interval()
    {
        var file = Daily(
            ("LONG", Series.Lognormal(400)),
            ("SHORT", Series.Lognormal(160, 2)),
            ("SHORTER", Series.Lognormal(126, 3)));
        var (exit, output, error) = Rvnb.Run(
            "forecast", file, "--model", "log-har", "--window", "100", "--horizon", "5", "--interval", "0.9",
            "--plot", folder["p.html"]);
        Assert.Equal(0, exit);
        Assert.Equal(
            [true, false, false], RealData.Columns(folder.Write("f.csv", output))["lower"].Select(text => text != ""));
        Assert.Contains("left empty for: SHORT, SHORTER", error);
        Assert.Equal(
            2,
            Rvnb.Run(
                "forecast", file, "--model", "log-har", "--window", "340", "--horizon", "5", "--interval", "0.9").Exit);
    }

    [Fact]
    public void A_model_that_gives_no_forecasts_is_not_passed_on_for_scoring()
    {
        // GARCH cannot be fitted to returns that never vary.
        var rows = Series.Days(200)
            .Zip(Series.Lognormal(200), (day, rv) => FormattableString.Invariant($"{day.Iso()},{rv * 1e-4},0\n"));
        string[] design =
            [folder.Write("X.csv", "date,rv,ret\n" + string.Concat(rows)),
            "--window", "100", "--horizon", "1", "--model"];

        var (exit, output, error) = Rvnb.Run(["backtest", .. design, "garch,har"]);
        Assert.Equal(0, exit);
        Assert.DoesNotContain("garch", output);
        Assert.Contains("left out, as garch at horizon 1 gave no usable forecast at 99 of 99 origins", error);
        Assert.Equal(2, Rvnb.Run(["backtest", .. design, "garch"]).Exit);
        Assert.Contains("Warning: garch gave no usable forecast", Rvnb.Run(["forecast", .. design, "garch"]).Error);
    }

    [Fact]
    public void Stated_markets_replace_the_assumption_about_closing_times()
    {
        string[] forecast =
            ["forecast", Daily(("A", Series.Lognormal(200)), ("B", Series.Lognormal(200, 2))), "--window", "100"];
        var (assumed, together) = (Rvnb.Run(forecast), Rvnb.Run([.. forecast, "--traded-on", "XNYS"]));
        Assert.Contains("assumed to close together", assumed.Error);
        Assert.DoesNotContain("assumed", together.Error);
        Assert.Equal(assumed.Output, together.Output);
        Assert.NotEqual(assumed.Output, Rvnb.Succeed([.. forecast, "--traded-on", "a=XLON,XNYS"]));
        Assert.Contains("no symbol 'C'", Rvnb.Run([.. forecast, "--traded-on", "C=XLON"]).Error);
    }

    [Fact]
    public void A_chosen_window_gives_the_rolling_or_the_expanding_forecast()
    {
        string[] forecast =
            ["forecast", Daily(("A", Series.Lognormal(400))), "--model", "log-har",
            "--window", "100", "--horizon", "1"];
        var (exit, output, error) = Rvnb.Run([.. forecast, "--choose-window"]);
        Assert.Equal(0, exit);
        Assert.Contains("expanding window chosen", error);
        Assert.Equal(Rvnb.Succeed([.. forecast, "--expanding"]), output);
    }

    public void Dispose() => folder.Dispose();

    /// <summary>A file of series that all end on one day.</summary>
    private string Daily(params (string Symbol, double[] Rv)[] series) =>
        folder.Write("panel.csv", "date,symbol,rv\n" + string.Concat(
            from one in series
            from row in Series.Days(400)[^one.Rv.Length..].Zip(one.Rv)
            select FormattableString.Invariant($"{row.First.Iso()},{one.Symbol},{row.Second * 1e-4}\n")));
}
