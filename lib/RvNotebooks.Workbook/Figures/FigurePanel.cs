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
    private double least = double.PositiveInfinity, leastPositive = double.PositiveInfinity, most = double.NegativeInfinity;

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
        ["dtick"] = !IsLog ? (isWhole && most - least is >= 2 and <= 6 ? 1 : null) : most / leastPositive is >= 2000 and < 1e9 ? 1 : null,
        ["tickvals"] = LogTicks(),
        ["ticktext"] = LogTicks()?.Select(TickText).ToArray(),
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

    private static string TickText(double value) => value is >= 1e-3 and < 1e6
        ? value.ToString("0.###", CultureInfo.InvariantCulture)
        : (value.ToString("0e0", CultureInfo.InvariantCulture).Replace('-', '−').Replace("e", "×10<sup>") + "</sup>").Replace("1×", "");

    /// <summary>Over one to three decades Plotly labels 20 and 50 as a bare 2 and 5.</summary>
    private double[]? LogTicks()
    {
        var (low, high) = Range ?? (leastPositive, most);
        return !IsLog || !(low > 0 && high / low is > 8 and < 2000) ? null :
        [
            .. Enumerable.Range((int)Math.Floor(Math.Log10(low)) - 1, 7)
                .SelectMany(power => new[] { 1, 2, 5 }.Select(digit => Plot.Number(digit * Math.Pow(10, power))!.Value)),
        ];
    }

    private object? Position(object? value)
    {
        if (Markup.IsNumber(value))
        {
            var number = Convert.ToDouble(value, CultureInfo.InvariantCulture);
            if (double.IsFinite(number))
            {
                (isWhole, least, most) = (isWhole && double.IsInteger(number), Math.Min(least, number), Math.Max(most, number));
                leastPositive = number > 0 ? Math.Min(leastPositive, number) : leastPositive;
            }

            return Plot.Number(number);
        }

        isTimeOfDay |= value is LocalTime;
        Type = value is LocalDate or LocalDateTime or LocalTime or YearMonth or DateTime or DateOnly ? "date" : "category";
        return value is LocalTime ? $"2000-01-01 {Markup.Value(value)}" : Plot.Text(Markup.Value(value));
    }
}
