using Deedle;
using Row = System.Collections.Generic.Dictionary<string, object?>;

namespace RvNotebooks.Workbook;

/// <summary>
/// A table that is a view of a long frame, made by
/// <see cref="Table.Pivot(string, string, Frame{int, string}, string, string[], string, string?)"/>. Each method
/// declares something for all its cells, and returns the table. If the frame has these columns, they are used unasked:
/// <c>why</c> explains a blank, <c>format</c> formats its row's value, and <c>left_out</c> and <c>decided_by</c> mark a
/// <c>ratio</c>.
/// </summary>
public sealed class PivotTable : Exhibit
{
    private readonly Frame<int, string> frame;
    private readonly Row[] data;
    private readonly PivotLayout layout;
    private readonly List<Func<Row, Cell, Cell>> styles = [];
    private readonly List<string> notes = [];
    private string format = "F3";
    private string? published;

    internal PivotTable(string name, string caption, Frame<int, string> frame, PivotLayout layout)
        : base(name, caption)
    {
        Frames.Require(frame, [.. layout.Keys, layout.Value]);
        (this.frame, this.layout, data) = (frame, layout, Frames.Rows(frame));
        layout.RequireOneRowPerCell(name, data);
    }

    /// <summary>Sets the .NET format of the numbers. The default is <c>F3</c>.</summary>
    public PivotTable Format(string format)
    {
        this.format = format;
        return this;
    }

    /// <summary>Adds plain text under the table.</summary>
    public PivotTable Note(string text)
    {
        notes.Add(text);
        return this;
    }

    /// <summary>
    /// Sets in bold the lowest value of each column in each panel or, with <paramref name="inRows"/>, of each row.
    /// </summary>
    public PivotTable BoldLowest(bool inRows = false)
    {
        string Rivals(Row row) =>
            layout.Panel(row) + '\n' + PivotLayout.Key(row, inRows ? layout.Rows : layout.Columns);
        var lowest = data.Where(row => !double.IsNaN(ValueOf(row))).GroupBy(Rivals)
            .ToDictionary(rivals => rivals.Key, rivals => rivals.Min(ValueOf));
        return Style((row, cell) =>
            lowest.TryGetValue(Rivals(row), out var least) && ValueOf(row) == least ? cell.Bold() : cell)
            .Note($"Bold: the lowest of its {(inRows ? "row" : "column")}");
    }

    /// <summary>
    /// Sets a value in bold where another column is true or, given <paramref name="when"/>, meets it. Explain it in a
    /// note.
    /// </summary>
    /// <exception cref="InputException">There is no such column.</exception>
    public PivotTable Bold(string column, Func<double, bool>? when = null) =>
        Style(column, (number, cell) => (when?.Invoke(number) ?? number == 1) ? cell.Bold() : cell);

    /// <summary>Adds stars for the p-value in another column.</summary>
    /// <exception cref="InputException">There is no such column.</exception>
    public PivotTable Stars(string column = "p") => Style(column, (p, cell) => cell.Stars(p));

    /// <summary>
    /// Adds another column's number, such as a standard error, in brackets below. Say which in a note.
    /// </summary>
    /// <exception cref="InputException">There is no such column.</exception>
    public PivotTable Brackets(string column) =>
        Style(column, (number, cell) => double.IsNaN(number) ? cell : cell.Error(number));

    /// <summary>Adds the interval from <c>lower</c> to <c>upper</c> below each value.</summary>
    /// <exception cref="InputException">The frame lacks those columns.</exception>
    public PivotTable WithIntervals()
    {
        Frames.Require(frame, "lower", "upper");
        bool IsWithheld(Row row) => row["lower"] is null && row[layout.Value] is not null
            && !(row.TryGetValue("benchmark", out var benchmark) && Equals(benchmark, row.GetValueOrDefault("model")));
        return Style((row, cell) => cell.WithInterval(Frames.Number(row["lower"]), Frames.Number(row["upper"])))
            .Note("In brackets: 90% intervals"
                + (data.Any(IsWithheld) ? ", withheld where the sample is too short" : ""));
    }

    /// <summary>
    /// Quotes the paper's number below ours, joined by name from <c>data/published/chapter/name.csv</c>. A row that the
    /// paper lacks gets none, and so do all under <c>--no-quotes</c>.
    /// </summary>
    /// <param name="name">The file's name; by default the table's.</param>
    public PivotTable WithPublished(string? name = null)
    {
        published = name ?? Name;
        return this;
    }

    internal override Exhibit Prepare(Study study) =>
        ToTable(published is null || !study.ShowsQuotes ? null : PublishedNumbers.Of(study.Chapter, published));

    internal override Rendering Render(Caption caption) => ToTable(quotations: null).Render(caption);

    private double ValueOf(Row row) => Frames.Number(row[layout.Value]);

    private PivotTable Style(Func<Row, Cell, Cell> style)
    {
        styles.Add(style);
        return this;
    }

    private PivotTable Style(string column, Func<double, Cell, Cell> style)
    {
        Frames.Require(frame, column);
        return Style((row, cell) => style(Frames.Number(row[column]), cell));
    }

    private Table ToTable(PublishedNumbers? quotations)
    {
        Frames.Require(frame, quotations?.Keys ?? []);
        var table = layout.Arrange(Name, Caption, data, row => CellOf(row, quotations));
        foreach (var note in notes.Concat(MarkNotes()))
        {
            table.Note(note);
        }

        return quotations?.Note is { } whose ? table.Note(whose) : table;
    }

    private Cell CellOf(Row row, PublishedNumbers? quotations)
    {
        if (row[layout.Value] is null && row.GetValueOrDefault("why") is string why)
        {
            return Cell.Blank(why);
        }

        var cell = Cell.Of(row[layout.Value] ?? double.NaN, row.GetValueOrDefault("format") as string ?? format);
        return styles.Aggregate(cell, (styled, style) => style(row, styled))
            .Mark("†", LeftOut(row) > 0).Mark("‡", IsDecided(row))
            .Paper(quotations?.At(key => Markup.Value(row[key])));
    }

    private double LeftOut(Row row) =>
        layout.Value == "ratio" && row.GetValueOrDefault("left_out") is int count ? count : 0;

    private bool IsDecided(Row row) => layout.Value == "ratio" && row.GetValueOrDefault("decided_by") is string;

    private IEnumerable<string> MarkNotes()
    {
        if (data.Max(LeftOut) is > 0 and var most)
        {
            yield return FormattableString.Invariant($"†: leaves out up to {most:N0} forecasts where the model's, the ")
                + "benchmark's or the target is not positive, which flatters the one at fault";
        }

        if (data.Any(IsDecided))
        {
            yield return "‡: one or two days decide this ratio";
        }
    }
}
