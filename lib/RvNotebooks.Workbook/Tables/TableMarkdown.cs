namespace RvNotebooks.Workbook;

internal static class TableMarkdown
{
    public static string Write(TableLayout table, Caption caption)
    {
        List<string> lines =
        [
            $"**{Markup.Markdown(caption.Title)}.** {caption.Body(Markup.Markdown, Bold)}",
            "",
            Line(table.Columns.Select(column => Markup.Markdown(column.FullLabel))),
            Line(table.IsNumeric.Select(isNumeric => isNumeric ? "---:" : ":---")),
        ];
        foreach (var (panel, entries) in table.Rows)
        {
            if (panel is not null)
            {
                lines.Add(Line(table.Columns.Select((_, j) => j == 0 ? Bold(Markup.Markdown(panel)) : "")));
            }

            lines.Add(Line(entries.Select(Entry)));
        }

        string[] paragraphs =
            [string.Join('\n', lines), Markup.Markdown(table.Notes), caption.Source(Markup.Markdown, Bold)];
        return string.Join("\n\n", paragraphs.Where(paragraph => paragraph.Length > 0)) + "\n";
    }

    private static string Bold(string text) => text.Length == 0 ? "" : $"**{text}**";

    private static string Line(IEnumerable<string> cells) => $"| {string.Join(" | ", cells)} |";

    private static string Entry(TableLayout.Entry entry) =>
        (entry.IsBold ? Bold(Markup.Markdown(entry.Text)) : Markup.Markdown(entry.Text))
        + Markup.Markdown(entry.Marks + string.Concat(new[] { entry.Bracketed, entry.Quotation }.OfType<string>().Select(part => " " + part)));
}
