using System.Globalization;

namespace RvNotebooks.Cli.Tests;

public class DataCommandTests
{
    [Fact]
    public void A_simulated_market_written_as_files_measures_as_it_does_in_memory()
    {
        using var folder = new TempFolder();
        Assert.Equal(0, Rvnb("data", "simulate", "--out", folder.Path, "--stocks", "1", "--days", "5").Code);
        var (code, output, error) = Rvnb("measure", folder.Path, "--symbol", "SIM01");
        var rows = output.Split('\n', StringSplitOptions.RemoveEmptyEntries);
        Assert.Equal(0, code);
        Assert.Matches(
            @"^Read, SIM01: .*1min bars stamped at the start; clock .*; hours 09:30-16:00 of XNYS\.\n$", error);
        Assert.StartsWith("date,symbol,n,rv,bv,rs_pos,rs_neg,rq,tpq,medrv,medrq,z_bns,", rows[0], StringComparison.Ordinal);
        var expected = new SimulatedMarket(new MarketSettings { Stocks = 1, Days = 5 }).Measure()["SIM01"]["rv"];
        Close.Relative(expected, [.. rows.Skip(1).Select(row => double.Parse(row.Split(',')[3], CultureInfo.InvariantCulture))], 1e-5);

        Assert.Contains("1min bars stamped at the start", Rvnb("data", "check", folder.Path).Output, StringComparison.Ordinal);
        Assert.Contains(",\"'=1+1,x\",", Rvnb("measure", folder["SIM01.csv"], "--name", "=1+1,x").Output, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("no such file", "measure", "absent.csv")]
    [InlineData("one row a day", "measure", "FILE")]
    [InlineData("--stamp takes start or end", "measure", "FILE", "--stamp", "middle")]
    [InlineData("not an interval", "measure", "FILE", "--every", "often")]
    [InlineData("Unknown option --evry", "measure", "FILE", "--evry", "1min")]
    [InlineData("no symbol \"XYZ\"", "data", "check", "FILE", "--symbol", "XYZ")]
    [InlineData("no public dataset", "data", "fetch", "nothing", "--mirror", "FILE")]
    [InlineData("neither a folder nor", "data", "fetch", "macro", "--mirror", "FILE", "--out", "FOLDER")]
    [InlineData("holds other files", "data", "simulate", "--out", "FOLDER")]
    public void Bad_input_gets_one_message_and_exit_code_2(string cause, params string[] arguments)
    {
        using var folder = new TempFolder();
        var file = folder.Write("ABC.csv", "date,rv\n2020-01-02,1\n2020-01-03,2\n");
        var (code, output, error) = Rvnb([.. arguments.Select(argument => argument == "FILE" ? file : argument == "FOLDER" ? folder.Path : argument)]);
        Assert.Equal((2, string.Empty), (code, output));
        Assert.Contains(cause, error.TrimEnd().Split('\n')[^1], StringComparison.Ordinal);
    }

    private static (int Code, string Output, string Error) Rvnb(params string[] arguments)
    {
        using StringWriter output = new(), error = new();
        return (App.Run(arguments, output, error), output.ToString(), error.ToString());
    }
}
