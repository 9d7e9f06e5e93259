using System.Text;
using System.Text.Json;

namespace RvNotebooks.Data;

/// <summary>
/// The table in a JSON file, as web services and pandas write one: rows as objects or arrays, alone, a line each or
/// inside a wrapper; rows under their times or their symbols; or an array for each column.
/// </summary>
internal static class JsonTables
{
    private static readonly JsonReaderOptions Lenient =
        new() { AllowMultipleValues = true, AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip };

    public static bool IsOne(ReadOnlySpan<byte> head, Encoding? encoding) =>
        (encoding ?? Encoding.UTF8).GetString(head).TrimStart('\ufeff').TrimStart() is [var opening, .. var rest]
        && (opening, rest.TrimStart()) is ('[', ['{' or '[' or ']', ..]) or ('{', ['"' or '}' or '/', ..]);

    public static TableSource In(Blob blob, Encoding? encoding)
    {
        var values = Parse(blob, encoding);
        var rows = values is [var only] ? Rows(only) : values.Select(Cells);
        List<string> names =
        [
            .. (rows ?? []).Take(1000).SelectMany(row => row.Select(cell => cell.Name))
                .Distinct()
                .Take(Limits.Columns + 1),
        ];
        return rows is not null && names.Count is > 1 and <= Limits.Columns
            ? new(blob.Name, blob.FileName, null, () => new TypedRows(blob.Name, row => Fill(rows, names, row)))
            : throw new InputException(
                $"{blob.Name}: this JSON holds no table: no list of rows, nor lists of equal length.");
    }

    private static List<JsonElement> Parse(Blob blob, Encoding? encoding)
    {
        var (copy, raw) = (new MemoryStream(), blob.Open());
        using (var text = new GuardedStream(
            raw,
            () => encoding is null ? raw : Encoding.CreateTranscodingStream(raw, encoding, Encoding.UTF8),
            blob.Name,
            Limits.InMemoryBytes / 4))
        {
            text.CopyTo(copy);
        }

        var bytes = copy.GetBuffer().AsSpan(0, (int)copy.Length);
        var (start, values) = (bytes.StartsWith("\ufeff"u8) ? 3 : 0, new List<JsonElement>());
        try
        {
            for (var json = new Utf8JsonReader(bytes[start..], Lenient); json.Read();)
            {
                values.Add(JsonElement.ParseValue(ref json));
            }

            return values;
        }
        catch (JsonException e)
        {
            throw new InputException(
                $"{blob.Name}, line {e.LineNumber + 1}: this is not valid JSON, or is cut off.", e);
        }
    }

    private static IEnumerable<long> Fill(
        IEnumerable<(string Name, string Text)[]> rows, List<string> names, TypedRows row)
    {
        // Arrays have places for names.
        if (!names.TrueForAll(name => name.StartsWith('#')))
        {
            names.ForEach(name => row.Add(name));
            yield return 0;
        }

        var (line, places, texts) =
            (0L, names.Index().ToDictionary(one => one.Item, one => one.Index), new string?[names.Count]);
        foreach (var cells in rows)
        {
            Array.Clear(texts);
            foreach (var (name, text) in cells.Where(cell => places.ContainsKey(cell.Name)))
            {
                texts[places[name]] = text;
            }

            Array.ForEach(texts, text => row.Add(text));
            yield return ++line;
        }
    }

    private static IEnumerable<(string Name, string Text)[]>? Rows(JsonElement json)
    {
        if (json.ValueKind != JsonValueKind.Object)
        {
            return json.ValueKind != JsonValueKind.Array || !Items(json).Any(IsNested) ? null
                : json.GetArrayLength() == 1 && Items(json[0]).Any(IsNested) ? Rows(json[0])
                : Items(json).Select(Cells);
        }

        var members = json.EnumerateObject()
            .Where(member => IsNested(member.Value) && Items(member.Value).Any())
            .ToList();
        if (json.TryGetProperty("columns", out var columns) && json.TryGetProperty("data", out var data))
        {
            var index = json.TryGetProperty("index", out var labels) ? Items(labels).Select(Text).ToList() : [];
            return Items(data).Select((values, i) => Items(columns).Select(Text).Zip(Items(values).Select(Text))
                .Prepend((string.Empty, index.ElementAtOrDefault(i) ?? string.Empty)).ToArray());
        }

        if (members.Count > 0 && members.TrueForAll(member => StampParser.IsStamp(member.Name)))
        {
            return members.Select(member => Cells(member.Value).Prepend(("timestamp", member.Name)).ToArray());
        }

        // Yahoo keeps the times at one level and the prices, as many, further down.
        if (json.TryGetProperty("timestamp", out var times) && times.ValueKind == JsonValueKind.Array)
        {
            return ByColumns([.. Lists(json).Where(list => list.Value.GetArrayLength() == times.GetArrayLength())]);
        }

        var flat = members.FindAll(member => !Items(member.Value).Any(IsNested));
        var tables = members.Except(flat)
            .Select(member => (member.Name, Rows: Rows(member.Value)))
            .Where(one => one.Rows is not null)
            .ToList();
        if (tables.Count == 0)
        {
            return flat.Count == 0 ? null : ByColumns(flat);
        }

        // Lists under names in capitals are symbols'; otherwise the longest is the data and the rest describe it.
        return tables.TrueForAll(one => !one.Name.Any(char.IsLower))
            ? tables.SelectMany(one => one.Rows!.Select(cells => cells.Prepend(("symbol", one.Name)).ToArray()))
            : tables.MaxBy(one => one.Rows!.Count()).Rows;
    }

    private static IEnumerable<JsonProperty> Lists(JsonElement json) => json.ValueKind != JsonValueKind.Object
        ? Items(json).SelectMany(Lists)
        : json.EnumerateObject().SelectMany(member =>
            member.Value.ValueKind == JsonValueKind.Array && !Items(member.Value).Any(IsNested)
                ? [member]
                : Lists(member.Value));

    /// <summary>pandas keys each column's values by the row's label, which is often its time.</summary>
    private static IEnumerable<(string Name, string Text)[]> ByColumns(List<JsonProperty> columns) => columns
        .SelectMany(column => Cells(column.Value).Select(cell => (Label: cell.Name, Cell: (column.Name, cell.Text))))
        .GroupBy(one => one.Label, one => one.Cell)
        .Select(row => row.Key.StartsWith('#') ? [.. row] : row.Prepend((string.Empty, row.Key)).ToArray());

    private static (string Name, string Text)[] Cells(JsonElement row) => row.ValueKind == JsonValueKind.Object
        ? [.. Members(row).Select(member => (Unnumbered(member.Name), Text(member.Value)))]
        : [.. Items(row).Select((item, i) => ($"#{i}", Text(item)))];

    /// <summary>
    /// A row's members, with those of the one bar that it holds in place of that bar, as in OANDA's "mid".
    /// </summary>
    private static IEnumerable<JsonProperty> Members(JsonElement row)
    {
        static bool IsBar(JsonProperty member) => member.Value.ValueKind == JsonValueKind.Object
            && (member.Value.TryGetProperty("c", out _) || member.Value.TryGetProperty("close", out _));
        var bars = row.EnumerateObject().Where(IsBar).ToList();
        return bars is [var bar]
            ? row.EnumerateObject().Where(member => !IsBar(member)).Concat(bar.Value.EnumerateObject())
            : row.EnumerateObject();
    }

    /// <summary>Alpha Vantage writes "1. open".</summary>
    private static string Unnumbered(string name) => name is [>= '1' and <= '9', '.', ' ', .. var rest] ? rest : name;

    private static IEnumerable<JsonElement> Items(JsonElement json) => json.ValueKind switch
    {
        JsonValueKind.Array => json.EnumerateArray(),
        JsonValueKind.Object => json.EnumerateObject().Select(member => member.Value),
        _ => [],
    };

    private static bool IsNested(JsonElement json) => json.ValueKind is JsonValueKind.Array or JsonValueKind.Object;

    private static string Text(JsonElement json) =>
        json.ValueKind == JsonValueKind.String ? json.GetString()! : json.GetRawText();
}
