using CsCheck;
using NodaTime.Text;

namespace RvNotebooks.Tests;

public class RealizedMeasuresTests
{
    [RealDataFact]
    public void Spy_measures_match_the_reference()
    {
        var bars = RealData.Columns(RealData.File("public/us-5min/SPY_5min.csv"));
        var (open, close) = (bars["open"].Numbers(), bars["close"].Numbers());
        var pattern = LocalDateTimePattern.CreateWithInvariantCulture("yyyy-MM-dd HH:mm:ss");
        var step = Duration.FromMinutes(5);
        var sampler = new PriceSampler("SPY", TradingCalendar.Nyse, step);
        foreach (var (i, stamp) in bars["datetime"].Index())
        {
            var start = pattern.Parse(stamp).Value.InZoneStrictly(TradingCalendar.Nyse.Zone).ToInstant();
            sampler.AddBar(start, start + step, open[i], close[i]);
        }

        var measures = sampler.Build().Grid.Measure();
        var reference = RealData.Columns(RealData.Reference("spy-5min-measures.csv"));
        Assert.Equal(reference["date"], measures.Dates.Select(date => date.Iso()));
        Assert.All(reference.Keys.Except(["date", "z_bns"]), column => Close.Relative(reference[column].Numbers(), measures[column], 1e-9));

        // The statistic crosses zero, so its scale is its standard deviation of 1 and not its own value.
        Assert.All(reference["z_bns"].Numbers().Zip(measures["z_bns"]), z => Assert.Equal(z.First, z.Second, 1e-9));
    }

    [Fact]
    public void The_vector_code_equals_the_plain_formulas() => Gen.Select(Gen.Int[3, 50], Gen.Int, Gen.Int[-8, 4]).Sample(
        (n, seed, exponent) =>
        {
            var r = new Rng(seed).Normals(n).Select(z => Math.Abs(z) < 0.2 ? 0 : z * Math.Pow(10, exponent)).ToArray();
            var size = r.Select(Math.Abs).ToArray();
            double Sum(int span, Func<double[], double> term) => n / (n - span + 1.0) * Enumerable.Range(0, n - span + 1).Sum(i => term(size[i..(i + span)]));
            var m = RealizedMeasures.Of(r);
            Close.Relative(
                [
                    r.Sum(x => x * x), r.Where(x => x > 0).Sum(x => x * x), r.Where(x => x < 0).Sum(x => x * x), n / 3.0 * r.Sum(x => Math.Pow(x, 4)),
                    Math.PI / 2 * Sum(2, w => w[0] * w[1]), Math.PI / (Math.PI - 2) * Sum(2, w => Math.Pow(w.Min(), 2)),
                    n * 1.7434720745319836 * Sum(3, w => Math.Pow(w[0] * w[1] * w[2], 4.0 / 3)),
                    1.4193583020224412 * Sum(3, w => Math.Pow(w.Order().ElementAt(1), 2)),
                    n * 0.9233015713550483 * Sum(3, w => Math.Pow(w.Order().ElementAt(1), 4)),
                ],
                [m.Rv, m.RsPos, m.RsNeg, m.Rq, m.Bv, m.MinRv, m.Tpq, m.MedRv, m.MedRq],
                1e-12);
        },
        seed: "0000000000aa",
        threads: 1);

    [Fact]
    public void Each_estimator_is_unbiased_for_Brownian_motion()
    {
        var random = new Rng(1);
        var days = Enumerable.Range(0, 4000).Select(_ => random.Normals(390).Select(z => z / Math.Sqrt(390)).ToArray()).ToArray();
        var all = Array.ConvertAll(days, day => RealizedMeasures.Of(day));
        Func<RealizedMeasures, double>[] measures = [m => m.Rv, m => m.Bv, m => m.MedRv, m => m.MinRv, m => m.Rq, m => m.Tpq, m => m.MedRq];
        Assert.All(measures, measure => Assert.Equal(1, all.Average(measure), 0.012));
        Assert.Equal(1, days.Average(day => Realized.Subsampled(day, 5)), 0.012);
        Assert.Equal(1, days.Average(day => Realized.Kernel(day, bandwidth: 9)), 0.012);
    }

    [Fact]
    public void The_kernel_removes_the_noise_that_inflates_RV()
    {
        var random = new Rng(2);
        var days = Enumerable.Range(0, 400).Select(_ =>
        {
            var noise = random.Normals(2341);
            return random.Normals(2340).Select((z, i) => (z + noise[i + 1] - noise[i]) / Math.Sqrt(2340)).ToArray();
        }).ToArray();
        Assert.Equal(3, days.Average(day => Realized.Variance(day)), 0.03);
        Assert.Equal(1, days.Average(day => Realized.Kernel(day)), 0.04);
    }

    [Fact]
    public void Jump_tests_have_their_nominal_size_and_find_a_jump()
    {
        var random = new Rng(3);
        var calm = Enumerable.Range(0, 8000).Select(_ => RealizedMeasures.Of(random.Normals(780))).ToArray();
        Assert.Equal(0.05, calm.Average(m => m.ZBns > 1.645 ? 1.0 : 0), 0.01);
        Assert.Equal(0.05, calm.Average(m => m.ZMedRv > 1.645 ? 1.0 : 0), 0.01);

        var returns = random.Normals(390);
        returns[100] = 20;
        var day = Grid(returns).Measure();
        Assert.Equal(day["rv"][0] - day["bv"][0], day["jump"][0]);
        Assert.Equal(400, Grid(returns).Measure(JumpTest.Median)["jump"][0], 80.0);
        Assert.Equal(day["rv"][0], day["jump"][0] + day["continuous"][0], 1e-9);
    }

    [Fact]
    public void A_flat_day_measures_zero_and_a_single_move_is_a_jump()
    {
        var flat = Grid(new double[390]).Measure();
        Assert.All(flat.Columns.Except(["n", "open", "high", "low", "close"]), column => Assert.Equal(0, flat[column][0]));

        var oneMove = new double[390];
        oneMove[7] = 0.01;
        Assert.Equal(1e-4, Grid(oneMove).Measure()["jump"][0], 1e-15);
    }

    [Fact]
    public void Buckets_add_up_to_the_day_and_half_days_are_refused()
    {
        var grid = new SimulatedMarket(new() { Stocks = 1, Days = 5, Start = new(2024, 11, 25) }).Grids[0];
        Assert.Contains("2024-11-29 is not a full day", Assert.Throws<InputException>(() => grid.MeasureBuckets(30)).Message);
        Assert.Contains("do not divide", Assert.Throws<InputException>(() => grid.FullDays().MeasureBuckets(60)).Message);
        Close.Relative(grid.FullDays().Measure()["rv"], [.. grid.FullDays().MeasureBuckets(65)["rv"].Chunk(6).Select(day => day.Sum())], 1e-12);
    }

    [Fact]
    public void A_coarser_grid_keeps_the_days_return_and_a_finer_one_is_refused()
    {
        var grid = Grid(new Rng(4).Normals(390));
        Assert.Equal(20, grid.Every(20)[0].Length);
        Close.Relative(grid.Days[0].Close, grid.Every(20).Days[0].Close, 1e-12);
        Assert.Throws<InputException>(() => grid.Every(5).Every(7));
    }

    private static ReturnGrid Grid(double[] returns) => new("X", TradingCalendar.Nyse, Duration.FromMinutes(1), [new(new(2024, 1, 2), 100, returns)]);
}
