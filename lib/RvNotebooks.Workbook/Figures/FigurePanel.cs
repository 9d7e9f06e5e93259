using System.Globalization;
using Spec = System.Collections.Generic.Dictionary<string, object?>;

namespace RvNotebooks.Workbook;

/// <summary>One pair of axes and what is drawn on them.</summary>
internal sealed class FigurePanel(string title, string x, string y)
{
    public string Title => title;

    public FigureAxis X { get; private init; } = new(x);

    public FigureAxis Y { get; private init; } = new(y);

    public List<Spec> Traces { get; } = [];

    public List<(bool IsVertical, object? At, string? Label)> Rules { get; private init; } = [];

    public List<(object? X, double Y, string Text, bool IsBoxed)> Labels { get; } = [];

    public string? ScaleTitle { get; set; }

    public bool IsStacked { get; set; }

    public FigurePanel Copy(string title, string? x, string? y) =>
        new(title, "", "") { X = X with { Title = x ?? X.Title }, Y = Y with { Title = y ?? Y.Title }, Rules = [.. Rules] };
}

/// <summary>An axis; one without a title is hidden.</summary>
internal sealed record FigureAxis(string Title)
{
    private bool isTimeOfDay;
    private bool isWhole = true;
    private double least = double.PositiveInfinity, most = double.NegativeInfinity;

    public string Type { get; set; } = "linear";

    public bool IsLog { get; set; }

    public bool IsReversed { get; set; }

    public (double From, double To)? Range { get; set; }

    /// <summary>Positions as Plotly reads them. Their type decides the kind of axis.</summary>
    public object?[] Values<T>(IEnumerable<T> values) => [.. values.Select(value => Position(value))];

    /// <summary>Plotly places ranges and annotations of a log axis by their logarithm.</summary>
    public object? Place(object? position) => IsLog && position is double number ? Math.Log10(number) : position;

    public Spec ToSpec(string anchor, double from, double to, bool hasGrid) => new()
    {
        ["anchor"] = anchor,
        ["domain"] = new[] { Math.Round(from, 4), Math.Round(to, 4) },
        ["visible"] = Title.Length > 0,
        ["title"] = new { text = Plot.Text(Title), standoff = 6, font = new { size = 12 } },
        ["type"] = IsLog ? "log" : Type,
        ["range"] = Range is var (low, high) ? new[] { Place(low), Place(high) } : null,
        ["autorange"] = IsReversed && Range is null ? "reversed" : null,
        ["tickformat"] = isTimeOfDay ? "%H:%M" : null,
        ["dtick"] = !IsLog && isWhole && most - least is > 0 and <= 6 ? 1 : null,
        ["exponentformat"] = "power",
        ["tickfont"] = new { size = 11 },
        ["ticks"] = "outside",
        ["ticklen"] = 4,
        ["showline"] = true,
        ["linecolor"] = HouseStyle.Rule,
        ["showgrid"] = hasGrid,
        ["gridcolor"] = HouseStyle.Grid,
        ["zeroline"] = false,
        ["automargin"] = true,
    };

    private object? Position(object? value)
    {
        if (Markup.IsNumber(value))
        {
            var number = Convert.ToDouble(value, CultureInfo.InvariantCulture);
            (isWhole, least, most) = (isWhole && double.IsInteger(number), Math.Min(least, number), Math.Max(most, number));
            return Plot.Number(number);
        }

        isTimeOfDay |= value is LocalTime;
        Type = value is LocalDate or LocalDateTime or LocalTime or YearMonth or DateTime or DateOnly ? "date" : "category";
        return value is LocalTime ? $"2000-01-01 {Markup.Value(value)}" : Plot.Text(Markup.Value(value));
    }
}
