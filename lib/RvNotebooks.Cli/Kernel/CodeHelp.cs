using System.Text.Json.Nodes;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Text;
using Microsoft.DotNet.Interactive.Commands;
using Microsoft.DotNet.Interactive.Events;
using LinePosition = Microsoft.DotNet.Interactive.LinePosition;

namespace RvNotebooks.Cli;

/// <summary>
/// The replies about code that is being typed. Jupyter counts a cursor in code points, and C# in UTF-16 units.
/// </summary>
internal sealed class CodeHelp
{
    /// <summary>
    /// To document a completion, VS Code sends the start of the cell's first line and the name, whatever line the
    /// cursor is on. This holds what it would send for the latest completions, and the code that it means.
    /// </summary>
    private Dictionary<string, string> meantByVsCode = [];

    /// <summary>The names that continue the word before the cursor, bare: Jupyter has no snippets.</summary>
    public async Task<object> Complete(EmbeddedKernel engine, string code, int? cursor)
    {
        var end = Offset(code, cursor);
        var start = end;
        while (IsInName(code, start - 1))
        {
            start--;
        }

        var found = await engine.Ask<CompletionsProduced>(new RequestCompletions(code, Position(code, end)));
        var all = (found?.Completions ?? []).DistinctBy(item => item.FilterText).ToArray();
        CompletionItem[] Starting(StringComparison how) =>
            Array.FindAll(all, item => item.FilterText.StartsWith(code[start..end], how));

        // Jupyter inserts what all matches share, so names in another case are offered only when there is no other.
        var items = Starting(StringComparison.Ordinal) is [_, ..] exact
            ? exact
            : Starting(StringComparison.OrdinalIgnoreCase);
        var firstLine = code[..Position(code, start).Character];
        meantByVsCode = items.ToDictionary(
            item => firstLine + item.FilterText, item => code[..start] + item.FilterText);

        var (from, to) = (code[..start].EnumerateRunes().Count(), code[..end].EnumerateRunes().Count());
        var kinds = items.Select(item => new { start = from, end = to, text = item.FilterText, type = Kind(item) });
        return new
        {
            status = "ok",
            matches = items.Select(item => item.FilterText),
            cursor_start = from,
            cursor_end = to,
            metadata = new { _jupyter_types_experimental = kinds },
        };
    }

    /// <summary>The documentation of the name at the cursor, or else of the call that the cursor is in.</summary>
    public async Task<object> Inspect(EmbeddedKernel engine, string code, int? cursor)
    {
        (code, cursor) = cursor >= code.Length && meantByVsCode.TryGetValue(code, out var meant)
            ? (meant, null)
            : (code, cursor);
        var at = Offset(code, cursor);
        string? text = null;
        if (IsInName(code, at) || IsInName(code, at - 1))
        {
            var hover = await engine.Ask<HoverTextProduced>(
                new RequestHoverText(code, Position(code, IsInName(code, at) ? at : at - 1)));
            text = hover?.Content.FirstOrDefault()?.Value.Replace("\r\n> ", "\n\n");
        }

        if (string.IsNullOrEmpty(text))
        {
            // The engine sees a call only if it is closed.
            var call = await engine.Ask<SignatureHelpProduced>(
                new RequestSignatureHelp(code + ")", Position(code, at)));
            text = string.Join(
                "\n\n", (call?.Signatures ?? []).Select(one => $"{one.Label}\n{one.Documentation?.Value}".Trim()));
        }

        var data = text.Length == 0 ? [] : new JsonObject { ["text/plain"] = text };
        return new { status = "ok", found = text.Length > 0, data, metadata = new JsonObject() };
    }

    /// <summary>Tells a console whether Enter should run the code or start another line.</summary>
    public static object IsComplete(string code)
    {
        var tree = SyntaxFactory.ParseSyntaxTree(
            code, new CSharpParseOptions(LanguageVersion.Latest, kind: SourceCodeKind.Script));
        var hasErrors = tree.GetDiagnostics().Any(diagnostic => diagnostic.Severity == DiagnosticSeverity.Error);
        return SyntaxFactory.IsCompleteSubmission(tree)
            ? new { status = hasErrors ? "invalid" : "complete" }
            : (object)new { status = "incomplete", indent = "" };
    }

    private static string Kind(CompletionItem item) => item.Kind switch
    {
        "Method" or "ExtensionMethod" => "function",
        "Class" or "Structure" or "Interface" or "Enum" or "Delegate" => "class",
        "Namespace" => "module",
        "Keyword" => "keyword",
        "Property" => "property",
        _ => "instance",
    };

    private static bool IsInName(string code, int at) =>
        at >= 0 && at < code.Length && SyntaxFacts.IsIdentifierPartCharacter(code[at]);

    private static int Offset(string code, int? cursor) =>
        code.EnumerateRunes().Take(cursor ?? code.Length).Sum(rune => rune.Utf16SequenceLength);

    private static LinePosition Position(string code, int offset)
    {
        var position = SourceText.From(code).Lines.GetLinePosition(offset);
        return new(position.Line, position.Character);
    }
}
