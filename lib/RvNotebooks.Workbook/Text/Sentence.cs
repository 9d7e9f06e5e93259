using System.Runtime.CompilerServices;
using System.Text;

namespace RvNotebooks.Workbook;

/// <summary>
/// What <c>$"..."</c> becomes in <see cref="Study.Say(Sentence)"/>: the literal parts are Markdown, and each value is
/// text, in the invariant culture with ISO dates. Unlike a FormattableString it may be written as <c>$"..." + $"..."</c>.
/// </summary>
[InterpolatedStringHandler]
public sealed class Sentence(int literalLength, int formattedCount)
{
    private readonly StringBuilder markdown = new(literalLength + (8 * formattedCount));

    /// <summary>Adds Markdown.</summary>
    public void AppendLiteral(string text) => markdown.Append(text);

    /// <summary>Adds a value as text; a sequence is joined with commas.</summary>
    public void AppendFormatted(object? value, string? format = null) => markdown.Append(Markup.Markdown(Markup.Value(value, format)));

    /// <summary>The Markdown.</summary>
    public override string ToString() => markdown.ToString();
}
