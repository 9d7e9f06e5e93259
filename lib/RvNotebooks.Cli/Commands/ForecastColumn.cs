using System.Text;

namespace RvNotebooks.Cli;

/// <summary>A column after the six of a forecast file.</summary>
/// <param name="Name">Its header.</param>
/// <param name="Append">Writes a comma and its field for a series' i-th origin.</param>
internal sealed record ForecastColumn(string Name, Action<StringBuilder, ForecastSeries, int> Append)
{
    public static ForecastColumn Number(string name, Func<ForecastSeries, int, double> value) =>
        new(name, (text, series, i) => text.AppendField(value(series, i)));

    /// <summary>For words of ours, which need no quoting.</summary>
    public static ForecastColumn Word(string name, Func<ForecastSeries, string> value) =>
        new(name, (text, series, _) => text.Append(',').Append(value(series)));
}
