using Deedle;

namespace RvNotebooks.Workbook;

public sealed partial class Table
{
    /// <summary>A Deedle frame as a table, with its row keys under <paramref name="keyHeader"/>. A missing value is an empty cell.</summary>
    public static Table FromFrame<TRow, TColumn>(string name, string caption, Frame<TRow, TColumn> frame, string keyHeader = "") =>
        FromFrame(name, caption, frame, keyHeader, int.MaxValue);

    /// <summary>Our values as a frame keyed by row number, with the columns of the CSV file. Quoted numbers keep columns of their own.</summary>
    public Frame<int, string> ToFrame()
    {
        var frame = new FrameBuilder.Columns<int, string>();
        foreach (var (header, values) in TableCsv.Fields(this))
        {
            var present = values.Index().Where(value => value.Item is not null).ToArray();
            frame.Add(header, present.All(value => value.Item is int) ? Typed(present, value => (int)value)
                : present.All(value => Markup.IsNumber(value.Item)) ? Typed(present, value => Convert.ToDouble(value, System.Globalization.CultureInfo.InvariantCulture))
                : Typed(present, value => value));
        }

        return frame.Frame.RealignRows(Enumerable.Range(0, rows.Count));
    }

    internal static Table FromFrame<TRow, TColumn>(string name, string caption, Frame<TRow, TColumn> frame, string keyHeader, int limit)
    {
        var columns = frame.ColumnKeys.Select(key => frame.GetColumn<object>(key)).ToArray();
        return new Table(name, caption, keyHeader, frame.ColumnKeys.Select(key => Markup.Value(key)))
            .Rows(frame.RowKeys.Take(limit), key => [Markup.Value(key), columns.Select(column => Cell.Of(column.TryGet(key).ValueOrDefault))]);
    }

    private static Series<int, T> Typed<T>((int Index, object? Item)[] values, Func<object, T> convert) =>
        new(values.Select(value => value.Index), values.Select(value => convert(value.Item!)));
}
