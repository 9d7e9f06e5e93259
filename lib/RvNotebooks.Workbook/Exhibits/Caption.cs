namespace RvNotebooks.Workbook;

/// <summary>A caption completed with its data and the reductions of the design, in each output's markup.</summary>
internal sealed record Caption(string Title, string Text, IReadOnlyList<Provenance> Sources, IReadOnlyList<string> Caveats)
{
    public bool IsSimulated => Sources.Any(source => source.IsSimulated);

    public string DataNames => string.Join("; ", Sources.Select(Label));

    public string Plain => $"{Title}. {Body(text => text, text => text)}";

    public string Html => $"<strong>{Markup.Html(Title)}.</strong> {Markup.Html(Sentence(Text))} "
        + $"<span class=\"source\">{Source(Markup.Html, text => $"<strong>{text}</strong>")}</span>";

    public string Body(Func<string, string> escape, Func<string, string> bold) => $"{escape(Sentence(Text))} {Source(escape, bold)}".TrimEnd();

    public string Source(Func<string, string> escape, Func<string, string> bold) => string.Join(' ', Sources
        .Select(source => (source.IsSimulated ? $"Data ({bold("simulated")}): " : source == Study.Theory ? "" : "Data: ") + escape(Sentence(source.Description)))
        .Concat(Caveats.Select(caveat => escape(Sentence(caveat)))));

    public static string Sentence(string text) => text.TrimEnd() is var trimmed && trimmed is [] or [.., '.' or '?' or '!'] ? trimmed : trimmed + ".";

    private static string Label(Provenance source) =>
        source.IsSimulated && !source.Name.Contains("simulated", StringComparison.OrdinalIgnoreCase) ? $"{source.Name} (simulated)" : source.Name;
}
