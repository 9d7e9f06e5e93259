using System.Globalization;

namespace RvNotebooks.Workbook;

/// <summary>The memory that this process may use: the machine's, or less under a container's or a job's limit.</summary>
internal static class Memory
{
    private const int BytesOfADay = 390 * sizeof(double);

    private static long Available => GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;

    public static string AvailableSize => Size(Available);

    public static string ExhaustedMessage =>
        $"Out of memory: the work needs more than the {Size(Available)} available. Use fewer symbols or days, a smaller size, or more memory.";

    /// <summary>Whether an error, or one that it wraps, is a lack of memory.</summary>
    public static bool RanOut(Exception? e) =>
        e is OutOfMemoryException || (e is AggregateException all ? all.InnerExceptions.Any(RanOut) : e is not null && RanOut(e.InnerException));

    /// <summary>Counts only the one-minute returns of the stocks, the index and the market behind them, so it refuses nothing that fits.</summary>
    /// <exception cref="InputException">The market cannot fit.</exception>
    public static void RequireFor(MarketSettings market)
    {
        var needed = (market.Stocks + 4.0) * market.Days * BytesOfADay;
        if (needed > Available)
        {
            throw new InputException(string.Create(
                CultureInfo.InvariantCulture,
                $"Simulating {market.Stocks:N0} stocks over {market.Days:N0} days needs at least {Size(needed)} of memory, "
                + $"and {Size(Available)} is available. Choose fewer stocks or days."));
        }
    }

    private static string Size(double bytes) => bytes < 1e9
        ? string.Create(CultureInfo.InvariantCulture, $"{bytes / 1e6:F0} MB")
        : string.Create(CultureInfo.InvariantCulture, $"{bytes / 1e9:N1} GB");
}
