namespace RvNotebooks.Workbook;

/// <summary>A table column. A plain string serves where no format is needed.</summary>
/// <param name="Header">Plain text; write symbols in Unicode (β, R², σ̂, RVₜ).</param>
/// <param name="Format">A .NET format for its numbers, such as <c>F2</c>, <c>P1</c> or <c>N0</c>.</param>
public sealed record Column(string Header, string? Format = null)
{
    internal string? GroupName { get; private init; }

    internal bool IsQuoted { get; private init; }

    internal string Label => IsQuoted ? $"{Header} (quoted)".TrimStart() : Header;

    internal string FullLabel => GroupName is null ? Label : $"{GroupName}: {Label}";

    /// <summary>A column of a paper's numbers, labelled as quoted in every output.</summary>
    public static Column Quoted(string header = "Paper", string? format = null) => new(header, format) { IsQuoted = true };

    /// <summary>Columns under one spanning header. They are given as in the constructor of <see cref="Table"/>.</summary>
    public static Column[] Group(string header, params object[] columns) => [.. From(columns).Select(column => column with { GroupName = header })];

    internal static IEnumerable<Column> From(object[] columns) => Table.Flatten(columns).Select(item => item as Column ?? new Column(Markup.Value(item)));
}
