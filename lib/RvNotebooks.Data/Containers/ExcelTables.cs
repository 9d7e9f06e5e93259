using System.Globalization;
using System.IO.Compression;
using System.Text;
using System.Text.RegularExpressions;
using System.Xml;

namespace RvNotebooks.Data;

/// <summary>
/// The worksheets of an xlsx file, streamed from its XML: numbers are text there already, and turning each into an object
/// and back costs several times the reading. Formulas give their stored values; none is evaluated.
/// </summary>
internal sealed partial class ExcelTables
{
    private readonly Blob blob;
    private readonly List<string> strings = [];
    private readonly List<bool> isDateStyle = [];
    private DateTime epoch = new(1899, 12, 30);

    private ExcelTables(Blob blob)
    {
        this.blob = blob;
        foreach (var xml in Elements("xl/sharedStrings.xml").Where(xml => xml.LocalName == "si"))
        {
            strings.Add(Text(xml));
        }

        var (formats, inCellStyles) = (new Dictionary<string, string>(), false);
        foreach (var xml in Elements("xl/styles.xml"))
        {
            inCellStyles = xml.Depth == 1 ? xml.LocalName == "cellXfs" : inCellStyles;
            var id = xml["numFmtId"] ?? "0";
            if (xml.LocalName == "numFmt")
            {
                formats.TryAdd(id, xml["formatCode"] ?? string.Empty);
            }
            else if (xml.LocalName == "xf" && inCellStyles)
            {
                isDateStyle.Add(formats.TryGetValue(id, out var code) ? Literals().Replace(code, string.Empty).Any(c => char.ToLowerInvariant(c) is 'd' or 'y' or 'h' or 's')
                    : Integer(id) is (>= 14 and <= 22) or (>= 27 and <= 36) or (>= 45 and <= 47) or (>= 50 and <= 58));
            }
        }
    }

    public static List<TableSource> In(Blob blob)
    {
        var (book, tables) = (new ExcelTables(blob), new List<TableSource>());
        var targets = book.Elements("xl/_rels/workbook.xml.rels").Where(xml => xml.LocalName == "Relationship").ToDictionary(xml => xml["Id"]!, xml => xml["Target"]!);
        foreach (var xml in book.Elements("xl/workbook.xml"))
        {
            if (xml.LocalName == "workbookPr" && xml["date1904"] is "1" or "true")
            {
                book.epoch = new DateTime(1904, 1, 1);
            }
            else if (xml.LocalName == "sheet")
            {
                var target = targets[xml["id", "http://schemas.openxmlformats.org/officeDocument/2006/relationships"] ?? xml["r:id"]!];
                var (name, part) = ($"{blob.Name}, sheet {xml["name"]}", target.StartsWith('/') ? target[1..] : $"xl/{target}");
                tables.Add(new TableSource(name, blob.FileName, xml["name"], () => new TypedRows(name, row => book.Fill(part, row))));
            }
        }

        return tables;
    }

    private static int Integer(string text) => int.Parse(text, CultureInfo.InvariantCulture);

    /// <summary>The value of a cell or a shared string, without its formula or phonetic guide. Leaves the reader on the element's end.</summary>
    private static string Text(XmlReader xml)
    {
        var (text, depth, isValue, isGuide) = (string.Empty, xml.Depth, false, false);
        StringBuilder? runs = null;
        for (var more = !xml.IsEmptyElement; more && xml.Read() && xml.Depth > depth;)
        {
            if (xml.NodeType is XmlNodeType.Element or XmlNodeType.EndElement)
            {
                var opens = xml.NodeType == XmlNodeType.Element && !xml.IsEmptyElement;
                isGuide = xml.LocalName == "rPh" ? opens : isGuide;
                isValue = opens && !isGuide && xml.LocalName is "v" or "t";
            }
            else if (isValue && text.Length == 0)
            {
                text = xml.Value;
            }
            else if (isValue)
            {
                (runs ??= new StringBuilder(text)).Append(xml.Value);
            }
        }

        return runs?.ToString() ?? text;
    }

    [GeneratedRegex("""\[[^\]]*\]|"[^"]*"|\\.""")]
    private static partial Regex Literals();

    private IEnumerable<XmlReader> Elements(string part)
    {
        using var archive = new ZipArchive(blob.OpenSeekable());
        if (archive.GetEntry(part) is not { } entry)
        {
            yield break;
        }

        using var stream = new GuardedStream(archive, entry.Open, blob.Name, Math.Min(blob.Limit, Limits.InMemoryBytes));
        using var xml = XmlReader.Create(stream, new XmlReaderSettings { DtdProcessing = DtdProcessing.Prohibit, IgnoreComments = true });
        while (xml.Read())
        {
            if (xml.NodeType == XmlNodeType.Element)
            {
                yield return xml.Depth <= Limits.ObjectNesting ? xml : throw new InputException($"{blob.Name}: its XML is nested more than {Limits.ObjectNesting} deep.");
            }
        }
    }

    /// <summary>A sheet leaves out empty cells; rows are filled out to the widest so far, as a CSV export would have them.</summary>
    private IEnumerable<long> Fill(string part, TypedRows row)
    {
        var (line, width) = (0L, 0);
        foreach (var xml in Elements(part))
        {
            if (xml.LocalName == "c")
            {
                AddCell(xml, row);
            }
            else if (xml is { LocalName: "row", Depth: 2 })
            {
                var next = xml["r"] is { } number ? Integer(number) : line + 1;
                if (row.Count > 0)
                {
                    width = Pad(row, width);
                    yield return line;
                }

                line = next;
            }
        }

        if (row.Count > 0)
        {
            Pad(row, width);
            yield return line;
        }
    }

    private static int Pad(TypedRows row, int width)
    {
        while (row.Count < width)
        {
            row.Add(string.Empty);
        }

        return row.Count;
    }

    private void AddCell(XmlReader xml, TypedRows row)
    {
        var (address, type, style, column) = (xml["r"], xml["t"], xml["s"], 0);
        for (var i = 0; i < Math.Min(address?.Length ?? 0, 3) && char.IsAsciiLetterUpper(address![i]); i++)
        {
            column = (26 * column) + address[i] - 'A' + 1;
        }

        var text = Text(xml);
        if (text.Length == 0 && address is not null)
        {
            return;
        }

        Pad(row, column - 1);
        if (type == "s")
        {
            row.Add(strings[Integer(text)]);
        }
        else if (type is null or "n" && style is not null && isDateStyle.ElementAtOrDefault(Integer(style)) && double.TryParse(text, CultureInfo.InvariantCulture, out var days) && days is >= 0 and < 2e6)
        {
            // A serial day's fraction is not exact: 09:35 may be stored as 09:34:59.9999.
            row.AddTime((days < 1 ? new DateTime(1899, 12, 30) : epoch).AddTicks((long)Math.Round(days * 86_400_000) * TimeSpan.TicksPerMillisecond), isUtc: false);
        }
        else
        {
            row.Add(text);
        }
    }
}
