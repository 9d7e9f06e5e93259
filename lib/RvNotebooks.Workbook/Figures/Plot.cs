using System.Globalization;
using System.Text.Json.Nodes;
using Plotly.NET;

namespace RvNotebooks.Workbook;

/// <summary>A chart as the JSON that plotly.js draws. The JSON holds no character that could end a script element.</summary>
internal sealed record Plot(string Json, int Height)
{
    public const int Width = 780;

    /// <summary>An element that <c>plots.js</c> draws.</summary>
    public string Html => $"<div class=\"rvnb-plot\" style=\"height:{Height}px\"><script type=\"application/json\">{Json}</script></div>";

    public static Plot Of(GenericChart chart, bool isSimulated)
    {
        var figure = JsonNode.Parse(GenericChart.toFigureJson(chart))!;
        var layout = (figure["layout"] ??= new JsonObject()).AsObject();
        var height = (int)(layout["height"]?.GetValue<double>() ?? 420);
        layout["height"] = height;
        layout.Remove("width");

        // The picture may travel without its caption. House figures have no title, so the label can take a corner of the margin.
        if (isSimulated && layout["title"] is null)
        {
            layout["title"] = JsonNode.Parse("""
                {"text":"Simulated data","x":1,"y":0,"xanchor":"right","yanchor":"bottom","pad":{"r":6,"b":5},"font":{"size":10,"color":"#666"}}
                """);
        }
        else if (isSimulated)
        {
            layout["title"]!["text"] = $"{layout["title"]!["text"]} (simulated data)";
        }

        foreach (var (i, trace) in figure["data"]!.AsArray().Index())
        {
            trace!["uid"] = $"t{i}";
        }

        return new(figure.ToJsonString(), height);
    }

    public static string Captioned(string name, string picture, Caption caption) =>
        $"<figure class=\"rvnb-figure\" id=\"{name}\">{picture}"
        + $"<figcaption>{caption.Html} <span class=\"source note\">{caption.SourceHtml}</span></figcaption></figure>";

    /// <summary>Plotly reads a few HTML tags in any text.</summary>
    public static string Text(string text) => text.Replace("&", "&amp;").Replace("<", "&lt;").Replace(">", "&gt;").Replace("\n", "<br>");

    /// <summary>Seven digits are more than a picture shows, and keep pages small.</summary>
    public static double? Number(double value) =>
        double.IsFinite(value) ? double.Parse(value.ToString("G7", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture) : null;

    public static double?[] Numbers(IEnumerable<double> values) => [.. values.Select(Number)];
}
