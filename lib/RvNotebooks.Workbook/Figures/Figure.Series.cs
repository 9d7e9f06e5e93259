using MathNet.Numerics.Statistics;
using Spec = System.Collections.Generic.Dictionary<string, object?>;

namespace RvNotebooks.Workbook;

public sealed partial class Figure
{
    private const int MostPointsWithMarkers = 40;

    /// <summary>A line. Series of one name share a style and a legend entry across panels. A faint line is thin and grey, for context.</summary>
    public Figure Line<TX>(IEnumerable<TX> x, IEnumerable<double> y, string? name = null, bool faint = false)
    {
        var (trace, count) = Trace("scatter", x, y);
        var pen = faint ? HouseStyle.Faint : Pen(name);
        trace["mode"] = count <= MostPointsWithMarkers && !faint ? "lines+markers" : "lines";
        trace["line"] = new { color = pen.Color, dash = pen.Dash, width = faint || count > 500 ? 1 : 1.7 };
        trace["marker"] = new { color = pen.Color, symbol = pen.Symbol, size = 6 };
        return Add(trace, name);
    }

    /// <summary>A scatter of points, with a label beside each if <paramref name="labels"/> are given.</summary>
    public Figure Points<TX>(IEnumerable<TX> x, IEnumerable<double> y, string? name = null, IEnumerable<string>? labels = null)
    {
        var (trace, count) = Trace("scatter", x, y);
        var pen = Pen(name);
        trace["mode"] = labels is null ? "markers" : "markers+text";
        trace["marker"] = new { color = count > 200 ? pen.Tint(0.5) : pen.Color, symbol = pen.Symbol, size = count > 200 ? 4 : 7 };
        trace["text"] = labels is null ? null : SameLength(labels.Select(Plot.Text).ToArray(), count);
        trace["textposition"] = "top center";
        trace["cliponaxis"] = labels is null;
        return Add(trace, name);
    }

    /// <summary>Bars. Several series stand side by side unless the figure is <see cref="Stacked"/>.</summary>
    public Figure Bars<TX>(IEnumerable<TX> x, IEnumerable<double> y, string? name = null)
    {
        var (trace, _) = Trace("bar", x, y);
        var pen = Pen(name);
        trace["marker"] = new { color = pen.Color, pattern = new { shape = pen.Hatch, fillmode = "overlay", fgcolor = "white", size = 6, solidity = 0.2 } };
        return Add(trace, name);
    }

    /// <summary>A shaded band, such as a confidence interval. Give it the name of its line to share the colour.</summary>
    public Figure Band<TX>(IEnumerable<TX> x, IEnumerable<double> lower, IEnumerable<double> upper, string? name = null)
    {
        var at = x.ToArray();
        var (low, high) = (SameLength(lower.ToArray(), at.Length), SameLength(upper.ToArray(), at.Length));
        List<int> outline = [];
        for (int first = 0, count; first < at.Length; first += count + 1)
        {
            var run = Enumerable.Range(first, at.Length - first).TakeWhile(i => double.IsFinite(low[i] + high[i])).ToArray();
            count = run.Length;
            outline.AddRange(count == 0 ? [] : [.. run.Select(i => i + 1), .. Enumerable.Reverse(run).Select(i => -i - 1), 0]);
        }

        var (trace, _) = Trace("scatter", outline.Select(k => at[Math.Max(Math.Abs(k) - 1, 0)]), outline.Select(k => k > 0 ? low[k - 1] : k < 0 ? high[-k - 1] : double.NaN));
        trace["mode"] = "none";
        trace["fill"] = "toself";
        trace["fillcolor"] = (name is null ? HouseStyle.Faint : Pen(name)).Tint(name is null ? 0.4 : 0.18);
        return Add(trace, name);
    }

    /// <summary>Points with bars from <paramref name="lower"/> to <paramref name="upper"/>.</summary>
    public Figure ErrorBars<TX>(IEnumerable<TX> x, IEnumerable<double> y, IEnumerable<double> lower, IEnumerable<double> upper, string? name = null)
    {
        var centre = y.ToArray();
        double?[] Reach(IEnumerable<double> ends, int sign) => Plot.Numbers(SameLength(ends.ToArray(), centre.Length).Zip(centre, (end, mid) => sign * (end - mid)));
        var (color, array, arrayminus) = (Pen(name).Color, Reach(upper, 1), Reach(lower, -1));
        Points(x, centre, name).Current.Traces[^1]["error_y"] = new { type = "data", array, arrayminus, color, thickness = 1.2 };
        return this;
    }

    /// <summary>The finite values counted in equal bins; with <paramref name="density"/> the bars have a total area of one.</summary>
    public Figure Histogram(IEnumerable<double> values, string? name = null, int bins = 40, bool density = false)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(bins, 1);
        var sorted = Finite(values);
        var width = (sorted[^1] > sorted[0] ? sorted[^1] - sorted[0] : 1) / bins;
        var heights = new double[bins];
        foreach (var value in sorted)
        {
            heights[Math.Min((int)((value - sorted[0]) / width), bins - 1)] += density ? 1 / (width * sorted.Length) : 1;
        }

        var (trace, _) = Trace("bar", heights.Select((_, i) => sorted[0] + ((i + 0.5) * width)), heights);
        var pen = Pen(name);
        trace["width"] = width;
        trace["offset"] = -width / 2;
        trace["marker"] = new { color = pen.Tint(0.45), pattern = new { shape = pen.Hatch, fillmode = "overlay", fgcolor = pen.Color, size = 6, solidity = 0.15 } };
        return Add(trace, name);
    }

    /// <summary>
    /// One box at a category: quartiles (R's type 7), and whiskers to the furthest values within 1.5 interquartile ranges.
    /// Values beyond are not drawn. Boxes of different names at one category stand side by side.
    /// </summary>
    public Figure Box(object category, IEnumerable<double> values, string? name = null)
    {
        var sorted = Finite(values);
        double Quantile(double p) => SortedArrayStatistics.QuantileCustom(sorted, p, QuantileDefinition.R7);
        var (q1, q3) = (Quantile(0.25), Quantile(0.75));
        var pen = Pen(name);
        Current.X.Type = "category";
        return Add(
            new()
            {
                ["type"] = "box",
                ["x"] = new[] { Plot.Text(Markup.Value(category)) },
                ["lowerfence"] = Plot.Numbers([sorted.First(value => value >= q1 - (1.5 * (q3 - q1)))]),
                ["q1"] = Plot.Numbers([q1]),
                ["median"] = Plot.Numbers([Quantile(0.5)]),
                ["q3"] = Plot.Numbers([q3]),
                ["upperfence"] = Plot.Numbers([sorted.Last(value => value <= q3 + (1.5 * (q3 - q1)))]),
                ["offsetgroup"] = name ?? "box",
                ["line"] = new { color = pen.Color, width = 1.3 },
                ["fillcolor"] = pen.Tint(pen.Shade),
            },
            name);
    }

    /// <summary>A heat map of <c>z[row][column]</c>, the first row on top; darker is larger. <paramref name="scale"/> titles the colour bar.</summary>
    public Figure HeatMap<TX, TY>(IEnumerable<TX> x, IEnumerable<TY> y, IEnumerable<IEnumerable<double>> z, string scale, bool showValues = false)
    {
        var (across, down) = (Current.X.Values(x), Current.Y.Values(y));
        Current.Y.IsReversed = true;
        Current.ScaleTitle = scale;
        return Add(
            new()
            {
                ["type"] = "heatmap",
                ["x"] = across,
                ["y"] = down,
                ["z"] = SameLength(z.Select(row => SameLength(Plot.Numbers(row), across.Length)).ToArray(), down.Length),
                ["coloraxis"] = "coloraxis",
                ["texttemplate"] = showValues ? "%{z:.3~g}" : null,
            },
            null);
    }

    /// <summary>A dotted reference line across the panel.</summary>
    public Figure HorizontalLine(double y, string? label = null) => Set(() => Current.Rules.Add((false, y, label)));

    /// <summary>A dotted reference line up the panel.</summary>
    public Figure VerticalLine(object x, string? label = null) => Set(() => Current.Rules.Add((true, Current.X.Values([x])[0], label)));

    /// <summary>A thin grey line between two points: an edge of a diagram, or the 45° line of a scatter.</summary>
    public Figure Segment<TX>(TX x0, double y0, TX x1, double y1)
    {
        var (trace, _) = Trace("scatter", [x0, x1], [y0, y1]);
        trace["mode"] = "lines";
        trace["line"] = new { color = HouseStyle.Rule, width = 1 };
        return Add(trace, null);
    }

    /// <summary>Text centred on a point; boxed, it is a node of a diagram.</summary>
    public Figure Text<TX>(TX x, double y, string text, bool boxed = false)
    {
        // An unseen point makes the axes reach the text.
        var (trace, _) = Trace("scatter", [x], [y]);
        trace["mode"] = "markers";
        trace["marker"] = new { opacity = 0, size = 30 };
        Current.Labels.Add((Current.X.Values([x])[0], y, text, boxed));
        return Add(trace, null);
    }

    private HouseStyle.Stroke Pen(string? name) => style.Pen(name);

    private (Spec Trace, int Count) Trace<TX>(string type, IEnumerable<TX> x, IEnumerable<double> y)
    {
        var at = Current.X.Values(x);
        return (new() { ["type"] = type, ["x"] = at, ["y"] = SameLength(Current.Y.Values(y), at.Length) }, at.Length);
    }

    private Figure Add(Spec trace, string? name)
    {
        trace["name"] = Plot.Text(name ?? "");
        return ownChart is null ? Set(() => Current.Traces.Add(trace)) : throw new InvalidOperationException($"{Name} wraps a Plotly.NET chart; draw on that chart.");
    }

    private T[] SameLength<T>(T[] values, int count) =>
        values.Length == count ? values : throw new ArgumentException($"{Name}: a series has {values.Length} values for {count} positions.", nameof(values));

    private double[] Finite(IEnumerable<double> values) =>
        values.Where(double.IsFinite).Order().ToArray() is [_, ..] sorted ? sorted : throw new InputException($"{Name}: there is no finite value to draw.");
}
