using Plotly.NET;
using Spec = System.Collections.Generic.Dictionary<string, object?>;

namespace RvNotebooks.Workbook;

/// <summary>Sets panels out on a grid, as one Plotly.NET chart.</summary>
internal static class FigureGrid
{
    private const double GapAcross = 78, GapDown = 92;

    public static GenericChart Chart(IReadOnlyList<FigurePanel> panels, int? columns, int? height, bool isStacked)
    {
        var across = Math.Min(panels.Count, columns ?? (panels.Count > 4 ? 3 : 2));
        var down = (panels.Count + across - 1) / across;
        var pixels = height ?? (panels.Count == 1 ? 420 : 70 + (270 * down));
        var gapX = Math.Min(GapAcross / (Plot.Width - 80), 0.5 / across);
        var gapY = Math.Min(GapDown / (pixels - 100), 0.5 / down);
        var (stepX, stepY) = ((1 + gapX) / across, (1 + gapY) / down);

        var layout = Frame(panels, pixels, isStacked);
        List<Trace> traces = [];
        List<object> shapes = [], annotations = [];
        HashSet<string> inLegend = [""];
        foreach (var (i, panel) in panels.Index())
        {
            var suffix = i == 0 ? "" : $"{i + 1}";
            var (x, y) = ($"x{suffix}", $"y{suffix}");
            var (left, top) = (i % across * stepX, 1 - (i / across * stepY));
            layout[$"xaxis{suffix}"] = Present(panel.X.ToSpec(y, left, left + stepX - gapX, hasGrid: false));
            layout[$"yaxis{suffix}"] = Present(panel.Y.ToSpec(x, Math.Abs(top - stepY + gapY), top, hasGrid: panel.ScaleTitle is null));
            annotations.AddRange(Annotations(panel, x, y));
            shapes.AddRange(panel.Rules.Select(rule => Rule(rule.IsVertical, rule.At, x, y)));
            foreach (var spec in panel.Traces)
            {
                // A line stands for its band in the legend.
                var name = (string)spec["name"]!;
                var yieldsToLine = spec.ContainsKey("fill") && panel.Traces.Any(other => !other.ContainsKey("fill") && name.Equals(other["name"]));
                traces.Add(Fill(new Trace((string)spec["type"]!), new(spec)
                {
                    ["type"] = null,
                    ["xaxis"] = x,
                    ["yaxis"] = y,
                    ["legendgroup"] = name,
                    ["alignmentgroup"] = spec.ContainsKey("offsetgroup") ? x : null,
                    ["showlegend"] = !yieldsToLine && inLegend.Add(name),
                }));
            }
        }

        (layout["shapes"], layout["annotations"], layout["showlegend"]) = (shapes, annotations, inLegend.Count > 1);
        return GenericChart.setLayout(Fill(new Layout(), layout), GenericChart.ofTraceObjects(false, Microsoft.FSharp.Collections.ListModule.OfSeq(traces)));
    }

    private static Spec Frame(IReadOnlyList<FigurePanel> panels, int height, bool isStacked) => new()
    {
        ["height"] = height,
        ["font"] = new { family = HouseStyle.Font, size = 12, color = HouseStyle.Ink },
        ["margin"] = new { l = 66, r = 20, t = panels[0].Title.Length > 0 ? 34 : 20, b = 62 },
        ["paper_bgcolor"] = "white",
        ["plot_bgcolor"] = "white",
        ["barmode"] = isStacked ? "relative" : "group",
        ["boxmode"] = "group",
        ["legend"] = new { orientation = "h", x = 0, y = panels[0].Title.Length > 0 ? 1 + (28.0 / (height - 120)) : 1.01, yanchor = "bottom", itemwidth = 40, tracegroupgap = 0 },
        ["coloraxis"] = panels.Select(panel => panel.ScaleTitle).OfType<string>().FirstOrDefault() is not { } scale ? null : new
        {
            colorscale = new object[][] { [0, "#f7fbff"], [0.5, "#6baed6"], [1, "#08306b"] },
            colorbar = new { title = new { text = Plot.Text(scale), side = "right" }, thickness = 12, outlinewidth = 0 },
        },
    };

    private static IEnumerable<object> Annotations(FigurePanel panel, string x, string y)
    {
        static Spec Text(string text, string xref, object? x, string xanchor, string yref, object? y, string yanchor) => new()
        {
            ["text"] = text,
            ["showarrow"] = false,
            ["xref"] = xref,
            ["x"] = x,
            ["xanchor"] = xanchor,
            ["yref"] = yref,
            ["y"] = y,
            ["yanchor"] = yanchor,
        };

        if (panel.Title.Length > 0)
        {
            yield return Text($"<b>{Plot.Text(panel.Title)}</b>", $"{x} domain", 0, "left", $"{y} domain", 1, "bottom");
        }

        foreach (var (isVertical, at, label) in panel.Rules.Where(rule => rule.Label is not null))
        {
            yield return isVertical
                ? Text(Plot.Text(label!), x, panel.X.Place(at), "left", $"{y} domain", 1, "top")
                : Text(Plot.Text(label!), $"{x} domain", 1, "right", y, panel.Y.Place(at), "bottom");
        }

        foreach (var label in panel.Labels)
        {
            var text = Text(Plot.Text(label.Text), x, panel.X.Place(label.X), "center", y, panel.Y.Place(label.Y), "middle");
            yield return label.IsBoxed ? new Spec(text) { ["bgcolor"] = "white", ["bordercolor"] = HouseStyle.Ink, ["borderpad"] = 5 } : text;
        }
    }

    private static object Rule(bool isVertical, object? at, string x, string y)
    {
        var line = new { color = HouseStyle.Rule, width = 1, dash = "3px,3px" };
        return isVertical
            ? new { type = "line", line, xref = x, x0 = at, x1 = at, yref = $"{y} domain", y0 = 0, y1 = 1 }
            : new { type = "line", line, xref = $"{x} domain", x0 = 0, x1 = 1, yref = y, y0 = at, y1 = at };
    }

    private static Spec Present(Spec spec) => spec.Where(pair => pair.Value is not null).ToDictionary();

    private static T Fill<T>(T target, Spec spec)
        where T : DynamicObj.DynamicObj
    {
        foreach (var (name, value) in Present(spec))
        {
            target.SetProperty(name, value);
        }

        return target;
    }
}
