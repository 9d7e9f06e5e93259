namespace RvNotebooks.Cli.Tests;

public sealed class CompareCommandTests : IDisposable
{
    private readonly TempFolder folder = new();

    [Fact]
    public void The_interval_follows_the_released_columns_and_either_test_can_be_named()
    {
        var losses = PersistentLosses.Qlike(new Rng(1), 400, 1, models: 2);
        var file = Forecasts(losses, horizon: 1);
        var table = Compare(file);
        var ratio = PersistentLosses.Table(losses, 1).Versus("m0", "m1");

        Assert.Equal(
            ["horizon", "model", "loss", "ratio", "dm", "dm_p", "mcs_p", "ratio_lower", "ratio_upper"], table.Keys);
        Close.Relative(
            [ratio.Lower, ratio.Upper], [table["ratio_lower"].Numbers()[0], table["ratio_upper"].Numbers()[0]], 1e-12);
        Close.Relative(ForecastTests.EqualAccuracy(losses[0], losses[1]).P, table["dm_p"].Numbers()[0], 1e-9);
        Close.Relative(
            ForecastTests.DieboldMariano(losses[0], losses[1]).P,
            Compare(file, "--test", "classical")["dm_p"].Numbers()[0],
            1e-9);
    }

    [Fact]
    public void A_short_sample_and_a_deciding_day_are_said()
    {
        var losses = PersistentLosses.Qlike(new Rng(1), 64, 22, models: 2);
        losses[0][9] = 500;
        var (exit, output, error) =
            Rvnb.Run("compare", Forecasts(losses, horizon: 22), "--loss", "mae", "--format", "csv");

        Assert.Equal(0, exit);
        Assert.EndsWith(",1,,", output.Split('\n')[1]);
        Assert.Contains("too few separate targets (2) for the confidence set", error);
        Assert.Contains("interval is withheld: it needs 220 observations, and there are 64", error);
        Assert.Contains("Without the forecasts made on 2020-01-10", error);
    }

    public void Dispose() => folder.Dispose();

    private Dictionary<string, string[]> Compare(string file, params string[] options) =>
        RealData.Columns(folder.Write(
            "c.csv", Rvnb.Succeed(["compare", file, "--loss", "mae", "--format", "csv", .. options])));

    /// <summary>Forecasts whose absolute errors are the losses given.</summary>
    private string Forecasts(double[][] losses, int horizon)
    {
        var rows = Series.Days(losses[0].Length)
            .Select((day, t) =>
                FormattableString.Invariant($"{day.Iso()},{horizon},0,{losses[0][t]},{losses[1][t]}\n"));
        return folder.Write("f.csv", "origin,horizon,actual,mine,har\n" + string.Concat(rows));
    }
}
