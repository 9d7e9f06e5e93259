using static RvNotebooks.Tests.FactorData;

namespace RvNotebooks.Tests;

public class PanelHarTests
{
    private static readonly BacktestOptions Options = new() { Window = 120, Horizons = [1, 5, 10, 22], Target = ForecastTarget.SingleDay, Filter = ForecastFilter.None };
    private static readonly PanelHar Model = PanelHar.Cce with { Observed = [Regressor.Of("macro")] };

    private static readonly Dictionary<string, PanelHar> Variants = new()
    {
        ["har"] = Model,
        ["ar"] = Model with { Dynamics = FactorForecast.Ar() },
        ["var"] = Model with { Dynamics = FactorForecast.Var() },
        ["pca"] = Model with { Source = FactorSource.Levels },
        ["bai-ng"] = Model with { Factors = null, Standardise = true },
    };

    public static TheoryData<string> Names => [.. Variants.Keys];

    private static double Ahead(Model model, int horizon, Panel? panel = null, BacktestOptions? options = null) =>
        Backtest.Ahead(panel ?? Market, [model], (options ?? Options) with { Horizons = [horizon] }).Series[0].Forecasts[0];

    private static Panel Without(string stock, int from, int count) =>
        Market.Map(s => s.Symbol == stock ? s.Where(day => day < s.Dates[from] || day > s.Dates[from + count - 1]) : s);

    [Theory]
    [InlineData("har", 1, 1.73151273939)]
    [InlineData("har", 5, 1.3919807013)]
    [InlineData("har", 22, 1.34517143556)]
    [InlineData("ar", 5, 1.45903207473)]
    [InlineData("var", 5, 1.8183576601)]
    [InlineData("pca", 5, 1.37654526931)]
    public void The_forecast_matches_the_equations_written_out_in_R(string variant, int horizon, double expected) =>
        Close.Relative(expected, Ahead(Variants[variant], horizon), 1e-8);

    [Fact]
    public void The_signed_models_with_an_outside_regressor_match_lm() => Close.Relative(
        [1.43341752058, 1.60765850998, 1.56283209564],
        [.. new[] { Har.RsII, Har.SjI, Har.SjII }.Select(m => Ahead(m.Plus("x", Regressor.Of("macro")), 5, Market["S9"], Options with { Expanding = true }))],
        1e-9);

    [Fact]
    public void The_vector_autoregression_finds_the_planted_order()
    {
        double[][] factors = [Ar(Noise(1), 0.3, 0, 0.5), Ar(Noise(2).Zip(Noise(1).Prepend(0), (a, b) => a + b), 0.4)];
        Assert.Equal(3, new VarForecast(10).Order(factors));
        Close.Relative([0.657847431731, 0.290402392112], FactorForecast.Var().Fit(factors, 4)(factors), 1e-9);
    }

    [Theory]
    [InlineData(false, ForecastTarget.SingleDay, 1)]
    [InlineData(false, ForecastTarget.Mean, 70)]
    [InlineData(true, ForecastTarget.Mean, 1)]
    public void Updated_sums_give_the_forecasts_of_a_fresh_fit_even_after_a_huge_value_has_left(bool expanding, ForecastTarget target, int refitEvery)
    {
        MeasureSeries Spiked(MeasureSeries s, string column) => s.With(column, s[column].Select((v, t) => t == 30 && !expanding ? 1e6 * v : v));
        var panel = Market.Map(s => s.Symbol == "S2" ? Spiked(Spiked(Spiked(s, "rv"), "rs_pos"), "rs_neg") : s);
        var options = Options with { Window = 60, Horizons = [2], Expanding = expanding, Target = target, RefitEvery = refitEvery };
        var rolled = Backtest.Run(panel, [Model], options).Series[0];
        var refits = Enumerable.Range(0, rolled.Count).Where(i => i > 35 && (i + 1) % refitEvery == 0).ToArray();
        Assert.NotEmpty(refits);
        Close.Relative(
            [.. refits.Select(i => Ahead(Model, 2, panel.Map(s => s.Between(null, rolled.Origins[i])), options))], [.. refits.Select(i => rolled.Forecasts[i])], 1e-7);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void No_forecast_at_any_horizon_depends_on_later_data(string variant)
    {
        ModelProperties.SeesOnlyThePast(Without("S3", 150, 2), Variants[variant], Options);
        ModelProperties.SeesOnlyThePast(Without("S3", 162, 9), Variants[variant], Options with { RefitEvery = 7, Target = ForecastTarget.Mean });
    }

    [Fact]
    public void The_infeasible_diagnostic_looks_ahead_beyond_one_day_and_says_so()
    {
        static ForecastTable Run(Panel panel, int horizon, int? days = null) => Infeasible.KnownFactors(panel, Model, Options with { Horizons = [horizon] }, days);
        var feasible = Backtest.Run(Market, [Model], Options);
        Close.Relative(2.22093445736, Run(Market, 5)["S9", "panel-har (infeasible)", 5].Forecasts[^1], 1e-8);
        Assert.Equal(feasible["S9", Model.Name, 1].Forecasts, Run(Market, 1).Series[0].Forecasts);
        Assert.Equal(feasible["S9", Model.Name, 5].Forecasts, Run(Market, 5, days: 0).Series[0].Forecasts);

        // Only the four origins before the cut can see past it.
        Assert.Equal(4, LookAheadAudit.Run(Market, panel => Run(panel, 5), cuts: 1).Changed);
    }

    [Fact]
    public void A_short_gap_repeats_the_day_before_and_is_counted()
    {
        var model = Model with { StockRegressors = [Har.Rv] };
        var filled = Market.Map(s => s.Symbol == "S3" ? s.With("rv", s["rv"].Select((v, t) => t is >= 150 and < 155 ? s["rv"][149] : v)) : s);
        var table = Backtest.Ahead(Without("S3", 150, 5), [model], Options with { Horizons = [1] });
        Assert.Equal(Ahead(model, 1, filled), table.Series[0].Forecasts[0]);
        var note = table.Notes.Single(note => !note.What.Contains("closing times"));
        Assert.Equal(("missing day of S3 filled from the day before", 5), (note.What, note.Count));
    }

    [Theory]
    [InlineData(150, 6, 1)]
    [InlineData(150, 50, 1000)]
    public void A_longer_gap_drops_the_stock_from_then_on_and_is_counted(int from, int count, int refitEvery)
    {
        var options = Options with { Horizons = [1], RefitEvery = refitEvery };
        var table = Backtest.Run(Without("S3", from, count), [Model], options);
        var dropped = Series.Days(Days)[from + 5];
        var others = Backtest.Run(Market.Keep(s => s.Symbol != "S3"), [Model], options with { From = dropped });
        Close.Relative(others.Series[0].Forecasts, table.Series[0].Between(dropped, null).Forecasts, 1e-9);
        Assert.Equal(refitEvery == 1 ? others.Series[0].Count : 1, table.Notes.Single(note => note.What.StartsWith("window without S3", StringComparison.Ordinal)).Count);
    }

    [Fact]
    public void A_late_stock_joins_once_it_covers_the_window()
    {
        var options = Options with { Horizons = [1] };
        IReadOnlyList<double> Run(Panel panel) => Backtest.Run(panel, [Model], options).Series[0].Forecasts;
        Close.Relative([.. Run(Market.Keep(s => s.Symbol != "S3")).Take(20), .. Run(Market).Skip(20)], Run(Without("S3", 0, 20)), 1e-9);
    }

    [Fact]
    public void The_whole_sample_fit_dates_factors_by_target_and_nests_the_plain_regression()
    {
        var fit = Model.Fit(Market, 5, target: ForecastTarget.SingleDay);
        var plain = Har.RsII.Plus("x", Model.Observed).Fit(Market["S9"], 5, target: ForecastTarget.SingleDay);
        Assert.Equal(Series.Days(Days)[26..], fit.Dates);
        Assert.All(plain.Coefficients, c => Close.Relative(c.StandardError, fit.WithoutFactors[c.Name].StandardError, 1e-9));
        Assert.InRange(fit.WithFactors.R2, fit.WithoutFactors.R2 + 0.2, 1);
    }

    [Fact]
    public void Stocks_without_semivariances_get_simpler_regressors_and_a_note()
    {
        var panel = Market.Map(s => s.Symbol == "S9" ? s : new(s.Symbol, s.Dates, ("rv", s["rv"]), ("bv", s["bv"])));
        Assert.Equal(Ahead(Model with { StockRegressors = Har.J.Regressors }, 1), Ahead(Model, 1, panel));
        Assert.Contains("the stocks: the regressors of har-j", Model.Fit(panel).Notes.Single().What);
    }

    [Fact]
    public void Unusable_input_is_named()
    {
        static string Refusal(Action run) => Assert.Throws<InputException>(run).Message;
        Assert.Contains("name the index", Refusal(() => Model.Fit(new(Stocks))));
        Assert.Contains("at least 3 stocks", Refusal(() => Ahead(Model, 1, Market.Keep(s => s.Symbol is "S1" or "S2" or "S9"))));
        Assert.Contains("at least 1", Refusal(() => Ahead(Model with { Factors = 0 }, 1)));
        Assert.Contains("there are 20", Refusal(() => Ahead(Model, 1, options: Options with { Window = 20 })));
        Assert.Contains("at least 48 rows", Refusal(() => Ahead(Model, 22, options: Options with { Window = 40 })));
        Assert.Contains("too few", Refusal(() => Model.Fit(Market, 190)));
        Assert.Contains("'macro' is missing", Refusal(() => Ahead(Model, 1, Market.Map(s => s.With("macro", s["macro"].Select((v, t) => t < 180 ? v : double.NaN))))));
    }
}
