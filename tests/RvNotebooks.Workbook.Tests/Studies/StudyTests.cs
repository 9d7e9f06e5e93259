using System.Globalization;

namespace RvNotebooks.Workbook.Tests;

public class StudyTests
{
    private readonly RecordingHost host = new();

    [Theory]
    [InlineData("quick", true)]
    [InlineData("paper", false)]
    public void A_reduced_design_is_said_by_every_later_output_of_a_quick_run(string size, bool said)
    {
        var study = host.Study(size);
        study.Show(Small("table-1"), RecordingHost.Real);
        study.Reduced("5 stocks");
        study.Show(Small("table-2"), RecordingHost.Real);

        Assert.DoesNotContain("Reduced", host.Exhibits[0].Html);
        Assert.All(host.Exhibits[1].Files.Values.Append(host.Exhibits[1].Html), text => Assert.Equal(said, text.Contains("Reduced design: 5 stocks")));
        Assert.Equal(said ? 5 : 93, study.Size(quick: 5, paper: 93));
    }

    [Fact]
    public void Simulated_data_are_called_simulated_in_every_output()
    {
        var simulated = new Provenance("market", "Ten stocks", IsSimulated: true);
        var table = RecordingHost.Render(Small("table-1"), simulated);
        var figure = RecordingHost.Render(new Figure("figure-1", "A line", "x", "y").Line([1, 2], [3, 4]), simulated);

        Assert.All([.. table.Files.Values, table.Html, figure.Files[".html"], figure.Plot!.Json], text => Assert.Contains("simulated", text, StringComparison.OrdinalIgnoreCase));
        Assert.All(RecordingHost.Render(Small("table-1")).Files.Values, text => Assert.DoesNotContain("simulated", text));
    }

    [Fact]
    public void An_exhibit_must_name_its_data() => Assert.Throws<ArgumentException>(() => host.Study().Show(Small("table-1")));

    [Fact]
    public void Versions_are_named_for_their_data()
    {
        host.Study().ShowEach([RecordingHost.Real, RecordingHost.Real with { Name = "../My Data" }], _ => Small("table-a1"));
        Assert.Equal([("table-a1", "Table A1"), ("table-a1-my-data", "Table A1 (my-data)")], host.Exhibits.Select(e => (e.Name, e.Caption.Title)));
        Assert.Throws<ArgumentException>(() => Small("../table-1"));
    }

    [Fact]
    public void Values_in_a_sentence_stay_text_in_any_culture()
    {
        var culture = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = new CultureInfo("de-DE");
        try
        {
            host.Study().Say($"**{"<b>*A*$x$[a](b)"}** on {new LocalDate(2020, 3, 1)}: " + $"{1234.5:F1}, {0.25:P0}");
        }
        finally
        {
            CultureInfo.CurrentCulture = culture;
        }

        Assert.Contains("<strong>&lt;b&gt;*A*$x$[a](b)</strong> on 2020-03-01: 1234.5, 25%", host.Html.Single());
    }

    [Theory]
    [InlineData(0.90, 0.85, true, Verdict.Holds)]
    [InlineData(0.50, 0.75, true, Verdict.Holds)]
    [InlineData(0.90, 0.85, false, Verdict.Weaker)]
    [InlineData(0.90, 0.96, true, Verdict.Weaker)]
    [InlineData(0.90, 1.00, true, Verdict.DoesNotHold)]
    [InlineData(1.20, 0.80, true, Verdict.DoesNotHold)]
    [InlineData(0.90, double.NaN, true, Verdict.NotTestable)]
    public void Effects_give_verdicts_by_the_stated_rule(double published, double ours, bool significant, Verdict expected) =>
        Assert.Equal(expected, Verdicts.FromEffects(published, ours, noEffect: 1, significant));

    [Fact]
    public void Simulated_data_confirm_no_empirical_claim_when_shown_or_read_back()
    {
        using var folder = new TempFolder();
        var study = host.Study(output: folder.Path);
        var simulated = Study.Simulation("A market");
        study.Claim("a", "It works", "0.9", "0.8", Verdict.Holds, simulated);
        study.Claim("a", "It works", "0.9", "0.8", Verdict.Holds, RecordingHost.Real);
        study.Claim("b", "It works", "0.9", "0.8", Verdict.Holds, simulated, ClaimKind.MonteCarlo);
        study.Claim("c", "It works", "0.9", "0.8", Verdict.Holds, [RecordingHost.Real, simulated]);
        folder.Write("chapter/one.claims.json", host.Claims);

        Assert.Equal([Verdict.NotTestable, Verdict.Holds, Verdict.Holds, Verdict.NotTestable], study.SavedClaims().Select(claim => claim.Verdict));
        Assert.Equal([false, true, true, false], host.Html.Select(html => html.Contains("Holds")));
        Assert.Throws<InvalidOperationException>(() => study.Claim("b", "Again", "", "", Verdict.Holds, simulated));
    }

    [Theory]
    [InlineData("""{"version":3,"claims":[]}""")]
    [InlineData("""{"version":1,"claims":[{"id":"a"}]}""")]
    [InlineData("{")]
    public void A_claims_file_that_cannot_be_read_is_named(string json)
    {
        using var folder = new TempFolder();
        var path = folder.Write("chapter/one.claims.json", json);
        Assert.Contains(path, Assert.Throws<InputException>(host.Study(output: folder.Path).SavedClaims).Message);
    }

    [Fact]
    public void Compute_keeps_the_order_and_reports_progress()
    {
        var results = host.Study().Compute(Enumerable.Range(0, 500), i => [i, i * i]);
        Assert.Equal(Enumerable.Range(0, 500).Select(i => new double[] { i, i * i }), results);
        Assert.Equal(Enumerable.Range(0, 101).Select(i => 5 * i), host.Reports);
        Assert.Empty(host.Study().Compute(Array.Empty<int>(), i => [i]));
    }

    [Fact]
    public void Compute_throws_the_earliest_error_unwrapped() =>
        Assert.Equal("7", Assert.Throws<InputException>(() => host.Study().Compute(Enumerable.Range(0, 99), i => i < 7 ? [i] : throw new InputException($"{i}"))).Message);

    private static Table Small(string name) => new Table(name, "Small", "a").Row(1);
}
