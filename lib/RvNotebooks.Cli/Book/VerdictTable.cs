using RvNotebooks.Workbook;

namespace RvNotebooks.Cli;

/// <summary>
/// A chapter's claims in one table. It is made with the book, since the notebooks that judge them run after its page.
/// </summary>
internal sealed class VerdictTable
{
    /// <summary>Stands in a page's record where the table goes.</summary>
    public const string Place = "<!--verdicts-->";

    private static readonly Verdict[] Order =
        [Verdict.Holds, Verdict.Weaker, Verdict.DoesNotHold, Verdict.Inconclusive, Verdict.NotTestable];

    private readonly List<(Claim Claim, BookPage Page)> claims = [];
    private readonly List<BookPage> absent = [];

    public VerdictTable(string outputFolder, IEnumerable<BookPage> chapter)
    {
        foreach (var page in chapter)
        {
            if (ClaimsOf(page, outputFolder) is { } found)
            {
                claims.AddRange(found.Select(claim => (claim, page)));
            }
            else
            {
                absent.Add(page);
            }
        }
    }

    public int Count => claims.Count;

    private IEnumerable<(Verdict Verdict, int Count)> Counts =>
        Order.Select(verdict => (verdict, Count: claims.Count(one => one.Claim.Verdict == verdict)))
            .Where(one => one.Count > 0);

    /// <summary>How many claims got each verdict, in words.</summary>
    public string Tally()
    {
        static string Phrase(Verdict verdict, int count) => (verdict, count) switch
        {
            (Verdict.Holds, > 1) => "hold",
            (Verdict.DoesNotHold, > 1) => "do not hold",
            _ => Words(verdict),
        };
        var parts = Counts.Select(
            one => $"<span class=\"tally {one.Verdict}\">{one.Count} {Phrase(one.Verdict, one.Count)}</span>");
        return Count == 0 ? "none judged" : string.Join(", ", parts);
    }

    /// <summary>The same as a picture, with a square for each claim.</summary>
    public string Bar()
    {
        var squares = Counts.SelectMany(one => Enumerable.Repeat($"<i class=\"{one.Verdict}\"></i>", one.Count));
        return $"<span class=\"squares\" aria-hidden=\"true\">{string.Concat(squares)}</span>";
    }

    /// <param name="up">The way from the page that shows the table to the book's folder.</param>
    public string Html(string up)
    {
        var missing = string.Join(" · ", absent.Select(page => Link(up, page, PageLabels.Title(page))));
        var notice = absent.Count > 0
            ? $"<p class=\"notice\">These pages have no results, so any claims of theirs are missing: {missing}</p>"
            : Count == 0
                ? "<p class=\"notice\">No notebook that judges this chapter's claims has been run into this book.</p>"
                : "";
        return Count == 0 ? notice : $"""
            <table class="verdicts"><thead><tr><th>Claim</th><th>Paper (quoted)</th><th>Ours</th><th>Verdict</th><th>Data</th></tr></thead>
            <tbody>{string.Concat(claims.Select(one => Row(up, one.Claim, one.Page)))}</tbody></table>{notice}
            """;
    }

    /// <summary>Null if what the page found is not known.</summary>
    private static IReadOnlyList<Claim>? ClaimsOf(BookPage page, string outputFolder)
    {
        var file = page.Name + ClaimFile.Ending;
        try
        {
            return page.Skipped is not null || page.Outdated.Contains(file) ? null
                : page.Files.Contains(file) ? ClaimFile.Read(Path.Combine(outputFolder, page.Chapter, file))
                : [];
        }
        catch (Exception e) when (e is InputException or IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    private static string Words(Verdict verdict) => verdict == Verdict.NotTestable ? "not testable" : verdict.Words();

    private static string Row(string up, Claim claim, BookPage page)
    {
        var data = claim.IsSimulated ? "<strong>simulated</strong>"
            : claim is { Kind: ClaimKind.Empirical, Match: { } match, Verdict: not Verdict.NotTestable } ? match.Words()
            : Markup.Html(claim.Data);
        return $"\n<tr><td>{Link(up, page, Markup.Html(claim.Statement))}</td>"
            + $"<td><i>{Markup.Html(claim.Published)}</i></td>"
            + $"<td>{Markup.Html(claim.Ours)}</td><td class=\"{claim.Verdict}\">{Words(claim.Verdict)}</td>"
            + $"<td>{data}</td></tr>";
    }

    private static string Link(string up, BookPage page, string html) => $"<a href=\"{up}{page.Address}\">{html}</a>";
}
