using System.Text.Json;

namespace RvNotebooks.Data;

/// <summary>A public file, pinned by address and checksum.</summary>
internal sealed record CatalogFile(string Name, long Bytes, string Sha256, string Url)
{
    /// <summary>The only role for which the file is read; null if it serves the dataset's own.</summary>
    public string? Role { get; init; }
}

/// <summary>A public dataset of data/catalog.json.</summary>
internal sealed record CatalogEntry(string Id, string Role, string Title, string Credit, string Terms, IReadOnlyList<CatalogFile> Files)
{
    /// <summary>The credit in a few words, where its start up to "by way of" would not do.</summary>
    public string? Owner { get; init; }

    /// <summary>The dataset as the note under an exhibit names it.</summary>
    public string Label => $"{Id} ({Owner ?? Credit.Split(", by way of")[0]})";

    public IReadOnlyList<string> Indices { get; init; } = [];

    public ReadOptions Options { get; init; } = new();

    /// <summary>If not empty, the columns to keep, each with the factor that brings it to decimal log returns.</summary>
    public Dictionary<string, double> Scale { get; init; } = [];

    public long Bytes => Files.Sum(file => file.Bytes);
}

/// <summary>The public datasets. The list is compiled in, so an installed tool has it too.</summary>
internal static class Catalog
{
    private const int Version = 1;

    public static IReadOnlyList<CatalogEntry> Entries { get; } = Load();

    public static CatalogEntry Find(string id) => Entries.FirstOrDefault(entry => entry.Id.Equals(id, StringComparison.OrdinalIgnoreCase))
        ?? throw new InputException($"There is no public dataset {InputTable.Quote(id)}. The catalogue has {string.Join(", ", Entries.Select(entry => entry.Id))}.");

    private static List<CatalogEntry> Load()
    {
        using var stream = typeof(Catalog).Assembly.GetManifestResourceStream("catalog.json")!;
        using var document = JsonDocument.Parse(stream);
        return document.RootElement.GetProperty("version").GetInt32() == Version
            ? [.. document.RootElement.GetProperty("datasets").EnumerateArray().Select(Entry)]
            : throw new InvalidDataException($"data/catalog.json is not of version {Version}.");
    }

    private static CatalogEntry Entry(JsonElement json)
    {
        static string Text(JsonElement parent, string name) => parent.GetProperty(name).GetString()!;
        var files = json.GetProperty("files").EnumerateArray().Select(file =>
            new CatalogFile(
                Text(file, "name"), file.GetProperty("bytes").GetInt64(), Text(file, "sha256"), Text(file, "url"))
            {
                Role = file.TryGetProperty("role", out var role) ? role.GetString() : null,
            });
        return new CatalogEntry(Text(json, "id"), Text(json, "role"), Text(json, "title"), Text(json, "credit"), Text(json, "terms"), [.. files])
        {
            Owner = json.TryGetProperty("owner", out var owner) ? owner.GetString() : null,
            Indices = json.TryGetProperty("index", out var index) ? [.. index.EnumerateArray().Select(symbol => symbol.GetString()!)] : [],
            Options = json.TryGetProperty("read", out var read) ? read.EnumerateObject().Aggregate(new ReadOptions(), FolderSettings.Apply) : new ReadOptions(),
            Scale = json.TryGetProperty("scale", out var scale) ? scale.EnumerateObject().ToDictionary(column => column.Name, column => column.Value.GetDouble()) : [],
        };
    }
}
