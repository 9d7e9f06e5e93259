using System.Runtime.InteropServices;

namespace RvNotebooks.Workbook;

/// <summary>A unit's result as stored bytes. A change of layout needs a new label in the fingerprints of <see cref="Study"/>.</summary>
internal static class ResultBytes
{
    // Version 1 ends after the notes. Later versions go on with their number, and then each series' fall-backs.
    private const int ForecastsVersion = 2;

    public static byte[] Of(double[] numbers) => MemoryMarshal.AsBytes(numbers.AsSpan()).ToArray();

    public static double[] ToNumbers(byte[] bytes) => MemoryMarshal.Cast<byte, double>(bytes).ToArray();

    public static byte[] Of(ForecastTable table) => BinaryArrays.Bytes(writer =>
    {
        writer.Write(table.Series.Count);
        foreach (var series in table.Series)
        {
            writer.Write(series.Symbol);
            writer.Write(series.Model);
            writer.Write(series.Horizon);
            writer.WriteArray(series.Origins.Select(date => (date.Year * 512) + (date.Month * 32) + date.Day));
            writer.WriteArray(series.Forecasts);
            writer.WriteArray(series.Actuals);
            writer.WriteArray(series.Periods ?? []);
        }

        writer.Write(table.Notes.Count);
        foreach (var note in table.Notes)
        {
            writer.Write(note.Symbol);
            writer.Write(note.Model);
            writer.Write(note.What);
            writer.Write(note.Count);
        }

        writer.Write(ForecastsVersion);
        foreach (var series in table.Series)
        {
            writer.WriteArray(series.FellBack ?? []);
        }
    });

    public static ForecastTable ToForecasts(byte[] bytes)
    {
        using var reader = new BinaryReader(new MemoryStream(bytes));
        T[] Many<T>(Func<T> read) => [.. Enumerable.Range(0, reader.ReadInt32()).Select(_ => read())];
        var table = new ForecastTable(
            Many(() => new ForecastSeries(
                reader.ReadString(),
                reader.ReadString(),
                reader.ReadInt32(),
                Array.ConvertAll(reader.ReadArray<int>(), date => new LocalDate(date >> 9, (date >> 5) & 15, date & 31)),
                reader.ReadArray<double>(),
                reader.ReadArray<double>(),
                reader.ReadArray<int>() is [_, ..] periods ? periods : null)),
            Many(() => new BacktestNote(reader.ReadString(), reader.ReadString(), reader.ReadString(), reader.ReadInt32())));
        if (reader.BaseStream.Position == bytes.Length)
        {
            return table;
        }

        if (reader.ReadInt32() is not ForecastsVersion and var version)
        {
            throw new InputException($"A cached backtest has version {version}, which this build cannot read.");
        }

        return table.Map(one => reader.ReadArray<bool>() is [_, ..] fellBack
            ? new(one.Symbol, one.Model, one.Horizon, one.Origins, one.Forecasts, one.Actuals, one.Periods)
            {
                FellBack = fellBack,
            }
            : one);
    }
}
