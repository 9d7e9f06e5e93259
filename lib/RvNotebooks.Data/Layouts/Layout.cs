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
}

/// <summary>What a table's columns mean.</summary>
internal sealed record Layout(InputTable Table, Vendor Vendor, TableKind Kind)
{
    public TimeColumns Time { get; init; } = null!;

    /// <summary>The column that names each row's symbol, or -1.</summary>
    public int SymbolColumn { get; init; } = -1;

    public List<SeriesColumns> Series { get; init; } = [];

    public bool IsWide { get; init; }

    public string Name => IsWide && Vendor == Vendor.Any ? "wide" : Vendor.Name;
}
