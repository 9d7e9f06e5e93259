using System.Globalization;
using System.Text;

namespace RvNotebooks.Cli;

/// <summary>What the commands that print CSV have in common.</summary>
internal static class CsvOutput
{
    /// <summary>Writes each item's rows in order. Formatting doubles is costly, so a batch of items is formatted in parallel.</summary>
    public static void WriteRows<T>(IEnumerable<T> items, Func<T, string> rows, TextWriter output)
    {
        foreach (var batch in items.Chunk(4 * Environment.ProcessorCount))
        {
            Array.ForEach(Workers.Map(batch.Length, i => rows(batch[i])), output.Write);
        }
    }

    /// <summary>A comma, and then the number so that it round-trips; NaN is an empty field.</summary>
    public static void AppendField(this StringBuilder text, double value)
    {
        text.Append(',');
        if (!double.IsNaN(value))
        {
            text.Append(CultureInfo.InvariantCulture, $"{value}");
        }
    }
}
