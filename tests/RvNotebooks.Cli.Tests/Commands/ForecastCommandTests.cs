namespace RvNotebooks.Cli.Tests;

public sealed class ForecastCommandTests : IDisposable
{
    private readonly TempFolder folder = new();
    private readonly string daily;

    public ForecastCommandTests() =>
        daily = folder.Write("X.csv", "date,rv\n" + string.Concat(Series.Days(400).Zip(Series.Lognormal(400), (day, rv) => FormattableString.Invariant($"{day.Iso()},{rv * 1e-4}\n"))));

    [RealDataFact]
    public void Backtest_and_compare_give_the_reference_values()
    {
        var csv = folder.Write("f.csv", Rvnb.Succeed("backtest", RealData.File("derived/bpq-sp500.csv"), "--model", "har,random-walk", "--filter", "none"));
        var (ours, reference) = (RealData.Columns(csv), RealData.Columns(RealData.Reference("bpq-har-rolling.csv")));
        Assert.Equal(["origin", "symbol", "model", "horizon", "forecast", "actual"], ours.Keys);
        var count = reference["origin"].Length;
        Assert.Equal(reference["origin"], ours["origin"][..count]);
        Close.Relative(reference["forecast"].Numbers(), ours["forecast"][..count].Numbers(), 1e-8);

        string[] options = ["--loss", "mse", "--benchmark", "random-walk", "--test", "classical", "--format", "csv"];
        var table = RealData.Columns(folder.Write("c.csv", Rvnb.Succeed(["compare", csv, .. options])));
        Assert.Equal(
            ["horizon", "model", "loss", "ratio", "dm", "dm_p", "mcs_p", "ratio_lower", "ratio_upper"], table.Keys);
        Close.Relative([-1.067035591987, 0.2860395838083], [table["dm"].Numbers()[0], table["dm_p"].Numbers()[0]], 1e-8);
    }

    [Fact]
    public void Forecast_equals_the_backtest_of_a_longer_file_at_that_origin()
    {
        var shorter = folder.Write("short/X.csv", string.Join('\n', File.ReadLines(daily).Take(301)) + "\n");
        string[] design = ["--model", "auto,log-har", "--window", "100"];
        var backtest = RealData.Columns(folder.Write("b.csv", Rvnb.Succeed(["backtest", daily, .. design])));
        var ahead = RealData.Columns(folder.Write("a.csv", Rvnb.Succeed(["forecast", shorter, .. design])));
        Assert.Equal(["", "", "", "", "", ""], ahead["actual"]);
        Close.Relative([.. backtest["forecast"].Numbers().Where((_, i) => backtest["origin"][i] == ahead["origin"][0])], ahead["forecast"].Numbers(), 1e-12);
    }

    [Fact]
    public void Forecast_fits_its_default_to_a_short_file_and_adds_an_interval_volatility_and_a_plot()
    {
        var columns = RealData.Columns(folder.Write("f.csv", Rvnb.Succeed("forecast", daily, "--interval", "0.9", "--annualise", "--plot", folder["plot.html"])));
        Assert.Equal(["auto", "auto", "auto"], columns["model"]);
        Assert.All(columns["forecast"].Numbers().Index(), f => Assert.InRange(f.Item, columns["lower"].Numbers()[f.Index], columns["upper"].Numbers()[f.Index]));
        Close.Relative(Math.Sqrt(252 * columns["forecast"].Numbers()[0]), columns["volatility"].Numbers()[0], 1e-15);
        Assert.Contains("Annualised volatility", File.ReadAllText(folder["plot.html"]));
    }

    [Fact]
    public void A_short_symbol_does_not_narrow_the_guard_of_a_long_one()
    {
        // The long symbol ends on a calm stretch, and its forecast of the next month lies above everything in it.
        double[] rv = [.. Series.Lognormal(900), .. Enumerable.Repeat(0.05, 40)];
        var days = Series.Days(rv.Length);
        string Rows(string symbol, int first) => string.Concat(days.Zip(rv, (day, value) => FormattableString.Invariant($"{day.Iso()},{symbol},{value}\n")).Skip(first));
        var file = folder.Write("two.csv", $"date,symbol,rv\n{Rows("LONG", 0)}{Rows("SHORT", 840)}");
        double Forecast(params string[] options) =>
            RealData.Columns(folder.Write("f.csv", Rvnb.Succeed(["forecast", file, "--horizon", "22", .. options])))["forecast"].Numbers()[0];

        Assert.Equal(0.05, Forecast("--window", "30"));
        Assert.Equal(Forecast("--filter", "none"), Forecast());
        Assert.NotEqual(0.05, Forecast());
    }

    [Fact]
    public void Compare_reads_a_wide_file_and_keeps_names_as_text()
    {
        var wide = folder.Write("w.csv", "Date;Actual;=A_1;har\n" + string.Concat(Series.Days(30).Select((day, i) => $"{day.Iso()};2,0;{3 + (i % 2)};1,0\n")));
        Assert.Contains("1,'=A_1,2.5,2.5,", Rvnb.Succeed("compare", wide, "--loss", "mse", "--format", "csv"));
        Assert.Contains(@"=A\_1", Rvnb.Succeed("compare", wide, "--format", "tex"));
    }

    [Theory]
    [InlineData("backtest absent.csv", "absent.csv")]
    [InlineData("backtest DAILY", "X has 400 days, too few for har with a window of 1000")]
    [InlineData("backtest DAILY --model hra", "Unknown model 'hra'")]
    [InlineData("backtest DAILY --model harq --window 100", "no column 'rq'")]
    [InlineData("backtest DAILY --model \u001b[2Jhar", "Unknown model '?[2Jhar'")]
    [InlineData("forecast DAILY --horizon 0", "horizon")]
    [InlineData("forecast DAILY --filter off", "--filter takes range, insanity, none")]
    [InlineData("compare DAILY", "no column named actual")]
    [InlineData("compare NEGATIVE", "QLIKE needs positive forecasts")]
    [InlineData("compare NEGATIVE --loss mse --benchmark x", "There is no model 'x'")]
    [InlineData("compare TWICE", "line 3: a second forecast")]
    [InlineData("compare TARGETS", "line 3: the actual value differs")]
    public void Bad_input_gets_one_message_and_no_output(string command, string message)
    {
        string Forecasts(string name, string second) => folder.Write(name, $"origin,model,forecast,actual\n2020-01-02,a,-1,1\n{second}\n");
        var (exit, output, error) = Rvnb.Run([.. command.Split(' ').Select(word => word switch
        {
            "DAILY" => daily,
            "NEGATIVE" => Forecasts("n.csv", "2020-01-03,a,1,1"),
            "TWICE" => Forecasts("t.csv", "2020-01-02,a,1,1"),
            "TARGETS" => Forecasts("d.csv", "2020-01-02,b,1,2"),
            _ => word,
        })]);
        Assert.Equal((2, ""), (exit, output));
        Assert.Contains(message, Assert.Single(error.Split('\n', StringSplitOptions.RemoveEmptyEntries)));
    }

    [Fact]
    public void A_new_study_has_the_notebooks_and_is_never_overwritten()
    {
        Rvnb.Succeed("new", folder["study"]);
        Assert.True(File.Exists(folder["study/notebooks/0-foundations/3-har.ipynb"]));
        Assert.DoesNotContain("../lib", File.ReadAllText(folder["study/notebooks/setup.csx"]));
        Assert.Equal(2, Rvnb.Run("new", folder["study"]).Exit);
    }

    public void Dispose() => folder.Dispose();
}
