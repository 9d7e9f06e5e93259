using System.Globalization;
using Deedle;
using Microsoft.VisualBasic.FileIO;

namespace RvNotebooks.Workbook;

/// <summary>
/// One file of <c>data/published</c>, which is compiled in. Its last column holds a paper's numbers, and the others are
/// the names by which they are joined to ours.
/// </summary>
internal sealed class PublishedNumbers
{
    private const char Separator = '\u001f';
    private const string NoteMark = "# Note: ";
    private readonly Dictionary<string, string> byKey = [];

    private PublishedNumbers(string name, Stream file)
    {
        using var reader = new StreamReader(file);
        var text = reader.ReadToEnd();
        var noteLine = Array.Find(text.Split('\n'), line => line.StartsWith(NoteMark, StringComparison.Ordinal));
        Note = noteLine?[NoteMark.Length..].Trim();

        using var parser = new TextFieldParser(new StringReader(text)) { Delimiters = [","], CommentTokens = ["#"] };
        Header = parser.ReadFields()!;
        while (parser.ReadFields() is { } fields)
        {
            if (fields.Length != Header.Length || !byKey.TryAdd(string.Join(Separator, fields[..^1]), fields[^1]))
            {
                throw new InvalidDataException($"{name} has a repeated or incomplete row: {string.Join(',', fields)}");
            }

            Rows.Add(fields);
        }
    }

    /// <summary>What the numbers are of, for the note of a table that quotes them.</summary>
    public string? Note { get; }

    public string[] Header { get; }

    public string[] Keys => Header[..^1];

    public List<string[]> Rows { get; } = [];

    /// <summary>The chapter and name of every file.</summary>
    public static IEnumerable<(string Chapter, string Name)> All =>
        from resource in typeof(PublishedNumbers).Assembly.GetManifestResourceNames()
        let path = resource.Split('/', '\\')
        where path is ["published", _, _]
        select (path[1], Path.GetFileNameWithoutExtension(path[2]));

    public static PublishedNumbers? Find(string chapter, string name)
    {
        var assembly = typeof(PublishedNumbers).Assembly;
        var path = $"published/{chapter}/{name}.csv";
        using var file = assembly.GetManifestResourceStream(path)
            ?? assembly.GetManifestResourceStream($"published/{chapter}\\{name}.csv");
        return file is null ? null : new($"data/{path}", file);
    }

    public static PublishedNumbers Of(string chapter, string name) => Find(chapter, name) ?? throw new InputException(
        $"The chapter {chapter} has no published numbers named '{name}'. It has: "
        + $"{string.Join(", ", All.Where(one => one.Chapter == chapter).Select(one => one.Name)
            .DefaultIfEmpty("none"))}.");

    /// <summary>The number or words in the row with these names; null if the paper has none.</summary>
    public object? At(Func<string, string?> key) =>
        byKey.TryGetValue(string.Join(Separator, Keys.Select(key)), out var text) ? Parse(text) : null;

    public Frame<int, string> ToFrame() => Frames.Build(Header, [.. Rows.Select(row => Array.ConvertAll(row, Parse))]);

    private static object? Parse(string text) =>
        text.Length == 0 ? null
        : int.TryParse(text, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out var whole) ? whole
        : double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) ? number
        : (object)text;
}
