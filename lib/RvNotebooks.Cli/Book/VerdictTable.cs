using RvNotebooks.Workbook;

namespace RvNotebooks.Cli;

/// <summary>A chapter's claims in one table. It is made with the book, since the notebooks that judge them run after its page.</summary>
internal static class VerdictTable
{
    /// <summary>Stands in a page's record where the table goes.</summary>
    public const string Place = "<!--verdicts-->";

    public static string Html(string outputFolder, IEnumerable<BookPage> chapter)
    {
        List<string> rows = [], absent = [];
        foreach (var page in chapter)
        {
            if (ClaimsOf(page, outputFolder) is { } claims)
            {
                rows.AddRange(claims.Select(claim => Row(claim, page)));
            }
            else
            {
                absent.Add(Link(page, Prose.ToInlineHtml(page.Title)));
            }
        }

        var notice = absent.Count > 0 ? $"<p class=\"notice\">These pages have no results, so any claims of theirs are missing: {string.Join(" · ", absent)}</p>"
            : rows.Count == 0 ? "<p class=\"notice\">No notebook that judges this chapter's claims has been run into this book.</p>"
            : "";
        return rows.Count == 0 ? notice : $"""
            <table class="verdicts"><thead><tr><th>Claim</th><th>Paper (quoted)</th><th>Ours</th><th>Verdict</th><th>Data</th></tr></thead>
            <tbody>{string.Concat(rows)}</tbody></table>{notice}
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

    private static string Row(Claim claim, BookPage page)
    {
        var verdict = claim.Verdict == Verdict.NotTestable ? "not testable" : claim.Verdict.Words();
        var data = claim.IsSimulated ? "<strong>simulated</strong>"
            : claim is { Kind: ClaimKind.Empirical, Match: { } match, Verdict: not Verdict.NotTestable } ? match.Words()
            : Markup.Html(claim.Data);
        return $"\n<tr><td>{Link(page, Markup.Html(claim.Statement))}</td><td><i>{Markup.Html(claim.Published)}</i></td>"
            + $"<td>{Markup.Html(claim.Ours)}</td><td class=\"{claim.Verdict}\">{verdict}</td><td>{data}</td></tr>";
    }

    private static string Link(BookPage page, string html) => $"<a href=\"../{page.Address}\">{html}</a>";
}
