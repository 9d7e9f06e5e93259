using Deedle;
using static System.FormattableString;

namespace RvNotebooks.Workbook;

public sealed partial class Study
{
    /// <summary>
    /// A paper's numbers, from <c>data/published/chapter/name.csv</c>. Label them as quoted wherever they show.
    /// </summary>
    /// <exception cref="InputException">The chapter has no such file.</exception>
    public Frame<int, string> Published(string name) => PublishedNumbers.Of(Chapter, name).ToFrame();

    /// <summary>
    /// Judges a published loss ratio, which is joined by name. The one verdict comes from the data closest to the
    /// paper's, and the rest stand beside it. A comparison that the paper lacks is displayed with no verdict.
    /// </summary>
    /// <param name="id">A short name, such as <c>mint-beats-har</c>, used once in a chapter.</param>
    /// <param name="statement">The claim, in plain text.</param>
    /// <param name="evidence">Our ratio on each sample, from <see cref="Scores.Compare"/>.</param>
    /// <param name="published">
    /// The name of the paper's table. If its benchmark is a third model, the published ratio is that of two of its
    /// rows.
    /// </param>
    /// <param name="untestable">Why these data or models cannot test the claim, if they cannot.</param>
    public void Claim(
        string id, string statement, IEnumerable<Evidence> evidence, string published, string? untestable = null)
    {
        var table = PublishedNumbers.Of(Chapter, published);
        var all = ByCloseness(evidence);
        var quoted = Array.FindAll(all, one => !double.IsNaN(PublishedRatio(table, one)));
        if (quoted.Length == 0 && all.Length > 0)
        {
            Say($"{Caption.Sentence(statement)} The paper has no such comparison, so there is no verdict. "
                + $"Ours: {all}.");
            return;
        }

        var value = quoted.Length > 0 ? PublishedRatio(table, Closest(quoted)!) : double.NaN;
        var words = double.IsNaN(value) ? "see its tables" : Invariant($"ratio {value:F3}");
        Judge(new(id, statement, words, value, NoEffect: 1, ClaimKind.Empirical, untestable), Closest(quoted), all);
    }

    /// <summary>Judges any published effect. The one verdict comes from the data closest to the paper's.</summary>
    /// <param name="id">A short name, used once in a chapter.</param>
    /// <param name="statement">The claim, in plain text.</param>
    /// <param name="evidence">Our estimate on each dataset; among equally close ones, the first decides.</param>
    /// <param name="published">The paper's figure.</param>
    /// <param name="noEffect">
    /// The figure at which the claim would be empty: 1 for a ratio, 0 for a difference. For a claim of no difference,
    /// it is the smallest difference that would matter.
    /// </param>
    /// <param name="quoted">The paper's figure or words, as they are to be quoted. Default: the figure.</param>
    /// <param name="kind">What the claim is about.</param>
    /// <param name="untestable">Why these data or models cannot test the claim, if they cannot.</param>
    public void Claim(
        string id, string statement, IEnumerable<Evidence> evidence, double published, double noEffect,
        string? quoted = null, ClaimKind kind = ClaimKind.Empirical, string? untestable = null)
    {
        var all = ByCloseness(evidence);
        var words = quoted ?? Markup.Value(published, "0.####");
        Judge(new(id, statement, words, published, noEffect, kind, untestable), Closest(all), all);
    }

    private static Evidence? Closest(Evidence[] ordered) =>
        Array.Find(ordered, one => !double.IsNaN(one.Estimate.Value)) ?? ordered.FirstOrDefault();

    private static double PublishedRatio(PublishedNumbers table, Evidence evidence)
    {
        var keys = evidence.Keys;
        double Ratio(string? model, string? benchmark) => Frames.Number(
            table.At(key => key == "model" ? model : key == "benchmark" ? benchmark : keys.GetValueOrDefault(key)));
        var (ours, rival) = (keys.GetValueOrDefault("model"), keys.GetValueOrDefault("benchmark"));
        var column = Array.IndexOf(table.Keys, "benchmark");
        var common = column < 0 ? null : table.Rows[0][column];
        var direct = column < 0 ? double.NaN : Ratio(ours, rival);
        return double.IsNaN(direct) ? Ratio(ours, common) / Ratio(rival, common) : direct;
    }

    private Evidence[] ByCloseness(IEnumerable<Evidence> evidence)
    {
        var datasets = Datasets();
        return [.. evidence.OrderBy(one => one.Closeness(datasets).Rank)];
    }

    // A user's folder may share a public dataset's name, and says nothing of its likeness to the paper's data.
    private PublishedNumbers? Datasets() => Data.IsPublic ? PublishedNumbers.Find(Chapter, "datasets") : null;

    private void Judge(Hypothesis paper, Evidence? closest, Evidence[] all)
    {
        var ours = closest?.Estimate
            ?? new(double.NaN, double.NaN, double.NaN) { Withheld = "the data have no such sample" };
        var isTestable = paper.Untestable is null && !double.IsNaN(ours.Value);
        var verdict = isTestable ? Verdicts.FromInterval(paper.Published, ours, paper.NoEffect) : Verdict.NotTestable;
        var caption = Complete("", paper.Statement, [closest?.Data ?? Theory]);
        string?[] remarks =
        [
            isTestable ? null : paper.Untestable ?? ours.Withheld,
            verdict == Verdict.Inconclusive ? Verdicts.WhatWouldDecide(paper.Published, ours, paper.NoEffect) : null,
            (ours as LossRatio)?.DecidedBy,
        ];
        static double? Known(double value) => double.IsFinite(value) ? value : null;
        Record(new Claim(
            Chapter, Exhibit.FileName(paper.Id), paper.Statement, paper.Quoted,
            double.IsNaN(ours.Value) ? "none" : $"{closest}", verdict, paper.Kind,
            closest is null ? "none" : caption.DataNames,
            caption.Source(text => text, text => text), caption.IsSimulated)
        {
            PublishedValue = Known(paper.Published),
            NoEffect = paper.NoEffect,
            Estimate = Known(ours.Value),
            Lower = Known(ours.Lower),
            Upper = Known(ours.Upper),
            Match = paper.Kind != ClaimKind.Empirical
                ? DataMatch.Same
                : closest?.Closeness(Datasets()).Match ?? DataMatch.OtherMarket,
            Remark = string.Join(' ', remarks.OfType<string>().Select(text => Caption.Sentence(Exhibit.Capital(text)))),
            Elsewhere = string.Join(
                "; ", all.Where(one => !ReferenceEquals(one, closest) && !double.IsNaN(one.Estimate.Value))),
        });
    }

    private sealed record Hypothesis(
        string Id, string Statement, string Quoted, double Published, double NoEffect, ClaimKind Kind,
        string? Untestable);
}
