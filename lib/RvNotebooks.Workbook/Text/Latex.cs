using System.Globalization;
using System.Text;

namespace RvNotebooks.Workbook;

/// <summary>Plain Unicode text as LaTeX that pdflatex sets with no package.</summary>
internal static class Latex
{
    private const string Raised = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁼⁽⁾ⁿⁱᵃᵇᶜᵈᵉʰʲᵏᵐᵖʳˢᵗʷᵀ", RaisedAs = "0123456789+-=()niabcdehjkmprstwT";
    private const string Lowered = "₀₁₂₃₄₅₆₇₈₉₊₋₌₍₎ₐₑₕᵢⱼₖₗₘₙₒₚᵣₛₜᵤᵥₓ", LoweredAs = "0123456789+-=()aehijklmnoprstuvx";
    private const string NotInDefaultFont = "ÐÞðþĄąĐđĘęĦħĮįĸĿŀŉŊŋŦŧŲų";

    private static readonly Dictionary<int, string> Accents = new() { [0x302] = "hat", [0x303] = "tilde", [0x304] = "bar", [0x305] = "bar", [0x307] = "dot" };

    private static readonly Dictionary<string, string> TextForms = new()
    {
        ["\\"] = @"\textbackslash{}",
        ["~"] = @"$\sim$",
        ["^"] = @"\textasciicircum{}",
        ["\""] = "''",
        ["`"] = @"\textasciigrave{}",
        ["“"] = "``",
        ["”"] = "''",
        ["‘"] = "`",
        ["’"] = "'",
        ["–"] = "--",
        ["—"] = "---",
        ["…"] = @"\ldots{}",
        ["†"] = @"\dag{}",
        ["‡"] = @"\ddag{}",
        ["§"] = @"\S{}",
        ["©"] = @"\copyright{}",
        ["®"] = @"\textregistered{}",
        ["£"] = @"\pounds{}",
        ["€"] = @"\texteuro{}",
        ["¥"] = @"\textyen{}",
        ["‰"] = @"\textperthousand{}",
        ["["] = "{[}",
        ["*"] = "{*}",
    };

    private static readonly Dictionary<string, string> MathForms = new()
    {
        ["<"] = "<",
        [">"] = ">",
        ["|"] = "|",
        ["−"] = "-",
        ["µ"] = @"\mu",
        ["·"] = @"\cdot",
        ["°"] = @"^\circ",
        ["√"] = @"\surd",
        ["✓"] = @"\surd",
        ["′"] = "'",
        ["½"] = @"\frac12",
        ["¼"] = @"\frac14",
        ["¾"] = @"\frac34",
        ["∑"] = @"\Sigma",
        ["∆"] = @"\Delta",
        ["ŷ"] = @"\hat{y}",
    };

    /// <summary>A character with no LaTeX form is written as its code point, so that the file still compiles.</summary>
    public static string Escape(string text)
    {
        var result = new StringBuilder();
        var runes = text.EnumerateRunes().ToArray();
        for (var i = 0; i < runes.Length; i++)
        {
            var character = runes[i].ToString();
            var math = Math(character);
            if (i + 1 < runes.Length && Accents.TryGetValue(runes[i + 1].Value, out var accent) && (math is not null || char.IsAsciiLetter(character[0])))
            {
                math = $@"\{accent}{{{math ?? character}}}";
                i++;
            }

            result.Append(math is not null ? $"${math}$"
                : TextForms.TryGetValue(character, out var form) ? form
                : "&%$#_{}".Contains(character[0]) ? "\\" + character
                : Rune.IsWhiteSpace(runes[i]) || Rune.IsControl(runes[i]) ? " "
                : runes[i].IsAscii || (character[0] is >= 'À' and <= 'ž' && !NotInDefaultFont.Contains(character[0])) ? character
                : string.Create(CultureInfo.InvariantCulture, $"(U+{runes[i].Value:X4})"));
        }

        return result.ToString();
    }

    private static string? Math(string character) =>
        Raised.IndexOf(character[0]) is >= 0 and var up ? $"{{}}^{{{RaisedAs[up]}}}"
        : Lowered.IndexOf(character[0]) is >= 0 and var down ? $"{{}}_{{{LoweredAs[down]}}}"
        : MathForms.GetValueOrDefault(character) ?? MathSymbols.Command(character);
}
