using System.Text.Json.Nodes;

namespace RvNotebooks.Workbook.Tests;

public class ExploringTests
{
    private static readonly LocalDate[] Days = Series.Days(3);
    private static readonly MeasureSeries Long = Series.OfRv(Series.Lognormal(300), "<A>");

    private static readonly ForecastTable Forecasts = new(
    [
        new ForecastSeries("A", "low", 1, Days, [1, 2, 3], [2, 4, double.NaN]),
        new ForecastSeries("A", "high", 1, Days, [5, 5, 5], [2, 4, double.NaN]),
    ]);

    [Fact]
    public void A_panel_is_a_row_for_each_symbol_and_day_with_gaps_where_a_measure_is_absent()
    {
        var frame = new Panel([Series.OfRv([1, 2, 3], "A"), Series.OfRv([4, 5], "B").With("bv", [6, 7])]).ToFrame();
        Assert.Equal(["symbol", "date", "rv", "bv"], frame.ColumnKeys);
        Assert.Equal([1, 2, 3, 4, 5], frame.Numbers("rv"));
        Assert.Equal([double.NaN, 7], frame.Keep("date", Days[1]).Numbers("bv"));
        Assert.Equal(Days, frame.Keep("symbol", "A").GetColumn<LocalDate>("date").Values);
    }

    [Fact]
    public void A_fit_is_its_coefficients()
    {
        var fit = Har.Standard.Fit(Long);
        var frame = fit.ToFrame();
        Assert.Equal(["term", "estimate", "standard_error", "t", "p"], frame.ColumnKeys);
        Assert.Equal(fit.Coefficients.Select(one => one.Name), frame.Labels("term"));
        Assert.Equal(fit.Coefficients.Select(one => one.StandardError), frame.Numbers("standard_error"));
    }

    [Fact]
    public void Forecasts_and_their_losses_are_long_frames()
    {
        var low = Forecasts.ToFrame().Keep("model", "low");
        Assert.Equal(["origin", "symbol", "model", "horizon", "forecast", "actual", "fell_back"], low.ColumnKeys);
        Assert.Equal([2, 4, double.NaN], low.Numbers("actual"));

        var losses = Forecasts.Losses(Loss.Mse).ToFrame();
        Assert.Equal([1, 4, 9, 1], losses.Numbers("loss"));
        Assert.Equal(["2020-01-01", "2020-01-02"], losses.Keep("model", "high").Labels("origin"));
        Assert.Equal([1, 4, 9, 1], new SymbolLosses(Forecasts, Loss.Mse).ToFrame().Keep("symbol", "A").Numbers("loss"));
    }

    [Fact]
    public void Fall_backs_are_marked_and_a_model_that_mostly_fell_back_has_no_losses()
    {
        var table = Backtest.Run(Long, [Har.Standard, Model.Rule("mute", _ => double.NaN)], new() { Window = 200 });
        Assert.All(table.ToFrame().Keep("model", "mute").Numbers("fell_back"), flag => Assert.Equal(1, flag));
        Assert.Contains(0, table.ToFrame().Keep("model", "har").Numbers("fell_back"));
        Assert.All(table.Losses(Loss.Mse).ToFrame().Keep("model", "mute")
            .Numbers("loss"), loss => Assert.Equal(double.NaN, loss));
    }

    [Fact]
    public void A_plot_draws_the_values_and_says_what_it_leaves_out()
    {
        static string[] Lines(Figure figure) =>
        [
            .. JsonNode.Parse(Plot.Of(figure.ToChart(), isSimulated: false).Json)!["data"]!.AsArray()
                .Select(trace => $"{trace!["name"]} {trace["y"]!.ToJsonString().Replace(".0", "")}"),
        ];
        Assert.Equal(["actual [2,4,null]", "low [1,2,3]", "high [5,5,5]"], Lines(Forecasts.Plot()));
        Assert.Equal(["A [1,2]", "A [3,4]"], Lines(Series.OfRv([1, 2], "A").With("bv", [3, 4]).Plot("rv", "bv")));

        var many = new ForecastTable(Enumerable.Range(1, 8)
            .Select(h => new ForecastSeries("A", "m", h, Days, [1, 2, 3], [1, 2, 3])));
        Assert.Equal(["m [3,3,3,3,3,3,3,3]"], Lines(many.Map(one => one.Between(Days[2], null)).Plot()));
        Assert.Contains("the first 6 of 8", many.Plot().Caption);
        Assert.Contains("nonesuch", Assert.Throws<InputException>(() => Long.Plot("nonesuch")).Message);
    }

    [Fact]
    public void Every_type_with_a_frame_has_a_preview()
    {
        var framed = typeof(ResultFrames).GetMethods().Where(method => method.Name == "ToFrame");
        Assert.Empty(framed.Select(method => method.GetParameters()[0].ParameterType).Except(Previews().Keys));
    }

    [Fact]
    public void A_preview_is_short_shows_both_ends_and_keeps_text_as_text()
    {
        var html = Previews()[typeof(MeasureSeries)](Long);
        Assert.Equal(12, html.Split("<tr>").Length - 1);
        Assert.All(["2020-01-01", "2020-10-26", "&lt;A&gt;: 300 rows"], part => Assert.Contains(part, html));
        Assert.Contains("<td>low</td><td class=\"number\">2.500</td>",
            Previews()[typeof(LossTable)](Forecasts.Losses(Loss.Mse)));
    }

    [Fact]
    public void Empty_values_have_previews_and_frames()
    {
        var (series, panel, table) = (Series.OfRv([]), new Panel([]), new ForecastTable([]));
        Assert.All(new object[] { series, panel, table },
            value => Assert.Contains("<table>", Previews()[value.GetType()](value)));
        Assert.Equal([0, 0, 0], [series.ToFrame().RowCount, panel.ToFrame().RowCount, table.ToFrame().RowCount]);
    }

    private static Dictionary<Type, Func<object, string>> Previews()
    {
        Dictionary<Type, Func<object, string>> previews = [];
        ResultPreviews.Register(previews.Add);
        return previews;
    }
}
