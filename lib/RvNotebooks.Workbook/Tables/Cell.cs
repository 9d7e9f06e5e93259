namespace RvNotebooks.Workbook;

/// <summary>A table entry with more than a value: a format, stars, a standard error, a quotation or a reason for being blank.</summary>
public sealed record Cell
{
    private Cell()
    {
    }

    internal object? Value { get; private init; }

    internal string? Format { get; private init; }

    internal string Marks { get; private init; } = "";

    internal bool HasStars { get; private init; }

    internal bool IsBold { get; private init; }

    internal double? Bracketed { get; private init; }

    internal (double Lower, double Upper)? Interval { get; private init; }

    internal object? Quotation { get; private init; }

    internal string? Reason { get; private init; }

    /// <summary>A number, date or text, with a .NET format such as <c>F2</c> or <c>P1</c> that overrides its column's.</summary>
    /// <remarks>An <see cref="Estimate"/> shows its interval below its value.</remarks>
    public static Cell Of(object? value, string? format = null) => value switch
    {
        Cell cell => cell with { Format = format ?? cell.Format },
        Estimate estimate => Of(estimate.Value, format).WithInterval(estimate.Lower, estimate.Upper),
        _ => new() { Value = value, Format = format },
    };

    /// <summary>A paper's number or words. Every output marks it as quoted, and the CSV keeps it in a column of its own.</summary>
    public static Cell Quoted(object? value, string? format = null) => new() { Quotation = value, Format = format };

    /// <summary>A dash, with the reason under the table.</summary>
    public static Cell Blank(string reason) => new() { Reason = reason };

    /// <summary>Adds one, two or three stars for a p-value below 0.10, 0.05 or 0.01.</summary>
    public Cell Stars(double pValue) => this with { HasStars = true, Marks = Marks + pValue switch { < 0.01 => "***", < 0.05 => "**", < 0.10 => "*", _ => "" } };

    /// <summary>Adds a raised mark, such as † for a member of the confidence set. Explain it in a note.</summary>
    public Cell Mark(string mark, bool when = true) => when ? this with { Marks = Marks + mark } : this;

    /// <summary>Sets the value in bold.</summary>
    public Cell Bold(bool when = true) => this with { IsBold = when };

    /// <summary>Adds a standard error (or t statistic, or p-value: say which in a note) in brackets below.</summary>
    public Cell Error(double value) => this with { Bracketed = value };

    /// <summary>Adds the paper's number below ours, marked as quoted. Null adds nothing.</summary>
    public Cell Paper(object? value) => this with { Quotation = value };

    internal Cell WithInterval(double lower, double upper) =>
        double.IsNaN(lower + upper) ? this : this with { Interval = (lower, upper) };

    internal Cell AsQuotation() => Value is null ? this : this with { Value = null, Quotation = Value };
}
