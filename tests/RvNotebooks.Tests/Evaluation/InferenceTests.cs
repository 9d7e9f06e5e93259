using Xunit.Abstractions;

namespace RvNotebooks.Tests;

public class InferenceTests(ITestOutputHelper output)
{
    private const int Runs = 500;

    public static TheoryData<int, int> Designs()
    {
        TheoryData<int, int> designs = [];
        foreach (var horizon in new[] { 1, 5, 22 })
        {
            Array.ForEach([64, 250, 1000, 4000], count => designs.Add(horizon, count));
        }

        return designs;
    }

    [Theory]
    [MemberData(nameof(Designs))]
    public void Tests_sets_and_intervals_hold_their_level_on_persistent_losses(int horizon, int count)
    {
        var (rejected, dropped, given, covered) = (0, 0, 0, 0);
        for (var run = 0; run < Runs; run++)
        {
            var losses = PersistentLosses.Qlike(new Rng(run, (100 * count) + horizon), count, horizon, models: 3);
            rejected += ForecastTests.EqualAccuracy(losses[0], losses[1], horizon).P < 0.05 ? 1 : 0;
            var set = PersistentLosses.Table(losses, horizon).ConfidenceSet(new() { Draws = 250, Seed = run, Threads = 1 });
            dropped += set.Values.Min() < 0.1 ? 1 : 0;
            var ratio = PersistentLosses.Table(losses, horizon, ratio: 0.9).Versus("m0", "m1");
            given += ratio.Withheld is null ? 1 : 0;
            covered += ratio.Lower <= 0.9 && 0.9 <= ratio.Upper ? 1 : 0;
        }

        output.WriteLine($"h {horizon}, n {count}: rejected {rejected}, dropped {dropped}, covered {covered} of {given}");
        Assert.InRange(rejected, 5, 0.10 * Runs);
        Assert.InRange(dropped, 0, 0.16 * Runs);
        Assert.Equal(count == 64 ? 0 : Runs, given);
        Assert.InRange(covered, 0.85 * given, 0.95 * given);
    }

    [Fact]
    public void The_classical_test_rejects_too_often_where_the_default_does_not()
    {
        var rows = Enumerable.Range(0, Runs).Select(run =>
        {
            var random = new Rng(run);
            double[] Losses() => PersistentLosses.Autoregression(random, 500, 0.6);
            var table = PersistentLosses.Table([Losses(), Losses()], horizon: 1);
            ConfidenceSetOptions few = new() { Draws = 1, Threads = 1 };
            return (Default: table.Compare("m1", few)[0], Classical: table.Compare("m1", few, AccuracyTest.Classical)[0]);
        }).ToArray();

        Assert.InRange(rows.Count(row => row.Classical.DieboldMariano.P < 0.05), 0.25 * Runs, Runs);
        Assert.InRange(rows.Count(row => row.Default.DieboldMariano.P < 0.05), 0.02 * Runs, 0.10 * Runs);
    }

    [Fact]
    public void A_real_gain_is_found()
    {
        var found = Enumerable.Range(0, 100).Count(run =>
        {
            var table = PersistentLosses.Table(PersistentLosses.Qlike(new Rng(run), 2000, 1, models: 2, persistence: 0.5), 1, ratio: 0.85);
            return table.Versus("m0", "m1").Upper < 1 && table.ConfidenceSet(new() { Draws = 250 })["m1"] < 0.1;
        });
        Assert.InRange(found, 90, 100);
    }

    // From tests/reference/equal_accuracy.py.
    [Fact]
    public void The_test_and_the_interval_match_SciPy()
    {
        double[] first = [.. Enumerable.Range(0, 1000).Select(t => 1 + (0.5 * Math.Sin(t * t * 0.37)) + (0.1 * Math.Cos(t * 0.011)))];
        double[] second = [.. Enumerable.Range(0, 1000).Select(t => 1.02 + (0.5 * Math.Sin(t * t * 0.59)))];
        var test = ForecastTests.EqualAccuracy(first, second, horizon: 40);
        var ratio = PersistentLosses.Table([first, second], horizon: 40).Versus("m0", "m1");

        Close.Relative([-1.3005850166127242, 0.25011527435160336], [test.Statistic, test.P], 1e-9);
        Close.Relative([0.8864803468299471, 1.0323000118142585], [ratio.Lower, ratio.Upper], 1e-9);
        Close.Relative(test.P / 2, ForecastTests.EqualAccuracy(first, second, 40, Alternative.Less).P, 1e-12);
    }

    [Fact]
    public void A_panel_of_stocks_that_move_together_is_not_taken_as_independent()
    {
        var covered = Enumerable.Range(0, Runs).Count(run =>
        {
            var random = new Rng(run);
            var market = PersistentLosses.Qlike(random, 300, 1, models: 2, persistence: 0.5);
            var symbols = Enumerable.Range(0, 8).Select(s =>
            {
                // Each symbol starts on another day.
                double[] Own(double[] common) => [.. common[(10 * s)..].Select(loss => loss * (0.5 + random.Uniform()))];
                return Forecasts($"S{s}", Series.Days(300)[(10 * s)..], Own(market[0]), Own(market[1]));
            });
            var ratio = new SymbolLosses(ForecastTable.Join(symbols), Loss.Mae).Versus("a", "b");
            return ratio.Lower <= 1 && 1 <= ratio.Upper;
        });
        Assert.InRange(covered, 0.85 * Runs, 0.95 * Runs);
    }

    [Fact]
    public void With_too_few_separate_targets_nobody_is_dropped_and_no_interval_is_given()
    {
        var table = PersistentLosses.Table(PersistentLosses.Qlike(new Rng(1), 200, 22, models: 2), 22, ratio: 50);
        Assert.True(table.HasFewTargets);
        Assert.All(table.ConfidenceSet().Values, p => Assert.Equal(1, p));
        Assert.InRange(table.ConfidenceSet(new() { BlockLength = 22 })["m0"], 0, 0.1);
        Assert.Equal("it needs 220 observations, and there are 200", table.Versus("m0", "m1").Withheld);
    }

    [Theory]
    [InlineData(1, new[] { 100 }, "on 2020-04-10,")]
    [InlineData(1, new[] { 100, 300 }, "on 2020-04-10 and on 2020-10-27,")]
    [InlineData(5, new[] { 100, 101, 102, 103, 104 }, "from 2020-04-10 to 2020-04-14,")]
    [InlineData(1, new int[0], null)]
    public void Days_that_decide_a_ratio_are_named(int horizon, int[] spikes, string? named)
    {
        var random = new Rng(2);
        double[] benchmark = [.. random.Normals(500).Select(z => 1 + (0.1 * z))];
        double[] model = [.. random.Normals(500).Select((z, t) => 0.99 + (0.1 * z) + (spikes.Contains(t) ? 150.0 / spikes.Length : 0))];
        var days = Series.Days(500);
        var ratio = Forecasts("X", days, model, benchmark, horizon).Losses(Loss.Mae, horizon).Versus("a", "b");

        Assert.Equal(spikes.Select(t => days[t]), ratio.DecidingOrigins);
        var without = model.Where((_, t) => !spikes.Contains(t)).Sum() / benchmark.Where((_, t) => !spikes.Contains(t)).Sum();
        var sentence = FormattableString.Invariant($"Without the forecasts made {named} the ratio is {without:F3}.");
        Assert.Equal(named is null ? null : sentence, ratio.DecidedBy);
    }

    [Fact]
    public void An_interval_ignores_units_and_turns_over_with_the_ratio()
    {
        var losses = PersistentLosses.Qlike(new Rng(3), 400, 5, models: 2);
        var ratio = PersistentLosses.Table(losses, 5).Versus("m0", "m1");
        var tiny = Array.ConvertAll(losses, one => Array.ConvertAll(one, loss => loss * 1e-12));
        var inverse = PersistentLosses.Table(tiny, 5).Versus("m1", "m0");
        Close.Relative([ratio.Lower, ratio.Upper, ratio.P], [1 / inverse.Upper, 1 / inverse.Lower, inverse.P], 1e-9);
    }

    [Fact]
    public void Intervals_of_means_cover_the_truth()
    {
        int Covered(Func<Rng, Estimate> estimate) =>
            Enumerable.Range(0, Runs).Select(run => estimate(new Rng(run))).Count(one => one.Lower <= 0 && 0 <= one.Upper);
        Assert.InRange(Covered(random => Estimate.OfMean(PersistentLosses.Autoregression(random, 600, 0.8))), 0.85 * Runs, 0.95 * Runs);
        Assert.InRange(Covered(random => Estimate.OfDraws(random.Normals(12))), 0.85 * Runs, 0.95 * Runs);
    }

    [Fact]
    public void Origins_that_either_model_lacks_are_all_counted()
    {
        var days = Series.Days(4);
        var table = new ForecastTable([new("X", "a", 1, days[..3], [1, 1, 1], [2, 2, 2]), new("X", "b", 1, days[1..], [1, 1, 1], [2, 2, 2])]);
        Assert.Equal(2, table.Losses(Loss.Mse).LeftOut["not forecast by every model"]);
    }

    [Fact]
    public void A_model_that_mostly_fell_back_gets_no_score()
    {
        Model[] models = [Har.Standard, Har.Log, Model.Rule("broken", _ => double.NaN)];
        var losses = Backtest.Run(Series.OfRv(Series.Lognormal(400)), models, new() { Window = 100 }).Losses(Loss.Qlike);
        var rows = losses.Compare("har");

        Assert.Equal(["broken"], losses.Unscored);
        Assert.All([rows[2].Loss, rows[2].Ratio, rows[2].DieboldMariano.P, rows[2].ConfidenceSetP], x => Assert.True(double.IsNaN(x)));
        Assert.All([rows[1].Loss, rows[1].Ratio, rows[1].DieboldMariano.P, rows[1].ConfidenceSetP], x => Assert.True(x > 0));
    }

    /// <summary>Forecasts whose absolute errors are the losses given.</summary>
    private static ForecastTable Forecasts(string symbol, LocalDate[] days, double[] a, double[] b, int horizon = 1) =>
        new([new(symbol, "a", horizon, days, a, new double[days.Length]), new(symbol, "b", horizon, days, b, new double[days.Length])]);
}
