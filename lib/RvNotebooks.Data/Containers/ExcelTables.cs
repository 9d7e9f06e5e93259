using MiniExcelLibs;
using MiniExcelLibs.OpenXml;

namespace RvNotebooks.Data;

/// <summary>The worksheets of an xlsx file. Formulas give their stored values; none is evaluated.</summary>
internal static class ExcelTables
{
    public static List<TableSource> In(Blob blob)
    {
        using var stream = blob.OpenSeekable();
        return [.. stream.GetSheetNames().Select(sheet =>
        {
            var name = $"{blob.Name}, sheet {sheet}";
            return new TableSource(name, blob.FileName, sheet, () => new TypedRows(name, row => Fill(blob, sheet, row)));
        })];
    }

    private static IEnumerable<long> Fill(Blob blob, string sheet, TypedRows row)
    {
        using var stream = blob.OpenSeekable();
        var configuration = new OpenXmlConfiguration { EnableSharedStringCache = false, EnableConvertByteArray = false };
        var line = 0L;
        foreach (IDictionary<string, object?> cells in stream.Query(false, sheet, ExcelType.XLSX, configuration: configuration).Cast<IDictionary<string, object?>>())
        {
            foreach (var cell in cells.Values)
            {
                switch (cell)
                {
                    case double number:
                        row.Add(number);
                        break;
                    case DateTime time:
                        // A serial day's fraction is not exact: 09:35 may come back as 09:34:59.9999.
                        row.AddTime(new DateTime((time.Ticks + 5000) / 10_000 * 10_000), isUtc: false);
                        break;
                    default:
                        row.Add(Convert.ToString(cell, System.Globalization.CultureInfo.InvariantCulture));
                        break;
                }
            }

            yield return ++line;
        }
    }
}
