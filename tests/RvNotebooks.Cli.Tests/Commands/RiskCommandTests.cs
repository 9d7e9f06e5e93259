using static System.FormattableString;

namespace RvNotebooks.Cli.Tests;

public sealed class RiskCommandTests : IDisposable
{
    // The last is the Wednesday before Thanksgiving.
    private static readonly LocalDate[] Days =
        [.. TradingCalendar.Nyse.Sessions(new(2018, 1, 1), new(2020, 11, 25)).Select(session => session.Date)];

    private readonly TempFolder folder = new();
    private readonly string daily;
    private readonly string[] with;

    public RiskCommandTests()
    {
        var rv = Series.Lognormal(Days.Length);
        string Write(string name, string header, IEnumerable<double> values) =>
            folder.Write(
                $"desk/{name}",
                $"date,{header}\n" + string.Concat(Days.Zip(values, (day, x) => Invariant($"{day.Iso()},{x}\n"))));
        daily = Write("X.csv", "rv", rv.Select(v => v * 1e-4));
        var returns = Write("r.csv", "ret", rv.Zip(new Rng(9).Normals(rv.Length), (v, z) => z * Math.Sqrt(2 * v)));
        var implied = Write("vix.csv", "close", rv.Skip(1).Select(v => 16 * Math.Sqrt(v)).Take(700));
        var events = folder.Write(
            "desk/e.csv",
            "symbol,date\n"
                + string.Concat(Days.Where((_, t) => t % 63 == 5).Select(day => $"X,{day.Iso()}\n")));
        with = ["--with", $"returns={returns}", "--with", $"implied={implied}", "--with", $"events={events}"];
    }

    [Fact]
    public void A_folder_names_its_outside_series_as_the_command_line_does_and_a_stale_one_is_reported()
    {
        var (exit, output, error) = Rvnb.Run(["forecast", daily, .. with]);
        Assert.Equal(0, exit);
        Assert.Contains($"Warning: implied for X: its last value, of {Days[699].Iso()}, is stale", error);
        Assert.NotEqual(Rvnb.Succeed("forecast", daily), output);
        Assert.Equal(output, Rvnb.Succeed(["forecast", folder["desk"], .. with]));

        folder.Write(
            "desk/rvnb.json",
            """{ "with": { "returns": "r.csv", "implied": { "files": "vix.csv" }, "events": "e.csv" } }""");
        Assert.Equal(output, Rvnb.Succeed("forecast", folder["desk"]));
    }

    [Theory]
    [InlineData("date\n", "{0}\n")]
    [InlineData("ticker,report date,when\n", "X,{0},after the close\n")]
    [InlineData("date,event\n", "{0},FOMC\n")]
    public void Events_may_be_bare_dates_or_stand_beside_words(string header, string row)
    {
        string[] Forecast(string head, string pattern)
        {
            var dates = Days.Where((_, t) => t % 63 == 5).Append(new(2020, 11, 27));
            var file = folder.Write(
                "list.csv", head + string.Concat(dates.Select(day => pattern.Replace("{0}", day.Iso()))));
            return ["forecast", daily, .. with[..2], "--with", $"events={file}", "--whole-day"];
        }

        var (_, output, error) = Rvnb.Run(Forecast(header, row));
        Assert.Equal(Rvnb.Succeed(Forecast("symbol,date\n", "X,{0}\n")), output);
        Assert.Contains("an event falls within a horizon", error);
    }

    [Fact]
    public void Har_models_take_other_series_and_an_unused_one_is_reported()
    {
        string[] backtest = ["backtest", daily, "--window", "300", "--horizon", "1"];
        var named = Columns([.. backtest, "--with", with[3].Replace("implied=", "Oil="), "--model", "har,har+oil"]);
        Assert.Equal(["har", "har+oil"], named["model"].Distinct());
        Assert.Equal(
            ["log-har+oil"],
            Columns([.. backtest, "--with", with[3].Replace("implied=", "oil="), "--model", "log-har"])["model"]
                .Distinct());
        Assert.Contains("no model uses the series implied", Rvnb.Run([.. backtest, .. with[2..4]]).Error);
    }

    [Fact]
    public void A_forecast_says_which_days_and_hours_it_covers()
    {
        string[] forecast =
            ["forecast", daily, .. with[..2], "--horizon", "1,5", "--annualise",
            "--interval", "0.8", "--traded-on", "XNYS"];
        var (hours, whole) = (Columns(forecast), Columns([.. forecast, "--whole-day", "--plot", folder["p.html"]]));

        Assert.Equal(
            ["2020-11-27", "2020-11-27", "2020-11-27", "2020-12-03"],
            [.. hours["first_day"], .. hours["last_day"]]);
        Assert.Equal(("trading hours", "whole day"), (hours["hours"][0], whole["hours"][0]));
        Assert.InRange(whole["forecast"].Numbers()[0] / hours["forecast"].Numbers()[0], 1.6, 2.4);
        Close.Relative(
            [.. whole["upper"].Numbers().Select(v => Math.Sqrt(252 * v))],
            whole["volatility_upper"].Numbers(),
            1e-15);
        Assert.Contains("They leave out the night", Rvnb.Run(forecast).Error);
        Assert.Contains("80% interval", File.ReadAllText(folder["p.html"]));
    }

    [Theory]
    [InlineData("auto")]
    [InlineData("lasso")]
    public void The_walk_for_intervals_and_risk_ends_with_the_plain_forecast(string model)
    {
        string[] forecast = ["forecast", daily, .. with, "--model", model, "--window", "300", "--horizon", "1,5"];
        Assert.Equal(
            Columns(forecast)["forecast"],
            Columns([.. forecast, "--interval", "0.9", "--var", "0.05"])["forecast"]);
    }

    [Fact]
    public void Forecast_gives_the_risk_and_interval_of_the_backtest_at_its_day()
    {
        string[] design =
            [daily, .. with, "--model", "auto", "--window", "100", "--var", "0.05", "--interval", "0.9", "--whole-day"];
        var (past, ahead) =
            (Columns(["backtest", .. design]), Columns(["forecast", .. design, "--to", Days[600].Iso()]));
        foreach (var column in new[] { "forecast", "lower", "upper", "var", "es" })
        {
            Assert.Equal(past[column].Where((_, i) => past["origin"][i] == Days[600].Iso()), ahead[column]);
            Assert.DoesNotContain("", ahead[column]);
        }
    }

    [Fact]
    public void Compare_backtests_the_values_at_risk_of_a_file()
    {
        var csv = folder.Write("f.csv", Rvnb.Succeed(
            ["backtest", daily, .. with[..2], "--model", "log-har,har", "--window", "100",
            "--horizon", "1", "--var", "0.05"]));
        var (file, scores) = (RealData.Columns(csv), Columns(["compare", csv, "--format", "csv"]));
        var breaches = Enumerable.Range(0, file["var"].Length)
            .Where(i => file["model"][i] == "har" && file["var"][i] != "")
            .Select(i => new[] { file["return"][i], file["var"][i] }.Numbers().Sum() < 0 ? 1.0 : 0);

        Close.Relative(breaches.Average(), scores["breach_rate"].Numbers()[1], 1e-12);
        Assert.Contains("The 5% value at risk", Rvnb.Succeed("compare", csv));
        Assert.Contains("Kupiec p", Rvnb.Succeed("compare", csv, "--format", "tex"));
        Assert.Contains("at the level 0.05, not 0.01", Rvnb.Run("compare", csv, "--var", "0.01").Error);
    }

    [Theory]
    [InlineData("--with vix.csv", "ROLE=FILE")]
    [InlineData("--with implied=absent.csv", "absent.csv")]
    [InlineData("--notice 5", "--notice needs events")]
    [InlineData("--whole-day", "--with returns=FILE")]
    [InlineData("--var 0.01", "--with returns=FILE")]
    [InlineData("--var 0.99", "0.01 for 99%")]
    [InlineData("--var 0.01 --target day", "--target day")]
    [InlineData("--model auto+oil", "takes no further regressor")]
    public void Bad_input_gets_one_message_and_no_output(string options, string message)
    {
        var (exit, output, error) = Rvnb.Run(["forecast", daily, .. options.Split(' ')]);
        Assert.Equal((2, ""), (exit, output));
        Assert.Contains(message, Assert.Single(error.Split('\n', StringSplitOptions.RemoveEmptyEntries)));
    }

    public void Dispose() => folder.Dispose();

    private Dictionary<string, string[]> Columns(string[] arguments) =>
        RealData.Columns(folder.Write("out.csv", Rvnb.Succeed(arguments)));
}
