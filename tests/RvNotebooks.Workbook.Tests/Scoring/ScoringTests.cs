namespace RvNotebooks.Workbook.Tests;

public class ScoringTests
{
    private static readonly Model Benchmark = Har.Standard with { Name = "HAR" };

    // The paper has a row of this name; what the model is does not matter to the join.
    private static readonly Model Quoted = Har.Log with { Name = "SV-shr" };
    private readonly RecordingHost host = new();

    [Theory]
    [InlineData(3000, 985, false)]
    [InlineData(1507, 985, false)]
    [InlineData(1200, 678, true)]
    [InlineData(400, 189, true)]
    [InlineData(148, 52, true)]
    public void A_design_is_fitted_to_a_short_sample_and_says_so(int days, int window, bool isShortened)
    {
        var design = new BacktestOptions { Window = 985, Horizons = [1, 22] };
        var sample = Sample.Fit(RecordingHost.Real, design, Series.OfRv(Series.Lognormal(days)));

        Assert.Equal(window, sample.Design.Window);
        Assert.Equal(isShortened, sample.Description.Contains($"window shortened to {window} rows from 985"));
        Assert.InRange(Backtest.Run(sample.Panel, [Benchmark], sample.Design)["X", "HAR", 22].Count, 30, days);
    }

    [Fact]
    public void A_symbol_or_dataset_that_is_too_short_is_said_to_be_left_out()
    {
        var panel = new Panel(
            [Series.OfRv(Series.Lognormal(600), "LONG"), Series.OfRv(Series.Lognormal(200), "SHORT")]);
        Assert.Contains("results for LONG", Sample.Fit(RecordingHost.Real, new(), panel).Description);
        var error = Assert.Throws<MissingDataException>(
            () => Sample.Fit(RecordingHost.Real, new(), Series.OfRv(Series.Lognormal(99))));
        Assert.Equal("This study needs 130 days, and nifty has 99.", error.Message);
    }

    [Fact]
    public void Scores_are_those_of_the_loss_tables()
    {
        var forecasts = Run(Benchmark, Quoted);
        var row = forecasts.Score([Loss.Mse, Loss.Qlike], "HAR")
            .Keep("kind", "stocks").Keep("model", "SV-shr").Keep("loss", Loss.Qlike).Keep("horizon", 5);
        var table = forecasts[1].Table;
        var ratios = table.Symbols.Select(symbol => table.Losses(Loss.Qlike, 5, symbol).Ratio("SV-shr", "HAR"))
            .ToArray();

        Assert.Equal(["2 stocks (nifty)"], row.Labels("sample"));
        Close.Relative([Math.Sqrt(ratios[0] * ratios[1])], row.Numbers("ratio"), 1e-12);
        Assert.Equal(row.Numbers("lower")[0], forecasts.Compare("SV-shr", "HAR", Loss.Qlike, 5)[1].Estimate.Lower);
        var each = forecasts.Score([Loss.Qlike], "HAR", bySymbol: true).Keep("model", "SV-shr").Keep("horizon", 5);
        Close.Relative(ratios, each.Without("symbol", "IDX").Numbers("ratio"), 1e-12);
    }

    [Fact]
    public void A_readers_model_gets_a_row_without_a_quotation_or_verdict_and_moves_no_other()
    {
        var mine = Har.Log.Plus("mine", Har.Rv.Mean(66).Log());
        var (before, after) = (Run(Benchmark, Quoted), Run(Benchmark, Quoted, mine));
        var study = Study();
        study.Show(Ratios(before, "table-1"), before.Sources());
        study.Show(Ratios(after, "table-2"), after.Sources());
        study.Claim("mine", "Mine gains", after.Compare("mine", "HAR", Loss.Qlike), published: "ratios");

        string[] Rows(int table, string model) =>
            [.. host.Exhibits[table].Files[".md"].Split('\n')
                .Where(line => line.StartsWith($"| {model}", StringComparison.Ordinal))];
        Assert.Equal(Rows(0, "SV"), Rows(1, "SV"));
        Assert.Contains("“0.983”", Rows(1, "SV")[0]);
        Assert.Contains("“0.899”", Rows(1, "SV")[1]);
        Assert.Equal([false, false], Rows(1, "mine").Select(line => line.Contains('“')));
        Assert.Contains("figures are for the Dow and 26 of its stocks", host.Exhibits[1].Files[".md"]);
        Assert.Contains("no verdict", Assert.Single(host.Html));
        Assert.Empty(host.Claims);
    }

    [Fact]
    public void A_claim_finds_its_published_ratio_by_name_even_between_two_rows()
    {
        var stocks = Run(Benchmark, Quoted, Har.Ar22 with { Name = "SV" })
            .Where(run => run.Sample.Kind == "stocks").ToArray();
        var study = Study();
        study.Claim("a", "It gains", stocks.Compare("SV-shr", "HAR", Loss.Qlike, 5), published: "ratios");
        study.Claim("b", "It gains", stocks.Compare("SV-shr", "SV", Loss.Qlike), published: "ratios");

        Assert.Contains("Paper (quoted): ratio 0.947", host.Html[0]);
        Assert.Contains(FormattableString.Invariant($"Paper (quoted): ratio {0.899 / 1.092:F3}"), host.Html[1]);
    }

    [Fact]
    public void A_claim_finds_its_published_ratio_in_a_table_with_several_benchmarks()
    {
        var pair = Run(Benchmark with { Name = "har-j" }, Quoted with { Name = "harp-j" });
        var study = new Study("periodicity", host, "simulated", "quick", "out");
        study.Claim("a", "It gains", pair.Take(1).Compare("harp-j", "har-j", Loss.Qlike, 5), published: "table-6");

        Assert.Contains("Paper (quoted): ratio 0.928", host.Html[0]);
    }

    [Fact]
    public void A_model_that_cannot_run_or_mostly_fell_back_is_blank_with_its_reason()
    {
        var forecasts = Run(Benchmark, Har.Q, Model.Rule("broken", _ => double.NaN));
        var text = RecordingHost.Render(Table.Pivot(
            "t", "Ratios", forecasts.Score([Loss.Qlike], "HAR"), "model", ["horizon"], "ratio", "sample")
            .BoldLowest()).Files[".md"];

        Assert.Contains("| harq | – (1) | – (1) |", text);
        Assert.Contains("| broken | – (2) | – (2) |", text);
        Assert.Contains("no column 'rq'", text);
        Assert.Throws<InputException>(() => Run(Har.Q));
    }

    [Fact]
    public void Without_quotes_no_table_has_a_papers_number()
    {
        var table = new Table("t", "Mixed", "Model", "Ours", Column.Quoted("Paper"))
            .Row("HAR", Cell.Of(0.5).Paper(0.123), 0.456).Row("Published", Cell.Quoted(0.789), null);
        var study = new Study("reconciliation", new QuotelessHost(host));
        study.Show(table, RecordingHost.Real);
        study.Show(Ratios(Run(Benchmark, Quoted), "table-4"), RecordingHost.Real);

        Assert.Equal("Model,Ours,data\nHAR,0.5,nifty\n", host.Exhibits[0].Files[".csv"]);
        Assert.All(host.Exhibits.SelectMany(one => one.Files.Values), text => Assert.DoesNotContain("quoted", text));
    }

    [Fact]
    public void A_pivot_lays_out_marks_and_refuses_what_is_declared()
    {
        var frame = Frames.Of(
        [
            new { Model = "a", Horizon = 1, Gain = new Estimate(2, 1, 3), P = 0.5 },
            new { Model = "b", Horizon = 1, Gain = new Estimate(1, 0, 2), P = 0.03 },
            new { Model = "b", Horizon = 5, Gain = new Estimate(4, double.NaN, double.NaN), P = 0.5 },
        ]);
        var table = Table.Pivot("t", "Gains", frame, "model", ["horizon"], "gain")
            .Format("F1").BoldLowest().Stars().WithIntervals();
        var text = RecordingHost.Render(table).Files[".md"];

        Assert.Contains("| Model | h = 1 | h = 5 |", text);
        Assert.Contains("| a | 2.0 (1.0, 3.0) |  |", text);
        Assert.Contains(@"| b | **1.0**\*\* (0.0, 2.0) | **4.0** |", text);
        Assert.Contains(
            "by horizon",
            Assert.Throws<InputException>(() => Table.Pivot("t", "G", frame, "model", [], "gain")).Message);
        Assert.Contains("The frame has: model,", Assert.Throws<InputException>(() => frame.Keep("modle", "a")).Message);
        Assert.Equal([4], Frames.Concat(frame.Keep("model", "z"), frame.Keep("horizon", 5)).Numbers("gain"));
        Assert.Equal([2, 1, 4], frame.GetColumn<double>("gain").Values);
    }

    [Fact]
    public void Every_published_file_opens_and_names_its_source()
    {
        var files = Directory.GetFiles(
            Path.Combine(Repository.Root, "data", "published"), "*.csv", SearchOption.AllDirectories);
        Assert.Equal(files.Length, PublishedNumbers.All.Count());
        Assert.All(PublishedNumbers.All, one => Assert.NotEmpty(PublishedNumbers.Of(one.Chapter, one.Name).Rows));
        Assert.All(files, path => Assert.StartsWith("# ", File.ReadAllText(path)));
    }

    private static PivotTable Ratios(IEnumerable<SampleForecasts> forecasts, string name) => Table.Pivot(
        name, "Ratios", forecasts.Score([Loss.Qlike], "HAR"), "model", ["loss", "horizon"], "ratio", "sample")
        .WithPublished("ratios");

    private Study Study() => new("reconciliation", host, "simulated", "quick", "out");

    private IReadOnlyList<SampleForecasts> Run(params Model[] models)
    {
        string[] symbols = ["IDX", "A", "B"];
        var panel = new Panel(
            symbols.Select((symbol, s) => Series.OfRv(Series.Lognormal(500, seed: s), symbol)), "IDX");
        var design = new BacktestOptions { Window = 150, Horizons = [1, 5] };
        return Study().Backtest(Sample.Fit(RecordingHost.Real, design, panel).Split(), models);
    }

    private sealed class QuotelessHost(RecordingHost inner) : NotebookHost
    {
        public override CancellationToken Cancellation => default;

        public override StudySettings Open(string chapter, string? data, string? size, string? output) =>
            StudySettings.Parse("simulated", "quick", "out") with { ShowsQuotes = false };

        public override void Display(string html, string text) => inner.Display(html, text);

        public override void Show(Rendering exhibit) => inner.Show(exhibit);

        public override void SaveClaims(string json) => inner.SaveClaims(json);

        public override void Progress(int done, int total) => inner.Progress(done, total);

        public override void Warn(string message) => inner.Warn(message);
    }
}
