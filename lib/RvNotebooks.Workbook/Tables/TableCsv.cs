using System.Globalization;

namespace RvNotebooks.Workbook;

/// <summary>A table for programs: one header line, and each number alone in its field with all its digits.</summary>
internal static class TableCsv
{
    public static string Write(Table table, Caption caption)
    {
        var fields = Fields(table, ("data", caption.DataNames), ("design", string.Join("; ", caption.Caveats)));
        var lines = table.Lines.Select((_, i) => string.Join(',', fields.Select(field => Field(field.Values[i]))));
        return string.Join('\n', lines.Prepend(string.Join(',', fields.Select(field => Markup.Csv(field.Header))))) + "\n";
    }

    /// <summary>The table's columns, each followed by those of its parts that some cell has. Headers are distinct.</summary>
    public static List<(string Header, object?[] Values)> Fields(Table table, params (string Header, string Text)[] constants)
    {
        List<(string Header, object?[] Values)> fields = [];
        void Add(string header, IEnumerable<object?> values, bool always = false)
        {
            var all = values.ToArray();
            var distinct = header;
            for (var n = 2; fields.Any(field => field.Header == distinct); n++)
            {
                distinct = $"{header} {n}";
            }

            if (always || all.Any(value => value is not (null or "")))
            {
                fields.Add((distinct, all));
            }
        }

        Add("panel", table.Lines.Select(row => row.Panel));
        foreach (var (j, column) in table.Columns.Index())
        {
            var cells = table.Lines.Select(row => row.Cells[j]).ToArray();
            var header = column.FullLabel is "" ? $"column {j + 1}" : column.FullLabel;
            Add(header, cells.Select(cell => column.IsQuoted ? cell.Quotation : cell.Value), always: true);
            Add($"{header} (bracketed)", cells.Select(cell => (object?)cell.Bracketed));
            Add($"{header} (lower)", cells.Select(cell => (object?)cell.Interval?.Lower));
            Add($"{header} (upper)", cells.Select(cell => (object?)cell.Interval?.Upper));
            Add($"{header} (mark)", cells.Select(cell => cell.IsBold ? $"{cell.Marks} bold".TrimStart() : cell.Marks));
            Add($"{header} (quoted)", cells.Select(cell => column.IsQuoted ? null : cell.Quotation));
            Add($"{header} (why blank)", cells.Select(cell => cell.Reason));
        }

        foreach (var (header, text) in constants)
        {
            Add(header, table.Lines.Select(_ => text));
        }

        return fields;
    }

    private static string Field(object? value) =>
        Markup.IsNumber(value) ? Convert.ToString(value, CultureInfo.InvariantCulture)! : Markup.Csv(Markup.Value(value));
}
