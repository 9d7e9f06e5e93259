using System.Numerics;
using MathNet.Numerics.Distributions;

namespace RvNotebooks.Tests;

public class DiffusionTests
{
    [Fact]
    public void Bulk_draws_are_independent_standard_normals()
    {
        var draws = new float[1 << 19];
        new NormalStream(new Rng(1)).Fill(draws);
        var summary = new Summary(draws.Select(z => (double)z));
        Assert.Equal(0, summary.Mean, 0.005);
        Assert.Equal(1, summary.Deviation, 0.004);
        Assert.Equal(3, summary.Kurtosis, 0.03);
        Assert.All(new[] { 0.001, 0.05, 0.3, 0.5, 0.8, 0.999 }, p => Assert.Equal(p, Normal.CDF(0, 1, summary.Quantile(p)), 4 * Math.Sqrt(p * (1 - p) / draws.Length)));
        var squares = new Summary(draws.Select(z => (double)z * z));
        Assert.All(new[] { 1, 8, 16, 32 }, lag => Assert.True(Math.Abs(summary.Autocorrelation(lag)) < 0.005 && Math.Abs(squares.Autocorrelation(lag)) < 0.005));
    }

    [Fact]
    public void The_series_agree_with_the_runtimes_functions()
    {
        for (var x = -0.785f; x < 0.785f; x += 0.0037f)
        {
            var (sin, cos) = PortableMath.SinCos(new(x));
            Assert.Equal(Math.Sin(x), sin[0], 5e-7);
            Assert.Equal(Math.Cos(x), cos[0], 5e-7);
            Close.Relative(Math.Exp(x * 20), PortableMath.Exp(new Vector<float>(x * 20))[0], 5e-7);
            Close.Relative(Math.Log(MathF.Exp(x * 20)), PortableMath.Log(new(MathF.Exp(x * 20)))[0], 5e-7);
        }
    }

    [Fact]
    public void Jumps_that_follow_the_pattern_are_the_same_jumps_times_its_factor()
    {
        var model = Diffusion.OneFactor with { StepsPerDay = 78 };
        static double[] Returns(Diffusion path) => [.. path.Days(3).Take(200).SelectMany(day => day.Returns.ToArray())];
        var (smooth, printed) = (Returns(model with { PriceJumpVariance = 0 }), Returns(model));
        var scaled = Returns(model with { JumpsFollowPattern = true });

        Assert.InRange(printed.Zip(smooth).Count(pair => pair.First != pair.Second), 50, 110);
        for (var i = 0; i < smooth.Length; i++)
        {
            var factor = Diffusion.UShape(((i % 78) + 0.5) / 78);
            Assert.Equal(factor * (printed[i] - smooth[i]), scaled[i] - smooth[i], 1e-15);
        }
    }

    [Theory]
    [InlineData(FactorLink.Volatility, 0.25)]
    [InlineData(FactorLink.Variance, 0.125)]
    public void The_one_factor_model_has_its_closed_form_moments(FactorLink link, double loading)
    {
        var days = (Diffusion.OneFactor with { StepsPerDay = 78, Link = link }).Days(1).Take(60_000)
            .Select(day => (Rv: 1e4 * Realized.Variance(day.Returns.Span), Iv: 1e4 * day.IntegratedVariance, Jumps: 1e4 * day.SquaredJumps)).ToArray();
        var logs = new Summary(days.Select(day => Math.Log(day.Iv)));
        Close.Relative(loading * Math.Sqrt((1 + (0.4 * 1.284)) / 0.2), logs.Deviation, 0.04);
        Close.Relative(Math.Exp(-1), logs.Autocorrelation(10), 0.1);
        Close.Relative(0.4 * 1.284, days.Average(day => day.Jumps), 0.04);
        Close.Relative(Math.Exp(-0.4), days.Average(day => day.Jumps == 0 ? 1.0 : 0), 0.01);
        Close.Relative(days.Average(day => day.Iv + day.Jumps), days.Average(day => day.Rv), 0.005);
    }

    [Fact]
    public void The_two_factor_model_equals_a_plain_euler_scheme_on_the_same_draws()
    {
        const int Steps = 96;
        var (random, dt, x0) = (new Rng(2), 1.0 / Steps, Math.Log(1.5));
        var normals = new NormalStream(random);
        var (a, b, spliced) = (random.Normal() / Math.Sqrt(2 * 0.00137), 0.0, 0);
        var z = new float[3 * Steps];
        foreach (var day in (Diffusion.TwoFactor with { StepsPerDay = Steps }).Days(2).Take(300))
        {
            normals.Fill(z);
            for (var i = 0; i < Steps; i++)
            {
                double x = -1.2 + (0.04 * a) + (1.5 * b), za = z[i], own = z[Steps + i], zb = z[(2 * Steps) + i];
                var step = 0.01 * Math.Sqrt(dt) * Diffusion.UShape((i + 0.5) * dt) * (x <= x0 ? Math.Exp(x) : 1.5 / Math.Sqrt(x0) * Math.Sqrt(x0 - (x0 * x0) + (x * x)));
                Assert.Equal((0.0003 * dt) + (step * ((-0.3 * za) - (0.3 * zb) + (Math.Sqrt(0.82) * own))), day.Returns.Span[i], 1e-5 * step);
                (a, b) = (a - (0.00137 * a * dt) + (Math.Sqrt(dt) * za), b - (1.386 * b * dt) + ((1 + (0.25 * b)) * Math.Sqrt(dt) * zb));
                spliced += x > x0 ? 1 : 0;
            }
        }

        Assert.True(spliced > 100);
    }

    // Also run this with DOTNET_EnableAVX2=0 and DOTNET_MaxVectorTBitWidth=512 after a change to the generator.
    [Fact]
    public void A_seed_gives_the_same_path_on_any_processor()
    {
        static string Last(Diffusion model) => model.Days(7).Skip(3).Select(day => FormattableString.Invariant($"{day.Returns.Span[^1]:R} {day.IntegratedVariance:R}")).First();
        Assert.Equal("-9.233751916326582E-05 9.279105081816397E-05", Last(Diffusion.OneFactor));
        Assert.Equal("-1.6468433386762626E-05 8.556267666048889E-07", Last(Diffusion.TwoFactor));
    }

    [Fact]
    public void Streamed_measures_equal_those_of_the_sampled_grid()
    {
        var model = Diffusion.OneFactor with { StepsPerDay = 2340 };
        var streamed = model.Measure(days: 80, seed: 3, [2340, 78, 390, 26], estimationDays: 50)["78"];
        var grid = model.Grid(80, seed: 3);
        var factors = Periodicity.Estimate(grid.Where(day => day.Date < grid.Dates[50]));
        Close.Relative(grid.Measure()["jump"], streamed["jump"], 1e-10);
        Close.Relative(grid.Map(day => Periodicity.Filter(day.Returns.Span, factors)).Measure()["continuous"], streamed["continuous_f"], 1e-10);
        Close.Relative(grid.Daily(r => Realized.Variance(Periodicity.Filter(r, model.Factors(78)))), streamed["rv_true_f"], 1e-10);
        Assert.Throws<InputException>(() => model.Measure(80, 3, [77], 50));
        Assert.Throws<InputException>(() => (model with { JumpsPerDay = -1 }).Grid(5, 1));
    }
}
