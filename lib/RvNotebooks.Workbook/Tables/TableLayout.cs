namespace RvNotebooks.Workbook;

/// <summary>A table's entries as text, with the notes they call for: what HTML, Markdown and LaTeX have in common.</summary>
internal sealed class TableLayout
{
    public TableLayout(Table table)
    {
        Name = table.Name;
        Columns = table.Columns;
        var cells = table.Lines.SelectMany(row => row.Cells).ToArray();
        var reasons = cells.Select(cell => cell.Reason).OfType<string>().Distinct().ToList();
        string Dash(string reason) => reasons.Count > 1 ? $"– ({reasons.IndexOf(reason) + 1})" : "–";

        Rows = [.. table.Lines.Select((row, i) => (
            row.Panel != (i == 0 ? null : table.Lines[i - 1].Panel) ? row.Panel : null,
            row.Cells.Zip(Columns, (cell, column) => ToEntry(cell, column, table.NumberFormat, Dash)).ToArray()))];
        IsNumeric = [.. Columns.Select((_, j) => table.Lines.Any(row => Markup.IsNumber(row.Cells[j].Value ?? row.Cells[j].Quotation)))];

        List<string> notes = [.. table.Notes];
        if (cells.Any(cell => cell.HasStars))
        {
            notes.Add("*, ** and ***: p below 0.10, 0.05 and 0.01");
        }

        if (cells.Any(cell => cell.Quotation is not null))
        {
            notes.Add("Entries marked as quoted or set in “quotation marks” are quoted from the paper, not computed here");
        }

        if (cells.Any(cell => cell.Value is double.NaN || cell.Bracketed is double.NaN))
        {
            notes.Add("n/a: not defined on these data");
        }

        Notes = string.Join(' ', notes.Concat(reasons.Select(reason => $"{Dash(reason)}: {reason}")).Select(Caption.Sentence));
    }

    public string Name { get; }

    public Column[] Columns { get; }

    public bool[] IsNumeric { get; }

    /// <summary>Each row, with the title of the panel that it opens.</summary>
    public (string? Panel, Entry[] Entries)[] Rows { get; }

    public string Notes { get; }

    /// <summary>Runs of columns that share a group, or nothing if no column has one.</summary>
    public IEnumerable<(string? Name, int First, int Count)> Groups()
    {
        for (int first = 0, count; first < Columns.Length && Columns.Any(column => column.GroupName is not null); first += count)
        {
            var name = Columns[first].GroupName;
            count = Columns.Skip(first).TakeWhile(column => column.GroupName == name).Count();
            yield return (name, first, count);
        }
    }

    private static Entry ToEntry(Cell cell, Column column, string? tableFormat, Func<string, string> dash)
    {
        string Text(object? value) =>
            Markup.Value(value, cell.Format ?? (Markup.IsNumber(value) ? column.Format ?? (value is double or float ? tableFormat : null) : null));

        // A quotation keeps the digits that the paper printed, unless a format says otherwise.
        var quotation = cell.Quotation switch
        {
            null or double.NaN => null,
            double number when (cell.Format ?? column.Format) is null => Markup.Value(number, "0.##########"),
            var other => Text(other),
        };
        quotation = quotation is null || column.IsQuoted ? quotation : $"“{quotation}”";
        var onlyQuoted = cell.Value is null && cell.Reason is null && quotation is not null;
        return new(
            cell.Reason is not null ? dash(cell.Reason) : onlyQuoted ? quotation! : Text(cell.Value),
            cell.Marks,
            cell.IsBold,
            onlyQuoted,
            cell.Interval is var (lower, upper) ? $"({Text(lower)}, {Text(upper)})"
                : cell.Bracketed is { } error ? $"({Text(error)})" : null,
            onlyQuoted ? null : quotation);
    }

    internal sealed record Entry(string Text, string Marks, bool IsBold, bool IsQuoted, string? Bracketed, string? Quotation);
}
