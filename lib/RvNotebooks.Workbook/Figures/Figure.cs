using Plotly.NET;

namespace RvNotebooks.Workbook;

/// <summary>
/// A figure in the house style, saved as HTML and SVG. Each method draws in the latest panel and returns the figure.
/// An x value is a number, a date, a time of day or a category's name. A value that is not finite leaves a gap.
/// </summary>
public sealed partial class Figure : Exhibit
{
    private readonly FigurePanel whole;
    private readonly List<FigurePanel> panels = [];
    private readonly HouseStyle style = new();
    private GenericChart? ownChart;
    private int? columns;
    private int? height;

    /// <summary>Starts a figure. The axis titles <paramref name="x"/> and <paramref name="y"/> should give the units.</summary>
    public Figure(string name, string caption, string x, string y)
        : this(name, caption, new FigurePanel("", AxisTitle(x), AxisTitle(y)))
    {
    }

    private Figure(string name, string caption, FigurePanel whole)
        : base(name, caption) => this.whole = whole;

    private FigurePanel Current => panels.Count > 0 ? panels[^1] : whole;

    /// <summary>A drawing without axes, made of <see cref="Segment"/> and <see cref="Text"/>.</summary>
    public static Figure Diagram(string name, string caption) => new(name, caption, new FigurePanel("", "", ""));

    /// <summary>Any Plotly.NET chart, as it is styled.</summary>
    public static Figure From(string name, string caption, GenericChart chart) => new(name, caption, new FigurePanel("", "", "")) { ownChart = chart };

    /// <summary>Starts a panel of a grid. It takes the axis titles and settings made before the first panel, unless given its own.</summary>
    public Figure Panel(string title, string? x = null, string? y = null)
    {
        if (whole.Traces.Count > 0)
        {
            throw new InvalidOperationException($"{Name}: call Panel before drawing the first series.");
        }

        panels.Add(whole.Copy(title, x is null ? null : AxisTitle(x), y is null ? null : AxisTitle(y)));
        return this;
    }

    /// <summary>Draws something for each item: <c>Each(models, (f, m) => f.Line(days, m.Forecast, m.Name))</c>.</summary>
    public Figure Each<T>(IEnumerable<T> items, Action<Figure, T> draw)
    {
        foreach (var item in items)
        {
            draw(this, item);
        }

        return this;
    }

    /// <summary>Sets the number of panels in a row (by default two, or three from five panels on) and the height in pixels.</summary>
    public Figure Layout(int? columns = null, int? height = null)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(columns ?? 1, 1, nameof(columns));
        ArgumentOutOfRangeException.ThrowIfLessThan(height ?? 150, 150, nameof(height));
        (this.columns, this.height) = (columns ?? this.columns, height ?? this.height);
        return this;
    }

    /// <summary>Makes the x axis logarithmic.</summary>
    public Figure LogX() => Set(() => Current.X.IsLog = true);

    /// <summary>Makes the y axis logarithmic.</summary>
    public Figure LogY() => Set(() => Current.Y.IsLog = true);

    /// <summary>Fixes the ends of a numeric x axis.</summary>
    public Figure RangeX(double from, double to) => Set(() => Current.X.Range = (from, to));

    /// <summary>Fixes the ends of a numeric y axis.</summary>
    public Figure RangeY(double from, double to) => Set(() => Current.Y.Range = (from, to));

    /// <summary>Stacks bars instead of setting them side by side, in every panel.</summary>
    public Figure Stacked() => Set(() => whole.IsStacked = true);

    /// <summary>The figure as a Plotly.NET chart, to restyle and pass to <see cref="From"/>.</summary>
    public GenericChart ToChart() => ownChart ?? FigureGrid.Chart(panels.Count > 0 ? panels : [whole], columns, height, whole.IsStacked);

    internal override Rendering Render(Caption caption)
    {
        if (ownChart is null && (panels.Count > 0 ? panels : [whole]).All(panel => panel.Traces.Count == 0))
        {
            throw new InvalidOperationException($"{Name} has nothing to draw.");
        }

        var plot = Plot.Of(ToChart(), caption.IsSimulated);
        var html = Plot.Captioned(Name, plot.Html, caption);
        return new(Name, caption, html, new Dictionary<string, string> { [".html"] = Assets.Page(caption.Title, html) }, plot);
    }

    private static string AxisTitle(string title) =>
        string.IsNullOrWhiteSpace(title) ? throw new ArgumentException("Both axes need a title. Figure.Diagram draws without axes.", nameof(title)) : title;

    private Figure Set(Action change)
    {
        change();
        return this;
    }
}
