using System.Globalization;
using System.Reflection;
using Deedle;

namespace RvNotebooks.Workbook;

/// <summary>
/// The few verbs that a cell needs on a long frame. Values are matched as they print, so <c>Loss.Qlike</c> matches
/// "QLIKE". The frames are Deedle's, and all of Deedle works on them too.
/// </summary>
public static class Frames
{
    /// <summary>
    /// A row for each record or anonymous object, and a column for each property. A <see cref="Sample"/> fills
    /// <c>dataset, sample, kind, period</c>, and an <see cref="Estimate"/> its own column and <c>lower, upper</c>.
    /// </summary>
    public static Frame<int, string> Of<T>(IEnumerable<T> records)
    {
        var properties = Properties<T>();
        static string[] Names(PropertyInfo property) =>
            property.PropertyType == typeof(Sample) ? ["dataset", "sample", "kind", "period"]
            : property.PropertyType.IsAssignableTo(typeof(Estimate))
                ? [property.Name.ToLowerInvariant(), "lower", "upper"]
            : [property.Name.ToLowerInvariant()];
        static object?[] Values(PropertyInfo property, T record) => property.GetValue(record) switch
        {
            null => new object?[Names(property).Length],
            Sample one when property.PropertyType == typeof(Sample) => [one.Name, one.Label, one.Kind, one.Period],
            Estimate one when Names(property).Length > 1 => [one.Value, one.Lower, one.Upper],
            Loss loss => [loss.Name],
            var other => [other],
        };
        var rows = records.Select(record => properties.SelectMany(property => Values(property, record)).ToArray());
        return Build([.. properties.SelectMany(Names)], [.. rows]);
    }

    /// <summary>The rows of several frames in one, with every column that some frame has.</summary>
    public static Frame<int, string> Concat(params IEnumerable<Frame<int, string>> frames)
    {
        var all = frames.ToArray();
        string[] columns = [.. all.SelectMany(frame => frame.ColumnKeys).Distinct()];
        var rows = all.SelectMany(Rows).Select(row => Array.ConvertAll(columns, row.GetValueOrDefault));
        return Build(columns, [.. rows]);
    }

    /// <summary>The rows in which a column has one of these values.</summary>
    /// <exception cref="InputException">There is no such column.</exception>
    public static Frame<int, string> Keep(this Frame<int, string> frame, string column, params object[] values) =>
        Filter(frame, column, values, keep: true);

    /// <summary>The rows in which a column has none of these values.</summary>
    /// <exception cref="InputException">There is no such column.</exception>
    public static Frame<int, string> Without(this Frame<int, string> frame, string column, params object[] values) =>
        Filter(frame, column, values, keep: false);

    /// <summary>A frame for each value of a column, in order of appearance.</summary>
    /// <exception cref="InputException">There is no such column.</exception>
    public static IReadOnlyList<(string Key, Frame<int, string> Rows)> By(
        this Frame<int, string> frame, string column) =>
        [.. frame.Labels(column).Distinct().Select(key => (key, frame.Keep(column, key)))];

    /// <summary>A column's numbers, with NaN where one is missing.</summary>
    /// <exception cref="InputException">There is no such column.</exception>
    public static double[] Numbers(this Frame<int, string> frame, string column) =>
        Array.ConvertAll(Values(frame, column), Number);

    /// <summary>A column's values as text, empty where one is missing.</summary>
    /// <exception cref="InputException">There is no such column.</exception>
    public static string[] Labels(this Frame<int, string> frame, string column) =>
        Array.ConvertAll(Values(frame, column), value => Markup.Value(value));

    internal static PropertyInfo[] Properties<T>() =>
    [
        .. typeof(T).GetProperties(BindingFlags.Public | BindingFlags.Instance)
            .Where(property => property.GetIndexParameters().Length == 0).OrderBy(property => property.MetadataToken),
    ];

    internal static double Number(object? value) =>
        Markup.IsNumber(value) || value is bool ? Convert.ToDouble(value, CultureInfo.InvariantCulture) : double.NaN;

    /// <summary>
    /// A frame keyed by row number, whose columns are whole numbers, numbers or text if all their values are.
    /// </summary>
    internal static Frame<int, string> Build(IReadOnlyList<string> columns, IReadOnlyList<object?[]> rows)
    {
        if (columns.CountBy(name => name).FirstOrDefault(name => name.Value > 1).Key is { } twice)
        {
            throw new InputException($"A frame cannot have two columns named '{twice}'.");
        }

        int[] keys = [.. Enumerable.Range(0, rows.Count)];
        var frame = Frame.FromRowKeys(keys);
        foreach (var (j, name) in columns.Index())
        {
            var present = Array.FindAll(keys, i => rows[i][j] is not null);
            var values = Array.ConvertAll(present, i => rows[i][j]!);
            Series<int, T> Typed<T>(Converter<object, T> convert) => new(present, Array.ConvertAll(values, convert));
            frame.AddColumn(name, values.All(value => value is int) && values.Length > 0 ? Typed(value => (int)value)
                : values.All(Markup.IsNumber) ? Typed(Number)
                : values.All(value => value is string) ? Typed(value => (string)value)
                : (ISeries<int>)Typed(value => value));
        }

        return frame;
    }

    /// <summary>Each row's values by column, with null where one is missing.</summary>
    internal static Dictionary<string, object?>[] Rows(Frame<int, string> frame)
    {
        var columns = frame.ColumnKeys.Select(name => (Name: name, Values: Values(frame, name))).ToArray();
        return [.. Enumerable.Range(0, frame.RowCount)
            .Select(i => columns.ToDictionary(one => one.Name, one => one.Values[i]))];
    }

    internal static void Require(Frame<int, string> frame, params IEnumerable<string> columns)
    {
        if (columns.Except(frame.ColumnKeys).FirstOrDefault() is { } absent)
        {
            throw new InputException(
                $"There is no column '{absent}'. The frame has: {string.Join(", ", frame.ColumnKeys)}.");
        }
    }

    private static object?[] Values(Frame<int, string> frame, string column)
    {
        Require(frame, column);
        var series = frame.GetColumn<object>(column);
        return [.. Enumerable.Range(0, frame.RowCount).Select(i => series.TryGetAt(i).ValueOrDefault)];
    }

    private static Frame<int, string> Filter(Frame<int, string> frame, string column, object[] values, bool keep)
    {
        var wanted = Table.Flatten(values).Select(value => Markup.Value(value)).ToHashSet();
        var labels = frame.Labels(column);
        return frame.RealignRows(frame.RowKeys.Where((_, i) => wanted.Contains(labels[i]) == keep).ToArray());
    }
}
