using System.Globalization;

namespace RvNotebooks.Workbook;

/// <summary>Gives each named series a look that differs from the others in more than colour, so that it survives printing in grey.</summary>
internal sealed class HouseStyle
{
    public const string Ink = "#222222", Rule = "#777777", Grid = "#e8e8e8", Font = "Helvetica, Arial, sans-serif";

    public static readonly Stroke Faint = new("#b4b4b4", "solid", "circle", "", 0.3);

    private static readonly string[] Colors = ["#14406b", "#d55e00", "#009e73", "#b8569b", "#c99700", "#3f9fd6", "#222222"];
    private static readonly string[] Dashes = ["solid", "6px,3px", "2px,2px", "8px,3px,2px,3px", "12px,4px", "8px,2px,2px,2px,2px,2px"];
    private static readonly string[] Symbols = ["circle", "square-open", "diamond", "triangle-up-open", "x", "circle-open", "triangle-down", "cross"];
    private static readonly string[] Hatches = ["", "/", ".", "\\", "x", "-", "|", "+"];
    private static readonly double[] Shades = [0.55, 0.05, 0.3, 0.8];

    private readonly Dictionary<string, int> order = [];

    /// <summary>Unnamed series share one look.</summary>
    public Stroke Pen(string? name)
    {
        order.TryAdd(name ?? "", order.Count);
        var i = order[name ?? ""];
        return new(Colors[i % Colors.Length], Dashes[i % Dashes.Length], Symbols[i % Symbols.Length], Hatches[i % Hatches.Length], Shades[i % Shades.Length]);
    }

    internal sealed record Stroke(string Color, string Dash, string Symbol, string Hatch, double Shade)
    {
        public string Tint(double opacity) =>
            string.Create(CultureInfo.InvariantCulture, $"rgba({string.Join(',', Convert.FromHexString(Color[1..]))},{opacity})");
    }
}
