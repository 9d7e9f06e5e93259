using SharpCompress.Archives.SevenZip;

namespace RvNotebooks.Data;

/// <summary>
/// The data files of a 7z archive, as LOBSTER delivers them. Its entries are packed as one stream, so reading each
/// where it lies would unpack all before it again: they go once to temporary files.
/// </summary>
internal static class SevenZip
{
    public static List<Blob> Entries(Blob blob)
    {
        using var packed = blob.OpenSeekable();
        using var archive = SevenZipArchive.Open(packed);
        var files = archive.Entries.Where(entry => !entry.IsDirectory).ToList();
        Containers.CheckSize(blob, files.Count, files.Sum(entry => (double)entry.Size));
        var wanted = InputPaths.DataAmong(files.Select(entry => entry.Key ?? string.Empty)).ToHashSet();
        var (entries, left) = (new List<Blob>(), blob.Limit);
        using var reader = archive.ExtractAllEntries();
        while (reader.MoveToNextEntry())
        {
            if (reader.Entry is { IsDirectory: false, Key: { } key } && wanted.Contains(key))
            {
                var (name, entry) = ($"{blob.Name}/{key}", reader.OpenEntryStream());
                using var guarded = new GuardedStream(entry, () => entry, name, left);
                var file = InputPaths.Spool(guarded, name);
                left -= guarded.Position;
                entries.Add(
                    new(name, Path.GetFileName(key), () => Containers.OpenFile(file.Path), blob.Limit, blob.Depth + 1));
            }
        }

        return entries.Count > 0
            ? [.. entries.OrderBy(entry => entry.Name, StringComparer.Ordinal)]
            : throw new InputException($"{blob.Name}: the archive holds no data files.");
    }
}
