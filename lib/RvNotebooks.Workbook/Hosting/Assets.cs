using System.Reflection;

namespace RvNotebooks.Workbook;

/// <summary>The scripts and styles that pages need, all embedded, so that none comes from a network.</summary>
internal static class Assets
{
    public static string Plotly => Read(typeof(Plotly.NET.GenericChart).Assembly, ".min.js");

    public static string Plots => Read(typeof(Assets).Assembly, "plots.js");

    public static string Unpack => Read(typeof(Assets).Assembly, "unpack.js");

    public static string ExhibitStyle => Read(typeof(Assets).Assembly, "exhibits.css");

    /// <summary>
    /// By their paths in an output folder. plots.js comes first, since it shows that plotly.min.js is ours.
    /// </summary>
    public static (string Name, string Text)[] Files =>
        [("assets/plots.js", Plots), ("assets/plotly.min.js", Plotly), ("assets/exhibits.css", ExhibitStyle)];

    public static string Read(Assembly assembly, string ending)
    {
        var name = assembly.GetManifestResourceNames().Single(name => name.EndsWith(ending, StringComparison.Ordinal));
        using var reader = new StreamReader(assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd();
    }

    /// <summary>A page for one figure, in a chapter's folder.</summary>
    public static string Page(string title, string body) => $"""
        <!DOCTYPE html>
        <html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
        <title>{Markup.Html(title)}</title><link rel="stylesheet" href="../assets/exhibits.css">
        <script defer src="../assets/plotly.min.js"></script><script defer src="../assets/plots.js"></script></head>
        <body style="max-width:900px;margin:2em auto;font-family:system-ui,sans-serif">{body}</body></html>

        """;
}
