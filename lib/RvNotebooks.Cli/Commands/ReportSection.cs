using RvNotebooks.Data;
using RvNotebooks.Workbook;

namespace RvNotebooks.Cli;

/// <summary>
/// A column of <c>rvnb compare</c>: its name in text and CSV, its title in LaTeX, and its number format.
/// </summary>
internal sealed record ReportColumn(string Name, string Title, string Format = "F3");

/// <summary>One table of <c>rvnb compare</c>, with a line for each horizon and model.</summary>
internal sealed record ReportSection(string Name, string Caption, ReportColumn[] Columns)
{
    public OrderedDictionary<(int Horizon, string Model), double?[]> Lines { get; } = [];

    public string Latex(Provenance source) =>
        new Table(Name, Caption, "Horizon", "Model", Columns.Select(column => new Column(column.Title, column.Format)))
            .Rows(Lines, line => [line.Key.Horizon, line.Key.Model, line.Value])
            .Render(new("Table", Caption, [source], [])).Files[".tex"];

    public string Text()
    {
        List<string[]> rows = [["horizon", "model", .. Columns.Select(column => column.Name)]];
        foreach (var ((horizon, model), numbers) in Lines)
        {
            var cells = numbers.Zip(
                Columns, (number, column) => number is null ? "-" : Markup.Value(number, column.Format));
            rows.Add([FormattableString.Invariant($"{horizon}"), TerminalText.Printable(model), .. cells]);
        }

        int[] widths = [.. rows[0].Select((_, c) => rows.Max(row => row[c].Length))];
        string Pad(string cell, int c) => c == 1 ? cell.PadRight(widths[c]) : cell.PadLeft(widths[c]);
        var body = rows.Select(row => string.Join("  ", row.Select(Pad)) + "\n");
        return $"{string.Concat(body)}\n{TerminalText.Printable(Caption)}.\n";
    }
}
