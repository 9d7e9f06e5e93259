using System.Text.Json;

namespace RvNotebooks.Data;

/// <summary>The optional <c>rvnb.json</c> in a folder of data: what the files are for and how to read them. docs/data.md describes it.</summary>
internal sealed record FolderSettings
{
    public const string FileName = "rvnb.json";
    public const int Version = 1;
    public const string With = "with";
    public static readonly string[] Roles = ["intraday", "daily", "ohlc", "series", "options", "events"];

    /// <summary><see cref="ReadOptions.Every"/> is null unless the file sets it.</summary>
    public ReadOptions Options { get; init; } = new() { Every = null };

    public IReadOnlyList<string> Indices { get; init; } = [];

    public string? Description { get; init; }

    public bool IsSimulated { get; init; }

    /// <summary>Whether daily measures are in percent; null to judge by their size.</summary>
    public bool? IsPercent { get; init; }

    /// <summary>For each role that the file lists: its paths, and the options that hold for them.</summary>
    public Dictionary<string, (string[] Paths, ReadOptions Options)> Files { get; init; } = [];

    /// <summary>The outside series for forecasts, by role. The folder's events count among them.</summary>
    public OrderedDictionary<string, (string[] Paths, ReadOptions Options)> Outside { get; init; } = [];

    /// <summary>How many trading days ahead events are known; null for the default.</summary>
    public int? Notice { get; init; }

    /// <summary>The settings of a folder; the defaults for anything else.</summary>
    public static FolderSettings Of(string folder)
    {
        var path = Path.Combine(folder, FileName);
        if (!File.Exists(path))
        {
            return new FolderSettings();
        }

        try
        {
            var json = new FileInfo(path).Length < 1 << 20 ? File.ReadAllText(path) : throw new InputException("it is over 1 MB.");
            using var document = JsonDocument.Parse(json, new JsonDocumentOptions { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip, MaxDepth = 8 });
            return Parse(document.RootElement, folder);
        }
        catch (JsonException e)
        {
            throw new InputException($"{path}, line {e.LineNumber + 1}: this is not valid JSON.", e);
        }
        catch (InputException e)
        {
            throw new InputException($"{path}: {e.Message}", e);
        }
    }

    /// <summary>Applies one member of a JSON object as the option of that name.</summary>
    public static ReadOptions Apply(ReadOptions options, JsonProperty member) => ReadSetting.Named(member.Name)?.Apply(options, string.Join(',', Texts(member.Value)))
        ?? throw new InputException(
            $"the setting {InputTable.Quote(member.Name)} is unknown. "
            + "Use index, description, units, with, notice, "
            + $"a role ({string.Join(", ", Roles)}) or an option of rvnb measure.");

    private static FolderSettings Parse(JsonElement root, string folder)
    {
        var settings = new FolderSettings();
        var members = root.ValueKind == JsonValueKind.Object ? root.EnumerateObject().ToList() : throw new InputException("it must be a JSON object, such as { \"index\": \"SPY\" }.");
        foreach (var member in members.Where(member => !Roles.Contains(member.Name) && member.Name != With))
        {
            var text = string.Join(',', Texts(member.Value));
            settings = member.Name switch
            {
                "version" => text == $"{Version}" ? settings : throw new InputException($"its version, {text}, is not {Version}."),
                "index" => settings with { Indices = [.. text.Split(',', StringSplitOptions.TrimEntries).Select(FileNames.Clean)] },
                "description" => settings with { Description = text },
                "simulated" => settings with { IsSimulated = text == "true" },
                "units" => settings with { IsPercent = text is "percent" or "decimal" ? text == "percent" : throw new InputException("units are percent or decimal.") },
                "notice" => settings with { Notice = Days(member.Value) },
                _ => settings with { Options = Apply(settings.Options, member) },
            };
        }

        foreach (var member in members.Where(member => Roles.Contains(member.Name)))
        {
            settings.Files[member.Name] = Listed(member.Value, folder, settings.Options);
        }

        if (settings.Files.TryGetValue(OutsideSeries.Events, out var events))
        {
            settings.Outside[OutsideSeries.Events] = events;
        }

        foreach (var with in members.Where(member => member.Name == With).Select(member => member.Value))
        {
            var roles = with.ValueKind == JsonValueKind.Object ? with.EnumerateObject()
                : throw new InputException("with takes roles and their files, such as { \"implied\": \"vix.csv\" }.");
            foreach (var role in roles)
            {
                var listed = Listed(role.Value, folder, OutsideFiles.Spelling(settings.Options));
                settings.Outside[OutsideFiles.Role(role.Name)] = listed.Paths is [var only] && only == folder
                    ? throw new InputException($"with names no files for {InputTable.Quote(role.Name)}.")
                    : listed;
            }
        }

        return settings;
    }

    private static int Days(JsonElement value) =>
        value.ValueKind == JsonValueKind.Number && value.TryGetInt32(out var days)
            ? days
            : throw new InputException("notice is a whole number of trading days.");

    /// <summary>A path, a list of paths, or an object with <c>files</c> and reading options.</summary>
    private static (string[] Paths, ReadOptions Options) Listed(JsonElement value, string folder, ReadOptions options)
    {
        var own = value.ValueKind == JsonValueKind.Object ? value.EnumerateObject().ToList() : null;
        var paths = own is null
            ? Texts(value)
            : own.Where(member => member.Name == "files").SelectMany(member => Texts(member.Value));
        return (
            [.. paths.Select(path => Path.Combine(folder, path)).DefaultIfEmpty(folder)],
            (own ?? []).Where(member => member.Name != "files").Aggregate(options, Apply));
    }

    private static IEnumerable<string> Texts(JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.Array => value.EnumerateArray().SelectMany(Texts),
        JsonValueKind.Object => value.EnumerateObject().Select(pair => $"{pair.Name}={string.Concat(Texts(pair.Value))}"),
        JsonValueKind.String => [value.GetString()!],
        _ => [value.GetRawText()],
    };
}
