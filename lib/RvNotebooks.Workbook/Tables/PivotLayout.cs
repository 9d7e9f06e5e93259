using Row = System.Collections.Generic.Dictionary<string, object?>;

namespace RvNotebooks.Workbook;

/// <summary>Which of a frame's columns make a table's rows, columns, panels and values.</summary>
internal sealed record PivotLayout(string[] Rows, string[] Columns, string Value, string? Panels)
{
    public string[] Keys => Panels is null ? [.. Rows, .. Columns] : [Panels, .. Rows, .. Columns];

    public static string Key(Row row, string[] names) =>
        string.Join('\u001f', names.Select(name => Markup.Value(row[name])));

    public string? Panel(Row row) => Panels is null ? null : Label(row, Panels);

    public void RequireOneRowPerCell(string table, Row[] data)
    {
        if (data.Length == 0)
        {
            throw new InputException($"{table} has no rows to show.");
        }

        if (data.GroupBy(row => Key(row, Keys)).FirstOrDefault(cell => cell.Count() > 1)?.ToArray()
            is [var first, var second, ..])
        {
            var differing = first.Keys
                .Where(name => first[name] is string or int && !Equals(first[name], second[name]));
            throw new InputException(
                $"{table}: several rows fall in the cell for "
                + $"{string.Join(", ", Keys.Select(name => Label(first, name)))}. "
                + "Keep one, or lay the table out by "
                + $"{string.Join(" or ", differing.Take(3).DefaultIfEmpty("a column that tells them apart"))}.");
        }
    }

    public Table Arrange(string name, string caption, Row[] data, Func<Row, Cell> cell)
    {
        var across = InOrder(data, Columns);
        var table = new Table(name, caption, Rows.Select(Heading), across.Select(Header));
        foreach (var panel in data.GroupBy(Panel))
        {
            if (panel.Key is not null)
            {
                table.Panel(panel.Key);
            }

            var cells = panel.ToDictionary(row => (Key(row, Rows), Key(row, Columns)), cell);
            foreach (var line in panel.DistinctBy(row => Key(row, Rows)))
            {
                var entries = across.Select(column => cells.GetValueOrDefault((Key(line, Rows), Key(column, Columns))));
                table.Row(Rows.Select(key => Cell.Of(line[key])), entries);
            }
        }

        return table;
    }

    private static string Heading(string name) => Exhibit.Capital(name.Replace('_', ' '));

    private static string Label(Row row, string name) => (name == "horizon" ? "h = " : "") + Markup.Value(row[name]);

    /// <summary>One row for each combination of names, with each name's values in order of appearance.</summary>
    private static Row[] InOrder(Row[] data, string[] names)
    {
        var ordered = data.DistinctBy(row => Key(row, names)).OrderBy(_ => 0);
        foreach (var name in names)
        {
            var seen = data.Select(row => Markup.Value(row[name])).Distinct().ToList();
            ordered = ordered.ThenBy(row => seen.IndexOf(Markup.Value(row[name])));
        }

        return [.. ordered];
    }

    private Column Header(Row row) => Columns switch
    {
        [] => new(Heading(Value)),
        [var only] => new(Label(row, only)),
        [.. var above, var last] =>
            Column.Group(string.Join(", ", above.Select(name => Label(row, name))), Label(row, last))[0],
    };
}
