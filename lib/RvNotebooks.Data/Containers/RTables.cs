namespace RvNotebooks.Data;

/// <summary>The data frames, matrices and xts or zoo series in an R file, also those one level down in a list.</summary>
internal static class RTables
{
    public static List<TableSource> In(Blob blob)
    {
        using var stream = new BufferedStream(blob.Open(), 1 << 16);
        var objects = new RUnserializer(stream, blob.Name, Math.Min(blob.Limit, Limits.InMemoryBytes)).Read()
            .SelectMany(found => found.Value.Value is RObject[] items && !found.Value.Is("data.frame")
                ? items.Select((item, i) => (Name: found.Value["names"].Strings.ElementAtOrDefault(i), Value: item))
                : [found])
            .Select(found => (found.Name, Columns: Columns(found.Value, blob.Name))).Where(found => found.Columns.Count > 0).ToList();
        if (objects.Count == 0)
        {
            throw new InputException($"{blob.Name}: this R file holds no data frame, matrix or xts series.");
        }

        return objects.ConvertAll(found =>
        {
            var name = objects.Count > 1 ? $"{blob.Name}, object {found.Name}" : blob.Name;
            return new TableSource(name, blob.FileName, objects.Count > 1 ? found.Name : null, () => new TypedRows(name, row => Fill(found.Columns, row)));
        });
    }

    private static IEnumerable<long> Fill(List<Column> columns, TypedRows row)
    {
        columns.ForEach(column => row.Add(column.Name));
        yield return 0;

        var writers = columns.ConvertAll(column => Writer(column.Vector, row));
        for (var i = 0; i < columns[0].Length; i++)
        {
            for (var c = 0; c < writers.Count; c++)
            {
                writers[c](columns[c].Start + i);
            }

            yield return i + 1;
        }
    }

    private static List<Column> Columns(RObject table, string file)
    {
        var columns = new List<Column>();
        RObject labels;
        if (table.Is("data.frame") && table.Value is RObject[] vectors)
        {
            labels = table["row.names"].Value is string[]? table["row.names"] : RObject.Null;
            columns.AddRange(vectors.Select(AsTextIfBrokenDown)
                .Select((vector, i) =>
                    new Column(table["names"].Strings.ElementAtOrDefault(i), vector, 0, Length(vector)))
                .Where(column => column.Vector.Value is int[] or double[] or string[] && column.Vector["dim"].Value is not (int[] and [_, not 1, ..])));
        }
        else if (table.Value is int[] or double[] or string[] && (table["dim"].Value is int[] { Length: 2 } || table.Is("zoo")))
        {
            var (rows, width) = table["dim"].Value is int[] and [var r, var c] ? (r, c) : (Length(table), 1);
            if (rows < 0 || width is < 0 or > Limits.Columns || (long)rows * width != Length(table))
            {
                throw new InputException($"{file}: a matrix's dimensions do not fit its values, or it has more than {Limits.Columns} columns.");
            }

            var names = table["dimnames"].Value as RObject[] ?? [];
            labels = table.Is("xts") ? XtsIndex(table) : table.Is("zoo") ? table["index"] : names.FirstOrDefault() ?? RObject.Null;
            var values = new RObject(table.Value);
            columns.AddRange(Enumerable.Range(0, width).Select(i => new Column(names.ElementAtOrDefault(1)?.Strings.ElementAtOrDefault(i) ?? (width == 1 ? "value" : $"V{i + 1}"), values, i * rows, rows)));
        }
        else
        {
            return columns;
        }

        if (labels.Value is int[] or double[] or string[])
        {
            columns.Insert(0, new Column(string.Empty, labels, 0, Length(labels)));
        }

        return columns.All(column => column.Length == columns[0].Length) ? columns : throw new InputException($"{file}: a table's columns differ in length.");
    }

    /// <summary>A POSIXlt is a list of seconds, minutes, hours, days, months from 0 and years from 1900.</summary>
    private static RObject AsTextIfBrokenDown(RObject vector)
    {
        if (!vector.Is("POSIXlt") || vector.Value is not RObject[] parts
            || parts is not [{ Value: double[] second }, { Value: int[] minute }, { Value: int[] hour },
            { Value: int[] day }, { Value: int[] month }, { Value: int[] year }, ..])
        {
            return vector;
        }

        var zone = vector["tzone"].Strings is [{ } id, ..] && DateTimeZoneProviders.Tzdb.GetZoneOrNull(id) is not null
            && (id is "UTC" or "GMT" || id.Contains('/', StringComparison.Ordinal)) ? id : null;
        string? Text(int i) => double.IsNaN(second[i]) ? null : FormattableString.Invariant(
            $"{year[i] + 1900L}-{month[i] + 1L:00}-{day[i]:00} {hour[i]:00}:{minute[i]:00}:{second[i]:00.000000} {zone}");
        return new RObject(Enumerable.Range(0, second.Length).Select(Text).ToArray());
    }

    /// <summary>An xts index is in epoch seconds whatever its class; old versions keep the zone on the series.</summary>
    private static RObject XtsIndex(RObject series)
    {
        var index = series["index"];
        var zone = index["tzone"].Value is null ? series[".indexTZ"] : index["tzone"];
        return new RObject(index.Value, new RObject(new List<(string?, RObject)> { ("class", new RObject(new[] { "POSIXct" })), ("tzone", zone) }));
    }

    private static Action<int> Writer(RObject vector, TypedRows row)
    {
        if (vector.Value is string?[] texts)
        {
            return i => row.Add(texts[i]);
        }

        if (vector.Is("integer64") && vector.Value is double[] bits)
        {
            return i => row.Add(BitConverter.DoubleToInt64Bits(bits[i]) is not long.MinValue and var number ? number.ToString(System.Globalization.CultureInfo.InvariantCulture) : null);
        }

        var levels = vector["levels"].Strings;
        var zone = vector["tzone"].Strings is [{ Length: > 0 } id and not "UTC", ..] ? DateTimeZoneProviders.Tzdb.GetZoneOrNull(id) : null;
        Action<double> add = vector.Is("factor") ? code => row.Add(levels.ElementAtOrDefault((int)code - 1))
            : vector.Is("Date") ? days => row.Add(DateTime.UnixEpoch.AddDays(Math.Floor(days)), "yyyy-MM-dd")
            : vector.Is("POSIXct") ? seconds => AddInstant(seconds, zone, row)
            : vector.Is("hms") || vector.Is("ITime") ? seconds => row.Add(TimeSpan.FromSeconds(seconds), "c")
            : number => row.Add(number);
        var (reals, integers) = (vector.Value as double[], vector.Value as int[]);
        return i =>
        {
            var value = reals?[i] ?? (integers![i] == int.MinValue ? double.NaN : integers[i]);
            if (double.IsNaN(value))
            {
                row.Add(string.Empty);
            }
            else
            {
                add(value);
            }
        };
    }

    /// <summary>In the vector's own zone, so that a daily series keeps its dates. A double holds a present-day time to about a microsecond.</summary>
    private static void AddInstant(double seconds, DateTimeZone? zone, TypedRows row)
    {
        var instant = Instant.FromUnixTimeTicks(checked((long)Math.Round(seconds * 1e6) * 10));
        if (zone is null)
        {
            row.AddTime(instant.ToDateTimeUtc(), isUtc: true);
        }
        else
        {
            row.Add(instant.InZone(zone).ToDateTimeOffset(), "yyyy-MM-dd HH:mm:ss.FFFFFFzzz");
        }
    }

    private static int Length(RObject vector) => (vector.Value as Array)?.Length ?? 0;

    private sealed record Column(string? Name, RObject Vector, int Start, int Length);
}
