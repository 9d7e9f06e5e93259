namespace RvNotebooks.Tests;

public class LossTableTests
{
    [Theory]
    [InlineData(ConfidenceSetStatistic.Max, BootstrapKind.Stationary)]
    [InlineData(ConfidenceSetStatistic.Max, BootstrapKind.Block)]
    [InlineData(ConfidenceSetStatistic.Range, BootstrapKind.Stationary)]
    [InlineData(ConfidenceSetStatistic.Range, BootstrapKind.Block)]
    public void The_confidence_set_keeps_equal_models_at_its_nominal_rate(ConfidenceSetStatistic statistic, BootstrapKind bootstrap)
    {
        var random = new Rng(11);
        var keptAll = Enumerable.Range(0, 1000).Average(trial =>
        {
            var options = new ConfidenceSetOptions { Statistic = statistic, Bootstrap = bootstrap, Draws = 250, Seed = trial, Threads = 1 };
            return Noise(random, 600, 0, 0, 0, 0).ConfidenceSet(options).Values.Min() >= 0.1 ? 1.0 : 0;
        });
        Assert.Equal(0.9, keptAll, 0.03);
    }

    [Theory]
    [InlineData(ConfidenceSetStatistic.Max)]
    [InlineData(ConfidenceSetStatistic.Range)]
    public void The_confidence_set_equals_its_textbook_algorithm_on_the_same_resamples(ConfidenceSetStatistic statistic)
    {
        const int Draws = 100, Count = 200;
        var table = Noise(new Rng(3), Count, 0.1, 0, 0.3, 0.15, 0.05, 0.2);
        var random = new Rng(1, stream: 0);
        var resamples = Enumerable.Range(0, Draws).Select(_ =>
        {
            List<int> rows = [];
            foreach (var (start, length) in new BootstrapBlocks(Count, 6, BootstrapKind.Stationary, random))
            {
                rows.AddRange(Enumerable.Range(start, length).Select(t => t % Count));
            }

            return rows;
        }).ToArray();

        var alive = table.Models.ToList();
        var ours = table.ConfidenceSet(new() { Statistic = statistic, Draws = Draws, BlockLength = 6 });
        for (var p = 0.0; alive.Count > 1;)
        {
            var rivals = statistic == ConfidenceSetStatistic.Max ? [alive.ToArray()] : alive.Chunk(1);
            var contrasts = alive.SelectMany(model => rivals.Where(set => set.Length > 1 || set[0] != model).Select(set =>
            {
                var d = table[model].Select((loss, t) => loss - set.Average(other => table[other][t])).ToArray();
                var errors = Array.ConvertAll(resamples, rows => rows.Average(t => d[t]) - d.Average());
                var deviation = Math.Sqrt(errors.Average(e => e * e));
                return (Model: model, T: d.Average() / deviation, Null: Array.ConvertAll(errors, e => e / deviation));
            })).ToArray();
            var worst = contrasts.MaxBy(c => c.T);
            p = Math.Max(p, Enumerable.Range(0, Draws).Count(b => contrasts.Max(c => c.Null[b]) >= worst.T) / (double)Draws);
            Assert.Equal(p, ours[worst.Model]);
            alive.Remove(worst.Model);
        }

        Assert.Equal(1, ours[alive[0]]);
    }

    [Fact]
    public void The_confidence_set_drops_bad_models_and_ignores_units_and_threads()
    {
        var table = Noise(new Rng(5), 500, 0, 0.05, 1);
        var set = table.ConfidenceSet(new() { Threads = 1 });
        Assert.Equal(0, set["m2"]);
        Assert.Equal(set, table.ConfidenceSet(new() { Threads = 4 }));
        foreach (var scale in new[] { 1e-8, 1e8 })
        {
            Assert.Equal(set, new LossTable(table.Models.Select(m => (m, (IReadOnlyList<double>)[.. table[m].Select(l => l * scale)]))).ConfidenceSet());
        }
    }

    [Fact]
    public void Identical_forecasts_tie()
    {
        var losses = Series.Lognormal(100);
        Assert.All(new LossTable([("a", losses), ("b", losses)]).Compare("a"), row => Assert.Equal((1, new TestResult(0, 1), 1), (row.Ratio, row.DieboldMariano, row.ConfidenceSetP)));
    }

    [Fact]
    public void A_non_positive_forecast_is_refused_by_QLIKE_or_dropped_for_every_model()
    {
        var days = Series.Days(3);
        var table = new ForecastTable([new("X", "a", 1, days, [1, -1, 2], [2, 2, 2]), new("X", "b", 1, days, [2, 9, 2], [2, 2, 2])]);
        Assert.Contains("a on X at horizon 1 gives -1 from 2020-01-02", Assert.Throws<InputException>(() => table.Losses(Loss.Qlike)).Message);
        var dropped = table.Losses(Loss.Qlike, nonPositive: NonPositiveForecasts.Drop);
        Close.Relative([1 - Math.Log(2), 0], dropped["a"], 1e-15);
        Assert.Equal([0, 0], dropped["b"]);
        Assert.Equal(1, dropped.LeftOut["forecast not positive"]);
        Assert.Equal([1, 3, 0], table.Losses(Loss.Mae)["a"]);
    }

    [Fact]
    public void Losses_are_taken_on_shared_origins_and_averaged_over_symbols()
    {
        var days = Series.Days(3);
        var losses = new ForecastTable(
        [
            new("X", "a", 1, days, [1, 2, 3], [0, 0, 0]), new("X", "b", 1, days[1..], [1, 1], [0, 0]),
            new("Y", "b", 1, days[2..], [3], [0]), new("Y", "a", 1, days[2..], [5], [0]),
        ]).Losses(Loss.Mse);
        Assert.Equal(days[1..], losses.Origins);
        Assert.Equal([4, 17], losses["a"]);
        Assert.Equal([1, 5], losses["b"]);
        Assert.Equal(1, losses.LeftOut["not forecast by every model"]);
    }

    private static LossTable Noise(Rng random, int count, params double[] means) =>
        new(means.Select((mean, m) => ($"m{m}", (IReadOnlyList<double>)[.. random.Normals(count).Select(z => z + mean)])));
}
