using System.Text;

namespace RvNotebooks.Data;

/// <summary>
/// One table of any container, with its header found and its spelling of numbers and dates settled. It holds only a
/// sample of the first rows; <see cref="Rows"/> streams them all, as often as needed.
/// </summary>
internal sealed class InputTable
{
    private const int SampleRows = 3000;
    private const int SampleBytes = 2 << 20;
    private readonly Dictionary<int, DateOrder> dateOrders = [];
    private readonly char delimiter;
    private readonly int rowsAboveData;
    private char? decimalMark;
    private string[]? keys;

    public InputTable(TableSource source, ReadOptions options)
    {
        (Source, Options) = (source, options);
        var head = new List<string[]>();
        using (var rows = source.Open())
        {
            delimiter = rows is DelimitedRows text ? (char)text.Delimiter : '\0';
            for (var size = 0; head.Count < SampleRows && (size < SampleBytes || head.Count < 8) && rows.Read();)
            {
                if (!rows.IsBlankFrom(0))
                {
                    head.Add(rows.Texts());
                    foreach (var cell in head[^1])
                    {
                        size += cell.Length + 8;
                    }
                }
            }

            Warnings = rows.HasGuessedEncoding ? ["The text is not UTF-8, and was read as Windows-1252. If names look wrong, use --encoding."] : [];
        }

        var shape = TableShape.Of(head);
        rowsAboveData = shape.FirstDataRow;
        Above = head[..rowsAboveData];
        Sample = head[rowsAboveData..];
        HasHeader = shape.HasHeader || options.Columns is not null;
        WrittenHeader = shape.Header;
        Header = shape.Header;
        if (options.Columns is { } names)
        {
            Header = names.Count > Header.Length
                ? throw Error($"{names.Count} column names were given, but it has {Header.Length} columns")
                : [.. names, .. Enumerable.Repeat("-", Header.Length - names.Count)];
        }
    }

    public TableSource Source { get; }

    public ReadOptions Options { get; }

    public string Name => Source.Name;

    /// <summary>A name for every column; all empty if the file has no header.</summary>
    public string[] Header { get; }

    /// <summary>The header as the file has it, whatever names the user gave.</summary>
    public string[] WrittenHeader { get; }

    public bool HasHeader { get; }

    public string[] Warnings { get; }

    /// <summary>The rows above the data: titles, and one header row or several.</summary>
    public List<string[]> Above { get; }

    /// <summary>yfinance's header: a row labelled Ticker and one labelled Price, in the column of the dates. Null for any other.</summary>
    public (string[] Tickers, string[] Fields, int DateColumn)? StackedHeader =>
        Above.Find(row => row.Any(cell => Key(cell) == "ticker")) is { } tickers && Array.FindIndex(tickers, cell => Key(cell) == "ticker") is var column
        && Above.Find(row => column < row.Length && Key(row[column]) == "price") is { } fields ? (tickers, fields, column) : null;

    /// <summary>The first rows of data.</summary>
    public List<string[]> Sample { get; }

    /// <summary>Whether the table is prose, as a sheet of notes is: at most ten rows hold a number or a date, and none holds two.</summary>
    public bool IsProse =>
        Above.Concat(Sample).Select(row => row.Count(cell => Numbers.IsNumber(cell) || StampParser.IsStamp(cell))).ToList() is var counts && counts.Sum() <= 10 && !counts.Exists(count => count > 1);

    /// <summary>A point or a comma; '?' if no cell in the file tells.</summary>
    public char DecimalMark => decimalMark ??= Options.DecimalMark ?? DetectDecimalMark();

    /// <summary>The only table in a file, or on standard input for <c>-</c>.</summary>
    public static InputTable Open(string path, ReadOptions? options = null)
    {
        options ??= new ReadOptions();
        var sources = InputPaths.Expand([path]).SelectMany(file => Containers.Tables(file, options)).ToList();
        return sources.Count == 1
            ? new InputTable(sources[0], options)
            : throw new InputException($"{path} holds {sources.Count} tables, and one is needed. Name a single file, or choose a sheet with --sheet.");
    }

    /// <summary>A header reduced to its letters and digits in lower case, so that case, spacing and punctuation do not matter.</summary>
    public static string Key(string header)
    {
        var key = new StringBuilder(header.Length);
        foreach (var c in header)
        {
            if (char.IsLetterOrDigit(c))
            {
                key.Append(char.ToLowerInvariant(c));
            }
        }

        return key.ToString();
    }

    /// <summary>The column of the first of these names that the header has, or -1.</summary>
    public int Find(params ReadOnlySpan<string> names)
    {
        foreach (var name in names)
        {
            if (Array.IndexOf(keys ??= Array.ConvertAll(Header, Key), Key(name)) is >= 0 and var column)
            {
                return column;
            }
        }

        return -1;
    }

    /// <summary>As <see cref="Find"/>, but an absent column is an error that lists those present.</summary>
    public int Require(params ReadOnlySpan<string> names) =>
        Find(names) is >= 0 and var column ? column : throw Error($"there is no column named {names[0]}. {DescribeColumns()}");

    public string DescribeColumns() => HasHeader
        ? $"Its columns are {string.Join(", ", Header.Take(12).Select(Quote))}{(Header.Length > 12 ? ", …" : string.Empty)}"
        : $"It has {Header.Length} columns and no header; name them with --columns";

    /// <summary>The sample's cells in a column, without the missing ones.</summary>
    public IEnumerable<string> Cells(int column) => column < 0 ? []
        : Sample.Where(row => column < row.Length && !Numbers.IsMissing(row[column])).Select(row => row[column]);

    /// <summary>A cell of the sample as a number; NaN if it is none.</summary>
    public double Number(string[] row, int column) =>
        (uint)column < row.Length && Numbers.TryParse(row[column], DecimalMark == ',' ? ',' : '.', out var value)
            ? value
            : double.NaN;

    /// <summary>A column as a message names it.</summary>
    public string NameOf(int column) =>
        column < Header.Length && Header[column].Length > 0 ? Quote(Header[column]) : $"column {column + 1}";

    /// <summary>Whether the column has values and most of the first ones pass the test.</summary>
    public bool Mostly(int column, Func<string, bool> test) => Cells(column).Take(20).Sum(cell => test(cell) ? 1 : -1) > 0;

    public TableRows Rows()
    {
        var rows = Source.Open();
        try
        {
            for (var skipped = 0; skipped < rowsAboveData && rows.Read();)
            {
                skipped += rows.IsBlankFrom(0) ? 0 : 1;
            }

            return new TableRows(this, rows);
        }
        catch
        {
            rows.Dispose();
            throw;
        }
    }

    /// <summary>A parser for a column of dates. The order of day and month comes from the options, the vendor or the column itself.</summary>
    public StampParser Stamps(int column, DateOrder? vendorOrder = null)
    {
        if (!dateOrders.TryGetValue(column, out var order))
        {
            dateOrders[column] = order = Options.DateOrder ?? vendorOrder ?? DateOrders.Detect(this, column);
        }

        return new StampParser(order, allowSerial: true);
    }

    /// <summary>Every cell of a column, for a question that the sample could not settle.</summary>
    public IEnumerable<string> Scan(int column)
    {
        using var rows = Rows();
        while (rows.Read())
        {
            yield return rows.Text(column);
        }
    }

    public InputException Error(string cause) => new($"{Name}: {cause.TrimEnd('.')}.");

    /// <summary>A user's text made safe and short for a message.</summary>
    public static string Quote(string text) =>
        $"\"{TerminalText.Printable(text[..Math.Min(text.Length, 40)])}{(text.Length > 40 ? "…" : string.Empty)}\"";

    private char DetectDecimalMark()
    {
        var (balance, doubtful) = (0, false);
        Weigh(Sample);
        if (balance == 0 && doubtful)
        {
            Weigh(AllRows());
        }

        return balance > 0 ? '.' : balance < 0 ? ',' : doubtful ? '?' : '.';

        void Weigh(IEnumerable<string[]> rows)
        {
            foreach (var row in rows.TakeWhile(_ => Math.Abs(balance) < 20))
            {
                foreach (var cell in row)
                {
                    // 1.234 is in doubt only in the semicolon files of countries that group with points.
                    var mark = Numbers.MarkShownBy(cell);
                    doubtful |= mark == '?' && (delimiter == ';' || cell.Contains(',', StringComparison.Ordinal));
                    balance += mark == '.' ? 1 : mark == ',' ? -1 : 0;
                }
            }
        }

        IEnumerable<string[]> AllRows()
        {
            using var rows = Rows();
            while (rows.Read())
            {
                yield return rows.Cells.Texts();
            }
        }
    }
}
