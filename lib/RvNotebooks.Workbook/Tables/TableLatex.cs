using System.Text.RegularExpressions;

namespace RvNotebooks.Workbook;

/// <summary>A float for <c>\input</c>, shrunk to the page if it is too wide or too tall.</summary>
internal static partial class TableLatex
{
    private const int LongestUnwrappedText = 45;

    public static string Write(TableLayout table, Caption caption)
    {
        var alignment = table.IsNumeric.Select((isNumeric, j) => isNumeric ? "r"
            : table.Rows.Any(row => row.Entries[j].Text.Length > LongestUnwrappedText) ? @"p{0.4\linewidth}" : "l");
        List<string> lines =
        [
            @"% Needs \usepackage{booktabs,graphicx}.",
            @"\begin{table}[htbp]",
            @"\centering",
            $@"\caption{{{caption.Body(Latex.Escape, Bold)}}}",
            $@"\label{{tab:{table.Name}}}",
            @"\resizebox*{!}{\ifdim\totalheight>0.8\textheight 0.8\textheight\else\totalheight\fi}{%",
            @"\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}{%",
            $@"\begin{{tabular}}{{{string.Concat(alignment)}}}",
            @"\toprule",
        ];
        if (table.Groups().ToArray() is [_, ..] groups)
        {
            lines.Add(Line(groups.Select(group => $@"\multicolumn{{{group.Count}}}{{c}}{{{Latex.Escape(group.Name ?? "")}}}")));
            lines.Add(string.Concat(groups.Where(group => group.Name is not null).Select(group => $@"\cmidrule(lr){{{group.First + 1}-{group.First + group.Count}}}")));
        }

        lines.AddRange(Line(table.Columns.Select(column => $"{{{Latex.Escape(column.Label)}}}")), @"\midrule");
        foreach (var (panel, entries) in table.Rows)
        {
            if (panel is not null)
            {
                lines.Add($@"\addlinespace\multicolumn{{{entries.Length}}}{{l}}{{\textit{{{Latex.Escape(panel)}}}}} \\");
            }

            lines.Add(Line(entries.Select(Entry)));
            lines.AddRange(new[] { entries.Select(entry => entry.Bracketed), entries.Select(entry => entry.Quotation) }
                .Where(parts => parts.Any(part => part is not null))
                .Select(parts => Line(parts.Select(part => part is null ? "" : $@"{{\footnotesize {Text(part)}}}"))));
        }

        lines.AddRange(@"\bottomrule", @"\end{tabular}}}");
        string[] notes = [Latex.Escape(table.Notes), caption.Source(Latex.Escape, Bold)];
        lines.AddRange(notes.Where(note => note.Length > 0)
            .Select(note => $@"\par\smallskip\parbox{{\linewidth}}{{\footnotesize {note}}}"));
        return string.Join('\n', lines) + "\n\\end{table}\n";
    }

    private static string Bold(string text) => $@"\textbf{{{text}}}";

    private static string Line(IEnumerable<string> cells) => string.Join(" & ", cells) + @" \\";

    private static string Text(string text) => Latex.Escape(MinusSign().Replace(text, "−"));

    private static string Entry(TableLayout.Entry entry)
    {
        var text = entry.IsQuoted ? $@"\textit{{{Text(entry.Text)}}}" : Text(entry.Text);
        return (entry.IsBold ? Bold(text) : text)
            + (entry.Marks.Length > 0 ? $@"\textsuperscript{{{Latex.Escape(entry.Marks)}}}" : "");
    }

    [GeneratedRegex(@"(?<=^[(“]?)-(?=[\d∞])")]
    private static partial Regex MinusSign();
}
