using System.Text.Json;
using System.Text.Json.Nodes;

namespace RvNotebooks.Data;

/// <summary>A file of a requested set, with the id that git gives its bytes if it never changes.</summary>
internal sealed record RequestedFile(string Name, string Url, string? GitBlob);

/// <summary>
/// A long dataset that is fetched only by name and then read as a user's folder, so that no public run depends on it.
/// </summary>
/// <param name="Id">Its name, and its folder's.</param>
/// <param name="Entry">Its entry under "on-request" in data/catalog.json.</param>
internal sealed record RequestedSet(string Id, JsonObject Entry)
{
    public static IReadOnlyList<RequestedSet> All { get; } = Load();

    public string Title => Text("title")!;

    public string Credit => Text("credit")!;

    public string Terms => Text("terms")!;

    public string? Warning => Text("warning");

    /// <summary>The environment variable that holds the user's key; null if none is needed.</summary>
    public string? KeyVariable => Text("key");

    public static RequestedSet? Find(string id) =>
        All.FirstOrDefault(set => set.Id.Equals(id, StringComparison.OrdinalIgnoreCase));

    /// <summary>The folder's settings, with the credit that captions will show.</summary>
    public string Settings()
    {
        var settings = Entry["settings"]!.DeepClone().AsObject();
        settings.Insert(0, "version", FolderSettings.Version);
        settings.Insert(1, "description", $"{Title} ({Credit})");
        return settings.ToJsonString(new JsonSerializerOptions { WriteIndented = true }) + "\n";
    }

    /// <summary>Its fixed files, or one for each symbol: those asked for, or else its usual ones.</summary>
    public List<RequestedFile> Files(IReadOnlyList<string> symbols)
    {
        if (Entry["files"] is JsonArray files)
        {
            return [.. files.Select(file =>
                new RequestedFile((string)file!["name"]!, (string)file["url"]!, (string?)file["git-blob"]))];
        }

        var chosen = symbols.Count > 0 ? symbols : Entry["symbols"]!.AsArray().GetValues<string>();
        return [.. chosen.Select(Ticker).Distinct().Select(symbol =>
            new RequestedFile(
                $"{symbol}.parquet", Text("url")!.Replace("{symbol}", symbol, StringComparison.Ordinal), null))];
    }

    /// <summary>A symbol becomes part of a path and of an address.</summary>
    private static string Ticker(string symbol) =>
        symbol.Length is > 0 and <= 12 && char.IsAsciiLetter(symbol[0])
        && symbol.All(c => char.IsAsciiLetterOrDigit(c) || c is '-' or '.')
            ? symbol.ToUpperInvariant()
            : throw new InputException($"{InputTable.Quote(symbol)} is not a ticker such as AAPL or BRK-B.");

    private static List<RequestedSet> Load()
    {
        using var stream = typeof(RequestedSet).Assembly.GetManifestResourceStream("catalog.json")!;
        return [.. JsonNode.Parse(stream)!["on-request"]!.AsArray()
            .Select(set => new RequestedSet((string)set!["id"]!, set.AsObject()))];
    }

    private string? Text(string name) => (string?)Entry[name];
}
