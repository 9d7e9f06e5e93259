using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using RvNotebooks.Workbook;

namespace RvNotebooks.Cli;

/// <summary>One thing that a cell displayed: HTML, or plain text when there is none.</summary>
internal sealed record CellOutput(string? Html, string Text, Rendering? Exhibit = null);

/// <summary>A cell, numbered from one among all cells, with what it displayed.</summary>
internal sealed record NotebookCell(int Number, string Type, string Source)
{
    public bool IsCode => Type == "code";

    public List<CellOutput> Outputs { get; } = [];
}

/// <summary>An .ipynb file. Its JSON is kept, so that the executed copy differs only in its outputs.</summary>
internal sealed partial record Notebook(string Path, JsonNode Json, IReadOnlyList<NotebookCell> Cells)
{
    public string Name => System.IO.Path.GetFileNameWithoutExtension(Path);

    public string Folder => System.IO.Path.GetDirectoryName(Path)!;

    public string Label => $"{System.IO.Path.GetFileName(Folder)}/{System.IO.Path.GetFileName(Path)}";

    public string Title => Cells.Where(cell => cell.Type == "markdown").Select(cell => Heading().Match(cell.Source))
        .FirstOrDefault(match => match.Success)?.Groups[1].Value.Trim() ?? Name;

    /// <summary>A chapter is named as its folder, less the number that orders it.</summary>
    public static string ChapterOf(string folder) => Exhibit.Slug(OrderPrefix().Replace(System.IO.Path.GetFileName(folder), ""));

    public static Notebook Read(string path)
    {
        if (!File.Exists(path))
        {
            throw new InputException($"There is no notebook {path}.");
        }

        try
        {
            var json = JsonNode.Parse(File.ReadAllText(path, new UTF8Encoding(false, throwOnInvalidBytes: true)));
            NotebookCell[] cells = [.. (json?["cells"]?.AsArray() ?? []).Select((cell, i) => new NotebookCell(i + 1, (string?)cell?["cell_type"] ?? "", Source(cell?["source"])))];
            return cells.FirstOrDefault(cell => cell.Type is not ("code" or "markdown" or "raw")) is { } odd
                ? throw new InputException($"{path}, cell {odd.Number}: the cell type '{odd.Type}' is not code, markdown or raw.")
                : cells.Length > 0 ? new(path, json!, cells) : throw new InputException($"{path} has no cells. It must be a notebook of format 4.");
        }
        catch (DecoderFallbackException e)
        {
            throw new InputException($"{path} is not UTF-8, as a notebook must be. Save it again in that encoding.", e);
        }
        catch (Exception e) when (e is JsonException or InvalidOperationException or ArgumentException)
        {
            throw new InputException($"{path}{(e is JsonException { LineNumber: { } line } ? $", line {line + 1}" : "")}: this is not a notebook's JSON.", e);
        }
    }

    /// <summary>The notebook with its outputs. A figure is its SVG where there is one, which any viewer shows.</summary>
    public string Executed(IReadOnlyDictionary<string, string> files)
    {
        var json = Json.DeepClone();
        foreach (var (count, cell) in Cells.Where(cell => cell.IsCode).Index())
        {
            var node = json["cells"]![cell.Number - 1]!;
            node["execution_count"] = count + 1;
            node["outputs"] = new JsonArray([.. cell.Outputs.Select(output => Output(output, files))]);
        }

        return json.ToJsonString(ClaimFile.Json) + "\n";
    }

    private static JsonObject Output(CellOutput output, IReadOnlyDictionary<string, string> files)
    {
        if (output.Html is null)
        {
            return new() { ["output_type"] = "stream", ["name"] = "stdout", ["text"] = output.Text };
        }

        var html = output.Exhibit is { Plot: not null } figure
            ? Plot.Captioned(figure.Name, files.TryGetValue(figure.Name + ".svg", out var svg)
                ? $"<img alt=\"{Markup.Html(figure.Caption.Title)}\" src=\"data:image/svg+xml;base64,{Convert.ToBase64String(Encoding.UTF8.GetBytes(svg))}\">"
                : $"<a href=\"{figure.Name}.html\">Open the figure</a>", figure.Caption)
            : output.Html;
        return new() { ["output_type"] = "display_data", ["metadata"] = new JsonObject(), ["data"] = new JsonObject { ["text/html"] = html, ["text/plain"] = output.Text } };
    }

    private static string Source(JsonNode? source) =>
        (source is JsonArray lines ? string.Concat(lines.Select(line => (string?)line)) : (string?)source ?? "").ReplaceLineEndings("\n");

    [GeneratedRegex(@"^# +(.+)$", RegexOptions.Multiline)]
    private static partial Regex Heading();

    [GeneratedRegex(@"^\d+[-_ ]")]
    private static partial Regex OrderPrefix();
}
