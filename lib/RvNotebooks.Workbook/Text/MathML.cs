using System.Text;
using System.Text.RegularExpressions;

namespace RvNotebooks.Workbook;

/// <summary>
/// The LaTeX of econometrics papers as MathML Core, which browsers set with no script. What it cannot read is shown
/// as an error in place, and reported.
/// </summary>
internal sealed partial class MathML
{
    private readonly string[] tokens;
    private readonly Action<string> warn;
    private int position;
    private string? font;
    private string tag = "";

    private MathML(string latex, Action<string> warn) => (tokens, this.warn) = ([.. Token().Matches(latex).Select(match => match.Value)], warn);

    private string? Next
    {
        get
        {
            while (position < tokens.Length && string.IsNullOrWhiteSpace(tokens[position]))
            {
                position++;
            }

            return position < tokens.Length ? tokens[position] : null;
        }
    }

    public static string Of(string latex, bool isDisplay, Action<string> warn)
    {
        var parser = new MathML(latex, warn);
        var lines = parser.Lines();
        var body = lines is [[var only]] ? only : Grid(lines, "c");
        while (parser.Take() is { } stray)
        {
            body += parser.Error($"unmatched {stray}", stray) + parser.Row();
        }

        return isDisplay ? $"<span class=\"equation\"><math display=\"block\">{body}</math>{parser.tag}</span>" : $"<math>{body}</math>";
    }

    private static string Operator(string text, string attributes = "") => $"<mo{attributes}>{Markup.Html(text)}</mo>";

    private static string Space(string width) => $"<mspace width=\"{width}em\"></mspace>";

    private string? Take() => Next is null ? null : tokens[position++];

    private bool Take(string token) => Next == token && Take() is not null;

    private string Expect(string token) => Take(token) ? "" : Error($"missing {token}", token);

    private string Error(string problem, string shown)
    {
        warn($"{problem} in the equation {string.Concat(tokens).Trim().ReplaceLineEndings(" ")}");
        return $"<merror><mtext>{Markup.Html(shown)}</mtext></merror>";
    }

    /// <summary>Terms up to the end of the enclosing group, cell or line.</summary>
    private string Row(string? until = null, bool followsCell = false)
    {
        // An empty term keeps the spacing of a relation that opens a cell of an alignment.
        var row = new StringBuilder(followsCell ? "<mi></mi>" : "");
        var previous = followsCell ? "<mi></mi>" : "";
        while (Next is not (null or "}" or "&" or @"\\" or @"\right" or @"\end") && Next != until)
        {
            var isSign = Next is "-" or "+" or @"\pm" && previous.StartsWith("<mo", StringComparison.Ordinal) && !previous.StartsWith("<mover", StringComparison.Ordinal) && !ClosingFence().IsMatch(previous);
            previous = Scripted();
            row.Append(isSign ? previous.Replace("<mo>", "<mo form=\"prefix\">") : previous);
        }

        return $"<mrow>{row}</mrow>";
    }

    private string Scripted()
    {
        var name = Next!.TrimStart('\\');
        var isCommand = Next[0] == '\\';
        var hasLimits = isCommand && (name is "underbrace" or "overbrace" || LimitWords.Contains(name) || (MathSymbols.LargeOperators.ContainsKey(name) && !name.EndsWith("int", StringComparison.Ordinal)));
        hasLimits |= isCommand && name == "operatorname" && tokens.ElementAtOrDefault(position + 1) == "*";
        var atom = Next is "^" or "_" or "'" ? "<mrow></mrow>" : Atom(wholeNumber: true);
        string? below = null, above = null;
        while (Next is "^" or "_" or "'" or @"\limits" or @"\nolimits")
        {
            switch (Take())
            {
                case "_": below += Argument(); break;
                case "^": above += Argument(); break;
                case "'": atom = $"<mrow>{atom}{Tight("′")}</mrow>"; break;
                case var limits: hasLimits = limits == @"\limits"; break;
            }
        }

        var element = (below, above) switch
        {
            (null, null) => null,
            (_, null) => hasLimits ? "munder" : "msub",
            (null, _) => hasLimits ? "mover" : "msup",
            _ => hasLimits ? "munderover" : "msubsup",
        };
        var scripted = element is null ? atom : $"<{element}>{atom}{(below is null ? "" : $"<mrow>{below}</mrow>")}{(above is null ? "" : $"<mrow>{above}</mrow>")}</{element}>";
        var isWord = isCommand && (name == "operatorname" || Words.Contains(name) || LimitWords.Contains(name));
        return isWord && Next is not (null or "(" or "[" or "}" or @"\left" or @"\big" or @"\{") ? scripted + Space("0.17") : scripted;
    }

    private string Argument() => Next is null or "}" or "&" or @"\\" or @"\right" or @"\end" ? Error("missing argument", "?") : Atom(wholeNumber: false);

    private string Atom(bool wholeNumber)
    {
        var token = Take()!;
        if (token == "{")
        {
            var outer = font;
            var group = Row() + Expect("}");
            font = outer;
            return group.EndsWith("</mrow>", StringComparison.Ordinal) ? group : $"<mrow>{group}</mrow>";
        }

        if (char.IsAsciiDigit(token[0]))
        {
            while (wholeNumber && (IsDigit(position) || (tokens.ElementAtOrDefault(position) == "." && IsDigit(position + 1))))
            {
                token += tokens[position++];
            }

            return $"<mn>{MathFonts.Apply(font, token)}</mn>";
        }

        return token switch
        {
            ['\\', _, ..] => Command(token[1..]),
            "(" or ")" or "[" or "]" or "|" or "/" or "." => Tight(token),
            "-" => Operator("−"),
            "*" => Operator("∗"),
            "~" => Space("0.33"),
            _ => char.IsLetter(token, 0) ? Letter(token) : Operator(token),
        };
    }

    private static string Tight(string fence) => Operator(fence, " stretchy=\"false\" lspace=\"0\" rspace=\"0\"");

    private bool IsDigit(int index) => index < tokens.Length && char.IsAsciiDigit(tokens[index][0]);

    private string Letter(string letter)
    {
        // A one-letter mi is italic unless it says otherwise; TeX sets capital Greek upright.
        var isUpright = font is "mathrm" or "mathsf" or "mathtt" || letter[0] is (>= 'Α' and <= 'Ω') or '∞' or '⊤';
        return $"<mi{(isUpright ? " mathvariant=\"normal\"" : "")}>{MathFonts.Apply(font, letter)}</mi>";
    }

    /// <summary>A braced argument as it was typed.</summary>
    private string Verbatim()
    {
        if (!Take("{"))
        {
            return Take() ?? "";
        }

        var text = new StringBuilder();
        for (var depth = 1; position < tokens.Length;)
        {
            var token = tokens[position++];
            depth += token == "{" ? 1 : token == "}" ? -1 : 0;
            if (depth == 0)
            {
                return text.ToString();
            }

            text.Append(token);
        }

        Error("missing }", "}");
        return text.ToString();
    }

    [GeneratedRegex(@"\\[a-zA-Z]+|\\.|[\uD800-\uDBFF].|.", RegexOptions.Singleline)]
    private static partial Regex Token();

    [GeneratedRegex(@">[)\]}|‖⟩⌋⌉]</mo>$")]
    private static partial Regex ClosingFence();
}
