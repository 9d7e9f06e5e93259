using System.Diagnostics.CodeAnalysis;
using System.Net;
using System.Security.Cryptography;
using System.Text;

namespace RvNotebooks.Data;

/// <summary>
/// Fetches a requested set into a folder that <c>--data</c> takes. The user's key goes to the service alone.
/// </summary>
/// <param name="fetcher">Gives the downloads folder, the mirror, the log and the waits.</param>
internal sealed class RequestedFetcher(Fetcher fetcher)
{
    private const long MostBytes = 500_000_000;

    /// <summary>Fetches the files that are absent or damaged, and returns the folder.</summary>
    /// <exception cref="InputException">The key is missing, or a symbol is none.</exception>
    /// <exception cref="IOException">A file could not be had; those fetched before it are kept.</exception>
    public string Fetch(RequestedSet set, IReadOnlyList<string> symbols, CancellationToken cancellation = default)
    {
        var (folder, files) = (Path.Combine(fetcher.Folder, set.Id), set.Files(symbols));
        fetcher.Log.WriteLine($"{set.Id}: {set.Title}. Credit: {set.Credit}. Terms: {set.Terms}");
        if (set.Warning is not null)
        {
            fetcher.Log.WriteLine($"Warning: {set.Warning}");
        }

        var missing = files.FindAll(file => Path.Combine(folder, file.Name) is var path
            && !(File.Exists(path) && IsWhole(file, File.ReadAllBytes(path))));
        var key = missing.Count > 0 && fetcher.Mirror is null && set.KeyVariable is { } variable ? Key(variable) : null;

        // Before the files, so that a folder that is only partly fetched is read rightly too. A user's changes stay.
        if (Path.Combine(folder, FolderSettings.FileName) is var settings && !File.Exists(settings))
        {
            AtomicFile.WriteText(settings, set.Settings());
        }

        foreach (var (i, file) in missing.Index())
        {
            fetcher.Log.WriteLine(
                FormattableString.Invariant($"Fetching {set.Id}/{file.Name} ({i + 1} of {missing.Count})"));
            Fetch(set, file, key, Path.Combine(folder, file.Name), cancellation);
        }

        return folder;
    }

    private static string Key(string variable) =>
        Environment.GetEnvironmentVariable(variable)?.Trim() is { Length: > 0 } key
        && key.All(c => c is > ' ' and <= '~')
            ? key
            : throw new InputException($"Put your key, and nothing else, in the environment variable {variable}.");

    /// <summary>A service's files grow daily and have no checksum, but a Parquet file marks both its ends.</summary>
    [SuppressMessage("Security", "CA5350", Justification = "The published ids are git's, which are SHA-1.")]
    private static bool IsWhole(RequestedFile file, ReadOnlySpan<byte> bytes) => file.GitBlob is null
        ? bytes.Length > 12 && bytes.StartsWith("PAR1"u8) && bytes.EndsWith("PAR1"u8)
        : Convert.ToHexStringLower(SHA1.HashData([.. Encoding.ASCII.GetBytes($"blob {bytes.Length}\0"), .. bytes]))
            == file.GitBlob;

    private static void Keep(RequestedFile file, Stream source, string path)
    {
        using var copy = new MemoryStream();
        var buffer = new byte[1 << 16];
        while (copy.Length <= MostBytes && source.Read(buffer, 0, buffer.Length) is > 0 and var read)
        {
            copy.Write(buffer, 0, read);
        }

        if (!IsWhole(file, copy.GetBuffer().AsSpan(0, (int)copy.Length)))
        {
            throw new InvalidDataException(
                file.GitBlob is null ? "it is not a whole Parquet file" : "its checksum is not the catalogue's");
        }

        AtomicFile.Write(path, copy.WriteTo);
    }

    private void Fetch(RequestedSet set, RequestedFile file, string? key, string path, CancellationToken cancellation)
    {
        try
        {
            if (Directory.Exists(fetcher.Mirror))
            {
                using var copy = File.OpenRead(Path.Combine(fetcher.Mirror, set.Id, file.Name));
                Keep(file, copy, path);
                return;
            }

            var address = fetcher.Mirror is null ? file.Url : $"{fetcher.Mirror.TrimEnd('/')}/{set.Id}/{file.Name}";
            if (!Uri.TryCreate(address, UriKind.Absolute, out var uri) || uri.Scheme is not ("http" or "https"))
            {
                throw new InputException($"The mirror {fetcher.Mirror} is neither a folder nor an http address.");
            }

            var downloader = new Downloader(fetcher.Log)
            {
                Timeout = fetcher.Timeout,
                Backoff = fetcher.Backoff,
                Key = key,
            };
            downloader.Get(address, body => Keep(file, body, path), cancellation);
        }
        catch (Exception e) when (e is IOException or InvalidDataException)
        {
            var cause = (key is null ? null : (e.InnerException as HttpRequestException)?.StatusCode) switch
            {
                HttpStatusCode.Unauthorized => $"the key in {set.KeyVariable} is wrong, or has expired",
                HttpStatusCode.Forbidden => "the service wants your email verified and your profile complete",
                HttpStatusCode.NotFound => "the service has no such symbol",
                _ => e.Message.TrimEnd('.'),
            };
            throw new IOException(
                $"Could not fetch {set.Id}/{file.Name}: {cause}. The files fetched so far are kept.", e);
        }
    }
}
