using RvNotebooks.Learning;

namespace RvNotebooks.Workbook.Tests;

/// <summary>What a caption says of the backtests before it.</summary>
public class CaptionTests
{
    private static readonly BacktestOptions Options = new() { Window = 40, Filter = ForecastFilter.None };
    private static readonly Model Sound = Model.Rule("sound", past => past.Last("rv"));
    private readonly RecordingHost host = new();
    private readonly Study study;
    private readonly DailyData data;

    public CaptionTests()
    {
        study = host.Study();
        data = study.Data.Daily("capire", new MarketSettings { Stocks = 3, Days = 142 });
    }

    [Fact]
    public void Every_output_after_a_backtest_states_its_fall_backs()
    {
        study.Backtest(data.Panel, [Sound], Options);
        Assert.DoesNotContain("fall-back", Caption(data));

        study.Backtest(data.Panel, [Failing("broken", every: 1), Failing("flaky", every: 10)], Options);
        Assert.EndsWith("Forecasts replaced by a fall-back: broken 100%, flaky 10%.", Caption(data));
        Assert.All(host.Exhibits[^1].Files.Values, text => Assert.Contains("broken 100", text));

        study.Show(new Figure("figure-1", "A line", "x", "y").Line([1, 2], [3, 4]), data);
        study.Claim("it-works", "It works", "1", "1", Verdict.Holds, data);
        Assert.All([host.Exhibits[^1].Html, host.Claims], text => Assert.Contains("broken 100%", text));
    }

    [Fact]
    public void Many_models_make_a_short_sentence_that_names_all_that_mostly_fell_back()
    {
        Model[] models =
            [.. "abcd".Select(name => Failing($"{name}", every: 1)), Failing("e", every: 10), Failing("f", every: 20)];
        study.Backtest(data.Panel, models, Options);
        study.Backtest(data.Panel, [Sound with { Name = "a" }], Options);
        Assert.EndsWith("fall-back: a up to 100%, b 100%, c 100%, d 100%, 2 others up to 10%.", Caption(data));
    }

    [Fact]
    public void Theory_speaks_of_a_backtest_only_if_it_shows_its_model()
    {
        study.Backtest(data.Panel, [Failing("broken", every: 1)], Options);
        Assert.DoesNotContain("fall-back", Caption(Study.Theory));
        Assert.Contains("broken 100%", Caption(Study.Theory, cell: "broken"));
    }

    [Fact]
    public void A_caption_names_the_symbols_that_were_forecast_if_the_data_have_more()
    {
        study.Backtest(data["SIM02"], [Sound], Options);
        study.Backtest(data.Panel, [Sound], Options with { Symbols = ["SIM01"] });
        Assert.EndsWith("The forecasts are of SIM01 and SIM02 only.", Caption(data));

        study.Backtest(data.Panel, [Sound], Options);
        Assert.DoesNotContain("only", Caption(data));
    }

    [Fact]
    public void A_sample_gives_its_own_symbols_and_dates_and_keeps_its_sources_credit()
    {
        var used = data.Stocks.Map(series => series.Between(new(2010, 2, 1), new(2010, 3, 31)));
        var sample = Study.PartOf(used, data, RecordingHost.Real);
        Assert.Equal(
            "Table. A table. Data (simulated): SIM01, SIM02 and SIM03, 2010-02-01 to 2010-03-31. "
            + $"Taken from: {data.Description}; and NIFTY 50, 2015 to 2020.",
            Caption(sample));
        Assert.Equal("simulated; nifty", sample.Name);
    }

    [Fact]
    public void A_caption_says_what_grew_the_trees()
    {
        var learner = new BoostedTrees { Settings = new() { Trees = 2, Engine = TreeEngine.Managed } };
        var trees = (LearnedModel)ModelCatalog.Find("boosted-trees") with { Learner = learner };
        study.Backtest(data.Panel, [Sound], Options);
        Assert.DoesNotContain("Trees", Caption(data));

        study.Backtest(data.Panel, [trees], Options with { Window = 100, RefitEvery = 100, Horizons = [1] });
        Assert.Contains(". Trees grown by the managed engine, not by LightGBM.", Caption(data));
    }

    // There are 100 origins, from the 42nd day.
    private static Model Failing(string name, int every) =>
        Model.Rule(name, past => past.Count % every == 0 ? double.NaN : past.Last("rv"), lookback: 2);

    private string Caption(Provenance source, string cell = "text")
    {
        study.Show(new Table($"t{host.Exhibits.Count}", "A table", "Model").Row(cell), source);
        return host.Exhibits[^1].Caption.Plain;
    }
}
