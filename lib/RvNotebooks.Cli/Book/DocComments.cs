using System.Xml.Linq;
using Microsoft.CodeAnalysis;
using RvNotebooks.Workbook;

namespace RvNotebooks.Cli;

/// <summary>The compiler's files of doc comments, as HTML for <see cref="ApiReference"/>.</summary>
internal sealed class DocComments
{
    private readonly Dictionary<string, XElement> comments = [];

    public DocComments(IEnumerable<string> paths)
    {
        foreach (var path in paths)
        {
            if (!File.Exists(path))
            {
                Absent.Add(Path.GetFileName(path));
                continue;
            }

            foreach (var member in XDocument.Load(path, LoadOptions.PreserveWhitespace).Descendants("member"))
            {
                comments[(string)member.Attribute("name")!] = member;
            }
        }
    }

    /// <summary>The names of the files that were not there.</summary>
    public List<string> Absent { get; } = [];

    /// <summary>False too for an override that only inherits its comment: its base describes it.</summary>
    public bool Has(ISymbol symbol) => Parts(symbol.GetDocumentationCommentId()).Count > 0;

    public string Html(ISymbol symbol, bool withParameters)
    {
        var parts = Parts(symbol.GetDocumentationCommentId());

        // A primary constructor repeats its type's summary.
        var ofType = symbol is IMethodSymbol { MethodKind: MethodKind.Constructor }
            ? Parts(symbol.ContainingType.GetDocumentationCommentId()) : [];
        var prose = parts.Where(part => part.Name.LocalName is "summary" or "remarks" or "example"
            && !ofType.Any(other => other.Value == part.Value));
        var details = parts.Select(part => part.Name.LocalName switch
        {
            "param" when withParameters && HasParameter(symbol, (string?)part.Attribute("name")) =>
                $"<li><code>{part.Attribute("name")!.Value}</code> {Inner(part)}</li>",
            "returns" => $"<li>Returns: {Inner(part)}</li>",
            "exception" => $"<li>Throws {Reference(part)}: {Inner(part)}</li>",
            _ => "",
        });
        var list = string.Concat(details);
        return string.Concat(prose.Select(part => $"<p>{Inner(part)}</p>"))
            + (list.Length > 0 ? $"<ul>{list}</ul>" : "");
    }

    private static bool HasParameter(ISymbol symbol, string? name) =>
        symbol is not IMethodSymbol method || method.Parameters.Any(one => one.Name == name);

    /// <summary>A comment's elements, with those that it inherits by name and does not replace.</summary>
    private List<XElement> Parts(string? id)
    {
        var own = comments.GetValueOrDefault(id ?? "")?.Elements().ToList() ?? [];
        if (own.Find(part => part.Name == "inheritdoc") is not { } inherits)
        {
            return own;
        }

        own.Remove(inherits);
        bool IsReplaced(XElement part) =>
            own.Any(one => one.Name == part.Name && (string?)one.Attribute("name") == (string?)part.Attribute("name"));
        return [.. own, .. Parts((string?)inherits.Attribute("cref")).Where(part => !IsReplaced(part))];
    }

    private string Inner(XElement element) => string.Concat(element.Nodes().Select(node => node switch
    {
        XText text => Markup.Html(text.Value),
        XElement { Name.LocalName: "c" or "code" } code => $"<code>{Markup.Html(code.Value)}</code>",
        XElement { Name.LocalName: "paramref" or "typeparamref" } name =>
            $"<code>{name.Attribute("name")?.Value}</code>",
        XElement { Name.LocalName: "see" } see => Reference(see),
        XElement other => Inner(other),
        _ => "",
    })).Trim();

    /// <summary>The name in a <c>cref</c>, as a link if it is the library's.</summary>
    private string Reference(XElement element)
    {
        var id = (string?)element.Attribute("cref") ?? $"?:{element.Attribute("langword")?.Value}";
        var path = id[2..].Split('(', '`')[0].Replace("#ctor", "ctor");
        var name = $"<code>{Markup.Html(string.Join('.', path.Split('.').TakeLast(id[0] == 'T' ? 1 : 2)))}</code>";
        return Parts(id).Count > 0 ? $"<a href=\"#{path}\">{name}</a>" : name;
    }
}
