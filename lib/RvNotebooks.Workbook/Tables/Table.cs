using System.Collections;

namespace RvNotebooks.Workbook;

/// <summary>A table, saved as CSV, Markdown and booktabs LaTeX. Each method changes the table and returns it.</summary>
public sealed partial class Table : Exhibit
{
    private readonly List<(string? Panel, Cell[] Cells)> rows = [];
    private readonly List<string> notes = [];
    private string? panel;

    /// <summary>Starts a table. Each column is a string, a <see cref="Column"/> or a sequence of them.</summary>
    public Table(string name, string caption, params object[] columns)
        : base(name, caption)
    {
        Columns = [.. Column.From(columns)];
        if (Columns.Length == 0)
        {
            throw new ArgumentException($"{name} needs at least one column.", nameof(columns));
        }
    }

    internal Column[] Columns { get; }

    internal IReadOnlyList<(string? Panel, Cell[] Cells)> Lines => rows;

    internal IReadOnlyList<string> Notes => notes;

    internal string? NumberFormat { get; private set; }

    /// <summary>A row for each record or anonymous object and a column for each property; <paramref name="columns"/> replaces the headers.</summary>
    public static Table From<T>(string name, string caption, IEnumerable<T> records, params object[] columns)
    {
        var properties = Frames.Properties<T>();
        var table = new Table(name, caption, columns.Length > 0 ? columns : [properties.Select(property => property.Name.Replace('_', ' '))]);
        return table.Rows(records, record => record is System.Runtime.CompilerServices.ITuple
            ? [record]
            : [.. properties.Select(property => columns.Length > 0 ? property.GetValue(record) : Cell.Of(property.GetValue(record)))]);
    }

    /// <summary>Adds a row of text, numbers, dates and <see cref="Cell"/>s. A sequence fills several cells; null leaves one empty.</summary>
    public Table Row(params object?[] cells)
    {
        var values = Flatten(cells).ToArray();
        if (values.Length != Columns.Length)
        {
            throw new ArgumentException($"{Name} has {Columns.Length} columns, but row {rows.Count + 1} has {values.Length} cells.", nameof(cells));
        }

        rows.Add((panel, [.. values.Zip(Columns, (value, column) => column.IsQuoted ? Cell.Of(value).AsQuotation() : Cell.Of(value))]));
        return this;
    }

    /// <summary>Adds a row for each item: <c>Rows(models, m => [m.Name, m.Losses])</c>.</summary>
    public Table Rows<T>(IEnumerable<T> items, Func<T, object?[]> cells)
    {
        foreach (var item in items)
        {
            Row(cells(item));
        }

        return this;
    }

    /// <summary>Starts a panel: a heading over the rows that follow.</summary>
    public Table Panel(string title)
    {
        panel = title;
        return this;
    }

    /// <summary>Adds plain text under the table.</summary>
    public Table Note(string text)
    {
        notes.Add(text);
        return this;
    }

    /// <summary>Sets the format of fractional numbers whose cell and column have none. The default is three decimals, or an exponent.</summary>
    public Table Format(string format)
    {
        NumberFormat = format;
        return this;
    }

    internal override Exhibit Prepare(Study study) => study.ShowsQuotes ? this : WithoutQuotations();

    internal override Rendering Render(Caption caption)
    {
        var layout = new TableLayout(this);
        return new(Name, caption, TableHtml.Write(layout, caption), new Dictionary<string, string>
        {
            [".csv"] = TableCsv.Write(this, caption),
            [".md"] = TableMarkdown.Write(layout, caption),
            [".tex"] = TableLatex.Write(layout, caption),
        });
    }

    internal static IEnumerable<object?> Flatten(object? item) => item switch
    {
        IEnumerable items and not string => items.Cast<object?>().SelectMany(Flatten),
        System.Runtime.CompilerServices.ITuple tuple => Enumerable.Range(0, tuple.Length).SelectMany(i => Flatten(tuple[i])),
        _ => [item],
    };

    /// <summary>A copy with no quoted column or number, and no row that only labels a paper's numbers.</summary>
    private Table WithoutQuotations()
    {
        int[] ours = [.. Enumerable.Range(0, Columns.Length).Where(j => !Columns[j].IsQuoted).DefaultIfEmpty()];
        var table = new Table(Name, Caption, ours.Select(j => Columns[j])) { NumberFormat = NumberFormat };
        table.notes.AddRange(notes);
        foreach (var (title, cells) in rows)
        {
            var kept = Array.ConvertAll(ours, j => cells[j]);
            var isOnlyQuoted = kept.Any(cell => cell.Quotation is not null)
                && !kept.Any(cell => Markup.IsNumber(cell.Value) || cell.Reason is not null)
                && kept.All(cell => cell.Quotation is null || cell.Value is null);
            if (!isOnlyQuoted)
            {
                table.rows.Add((title, Array.ConvertAll(kept, cell => cell.Paper(null))));
            }
        }

        return table;
    }
}
