namespace RvNotebooks.Data;

internal enum TableKind
{
    Daily,
    Intraday,
    Taq,
    LobsterMessages,
    LobsterBook,
    Options,
}

/// <summary>The columns of one symbol, by field. Where the table has a symbol column, <paramref name="Symbol"/> is unused.</summary>
internal sealed record SeriesColumns(string Symbol, Dictionary<string, int> Fields)
{
    public int this[string field] => Fields.GetValueOrDefault(field, -1);

    /// <summary>Its own dates, where each series has a column of them.</summary>
    public TimeColumns? Time { get; init; }

    /// <summary>The price or measure by which two instruments differ.</summary>
    public KeyValuePair<string, int> Main
    {
        get
        {
            var name = Fields.Keys.FirstOrDefault(ColumnNames.IsAnchor) ?? Fields.Keys.First();
            return new(name, Fields[name]);
        }
    }
}

/// <summary>What a table's columns mean.</summary>
internal sealed record Layout(InputTable Table, Vendor Vendor, TableKind Kind)
{
    public TimeColumns Time { get; init; } = null!;

    /// <summary>The column that names each row's symbol, or -1.</summary>
    public int SymbolColumn { get; init; } = -1;

    public List<SeriesColumns> Series { get; init; } = [];

    public bool IsWide { get; init; }

    /// <summary>The end of a bar that the header of the times names, as in end_time.</summary>
    public StampSide? Side { get; init; }

    /// <summary>What was inferred from the data.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    public bool IsNamedAfterFolder { get; init; }

    public string[] SymbolOrigin => SymbolColumn >= 0 ? [$"symbol from {Table.NameOf(SymbolColumn)}"]
        : IsNamedAfterFolder ? ["symbol from the folder's name"] : [];

    public string Name => IsWide && Vendor == Vendor.Any ? "wide" : Vendor.Name;
}
