namespace RvNotebooks.Data;

/// <summary>
/// The table in a MATLAB file: its longest arrays side by side, each named after its variable. A matrix of years,
/// months and days, with or without a time (a <c>datevec</c>), becomes one column of stamps.
/// </summary>
internal static class MatTables
{
    private const string Objects = "Tables and datetimes are stored in an unpublished form: save the columns as "
        + "vectors, with times as datenum, or use writetable.";

    public static TableSource In(Blob blob, ReadOptions options)
    {
        var file = new MatFile(blob.Name, Math.Min(blob.Limit, Limits.InMemoryBytes));
        var all = file.Read(blob.Open())
            .ConvertAll(one => one.Rows == 1 ? one with { Rows = one.Width, Width = 1 } : one);
        var chosen = all.FindAll(one => one.Name.Equals(options.Sheet, StringComparison.OrdinalIgnoreCase));
        var rows = (chosen.Count > 0 ? chosen : all).Select(one => one.Rows).DefaultIfEmpty().Max();
        var arrays = chosen.Count > 0 ? chosen[..1] : all.FindAll(one => one.Rows == rows);
        if (rows < 2 || (file.HasObjects && arrays.Sum(one => (long)one.Width) < 2))
        {
            throw new InputException($"{blob.Name}: this MATLAB file holds no plain columns of data. {Objects}");
        }

        if (arrays.Sum(one => (long)one.Width) > Limits.Columns)
        {
            throw new InputException($"{blob.Name}: it has more than {Limits.Columns} columns.");
        }

        // Another series of another length would be lost without a word.
        if (chosen.Count == 0 && all.Find(one => one.Rows != rows && one.Width > 1 && IsDatenum(one)) is { } other)
        {
            throw new InputException($"{blob.Name}: it holds several dated arrays, such as {arrays[0].Name} and "
                + $"{other.Name}. Choose one with --sheet.");
        }

        return new(blob.Name, blob.FileName, null, () => new TypedRows(blob.Name, row => Fill(arrays, all, row)));
    }

    private static IEnumerable<long> Fill(List<MatArray> arrays, List<MatArray> all, TypedRows row)
    {
        var isStamp = arrays.ConvertAll(IsDatevec);
        var names = arrays.SelectMany((one, a) => isStamp[a] ? ["datetime"] : Names(one, all)).ToList();

        // A lone matrix without labels is read as a file without a header is, by what its columns hold.
        if (arrays.Count > 1 || !names[^1].EndsWith($"_{names.Count}", StringComparison.Ordinal))
        {
            names.ForEach(name => row.Add(name));
            yield return 0;
        }

        for (var i = 0; i < arrays[0].Rows; i++)
        {
            for (var a = 0; a < arrays.Count; a++)
            {
                AddCells(arrays[a], isStamp[a], i, row);
            }

            yield return i + 1;
        }
    }

    private static void AddCells(MatArray array, bool isStamp, int i, TypedRows row)
    {
        double Part(int column) => column < array.Width ? array.Cell(i + (column * array.Rows)) : 0;
        if (isStamp)
        {
            var milliseconds = Math.Round(1000 * ((3600 * Part(3)) + (60 * Part(4)) + Part(5)));
            row.AddTime(new DateTime((int)Part(0), (int)Part(1), (int)Part(2)).AddMilliseconds(milliseconds), false);
            return;
        }

        for (var c = 0; c < array.Width; c++)
        {
            if (array.Texts is { } texts)
            {
                row.Add(texts[i + (c * array.Rows)]);
            }
            else
            {
                row.Add(Part(c));
            }
        }
    }

    /// <summary>A matrix takes its columns' names from the only list of texts that has as many.</summary>
    private static IEnumerable<string> Names(MatArray array, List<MatArray> all) =>
        array.Width == 1 ? [array.Name]
        : all.FindAll(one => one.Texts?.Length == array.Width) is [{ Texts: { } labels }] ? labels
        : Enumerable.Range(1, array.Width).Select(column => $"{array.Name}_{column}");

    private static bool IsDatenum(MatArray array) => StampParser.IsDatenum(array.Cell(0));

    private static bool IsDatevec(MatArray array)
    {
        bool Within(int column, int least, int most) => Enumerable.Range(column * array.Rows, Math.Min(array.Rows, 50))
            .Select(array.Cell).All(part => part >= least && part <= most && double.IsInteger(part));
        return array.Width is 3 or 5 or 6 && Within(0, 1800, 2200) && Within(1, 1, 12) && Within(2, 1, 31)
            && (array.Width == 3 || (Within(3, 0, 24) && Within(4, 0, 59)));
    }
}
