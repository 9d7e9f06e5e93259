using System.Text.Json;

namespace RvNotebooks.Workbook.Tests;

public class VerdictTests
{
    private readonly RecordingHost host = new();

    [Theory]
    [InlineData(0.93, 0.90, 0.96, Verdict.Holds)]
    [InlineData(0.80, 0.61, 0.99, Verdict.Holds)]
    [InlineData(0.97, 0.93, 0.99, Verdict.Weaker)]
    [InlineData(0.99, 0.96, 1.02, Verdict.DoesNotHold)]
    [InlineData(1.10, 1.05, 1.15, Verdict.DoesNotHold)]
    [InlineData(1.05, 0.94, 1.16, Verdict.Inconclusive)]
    [InlineData(0.85, 0.70, 1.01, Verdict.Inconclusive)]
    [InlineData(1.50, double.NaN, double.NaN, Verdict.Inconclusive)]
    [InlineData(double.NaN, double.NaN, double.NaN, Verdict.NotTestable)]
    public void An_interval_gives_a_verdict_by_the_stated_rule(
        double value, double lower, double upper, Verdict expected)
    {
        Assert.Equal(expected, Verdicts.FromInterval(0.90, new(value, lower, upper), noEffect: 1));
        Assert.Equal(expected, Verdicts.FromInterval(0.10, new(1 - value, 1 - upper, 1 - lower)));
    }

    [Theory]
    [InlineData(64, 1)]
    [InlineData(100, 1)]
    [InlineData(208, 1)]
    [InlineData(208, 5)]
    [InlineData(250, 22)]
    [InlineData(1000, 5)]
    [InlineData(1000, 22)]
    [InlineData(4000, 1)]
    public void A_true_claim_is_rarely_said_not_to_hold(int count, int horizon)
    {
        const int Runs = 500;
        var wronged = Enumerable.Range(0, Runs).Count(run =>
        {
            var losses = PersistentLosses.Qlike(new Rng(run, count), count, horizon, models: 2);
            var ours = PersistentLosses.Table(losses, horizon, ratio: 0.9).Versus("m0", "m1");
            return Verdicts.FromInterval(0.9, ours, noEffect: 1) == Verdict.DoesNotHold;
        });
        Assert.True(wronged < 0.05 * Runs, $"{wronged} of {Runs}");
    }

    [Fact]
    public void A_claim_gets_one_verdict_and_saves_its_numbers()
    {
        using var folder = new TempFolder();
        var study = host.Study(output: folder.Path);
        Evidence[] evidence =
        [
            new(RecordingHost.Real with { Name = "lacking" }, new(double.NaN, double.NaN, double.NaN)),
            new(RecordingHost.Real, new(0.9, 0.7, 1.1)),
            new(RecordingHost.Real with { Name = "other" }, new(1.2, 1.1, 1.3)),
        ];
        study.Claim("gain", "It gains", evidence, published: 0.9, noEffect: 1);
        folder.Write("chapter/one.claims.json", host.Claims);

        var claim = Assert.Single(study.SavedClaims());
        Assert.Equal((Verdict.Inconclusive, "nifty", DataMatch.OtherMarket), (claim.Verdict, claim.Data, claim.Match));
        Assert.Equal("About 4 times as much data would decide it, if the estimate held.", claim.Remark);
        Assert.Equal("1.200 (1.100 to 1.300) on other", claim.Elsewhere);
        var file = JsonDocument.Parse(host.Claims).RootElement;
        var saved = file.GetProperty("claims")[0];
        string[] fields = ["publishedValue", "noEffect", "estimate", "lower", "upper"];
        Assert.Equal([0.9, 1, 0.9, 0.7, 1.1], fields.Select(name => saved.GetProperty(name).GetDouble()));
        Assert.Equal(
            (2, "Inconclusive"),
            (file.GetProperty("version").GetInt32(), saved.GetProperty("verdict").GetString()));
        Assert.Throws<InvalidOperationException>(
            () => study.Claim("gain", "Again", evidence[2..], published: 0.9, noEffect: 1));
    }

    [Fact]
    public void A_claim_that_cannot_be_tested_says_why()
    {
        var study = host.Study();
        study.Claim(
            "a", "It gains", [new(RecordingHost.Real, new(1.2, 1.1, 1.3))], 0.9, 1,
            untestable: "the network is cut down");
        study.Claim("b", "It gains", Array.Empty<Evidence>(), 0.9, 1);

        Assert.All(host.Html, html => Assert.Contains("Not testable", html));
        Assert.Contains("The network is cut down.", host.Html[0]);
    }

    [Fact]
    public void A_claims_file_of_version_1_opens_whole()
    {
        using var folder = new TempFolder();
        folder.Write("range/one.claims.json", """
            {"version":1,"claims":[{"chapter":"range","id":"a","statement":"It gains","published":"0.9","ours":"1.1",
            "observed":"DoesNotHold","kind":"Empirical","data":"nifty","source":"Data: NIFTY.","isSimulated":false,
            "verdict":"DoesNotHold"}]}
            """);

        var expected = new Claim(
            "range", "a", "It gains", "0.9", "1.1", Verdict.DoesNotHold, ClaimKind.Empirical,
            "nifty", "Data: NIFTY.", false);
        Assert.Equal(expected, Assert.Single(host.Study(output: folder.Path).SavedClaims()));
    }
}
