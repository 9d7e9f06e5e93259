using RvNotebooks.Data;

namespace RvNotebooks.Workbook;

/// <summary>
/// An exhibit's caption, and the note below it on its data and the reductions of the design, in each output's markup.
/// </summary>
internal sealed record Caption(string Title, string Text, IReadOnlyList<Provenance> Sources, IReadOnlyList<string> Caveats)
{
    public bool IsSimulated => Sources.Any(source => source.IsSimulated);

    public string DataNames => string.Join("; ", Sources.Select(Label));

    /// <summary>The caption and its note.</summary>
    public string Plain => $"{Title}. {Sentence(Text)} {Source(text => text, text => text)}".TrimEnd();

    public string Html => $"<strong>{Markup.Html(Title)}.</strong> {Body(Markup.Html, Strong)}";

    public string SourceHtml => Source(Markup.Html, Strong);

    public static string Sentence(string text) =>
        text.TrimEnd() is var trimmed && trimmed is [] or [.., '.' or '?' or '!'] ? trimmed : trimmed + ".";

    /// <summary>A source on its own, with its whole credit.</summary>
    public static string HtmlOf(Provenance source) =>
        Opening(source, Strong) + Markup.Html(Sentence(source.Description));

    /// <summary>The caption after its title.</summary>
    public string Body(Func<string, string> escape, Func<string, string> bold) =>
        escape(Sentence(Text)) + (IsSimulated ? $" {bold("Simulated data.")}" : "");

    /// <summary>The note.</summary>
    public string Source(Func<string, string> escape, Func<string, string> bold) => string.Join(' ', Sources
        .GroupBy(source => Opening(source, bold), source => escape(Sentence(Brief(source.Description))))
        .Select(same => same.Key + string.Join(' ', same))
        .Concat(Caveats.Select(caveat => escape(Sentence(caveat)))));

    private static string Strong(string text) => $"<strong>{text}</strong>";

    private static string Opening(Provenance source, Func<string, string> bold) =>
        source.IsSimulated ? $"Data ({bold("simulated")}): " : source == Study.Theory ? "" : "Data: ";

    /// <summary>
    /// Puts a public dataset's name and owner in place of its title and credit, which the data page gives. It works on
    /// the text, since notebooks build their own descriptions around a dataset's.
    /// </summary>
    private static string Brief(string description)
    {
        var named = Catalog.Entries
            .Where(entry => description.Contains($"{entry.Title}, ") && description.Contains($" ({entry.Credit})"));
        var uncredited = named.Aggregate(description, (text, entry) => text.Replace($" ({entry.Credit})", ""));
        return named.Aggregate(uncredited, (text, entry) => text.Replace(entry.Title, entry.Label));
    }

    private static string Label(Provenance source) =>
        source.IsSimulated && !source.Name.Contains("simulated", StringComparison.OrdinalIgnoreCase) ? $"{source.Name} (simulated)" : source.Name;
}
