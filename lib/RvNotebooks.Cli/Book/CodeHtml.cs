using System.Text;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using RvNotebooks.Workbook;

namespace RvNotebooks.Cli;

/// <summary>C# with its keywords, literals and comments marked for the style sheet.</summary>
internal static class CodeHtml
{
    public static string Of(string source)
    {
        var html = new StringBuilder();
        void Add(string text, string? kind) => html.Append(kind is null || text.Length == 0 ? Markup.Html(text) : $"<span class=\"{kind}\">{Markup.Html(text)}</span>");
        void AddTrivia(SyntaxTriviaList trivia) => Add(trivia.ToFullString(), string.IsNullOrWhiteSpace(trivia.ToFullString()) ? null : "comment");

        foreach (var token in CSharpSyntaxTree.ParseText(source, new CSharpParseOptions(kind: SourceCodeKind.Script)).GetRoot().DescendantTokens())
        {
            AddTrivia(token.LeadingTrivia);
            Add(token.Text, token.IsKeyword() || token.Text == "var" ? "keyword"
                : token.IsKind(SyntaxKind.NumericLiteralToken) ? "literal"
                : token.Text.Contains('"') || token.Kind() is SyntaxKind.InterpolatedStringTextToken or SyntaxKind.CharacterLiteralToken ? "string"
                : null);
            AddTrivia(token.TrailingTrivia);
        }

        return html.ToString();
    }
}
