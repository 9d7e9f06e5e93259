using System.Globalization;

namespace RvNotebooks.Data;

/// <summary>How one symbol's files were read, what was left out and why, and what looks wrong in what was kept.</summary>
public sealed class CleaningReport
{
    private readonly Lazy<PriceQuality> quality;

    internal CleaningReport(string symbol, Tally tally, IReadOnlyList<LocalDate> dates, Func<PriceQuality> assess)
    {
        (Symbol, Dates, Files, RowsRead, Warnings) = (symbol, dates, [.. tally.Files.Distinct()], tally.Rows, [.. tally.Warnings]);
        (Layout, TimeZone) = (string.Join("; ", tally.Layouts), string.Join("; ", tally.Zones));
        Dropped = tally.Dropped.OrderByDescending(pair => pair.Value).ThenBy(pair => pair.Key, StringComparer.Ordinal).ToDictionary();
        (Reading, Notes) = (string.Join("; ", tally.Reading), [.. tally.Notes]);
        ImpossibleDays = [.. tally.ImpossibleDays];
        quality = new Lazy<PriceQuality>(assess);
    }

    /// <summary>The ticker or name.</summary>
    public string Symbol { get; }

    /// <summary>The files, sheets or archive entries that it came from.</summary>
    public IReadOnlyList<string> Files { get; }

    /// <summary>The layout taken, with the bar length and the side of the stamps.</summary>
    public string Layout { get; }

    /// <summary>The zone in which the stamps were read; empty for daily data.</summary>
    public string TimeZone { get; }

    /// <summary>The columns that gave the times, the values and the symbol, and the hours or units taken.</summary>
    public string Reading { get; }

    /// <summary>What was inferred from the data, with the option that overrides it.</summary>
    public IReadOnlyList<string> Notes { get; }

    /// <summary>The rows in the files, without titles, headers and blank rows.</summary>
    public long RowsRead { get; }

    /// <summary>The rows left out, by reason, most first.</summary>
    public IReadOnlyDictionary<string, long> Dropped { get; }

    /// <summary>All the rows left out.</summary>
    public long RowsDropped => Dropped.Values.Sum();

    /// <summary>The days kept.</summary>
    public IReadOnlyList<LocalDate> Dates { get; }

    /// <summary>Days whose prices start late, stop early, or are too few or too coarse. They are left out unless the options keep them.</summary>
    public IReadOnlyList<LocalDate> ShortDays { get; internal init; } = [];

    /// <summary>
    /// Days with values that no market gives. They stay unless <see cref="ReadOptions.ImpossibleDays"/> drops them.
    /// </summary>
    public IReadOnlyList<LocalDate> ImpossibleDays { get; }

    /// <summary>What the reader should know, such as a time zone that is probably wrong.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>Signs of bad prices among those kept. Nothing is removed on their account.</summary>
    public PriceQuality Quality => quality.Value;

    /// <summary>One line: the days kept and the rows dropped.</summary>
    public override string ToString() => string.Create(CultureInfo.InvariantCulture, $"{Symbol}: {Dates.Count} days from {RowsRead} rows")
        + (RowsDropped == 0 ? string.Empty : "; dropped " + DescribeDropped())
        + (ShortDays.Count == 0 ? string.Empty : "; short days " + List(ShortDays));

    internal string DescribeDropped() => string.Join(", ", Dropped.Select(pair => string.Create(CultureInfo.InvariantCulture, $"{pair.Value} ({pair.Key})")));

    internal static string List(IReadOnlyList<LocalDate> dates) =>
        string.Join(", ", dates.Take(3).Select(date => date.Iso())) + (dates.Count > 3 ? string.Create(CultureInfo.InvariantCulture, $" and {dates.Count - 3} more") : string.Empty);
}
