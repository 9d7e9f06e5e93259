using RvNotebooks.Workbook;

namespace RvNotebooks.Cli;

/// <summary>Single entries of <c>docs/references.md</c>, by DOI, as HTML.</summary>
internal static class References
{
    private static readonly string[] Entries = Appendix.Markdown("references").Split("\n\n")
        .SelectMany(part => $"\n{part}".Split("\n- ")).ToArray();

    public static string Entry(string doi) => Prose.ToHtml(Find(doi), _ => { });

    /// <summary>The surnames and the year, as in "Qiu, Xie, Yu and Zhou (2022)".</summary>
    public static string Authors(string doi)
    {
        var entry = Find(doi);
        var year = entry.IndexOf('(');
        var names = entry[..year].Replace(" and ", ", ").Split(',', StringSplitOptions.TrimEntries)
            .Where(part => !part.EndsWith('.')).ToArray();
        return Markup.Html($"{string.Join(", ", names[..^1])} and {names[^1]} {entry[year..(year + 6)]}");
    }

    private static string Find(string doi) =>
        Entries.Single(entry => entry.Contains($"[doi:{doi}]", StringComparison.Ordinal));
}
