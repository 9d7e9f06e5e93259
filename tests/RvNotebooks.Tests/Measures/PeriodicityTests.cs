using System.Text.Json;
using CsCheck;

namespace RvNotebooks.Tests;

public class PeriodicityTests
{
    private static readonly Diffusion Jumpy = Diffusion.OneFactor with { StepsPerDay = 78 };

    [RealDataFact]
    public void Spy_factors_match_the_reference()
    {
        var bars = RealData.Columns(RealData.File("public/us-5min/SPY_5min.csv"));
        var (stamps, open, close) = (bars["datetime"], bars["open"].Numbers(), bars["close"].Numbers());
        var sessions = RealData.Columns(RealData.Reference("spy-5min-measures.csv"));
        var days = sessions["date"].Zip(sessions["n"].Numbers(), (date, n) =>
        {
            var first = Array.IndexOf(stamps, date + " 09:30:00");
            double[] returns = [.. Enumerable.Range(first, (int)n).Select(i => Math.Log(close[i] / (i == first ? open[i] : close[i - 1])))];
            return new GridDay(NodaTime.Text.LocalDatePattern.Iso.Parse(date).Value, open[first], returns);
        });
        using var reference = JsonDocument.Parse(File.ReadAllText(RealData.Reference("models.json")));
        double[] expected = [.. reference.RootElement.GetProperty("spy_wsd_periodicity").GetProperty("factors").EnumerateArray().Select(f => f.GetDouble())];
        Close.Relative(expected, Periodicity.Estimate(new ReturnGrid("SPY", TradingCalendar.Nyse, Duration.FromMinutes(5), days)), 1e-9);
    }

    [Fact]
    public void The_true_curve_is_recovered_despite_jumps_that_mislead_the_plain_deviation()
    {
        // Besides the model's own jumps, one day in twenty has a large one at the same time.
        var random = new Rng(1);
        var grid = Jumpy.Grid(4000, seed: 1).Map(day => [.. day.Returns.ToArray().Select((r, i) => i == 54 && random.Uniform() < 0.05 ? r + 0.02 : r)]);
        var truth = Jumpy.Factors(78);
        Close.Relative(truth, Periodicity.Estimate(grid), 0.06);
        Close.Relative(truth, Periodicity.Estimate(grid, PeriodicityEstimator.ShortestHalf), 0.1);
        var plain = Math.Sqrt(grid.Daily(r => r[54] * r[54] * 78 / RealizedMeasures.Of(r).Bv).Average());
        Assert.True(plain > 2 * truth[54]);
    }

    [Fact]
    public void Sorted_in_lanes_or_kept_sorted_the_factors_equal_the_plain_formulas() => Gen.Select(Gen.Int[8, 70], Gen.Int[5, 80], Gen.Int).Sample(
        (count, slots, seed) =>
        {
            var random = new Rng(seed);
            double[][] days = [.. Enumerable.Range(0, count + 5).Select(t => random.Normals(slots).Select(z => t % 4 == 0 && Math.Abs(z) < 0.2 ? 0 : z).ToArray())];
            var rolling = new RollingPeriodicity(slots, count);
            Array.ForEach(days, day => rolling.Add(day));
            var expected = PlainFactors(days[5..]);
            Close.Relative(expected, rolling.Factors(), 1e-12);
            Close.Relative(expected, SlotScales.Factors([.. days[5..].Select(day => StandardisedDay.Of(day, slots))], slots, default), 1e-12);
        },
        seed: "0000000000a1", iter: 40, threads: 1);

    [Fact]
    public void A_days_filtered_measures_do_not_change_when_later_days_do()
    {
        var grid = Jumpy.Grid(120, seed: 2);
        var changed = grid.Map(day => [.. day.Returns.ToArray().Select((r, i) => day.Date > grid.Dates[70] ? r * (1 + i) : r)]);
        foreach (var window in new[] { 5, 20, 50 })
        {
            MeasureSeries before = grid.MeasureFiltered(new() { Window = window }), after = changed.MeasureFiltered(new() { Window = window });
            Assert.All(before.Columns, column => Assert.Equal(before[column].Take(71), after[column].Take(71)));
            Assert.Equal(Math.Min(window, 20), before["rv_f"].Count(double.IsNaN));

            // Day t's own returns are not in its factors either.
            Assert.Equal(before["f4"][71], after["f4"][71]);
            Assert.NotEqual(before["f4"][72], after["f4"][72]);
        }

        Assert.NotEqual(grid.MeasureFiltered(new() { Window = null })["rv_f"][70], changed.MeasureFiltered(new() { Window = null })["rv_f"][70]);
    }

    [Fact]
    public void A_history_gives_the_factors_that_filter_the_next_day()
    {
        var series = Jumpy.Grid(60, seed: 3).MeasureFiltered();
        var factors = Periodicity.Estimate(new History(series, series, 40), days: 20);
        Close.Relative(series["rv_f"][40], Realized.Variance(Periodicity.Filter(series.Intraday![40], factors)), 1e-12);
    }

    [Fact]
    public void A_half_day_is_left_out_of_the_estimate_and_filtered_by_rescaled_morning_factors()
    {
        var grid = Jumpy.Grid(50, seed: 4);
        var withHalf = grid.Map(day => day.Returns.ToArray()[..(day.Date == grid.Dates[9] ? 42 : 78)]);
        Assert.Equal(Periodicity.Estimate(withHalf.FullDays()), Periodicity.Estimate(withHalf));
        Close.Relative([Math.Sqrt(2.5), Math.Sqrt(2.5)], Periodicity.Filter([2, 1], [2, 1, 0.5, 0.5]), 1e-14);
    }

    [Fact]
    public void Flat_days_and_a_time_that_never_trades_give_usable_factors()
    {
        var grid = Jumpy.Grid(30, seed: 5);
        var flat = grid.Map(_ => new double[78]).MeasureFiltered();
        Assert.Equal((0, 1), (flat["rv_f"][25], flat["f4"][25]));
        var factors = Periodicity.Estimate(grid.Map(day => [.. day.Returns.ToArray().Select((r, i) => i is 0 or 30 ? 0 : r)]));
        Assert.Equal((factors[1], factors[29]), (factors[0], factors[30]));
        Assert.Throws<InputException>(() => grid.MeasureFiltered(new() { Window = 1 }));
        Assert.Throws<InputException>(() => Periodicity.Filter([1, 1], [1, 0]));
    }

    [Fact]
    public void With_thirty_percent_zero_returns_only_the_robust_tests_keep_their_size()
    {
        var random = new Rng(6);
        var days = Enumerable.Range(0, 4000).Select(_ =>
        {
            // A stale price catches up when it next moves.
            var owed = 0.0;
            return random.Normals(390).Select(z =>
            {
                (var seen, owed) = random.Uniform() < 0.3 ? (0, owed + z) : (owed + z, 0.0);
                return seen;
            }).ToArray();
        }).ToArray();
        RealizedMeasures[] plain = [.. days.Select(day => RealizedMeasures.Of(day))], robust = [.. days.Select(day => RealizedMeasures.Of(Staleness.Rescale(day)))];
        static double Size(IEnumerable<double> z) => z.Average(value => value > 1.6449 ? 1.0 : 0);
        Assert.InRange(Size(robust.Select(m => m.ZBns)), 0.04, 0.065);
        Assert.InRange(Size(robust.Select(m => m.ZMedRv)), 0.04, 0.065);
        Assert.True(Size(plain.Select(m => m.ZBns)) > 0.9 && Size(plain.Select(m => m.ZMedRv)) > 0.9);
        Close.Relative([390, 390, 390], [robust.Average(m => m.Bv), robust.Average(m => m.MedRv), robust.Average(m => m.MinRv)], 0.01);
        Close.Relative([390 * 390, 390 * 390], [robust.Average(m => m.Tpq), robust.Average(m => m.MedRq)], 0.02);
        Assert.True(plain.Average(m => m.Bv) < 0.75 * 390);
    }

    private static double[] PlainFactors(double[][] days)
    {
        static double[] Normalised(double[] scales) => [.. scales.Select(s => s / Math.Sqrt(scales.Average(x => x * x)))];
        days = [.. days.Where(r => RealizedMeasures.Of(r).Bv > 0)];
        double[][] columns = [.. days[0].Select((_, i) => days.Select(r => r[i] / Math.Sqrt(RealizedMeasures.Of(r).Bv / r.Length)).Where(x => x != 0).Order().ToArray())];
        var robust = Normalised([.. columns.Select(c => Enumerable.Range(0, c.Length - (c.Length / 2)).Min(j => c[j + (c.Length / 2)] - c[j]))]);
        var cutoff = MathNet.Numerics.Distributions.ChiSquared.InvCDF(1, 0.99);
        double[] deviations = [.. columns.Select((c, i) => Math.Sqrt(c.Select(x => x * x).Where(x => x <= cutoff * robust[i] * robust[i]).DefaultIfEmpty().Average()))];
        var last = deviations.First(d => d > 0);
        return Normalised([.. deviations.Select(d => last = d > 0 ? d : last)]);
    }
}
