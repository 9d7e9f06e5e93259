using System.Text.Json.Nodes;

namespace RvNotebooks.Workbook.Tests;

public class FigureTests
{
    [Fact]
    public void A_box_is_summarised_as_R_does_it()
    {
        // quantile(c(1:9, 100)) is 3.25, 5.5, 7.75; boxplot's whiskers end at 1 and 9.
        var box = Traces(Blank().Box("a", [1, 2, 3, 4, 5, 6, 7, 8, 9, 100, double.NaN]))[0];
        Assert.Equal([1, 3.25, 5.5, 7.75, 9], new[] { "lowerfence", "q1", "median", "q3", "upperfence" }.Select(key => (double)box[key]![0]!));
    }

    [Fact]
    public void A_density_histogram_has_unit_area()
    {
        var bars = Traces(Blank().Histogram([0, 1, 1, 4], bins: 2, density: true))[0];
        Assert.Equal([1.0, 3], Numbers(bars["x"]));
        Assert.Equal([0.375, 0.125], Numbers(bars["y"]));
    }

    [Fact]
    public void Missing_values_leave_gaps_in_lines_and_bands()
    {
        var traces = Traces(Blank().Line([1, 2, 3], [1, double.NaN, 3]).Band([1, 2, 3, 4], [0, double.NaN, 1, 2], [5, 6, 7, 8]));
        Assert.Equal([1.0, null, 3], Numbers(traces[0]["y"]));
        Assert.Equal([0.0, 5, null, 1, 2, 8, 7, null], Numbers(traces[1]["y"]));
    }

    [Fact]
    public void Series_differ_in_more_than_colour_and_keep_their_look_across_panels()
    {
        var traces = Traces(Blank().Each(["A", "B"], (figure, panel) => figure.Panel(panel).Each("abcdef", (f, name) => f.Line([1, 2], [1, 2], $"{name}"))));
        Assert.Equal(6, traces[..6].Select(trace => (string?)trace["line"]!["dash"]).Distinct().Count());
        Assert.Equal(traces[..6].Select(trace => trace["line"]!.ToJsonString()), traces[6..].Select(trace => trace["line"]!.ToJsonString()));
        Assert.Equal(6, traces.Count(trace => (bool)trace["showlegend"]!));
    }

    [Fact]
    public void Labels_stay_text()
    {
        var rendering = RecordingHost.Render(Blank().Bars(["</script><b>"], [1], "</script>"));
        Assert.Equal(2, rendering.Html.Split("</script>").Length);
        Assert.Equal("&lt;/script&gt;&lt;b&gt;", (string?)JsonNode.Parse(rendering.Plot!.Json)!["data"]![0]!["x"]![0]);
    }

    [Fact]
    public void Mistakes_are_refused()
    {
        Assert.Throws<ArgumentException>(() => new Figure("f", "c", "x", " "));
        Assert.Throws<ArgumentException>(() => Blank().Line([1, 2], [1]));
        Assert.Throws<InvalidOperationException>(() => Blank().Line([1], [1]).Panel("late"));
        Assert.Throws<InvalidOperationException>(() => RecordingHost.Render(Blank()));
    }

    private static Figure Blank() => new("figure-1", "A figure", "x", "y");

    private static JsonNode[] Traces(Figure figure) => [.. JsonNode.Parse(RecordingHost.Render(figure).Plot!.Json)!["data"]!.AsArray().OfType<JsonNode>()];

    private static double?[] Numbers(JsonNode? array) => [.. array!.AsArray().Select(value => (double?)value)];
}
