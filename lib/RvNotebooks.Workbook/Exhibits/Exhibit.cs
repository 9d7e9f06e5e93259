using System.Text.RegularExpressions;

namespace RvNotebooks.Workbook;

/// <summary>A table or figure. <see cref="Study.Show"/> displays and saves it.</summary>
public abstract partial class Exhibit
{
    private protected Exhibit(string name, string caption)
    {
        Name = FileName(name);
        Caption = string.IsNullOrWhiteSpace(caption) ? throw new ArgumentException($"{name} needs a caption.", nameof(caption)) : caption;
    }

    /// <summary>The name of its files, as the paper numbers it: <c>table-3</c>, <c>figure-a1</c>.</summary>
    public string Name { get; private set; }

    /// <summary>What it shows, as plain text. The data and any reduction of the design are added when it is shown.</summary>
    public string Caption { get; }

    /// <summary>The name as a caption opens: "Table 3", "Figure A1 (nifty)".</summary>
    internal string Title => Numbered().Match(Name) is { Success: true } m
        ? $"{Capital(m.Groups[1].Value)} {m.Groups[2].Value.ToUpperInvariant()}{(m.Groups[3].Success ? $" ({m.Groups[3].Value})" : "")}"
        : this is Table ? "Table" : "Figure";

    /// <summary>Sentences that end its caption, after the data and the reductions of the design.</summary>
    internal virtual IReadOnlyList<string> CaptionNotes => [];

    /// <summary>A copy named for one of several versions: <c>table-3</c> becomes <c>table-3-nifty</c>.</summary>
    public Exhibit For(string version)
    {
        var copy = (Exhibit)MemberwiseClone();
        copy.Name = FileName($"{Name}-{Slug(version)}");
        return copy;
    }

    /// <summary>A copy named for the data that made it.</summary>
    public Exhibit For(Provenance data) => For(data.Name);

    /// <summary>The exhibit as a study shows it, given that study's settings.</summary>
    internal virtual Exhibit Prepare(Study study) => this;

    internal abstract Rendering Render(Caption caption);

    internal static string Slug(string text) => NotInName().Replace(text.ToLowerInvariant(), "-").Trim('-') is { Length: > 0 } slug ? slug : "x";

    internal static string FileName(string name) => name == Slug(name) && name.Length <= 120
        ? name
        : throw new ArgumentException($"'{name}' becomes a file name, so use only a-z, 0-9 and single hyphens, as in table-3.", nameof(name));

    internal static string Capital(string text) => text.Length == 0 ? text : char.ToUpperInvariant(text[0]) + text[1..];

    [GeneratedRegex("[^a-z0-9]+")]
    private static partial Regex NotInName();

    [GeneratedRegex("^(table|figure)-([a-z]{0,2}[0-9]+[a-z]?)(?:-(.+))?$")]
    private static partial Regex Numbered();
}

/// <summary>An exhibit as a cell displays it and as files by extension. A figure also keeps its plot, for the SVG.</summary>
internal sealed record Rendering(string Name, Caption Caption, string Html, IReadOnlyDictionary<string, string> Files, Plot? Plot = null);
