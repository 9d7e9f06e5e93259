using System.IO.Compression;
using System.Runtime.CompilerServices;
using System.Text;
using SharpCompress.Compressors.BZip2;
using SharpCompress.Compressors.Xz;

namespace RvNotebooks.Data;

/// <summary>A table that can be opened from its first row, any number of times.</summary>
/// <param name="Name">The file, and the entry or sheet within it, for messages.</param>
/// <param name="FileName">The innermost file's name, which often holds the symbol or the date.</param>
/// <param name="Part">The worksheet or R object, if the file has several.</param>
/// <param name="Open">Starts a new pass.</param>
internal sealed record TableSource(string Name, string FileName, string? Part, Func<RowReader> Open);

/// <summary>Finds the tables in a file. The first bytes decide what it is, never its extension.</summary>
internal static class Containers
{
    // Makes .NET refuse other deflated data that end too soon, unless the process has used its decoder before.
    static Containers() => AppContext.SetSwitch("System.IO.Compression.UseStrictValidation", true);

    public static List<TableSource> Tables(InputFile file, ReadOptions options)
    {
        var limit = Limits.Decompressed(new FileInfo(file.Path).Length);
        var tables = Tables(new Blob(file.Name, Path.GetFileName(file.Name), () => OpenFile(file.Path), limit, 0), options);
        if (options.Sheet is not { } sheet || tables.All(table => table.Part is null))
        {
            return tables;
        }

        var chosen = tables.FindAll(table => sheet.Equals(table.Part, StringComparison.OrdinalIgnoreCase));
        return chosen.Count > 0 ? chosen : throw new InputException($"{file.Name}: there is no sheet {sheet}; it has {string.Join(", ", tables.Select(table => table.Part))}.");
    }

    public static FileStream OpenFile(string path)
    {
        try
        {
            return new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0, FileOptions.SequentialScan);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"{path}: the file cannot be opened. {e.Message}", e);
        }
    }

    public static List<TableSource> Tables(Blob blob, ReadOptions options)
    {
        if (blob.Depth > Limits.ContainerNesting)
        {
            throw new InputException($"{blob.Name}: archives are nested more than {Limits.ContainerNesting} deep.");
        }

        try
        {
            var head = new byte[512];
            using (var stream = blob.Open())
            {
                Array.Resize(ref head, stream.ReadAtLeast(head, head.Length, throwOnEndOfStream: false));
            }

            return head switch
            {
                [] => throw new InputException($"{blob.Name}: the file is empty."),
                [0x1f, 0x8b, ..] => Tables(blob.Inside(GzipInput.Unpack), options),
                [0xfd, (byte)'7', (byte)'z', (byte)'X', (byte)'Z', ..] => Tables(blob.Inside(Xz), options),
                [(byte)'B', (byte)'Z', (byte)'h', _, 0x31, 0x41, ..] => Tables(blob.Inside(BZip2), options),
                [(byte)'P', (byte)'K', 3 or 5, 4 or 6, ..] => Archive(blob, options),
                [(byte)'7', (byte)'z', 0xbc, 0xaf, ..] =>
                    [.. SevenZip.Entries(blob).SelectMany(entry => Tables(entry, options))],
                _ when StataTable.IsOne(head) => [StataTable.In(blob)],
                [(byte)'P', (byte)'A', (byte)'R', (byte)'1', ..] => [ParquetTable.In(blob)],
                [(byte)'R', (byte)'D', _, (byte)'2' or (byte)'3', (byte)'\n', ..] or [(byte)'X', (byte)'\n', 0, ..] => RTables.In(blob),
                _ when head.AsSpan().StartsWith("MATLAB "u8) && head.Contains((byte)0) => [MatTables.In(blob, options)],
                [0xd0, 0xcf, 0x11, 0xe0, ..] => throw new InputException($"{blob.Name}: this is an old or encrypted Excel file. Save it as .xlsx or CSV."),
                [0x28, 0xb5, 0x2f, 0xfd, ..] => throw new InputException($"{blob.Name}: this is a Zstandard file. Unpack it first, or pipe it: zstd -dc FILE | rvnb measure -"),
                _ => [TextOrJson(blob, head, options)],
            };
        }
        catch (Exception e) when (Damage.IsFromDecoder(e))
        {
            throw Damage.In(blob.Name, e);
        }
    }

    public static void CheckSize(Blob archive, int entries, double unpackedBytes)
    {
        if (entries > Limits.ArchiveEntries || unpackedBytes > archive.Limit)
        {
            throw new InputException($"{archive.Name}: the archive has more than {Limits.ArchiveEntries} entries "
                + $"or unpacks to more than {archive.Limit >> 20} MB, the limit for its size.");
        }
    }

    private static TableSource TextOrJson(Blob blob, byte[] head, ReadOptions options)
    {
        var encoding = EncodingOf(head, blob.Name, options);
        return JsonTables.IsOne(head, encoding)
            ? JsonTables.In(blob, encoding)
            : Text(blob, encoding, options.Delimiter);
    }

    private static TableSource Text(Blob blob, Encoding? encoding, char? delimiter) => new(blob.Name, blob.FileName, null, () =>
    {
        var stream = encoding is null ? blob.Open() : Encoding.CreateTranscodingStream(blob.Open(), encoding, Encoding.UTF8);
        try
        {
            return new DelimitedRows(stream, blob.Name, delimiter);
        }
        catch
        {
            stream.Dispose();
            throw;
        }
    });

    /// <summary>Null where the bytes can be split as they are.</summary>
    private static Encoding? EncodingOf(byte[] head, string name, ReadOptions options)
    {
        if (options.Encoding is { } given)
        {
            return CodePagesEncodingProvider.Instance.GetEncoding(given)
                ?? Encoding.GetEncodings().FirstOrDefault(known => known.Name.Equals(given, StringComparison.OrdinalIgnoreCase))?.GetEncoding()
                ?? throw new InputException($"The encoding {given} is unknown. Try utf-8, utf-16, windows-1252 or shift_jis.");
        }

        return head switch
        {
            [0xff, 0xfe, 0, 0, ..] => Encoding.UTF32,
            [0xff, 0xfe, ..] or [> 0, 0, > 0, 0, ..] => Encoding.Unicode,
            [0xfe, 0xff, ..] or [0, > 0, 0, > 0, ..] => Encoding.BigEndianUnicode,
            _ when head.Contains((byte)0) => throw new InputException(
                $"{name}: this is not text, nor a format that can be read "
                + "(gzip, zip, 7z, Parquet, xlsx, rda, rds, dta, mat)."),
            _ => CodePages.ShownBy(head),
        };
    }

    private static List<TableSource> Archive(Blob blob, ReadOptions options)
    {
        using var archive = new ZipArchive(blob.OpenSeekable());
        CheckSize(blob, archive.Entries.Count, archive.Entries.Sum(entry => (double)entry.Length));
        if (archive.GetEntry("xl/workbook.xml") is not null)
        {
            return ExcelTables.In(blob);
        }

        var wanted = InputPaths.DataAmong(archive.Entries.Select(entry => entry.FullName)).ToHashSet();
        var entries = archive.Entries.Index()
            .Where(entry => wanted.Contains(entry.Item.FullName))
            .OrderBy(entry => entry.Item.FullName, StringComparer.Ordinal)
            .ToList();
        return entries.Count == 0
            ? throw new InputException($"{blob.Name}: the archive holds no data files.")
            : [.. entries.SelectMany(entry => Tables(Entry(blob, entry.Index, entry.Item.FullName), options))];
    }

    private static Blob Entry(Blob zip, int index, string path)
    {
        var name = $"{zip.Name}/{path}";
        return new Blob(name, Path.GetFileName(path), Open, zip.Limit, zip.Depth + 1);

        Stream Open()
        {
            var archive = new ZipArchive(zip.OpenSeekable());
            return new GuardedStream(archive, () => archive.Entries[index].Open(), name, zip.Limit);
        }
    }

    // Kept out of line so that SharpCompress loads only for the files that need it.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static Stream Xz(Stream stream) => new XZStream(new BufferedStream(stream));

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static Stream BZip2(Stream stream) => new BZip2Stream(new BufferedStream(stream), SharpCompress.Compressors.CompressionMode.Decompress, true);
}
