using System.Text;
using RvNotebooks.Data;
using RvNotebooks.Workbook;

namespace RvNotebooks.Cli;

/// <summary>Forecasts as CSV whose numbers round-trip; an unknown value is an empty field.</summary>
internal static class ForecastCsv
{
    public static void Write(ForecastTable table, TextWriter output, ForecastColumn[] extra)
    {
        output.Write($"origin,symbol,model,horizon,forecast,actual{string.Concat(extra.Select(column => "," + column.Name))}\n");
        CsvOutput.WriteRows(table.Series, series => Rows(series, extra), output);
    }

    /// <summary>What was replaced or left out, summed over symbols.</summary>
    public static void WriteNotes(ForecastTable table, TextWriter error)
    {
        foreach (var same in table.Notes.GroupBy(note => (note.Model, note.What)))
        {
            error.WriteLine(TerminalText.Printable($"Note, {same.Key.Model}: {same.Key.What} (count: {same.Sum(note => note.Count)})."));
        }
    }

    /// <summary>
    /// A backtest without the models that mostly fell back at a horizon. The file does not mark fall-backs, so whoever
    /// scored it would take the mean of past days for the model's work.
    /// </summary>
    /// <exception cref="InputException">No model is left.</exception>
    public static ForecastTable WithoutBrokenModels(ForecastTable table, TextWriter error)
    {
        var broken = table.Series.GroupBy(one => (one.Model, one.Horizon))
            .Where(ForecastSeries.MostlyFellBack)
            .ToArray();
        var reasons = string.Join("; ", broken.Select(same =>
            $"{same.Key.Model} at horizon {same.Key.Horizon} gave no usable forecast "
            + $"at {same.Sum(one => one.FallBacks)} of {same.Sum(one => one.Count)} origins"));
        var kept = table.Series.Except(broken.SelectMany(same => same)).ToArray();
        if (kept.Length == 0)
        {
            throw new InputException($"There is nothing to score: {reasons}.");
        }

        if (broken.Length > 0)
        {
            error.WriteLine(TerminalText.Printable($"Warning: left out, as {reasons}."));
        }

        return new(kept, table.Notes);
    }

    /// <summary>Names each forecast for the days ahead that is not the model's own.</summary>
    public static void WarnOfFallBacks(ForecastTable ahead, TextWriter error)
    {
        foreach (var same in ahead.Series.Where(one => one.FallBacks > 0).GroupBy(one => (one.Model, one.Horizon)))
        {
            error.WriteLine(TerminalText.Printable(
                $"Warning: {same.Key.Model} gave no usable forecast at horizon {same.Key.Horizon}, "
                + $"and a mean of past days stands in, for: {string.Join(", ", same.Select(one => one.Symbol))}."));
        }
    }

    private static string Rows(ForecastSeries series, ForecastColumn[] extra)
    {
        var (text, labels) = (new StringBuilder(), $",{Markup.Csv(series.Symbol)},{Markup.Csv(series.Model)},{series.Horizon}");
        for (var i = 0; i < series.Count; i++)
        {
            text.Append(series.Origins[i].Iso()).Append(labels);
            text.AppendField(series.Forecasts[i]);
            text.AppendField(series.Actuals[i]);
            foreach (var column in extra)
            {
                column.Append(text, series, i);
            }

            text.Append('\n');
        }

        return text.ToString();
    }
}
