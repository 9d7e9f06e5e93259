using System.Text.RegularExpressions;

namespace RvNotebooks.Workbook;

internal sealed partial class MathML
{
    // Chromium sets a small accent directly on its letter.
    private const string SmallAccent = " stretchy=\"false\" style=\"padding-bottom:.12em\"";

    private static readonly HashSet<string> Words = [.. "log ln exp sin cos tan sinh cosh tanh arcsin arccos arctan arg det dim Pr ker deg bmod".Split(' ')];
    private static readonly HashSet<string> LimitWords = [.. "lim limsup liminf max min sup inf".Split(' ')];
    private static readonly Dictionary<string, string> Spaces = MathSymbols.Pairs(", 0.17 : 0.22 > 0.22 ; 0.28 quad 1 qquad 2 ! 0 enspace 0.5 thinspace 0.17");
    private static readonly Dictionary<string, string> Accents = MathSymbols.Pairs("hat ˆ tilde ˜ bar ¯ dot ˙ ddot ¨ check ˇ breve ˘ vec → widehat \u0302 widetilde \u0303");
    private static readonly Dictionary<string, string> FenceSizes = MathSymbols.Pairs("big 1.2 Big 1.8 bigg 2.4 Bigg 3");

    private static string Stretched(string fence, string attributes = "") =>
        fence.Length == 0 ? "" : Operator(fence, $" stretchy=\"true\" symmetric=\"true\" lspace=\"0\" rspace=\"0\"{attributes}");

    private static string Grid(List<List<string>> lines, string alignment, string attributes = "")
    {
        string Cell(string content, int column) =>
            $"<mtd{alignment[column % alignment.Length] switch { 'l' => " class=\"left\"", 'r' => " class=\"right\"", _ => "" }}>{content}</mtd>";
        return $"<mtable{attributes}>{string.Concat(lines.Select(line => $"<mtr>{string.Concat(line.Select(Cell))}</mtr>"))}</mtable>";
    }

    private string Command(string name) => name switch
    {
        _ when MathSymbols.Letters.TryGetValue(name, out var letter) => Letter(letter),
        _ when MathSymbols.Operators.TryGetValue(name, out var symbol) => Operator(symbol, " stretchy=\"false\""),
        _ when MathSymbols.Fences.TryGetValue(name, out var fence) => Tight(fence),
        _ when MathSymbols.LargeOperators.TryGetValue(name, out var large) => Operator(large),
        _ when Spaces.TryGetValue(name, out var width) => Space(width),
        _ when Accents.TryGetValue(name, out var accent) =>
            $"<mover accent=\"true\">{Argument()}{Operator(accent, name.StartsWith("wide", StringComparison.Ordinal) ? " stretchy=\"true\"" : SmallAccent)}</mover>",
        _ when FenceSizes.TryGetValue(name.TrimEnd('l', 'r', 'm'), out var size) => Stretched(Fence(), $" minsize=\"{size}em\" maxsize=\"{size}em\""),
        _ when Words.Contains(name) || LimitWords.Contains(name) => Word(name == "bmod" ? "mod" : name, LimitWords.Contains(name)),
        "operatorname" => Word(hasLimits: Take("*"), word: Unescaped(Verbatim())),
        "frac" => $"<mfrac>{Argument()}{Argument()}</mfrac>",
        "dfrac" or "cfrac" or "tfrac" => $"<mfrac displaystyle=\"{(name == "tfrac" ? "false" : "true")}\">{Argument()}{Argument()}</mfrac>",
        "binom" => $"<mrow>{Stretched("(")}<mfrac linethickness=\"0\">{Argument()}{Argument()}</mfrac>{Stretched(")")}</mrow>",
        "sqrt" => Root(),
        "text" or "textrm" or "textit" or "textbf" or "textsf" or "texttt" or "textnormal" or "mbox" => Text(Verbatim()),
        "mathrm" or "mathit" or "mathsf" or "mathtt" or "mathbf" or "boldsymbol" or "bm" or "mathbb" or "mathcal" or "mathscr" => InFont(name),
        "rm" or "bf" or "cal" => SwitchFont("math" + name),
        "overline" => $"<mrow style=\"border-top:.06em solid;padding-top:.12em\">{Argument()}</mrow>",
        "underline" => $"<mrow style=\"border-bottom:.06em solid;padding-bottom:.12em\">{Argument()}</mrow>",
        "boxed" => $"<mrow style=\"border:.06em solid;padding:.3em\">{Argument()}</mrow>",
        "underbrace" => $"<munder>{Argument()}{Operator("⏟", " stretchy=\"true\"")}</munder>",
        "overbrace" => $"<mover>{Argument()}{Operator("⏞", " stretchy=\"true\"")}</mover>",
        "overset" or "stackrel" => Stack("mover", Argument(), Argument()),
        "underset" => Stack("munder", Argument(), Argument()),
        "xrightarrow" => Stack("mover", Argument(), Operator("⟶")),
        "substack" => $"<mrow>{Expect("{")}{Grid(Lines(), "c")}{Expect("}")}</mrow>",
        "phantom" => $"<mphantom>{Argument()}</mphantom>",
        "mathop" or "mathbin" or "mathrel" or "mathord" => Argument(),
        "not" => Argument().Replace("</mo>", "\u0338</mo>"),
        "left" => $"<mrow>{Stretched(Fence())}{Row()[6..^7]}{(Take(@"\right") ? Stretched(Fence()) : Error(@"missing \right", @"\right"))}</mrow>",
        "middle" => Stretched(Fence()),
        "begin" => Environment(Verbatim().TrimEnd('*')),
        "displaystyle" or "textstyle" => $"<mstyle displaystyle=\"{(name == "textstyle" ? "false" : "true")}\">{Row()}</mstyle>",
        "tag" => Tag(),
        "nonumber" or "notag" or "hline" => "<mrow></mrow>",
        " " or "\n" => Space("0.33"),
        "%" or "$" or "#" or "&" or "_" => $"<mtext>{Markup.Html(name)}</mtext>",
        _ => Error($"unknown command \\{name}", "\\" + name),
    };

    private static string Word(string word, bool hasLimits) =>
        Operator(word, $" lspace=\"0.1em\" rspace=\"0\"{(hasLimits ? " movablelimits=\"true\"" : "")}");

    private static string Stack(string element, string script, string nucleus) => $"<{element}>{nucleus}{script}</{element}>";

    private static string Unescaped(string text) => TextEscape().Replace(text, match => match.Groups[1].Value is "," or ";" or " " ? " " : match.Groups[1].Value);

    /// <summary>Text, in which <c>$…$</c> returns to mathematics.</summary>
    private string Text(string text) => "<mrow>" + string.Concat(UnescapedDollar().Split(text).Select((part, i) =>
        i % 2 == 1 ? new MathML(part, warn).Row() : $"<mtext>{Markup.Html(Unescaped(part).Replace(' ', '\u00A0').Replace("--", "–"))}</mtext>")) + "</mrow>";

    private string Tag()
    {
        tag += $"<span>({Markup.Html(Unescaped(Verbatim()))})</span>";
        return "<mrow></mrow>";
    }

    private string Root()
    {
        var degree = Take("[") ? $"<mrow>{Row(until: "]")}{Expect("]")}</mrow>" : null;
        return degree is null ? $"<msqrt>{Argument()}</msqrt>" : $"<mroot>{Argument()}{degree}</mroot>";
    }

    private string InFont(string name)
    {
        (var outer, font) = (font, name);
        var argument = Argument();
        font = outer;
        return argument;
    }

    private string SwitchFont(string name)
    {
        font = name;
        return "<mrow></mrow>";
    }

    private string UnknownFence(string name)
    {
        Error($"unknown delimiter \\{name}", name);
        return "?";
    }

    private string Fence() => Take() switch
    {
        null or "." => "",
        ['\\', .. var name] => MathSymbols.Fences.GetValueOrDefault(name) ?? UnknownFence(name),
        var character => character,
    };

    private string Environment(string name)
    {
        var columns = name is "array" or "alignedat" ? string.Concat(Verbatim().Where("lcr".Contains)) : "";
        var isAligned = name is "aligned" or "align" or "alignedat" or "split";
        var lines = Lines(isAligned);
        string Fenced(string open, string close, string alignment = "c") => Stretched(open) + Grid(lines, alignment) + Stretched(close);
        var body = name switch
        {
            _ when isAligned => Grid(lines, "rl", " class=\"aligned\" displaystyle=\"true\""),
            "equation" or "gather" or "gathered" => Grid(lines, "c", " displaystyle=\"true\""),
            "cases" or "dcases" => Fenced("{", "", "l"),
            "array" or "matrix" or "smallmatrix" => Fenced("", "", columns.Length > 0 ? columns : "c"),
            "pmatrix" => Fenced("(", ")"),
            "bmatrix" => Fenced("[", "]"),
            "Bmatrix" => Fenced("{", "}"),
            "vmatrix" => Fenced("|", "|"),
            _ => Error($"unknown environment {name}", name) + Fenced("", ""),
        };
        return $"<mrow>{body}{(Take(@"\end") && Verbatim().TrimEnd('*') == name ? "" : Error($"missing \\end{{{name}}}", @"\end"))}</mrow>";
    }

    private List<List<string>> Lines(bool isAligned = false)
    {
        List<List<string>> lines = [[Row()]];
        while (Next is "&" or @"\\")
        {
            if (Take() == "&")
            {
                lines[^1].Add(Row(followsCell: isAligned));
                continue;
            }

            // \\[4pt] asks for extra space, which the style sheet gives anyway.
            if (tokens.ElementAtOrDefault(position) == "[" && Array.IndexOf(tokens, "]", position) is > 0 and var end)
            {
                position = end + 1;
            }

            if (Next is not (null or @"\end"))
            {
                lines.Add([Row()]);
            }
        }

        return lines;
    }

    [GeneratedRegex(@"\\([%$#&_{},; ])|[{}]")]
    private static partial Regex TextEscape();

    [GeneratedRegex(@"(?<!\\)\$")]
    private static partial Regex UnescapedDollar();
}
