using Deedle;

namespace RvNotebooks.Workbook;

public sealed partial class Table
{
    /// <summary>A Deedle frame as a table, with its row keys under <paramref name="keyHeader"/>. A missing value is an empty cell.</summary>
    public static Table FromFrame<TRow, TColumn>(string name, string caption, Frame<TRow, TColumn> frame, string keyHeader = "") =>
        FromFrame(name, caption, frame, keyHeader, int.MaxValue);

    /// <summary>
    /// A long frame laid out as a table, with a cell for each of its rows. All come in order of appearance.
    /// </summary>
    /// <param name="name">The name of its files, such as <c>table-4</c>.</param>
    /// <param name="caption">What it shows, as plain text.</param>
    /// <param name="frame">
    /// A row for each result, as from <see cref="Scores.Score"/> or <see cref="Frames.Of"/>.
    /// </param>
    /// <param name="rows">The frame's column whose values head the rows.</param>
    /// <param name="columns">Those whose values head the columns; all but the last make spanning headers.</param>
    /// <param name="value">The one that fills the cells.</param>
    /// <param name="panels">The one whose values head the panels, if any.</param>
    /// <exception cref="InputException">
    /// A column is absent, the frame is empty, or two of its rows fall in one cell.
    /// </exception>
    public static PivotTable Pivot(
        string name, string caption, Frame<int, string> frame, string rows, string[] columns, string value,
        string? panels = null) =>
        Pivot(name, caption, frame, [rows], columns, value, panels);

    /// <summary>The same, with several labels to a row.</summary>
    public static PivotTable Pivot(
        string name, string caption, Frame<int, string> frame, string[] rows, string[] columns, string value,
        string? panels = null) =>
        new(name, caption, frame, new(rows, columns, value, panels));

    /// <summary>Our values as a frame keyed by row number, with the columns of the CSV file. Quoted numbers keep columns of their own.</summary>
    public Frame<int, string> ToFrame()
    {
        var fields = TableCsv.Fields(this);
        var lines = rows.Select((_, i) => fields.Select(field => field.Values[i]).ToArray());
        return Frames.Build([.. fields.Select(field => field.Header)], [.. lines]);
    }

    internal static Table FromFrame<TRow, TColumn>(string name, string caption, Frame<TRow, TColumn> frame, string keyHeader, int limit)
    {
        var columns = frame.ColumnKeys.Select(key => frame.GetColumn<object>(key)).ToArray();
        return new Table(name, caption, keyHeader, frame.ColumnKeys.Select(key => Markup.Value(key)))
            .Rows(frame.RowKeys.Take(limit), key => [Markup.Value(key), columns.Select(column => Cell.Of(column.TryGet(key).ValueOrDefault))]);
    }
}
