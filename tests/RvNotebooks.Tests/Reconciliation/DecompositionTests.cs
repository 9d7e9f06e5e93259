namespace RvNotebooks.Tests;

public class DecompositionTests
{
    private static readonly Decomposition Time = Decomposition.TimeOfDay(5);
    private static readonly Decomposition Pv3 = Decomposition.Quantiles(0.1, 0.75);
    private static readonly Decomposition Star = Decomposition.NormalQuantiles([0.1, 0.75], days: 100);

    [Fact]
    public void Parts_add_up_to_rv_with_ties_zeros_and_half_days()
    {
        var random = new Rng(1);
        double Draw(int kind) => kind switch { 0 => 0, 1 => 0.001, 2 => 0.001 * (random.Next(3) - 1), 3 => random.Next(40) == 0 ? -0.05 : 0, _ => 0.001 * random.Normal() };
        var series = Days(Enumerable.Range(0, 210).Select(d => Enumerable.Range(0, (d % 7) switch { 0 => 42, 1 => 3, _ => 78 }).Select(_ => Draw(d % 6)).ToArray()));
        Decomposition[] all = [Time, Pv3, Star, Decomposition.Quantiles(0.01, 0.02, 0.5, 0.99), Time.Cross(Decomposition.Sign), Time.Cross(Pv3), Time.Cross(Star).Cross(Pv3)];
        foreach (var parts in all.Select(one => one.Split(series)))
        {
            Close.Relative(series["rv"], [.. series.Dates.Select((_, t) => parts.Sum(part => part[t]))], 1e-13);
            Assert.True(parts.All(part => part.Min() >= 0));
        }
    }

    [Fact]
    public void Subtotals_of_a_crossing_are_its_factors()
    {
        var series = ModelProperties.Market(1, 30)[0];
        foreach (var other in new[] { Decomposition.Sign, Pv3 })
        {
            var both = Time.Cross(other);
            var (hierarchy, cells) = (both.Hierarchy(other, Time), both.Parts.Zip(both.Split(series)).ToDictionary());
            foreach (var (name, values) in new[] { Time, other }.SelectMany(factor => factor.Parts.Zip(factor.Split(series))))
            {
                Close.Relative(values, [.. values.Select((_, t) => hierarchy.PartsOf(name).Sum(cell => cells[cell][t]))], 1e-13);
            }
        }
    }

    [Fact]
    public void A_return_on_a_quantile_goes_to_the_lower_part()
    {
        // The 10% and 75% quantiles are −4 and 2, and the return 2 is tied.
        var day = Days([[3, -5, 2, -4, 0, 2, -1, 1, 6, 2, -2]]);
        Assert.Equal([25 + 16, 4 + 1 + 1 + 12, 9 + 36], Pv3.Split(day).Select(part => part[0]));
    }

    [Fact]
    public void Quantile_parts_follow_their_definition()
    {
        var series = ModelProperties.Market(1, 40)[0];
        var expected = series.Intraday!.Daily(returns =>
        {
            var summary = new Summary(returns.ToArray());
            return returns.ToArray().Where(r => summary.Quantile(0.1) < r && r <= summary.Quantile(0.75)).Sum(r => r * r);
        });
        Close.Relative(expected, Pv3.Split(series)[1], 1e-13);
    }

    [Fact]
    public void A_half_day_keeps_to_the_clock()
    {
        var parts = Time.Split(Days([[.. Enumerable.Repeat(1.0, 78)], [.. Enumerable.Repeat(1.0, 42)]]));
        Assert.Equal([16, 16, 15, 16, 15], parts.Select(part => part[0]));
        Assert.Equal([16, 16, 10, 0, 0], parts.Select(part => part[1]));
    }

    [Fact]
    public void Normal_thresholds_follow_the_periodicity_and_use_no_later_day()
    {
        // Volatility is four times as high in the first fifth of the day. For a normal Z, E[Z²; Z ≤ c] = Φ(c) − c φ(c): 0.325 at the
        // 10% quantile, in every stretch. Thresholds blind to the time of day would give the first stretch about 0.48.
        var random = new Rng(2);
        var series = Days(Enumerable.Range(0, 1500).Select(_ => random.Normals(78).Select((z, i) => z * (i < 16 ? 0.004 : 0.001)).ToArray()));
        var cells = Time.Cross(Star).Split(series).Select(part => part[100..].Sum()).ToArray();
        Assert.All([0, 4], k => Assert.Equal(0.325, cells[k] / (cells[k] + cells[k + 5] + cells[k + 10]), 0.02));
        Assert.Equal(Star.Split(series.Between(null, series.Dates[299]))[0], Star.Split(series.Between(null, series.Dates[400]))[0][..300]);
    }

    [Fact]
    public void A_rule_of_ones_own_is_applied_and_checked()
    {
        var day = Days([[1, -3, 2]]);
        Assert.Equal([5, 9], Decomposition.By(["small", "large"], r => r.Select(x => Math.Abs(x) > 2 ? 1 : 0)).Split(day).Select(part => part[0]));
        Assert.Contains("from 0 to 0", Assert.Throws<InputException>(() => Decomposition.By(["all"], r => r.Select(_ => 1)).Split(day)).Message);
    }

    [Fact]
    public void Faulty_settings_and_missing_data_are_named()
    {
        Assert.All<double[]>([[], [0], [1], [0.5, 0.5], [0.7, 0.2], [double.NaN]], cuts => Assert.Throws<InputException>(() => Decomposition.Quantiles(cuts)));
        Assert.Throws<InputException>(() => Decomposition.TimeOfDay(0));
        Assert.Throws<InputException>(() => Time.Cross(Decomposition.OfColumns("continuous", "jump")));
        Assert.Contains("need intraday prices", Assert.Throws<InputException>(() => Pv3.Split(Series.OfRv([1, 2]))).Message);
        Assert.Contains("AddTo", Assert.Throws<InputException>(() => Har.OfParts("star", Star).Fit(ModelProperties.Market(1, 60)[0])).Message);
    }

    private static MeasureSeries Days(IEnumerable<double[]> returns) => new ReturnGrid(
        "X", TradingCalendar.Nyse, Duration.FromMinutes(5), returns.Select((day, d) => new GridDay(new LocalDate(2020, 1, 1).PlusDays(d), 100, day))).Measure();
}
