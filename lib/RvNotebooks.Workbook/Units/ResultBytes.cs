using System.Runtime.InteropServices;

namespace RvNotebooks.Workbook;

/// <summary>A unit's result as stored bytes. A change of layout needs a new label in the fingerprints of <see cref="Study"/>.</summary>
internal static class ResultBytes
{
    public static byte[] Of(double[] numbers) => MemoryMarshal.AsBytes(numbers.AsSpan()).ToArray();

    public static double[] ToNumbers(byte[] bytes) => MemoryMarshal.Cast<byte, double>(bytes).ToArray();

    public static byte[] Of(ForecastTable table)
    {
        using var stream = new MemoryStream();
        using var writer = new BinaryWriter(stream);
        writer.Write(table.Series.Count);
        foreach (var series in table.Series)
        {
            writer.Write(series.Symbol);
            writer.Write(series.Model);
            writer.Write(series.Horizon);
            Write(writer, series.Origins.Select(date => (date.Year * 512) + (date.Month * 32) + date.Day));
            Write(writer, series.Forecasts);
            Write(writer, series.Actuals);
            Write(writer, series.Periods ?? []);
        }

        writer.Write(table.Notes.Count);
        foreach (var note in table.Notes)
        {
            writer.Write(note.Symbol);
            writer.Write(note.Model);
            writer.Write(note.What);
            writer.Write(note.Count);
        }

        return stream.ToArray();
    }

    public static ForecastTable ToForecasts(byte[] bytes)
    {
        using var reader = new BinaryReader(new MemoryStream(bytes));
        T[] Many<T>(Func<T> read) => [.. Enumerable.Range(0, reader.ReadInt32()).Select(_ => read())];
        return new(
            Many(() => new ForecastSeries(
                reader.ReadString(),
                reader.ReadString(),
                reader.ReadInt32(),
                Array.ConvertAll(Read<int>(reader), date => new LocalDate(date >> 9, (date >> 5) & 15, date & 31)),
                Read<double>(reader),
                Read<double>(reader),
                Read<int>(reader) is [_, ..] periods ? periods : null)),
            Many(() => new BacktestNote(reader.ReadString(), reader.ReadString(), reader.ReadString(), reader.ReadInt32())));
    }

    private static void Write<T>(BinaryWriter writer, IEnumerable<T> values)
        where T : unmanaged
    {
        T[] all = [.. values];
        writer.Write(all.Length);
        writer.Write(MemoryMarshal.AsBytes(all.AsSpan()));
    }

    private static T[] Read<T>(BinaryReader reader)
        where T : unmanaged
    {
        var values = new T[reader.ReadInt32()];
        reader.BaseStream.ReadExactly(MemoryMarshal.AsBytes(values.AsSpan()));
        return values;
    }
}
