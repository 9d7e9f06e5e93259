using System.Security.Cryptography;
using System.Text;
using System.Text.RegularExpressions;

namespace RvNotebooks.Data;

/// <summary>
/// Computed results, one file for each key. A file is "RVNB", the format version as a 32-bit integer, the SHA-256 of the key
/// and the payload, and the payload. Files appear by renaming, so processes can share a folder and be killed at any time.
/// </summary>
internal sealed partial class ResultStore(string folder)
{
    private const int HeaderLength = 8 + SHA256.HashSizeInBytes;

    public string Folder { get; } = Path.GetFullPath(folder);

    private static ReadOnlySpan<byte> MagicAndVersion => "RVNB\u0001\0\0\0"u8;

    /// <summary>The payload of a key, or null if there is none or it cannot be trusted.</summary>
    public byte[]? Read(string key, out bool isDamaged)
    {
        isDamaged = false;
        byte[] file;
        try
        {
            if (!Contains(key))
            {
                return null;
            }

            file = File.ReadAllBytes(PathOf(key));
        }
        catch (Exception e) when (e is FileNotFoundException or DirectoryNotFoundException)
        {
            // Another process cleared it just now.
            return null;
        }

        isDamaged = file.Length < HeaderLength || !file.AsSpan().StartsWith(MagicAndVersion)
            || !file.AsSpan(8..HeaderLength).SequenceEqual(Checksum(key, file.AsSpan(HeaderLength)));
        return isDamaged ? null : file[HeaderLength..];
    }

    public bool Contains(string key) => File.Exists(PathOf(key));

    public void Write(string key, byte[] payload)
    {
        try
        {
            AtomicFile.Write(PathOf(key), stream =>
            {
                stream.Write(MagicAndVersion);
                stream.Write(Checksum(key, payload));
                stream.Write(payload);
            });
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            throw new IOException(
                $"A result could not be saved in {Folder}: {e.Message.Split(" : ")[0].TrimEnd('.')}. Results saved so far are kept. "
                + "Free some space, or choose another folder with --cache or RVNB_CACHE.",
                e);
        }
    }

    public void Remove(string key) => File.Delete(PathOf(key));

    /// <summary>The store's own files, those that a killed process left unfinished included, and nothing else in the folder.</summary>
    public IEnumerable<FileInfo> Files() => !Directory.Exists(Folder) ? []
        : new DirectoryInfo(Folder).EnumerateDirectories("??").SelectMany(shard => shard.EnumerateFiles()).Where(file => OwnName().IsMatch(file.Name));

    [GeneratedRegex(@"^[0-9a-f]{64}\.result(\..*\.tmp)?$")]
    private static partial Regex OwnName();

    private static byte[] Checksum(string key, ReadOnlySpan<byte> payload)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        hash.AppendData(Encoding.ASCII.GetBytes(key));
        hash.AppendData(payload);
        return hash.GetHashAndReset();
    }

    private string PathOf(string key) => Path.Combine(Folder, key[..2], key + ".result");
}
