using System.Text;
using System.Text.Json;

namespace RvNotebooks.Cli;

/// <summary>
/// VS Code's Jupyter extension asks a kernel for completions only in the languages that one setting lists. It reads
/// that from the user's settings alone, so a study cannot carry it.
/// </summary>
internal static class CompletionSetting
{
    public const string Line = $$"""
        "{{Name}}": { "csharp": ["."] }
        """;

    private const string Name = "jupyter.completionTriggerCharacters";

    public static Finding Check(string file)
    {
        var text = File.Exists(file) && File.ReadAllText(file) is var read && !string.IsNullOrWhiteSpace(read)
            ? read
            : "{\n}\n";
        var absent = new Finding(
            Health.Note,
            $"VS Code will not complete names in the rvnb kernel, as {file} does not ask it to.",
            $"Add {Line} there.");
        if (Parse(text) is not { ValueKind: JsonValueKind.Object } settings)
        {
            return absent;
        }

        if (settings.TryGetProperty(Name, out var languages))
        {
            var isListed = languages.ValueKind == JsonValueKind.Object
                && languages.EnumerateObject().Any(one => one.Name is "csharp" or "c#");
            return isListed ? new(Health.Ok, $"{file} turns completion on.") : absent;
        }

        string Add()
        {
            // In place, so that the file keeps its permissions and any link to it.
            File.WriteAllText(file, Inserted(text, hasOthers: settings.EnumerateObject().Any()));
            return $"Added {Line} to {file}. Restart VS Code.";
        }

        return absent with { Fix = Add };
    }

    private static JsonElement? Parse(string text)
    {
        try
        {
            return JsonElement.Parse(
                text, new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip });
        }
        catch (JsonException)
        {
            return null;
        }
    }

    /// <summary>After the opening brace, as text, so that comments and layout stay.</summary>
    private static string Inserted(string text, bool hasOthers)
    {
        var bytes = Encoding.UTF8.GetBytes(text);
        var reader = new Utf8JsonReader(bytes, new JsonReaderOptions { CommentHandling = JsonCommentHandling.Skip });
        reader.Read();
        var at = Encoding.UTF8.GetCharCount(bytes, 0, (int)reader.BytesConsumed);
        var newLine = text.Contains("\r\n", StringComparison.Ordinal) ? "\r\n" : "\n";
        return text.Insert(
            at, $"{newLine}    {Line}{(hasOthers ? "," : "")}{(text[at] is '\r' or '\n' ? "" : newLine)}");
    }
}
