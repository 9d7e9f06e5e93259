using System.Globalization;
using System.Reflection;
using System.Text;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using RvNotebooks.Workbook;

namespace RvNotebooks.Cli;

/// <summary>The public API as one page, from the assemblies that rvnb runs and the doc comments beside them.</summary>
internal static class ApiReference
{
    public const string Title = "Library reference";

    private static readonly Assembly[] Libraries =
    [
        typeof(Panel).Assembly, typeof(Data.MarketData).Assembly, typeof(Learning.Learner).Assembly,
        typeof(Study).Assembly,
    ];

    private static readonly SymbolDisplayFormat ShortName = new(
        typeQualificationStyle: SymbolDisplayTypeQualificationStyle.NameAndContainingTypes,
        genericsOptions: SymbolDisplayGenericsOptions.IncludeTypeParameters,
        propertyStyle: SymbolDisplayPropertyStyle.ShowReadWriteDescriptor,
        miscellaneousOptions: SymbolDisplayMiscellaneousOptions.UseSpecialTypes
            | SymbolDisplayMiscellaneousOptions.IncludeNullableReferenceTypeModifier
            | SymbolDisplayMiscellaneousOptions.AllowDefaultLiteral);

    private static readonly SymbolDisplayFormat Signature = ShortName
        .WithMemberOptions(SymbolDisplayMemberOptions.IncludeType | SymbolDisplayMemberOptions.IncludeParameters
            | SymbolDisplayMemberOptions.IncludeModifiers | SymbolDisplayMemberOptions.IncludeConstantValue)
        .WithParameterOptions(SymbolDisplayParameterOptions.IncludeType | SymbolDisplayParameterOptions.IncludeName
            | SymbolDisplayParameterOptions.IncludeDefaultValue | SymbolDisplayParameterOptions.IncludeModifiers
            | SymbolDisplayParameterOptions.IncludeExtensionThis);

    public static string Html()
    {
        var libraries = Read();
        var comments = new DocComments(Libraries.Select(library => Path.ChangeExtension(library.Location, ".xml")));
        var html = new StringBuilder($"""
            <h1 id="top">{Title}</h1>
            <p class="lede">Every public type and member, from the library's doc comments.
            Each package is one namespace. A member that only overrides or implements another is left out.</p>
            """);
        if (comments.Absent.Count > 0)
        {
            html.Append("<p class=\"notice\">This is incomplete: rvnb's folder lacks ")
                .AppendJoin(", ", comments.Absent).Append(".</p>");
        }

        foreach (var (library, types) in Libraries.Zip(libraries))
        {
            var (name, about) =
                (library.GetName().Name, library.GetCustomAttribute<AssemblyDescriptionAttribute>()?.Description);
            var links = string.Join(' ', types.Select(type => $"<a href=\"#{Anchor(type)}\">{Name(type)}</a>"));
            html.Append(CultureInfo.InvariantCulture,
                $"\n<h2 id=\"package:{name}\">{name}</h2><p>{Markup.Html(about ?? "")}</p>");
            html.Append(CultureInfo.InvariantCulture, $"<p class=\"types\">{links}</p>");
        }

        foreach (var type in libraries.SelectMany(types => types))
        {
            html.Append(Section(type, comments));
        }

        return html.ToString();
    }

    /// <summary>Each library's public types, in alphabetical order.</summary>
    private static INamedTypeSymbol[][] Read()
    {
        // A type of any other assembly is known by its name, which is all that a signature shows.
        var own = Array.ConvertAll(Libraries, library => MetadataReference.CreateFromFile(library.Location));
        var core = typeof(object).Assembly.Location;
        var runtime = new[] { core, Path.Combine(Path.GetDirectoryName(core)!, "System.Runtime.dll") };
        var compilation = CSharpCompilation.Create("reference",
            references: [.. own, .. runtime.Select(path => MetadataReference.CreateFromFile(path))]);
        return Array.ConvertAll(own, reference =>
            TypesIn(((IAssemblySymbol)compilation.GetAssemblyOrModuleSymbol(reference)!).GlobalNamespace)
                .OrderBy(Name, StringComparer.OrdinalIgnoreCase).ToArray());
    }

    private static IEnumerable<INamedTypeSymbol> TypesIn(INamespaceOrTypeSymbol container) =>
        container.GetMembers().SelectMany(TypesOf);

    private static IEnumerable<INamedTypeSymbol> TypesOf(ISymbol member) => member switch
    {
        INamespaceSymbol inner => TypesIn(inner),
        INamedTypeSymbol { DeclaredAccessibility: Accessibility.Public, CanBeReferencedByName: true } type =>
            TypesIn(type).Prepend(type),
        _ => [],
    };

    private static string Section(INamedTypeSymbol type, DocComments comments)
    {
        var parent = type.BaseType is { } known
            && known.ContainingAssembly.Name.StartsWith("RvNotebooks", StringComparison.Ordinal)
            ? $", a <a href=\"#{Anchor(known)}\">{Name(known)}</a>"
            : "";
        var html = new StringBuilder($"\n<section><h3 id=\"{Anchor(type)}\">{Name(type)}</h3>")
            .Append(CultureInfo.InvariantCulture,
                $"<p class=\"used\">{Kind(type)} in {type.ContainingNamespace}{parent}</p>")
            .Append(comments.Html(type, withParameters: false));

        // What the compiler adds to a record has no comment, and every member written by hand must have one.
        var members = type.GetMembers().Where(member => member is not INamedTypeSymbol && comments.Has(member)
            && member.DeclaredAccessibility is Accessibility.Public or Accessibility.Protected);
        foreach (var overloads in members.GroupBy(member => member.Name).OrderBy(same => same.Key != ".ctor"))
        {
            var name = overloads.Key switch
            {
                ".ctor" => $"new {Name(type)}",
                "this[]" => $"{Name(type)}[…]",
                var own => $"{Name(type)}.{own}",
            };
            html.Append(CultureInfo.InvariantCulture,
                $"\n<h4 id=\"{Anchor(type)}.{overloads.Key.Trim('.', '[', ']')}\">{name}</h4>");
            foreach (var member in overloads)
            {
                var signature = type.TypeKind == TypeKind.Enum
                    ? "" : $"<pre><code>{Markup.Html(member.ToDisplayString(Signature))}</code></pre>";
                html.Append(signature).Append(comments.Html(member, withParameters: true));
            }
        }

        return html.Append("</section>").ToString();
    }

    private static string Kind(INamedTypeSymbol type) => type switch
    {
        { TypeKind: TypeKind.Enum } => "Enumeration",
        { TypeKind: TypeKind.Interface } => "Interface",
        { TypeKind: TypeKind.Struct } => "Structure",
        { IsStatic: true } => "Static class",
        { IsRecord: true } => type.IsAbstract ? "Abstract record" : "Record",
        _ => type.IsAbstract ? "Abstract class" : "Class",
    };

    private static string Name(INamedTypeSymbol type) => Markup.Html(type.ToDisplayString(ShortName));

    private static string Anchor(INamedTypeSymbol type) => type.GetDocumentationCommentId()![2..];
}
