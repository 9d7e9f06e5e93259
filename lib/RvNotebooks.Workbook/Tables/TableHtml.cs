namespace RvNotebooks.Workbook;

internal static class TableHtml
{
    public static string Write(TableLayout table, Caption? caption)
    {
        string Align(int column) => table.IsNumeric[column] ? " class=\"number\"" : "";
        var groups = string.Concat(table.Groups().Select(group =>
            $"<th colspan=\"{group.Count}\"{(group.Name is null ? "" : " class=\"group\"")}>{Markup.Html(group.Name ?? "")}</th>"));
        var headers = string.Concat(table.Columns.Select((column, j) => $"<th{Align(j)}>{Markup.Html(column.Label)}</th>"));
        var rows = table.Rows.Select(row =>
            (row.Panel is null ? "" : $"<tr class=\"panel\"><th colspan=\"{table.Columns.Length}\">{Markup.Html(row.Panel)}</th></tr>\n")
            + $"<tr>{string.Concat(row.Entries.Select((entry, j) => $"<td{Align(j)}>{Entry(entry, table.IsNumeric[j])}</td>"))}</tr>\n");
        var notes = new[] { Markup.Html(table.Notes), caption?.SourceHtml ?? "" }
            .Where(note => note.Length > 0).Select(note => $"<p class=\"notes\">{note}</p>");
        return $"""
            <figure class="rvnb-table{(table.Columns.Length > 9 ? " wide" : "")}"{(caption is null ? ">" : $" id=\"{table.Name}\"><figcaption>{caption.Html}</figcaption>")}
            <div class="scroll" tabindex="0"><table><thead>{(groups.Length > 0 ? $"<tr>{groups}</tr>" : "")}<tr>{headers}</tr></thead>
            <tbody>{string.Concat(rows)}</tbody></table></div>{string.Concat(notes)}</figure>
            """;
    }

    private static string Entry(TableLayout.Entry entry, bool isNumeric)
    {
        string Text(string text) => Markup.Html(isNumeric && text is ['-', ..] ? "−" + text[1..] : text);
        var html = entry.IsQuoted ? $"<i class=\"quoted\">{Text(entry.Text)}</i>" : Text(entry.Text);
        return (entry.IsBold ? $"<strong>{html}</strong>" : html)
            + (entry.Marks.Length > 0 ? $"<sup>{Markup.Html(entry.Marks)}</sup>" : "")
            + (entry.Bracketed is null ? "" : $"<br><small>{Text(entry.Bracketed)}</small>")
            + (entry.Quotation is null ? "" : $"<br><small><i class=\"quoted\">{Text(entry.Quotation)}</i></small>");
    }
}
