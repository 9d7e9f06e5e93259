using System.Globalization;
using Parquet;
using Parquet.Schema;

namespace RvNotebooks.Data;

/// <summary>The flat columns of a Parquet file, read a row group at a time.</summary>
internal static class ParquetTable
{
    public static TableSource In(Blob blob) => new(blob.Name, blob.FileName, null, () => new TypedRows(blob.Name, row => Fill(blob, row)));

    private static IEnumerable<long> Fill(Blob blob, TypedRows row)
    {
        using var stream = blob.OpenSeekable();
        var reader = Wait(() => ParquetReader.CreateAsync(stream));
        var fields = reader.Schema.Fields.OfType<DataField>().Where(field => !field.IsArray).ToList();
        fields.ForEach(field => row.Add(field.Name));
        yield return 0;

        var line = 0L;
        for (var g = 0; g < reader.RowGroupCount; g++)
        {
            using var group = reader.OpenRowGroupReader(g);
            if (group.RowCount * 16.0 * fields.Count > Limits.InMemoryBytes || group.RowGroup.TotalByteSize > Limits.InMemoryBytes)
            {
                throw new InputException($"{blob.Name}: a row group needs more than {Limits.InMemoryBytes / 1_000_000_000} GB of memory. Write the file with smaller row groups.");
            }

            var columns = fields.ConvertAll(field => Wait(() => Column(group, field, row)));
            for (var i = 0; i < group.RowCount; i++)
            {
                foreach (var add in columns)
                {
                    add(i);
                }

                yield return ++line;
            }
        }
    }

    // On the pool, so that a caller's synchronisation context cannot deadlock the wait.
    private static T Wait<T>(Func<Task<T>> work) => Task.Run(work).GetAwaiter().GetResult();

    private static async Task<Action<int>> Column(ParquetRowGroupReader group, DataField field, TypedRows row)
    {
        var type = field.ClrType;
        if (type == typeof(string) || type == typeof(ReadOnlyMemory<char>))
        {
            var texts = new string?[group.RowCount];
            await group.ReadAsync(field, texts.AsMemory());
            return i => row.Add(texts[i]);
        }

        var isUtc = field is DateTimeDataField { IsAdjustedToUTC: true, DateTimeFormat: not (DateTimeFormat.Date or DateTimeFormat.Impala) };
        return Type.GetTypeCode(type) switch
        {
            TypeCode.Double => await Values<double>(value => row.Add(value)),
            TypeCode.Single => await Values<float>(value => row.Add(value)),
            TypeCode.Decimal => await Values<decimal>(value => row.Add(value)),
            TypeCode.Int64 => await Values<long>(value => row.Add(value)),
            TypeCode.UInt64 => await Values<ulong>(value => row.Add(value)),
            TypeCode.Int32 => await Values<int>(value => row.Add(value)),
            TypeCode.UInt32 => await Values<uint>(value => row.Add(value)),
            TypeCode.Int16 => await Values<short>(value => row.Add(value)),
            TypeCode.UInt16 => await Values<ushort>(value => row.Add(value)),
            TypeCode.Byte => await Values<byte>(value => row.Add(value)),
            TypeCode.SByte => await Values<sbyte>(value => row.Add(value)),
            TypeCode.DateTime => await Values<DateTime>(value => row.AddTime(value, isUtc)),
            _ when type == typeof(DateOnly) => await Values<DateOnly>(value => row.Add(value, "yyyy-MM-dd")),
            _ when type == typeof(TimeOnly) => await Values<TimeOnly>(value => row.Add(value, "HH:mm:ss.fffffff")),
            _ when type == typeof(TimeSpan) => await Values<TimeSpan>(value => row.Add(value.ToString("c", CultureInfo.InvariantCulture))),
            _ => _ => row.Add(string.Empty),
        };

        async Task<Action<int>> Values<T>(Action<T> add)
            where T : struct
        {
            if (!field.IsNullable)
            {
                var plain = new T[group.RowCount];
                await group.ReadAsync(field, plain.AsMemory());
                return i => add(plain[i]);
            }

            var values = new T?[group.RowCount];
            await group.ReadAsync(field, values.AsMemory());
            return i =>
            {
                if (values[i] is { } value)
                {
                    add(value);
                }
                else
                {
                    row.Add(string.Empty);
                }
            };
        }
    }
}
