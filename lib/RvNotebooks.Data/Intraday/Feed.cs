using System.Runtime.CompilerServices;
using System.Text;

namespace RvNotebooks.Data;

/// <summary>One symbol's trades or quotes on their way to a grid.</summary>
internal sealed class Feed(string symbol, bool isQuotes, PriceSampler sampler, HoursCheck hours)
{
    public string Symbol => symbol;

    public bool IsQuotes => isQuotes;

    public PriceSampler Sampler => sampler;

    public HoursCheck Hours => hours;

    public Tally Tally { get; } = new();

    public Vendor Vendor { get; init; } = Vendor.Any;

    /// <summary>Null for ticks that rules of their own have cleaned.</summary>
    public Timing? Timing { get; init; }

    /// <summary>The usual volume of the first rows; NaN without volumes.</summary>
    public double UsualVolume { get; set; } = double.NaN;

    /// <summary>The days of other files of the symbol, whose bars were too long.</summary>
    public List<LocalDate> CoarseDays { get; } = [];

    public ClosingPrints ClosingPrints { get; } = new();
}

/// <summary>One item for each symbol of a table, found from a cell's bytes without allocating. Null for a symbol that is not wanted.</summary>
internal sealed class SymbolMap<T>(InputTable table, Func<string, T> create)
    where T : class
{
    private readonly Dictionary<string, T?> byCell = [];
    private readonly Dictionary<string, T> bySymbol = new(StringComparer.OrdinalIgnoreCase);
    private readonly HashSet<string>? wanted = table.Options.Symbols?.Select(FileNames.Clean).ToHashSet(StringComparer.OrdinalIgnoreCase);
    private readonly char[] chars = new char[Limits.NameLength];
    private readonly byte[] lastCell = new byte[Limits.NameLength];
    private int lastLength = -1;
    private T? last;

    public IReadOnlyCollection<T> Items => bySymbol.Values;

    public T? For(string symbol)
    {
        symbol = table.Options.Renames?.FirstOrDefault(pair => FileNames.Clean(pair.Key).Equals(symbol, StringComparison.OrdinalIgnoreCase)).Value ?? symbol;
        if (wanted?.Contains(symbol) == false)
        {
            return null;
        }

        if (!bySymbol.TryGetValue(symbol, out var item))
        {
            bySymbol[symbol] = item = bySymbol.Count < Limits.Symbols ? create(symbol) : throw table.Error($"it has more than {Limits.Symbols} symbols");
        }

        return item;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T? For(TableRows rows, int column)
    {
        var cell = rows.Cells[column];
        return cell.Length == lastLength && cell.SequenceEqual(lastCell.AsSpan(0, lastLength)) ? last : Find(rows, column);
    }

    private T? Find(TableRows rows, int column)
    {
        var cell = rows.Cells[column];
        if (cell.IsEmpty)
        {
            rows.Skip(Reasons.NoSymbol);
            return null;
        }

        if (cell.Length > Limits.NameLength)
        {
            throw rows.Error($"a symbol is longer than {Limits.NameLength} bytes");
        }

        var key = chars.AsSpan(0, Encoding.Latin1.GetChars(cell, chars));
        var lookup = byCell.GetAlternateLookup<ReadOnlySpan<char>>();
        if (!lookup.TryGetValue(key, out last))
        {
            last = For(FileNames.Clean(rows.Text(column)));
            _ = byCell.Count < 4 * Limits.Symbols && lookup.TryAdd(key, last);
        }

        cell.CopyTo(lastCell);
        lastLength = cell.Length;
        return last;
    }
}
