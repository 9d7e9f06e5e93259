using System.Formats.Tar;
using System.Globalization;
using System.IO.Compression;
using System.Security.Cryptography;

namespace RvNotebooks.Data;

/// <summary>Brings public files into the downloads folder. A file is there only once its checksum has been verified.</summary>
/// <param name="Folder">Where datasets are kept, a subfolder each.</param>
/// <param name="Mirror">A folder or address that holds <c>dataset/file</c>, used in place of the catalogue's addresses.</param>
/// <param name="Log">Takes progress.</param>
internal sealed record Fetcher(string Folder, string? Mirror, TextWriter Log)
{
    public const string MirrorVariable = "RVNB_MIRROR";
    public const string FolderVariable = "RVNB_DOWNLOADS";
    private const int FewestForAnArchive = 8;

    /// <inheritdoc cref="Downloader.Timeout"/>
    public TimeSpan Timeout { get; init; } = TimeSpan.FromSeconds(30);

    /// <inheritdoc cref="Downloader.Backoff"/>
    public TimeSpan Backoff { get; init; } = TimeSpan.FromSeconds(1);

    /// <summary>
    /// Files at <c>Files/owner/repository/commit/path</c> also come as <c>Archives/owner/repository/tar.gz/commit</c>.
    /// </summary>
    public (string Files, string Archives) Host { get; init; } =
        ("https://raw.githubusercontent.com/", "https://codeload.github.com/");

    private Downloader Downloader => new(Log) { Timeout = Timeout, Backoff = Backoff };

    public static Fetcher FromEnvironment(TextWriter log, string? mirror = null) => new(DefaultFolder(), mirror ?? Variable(MirrorVariable), log);

    public string PathOf(CatalogEntry entry, CatalogFile file) => Path.Combine(Folder, entry.Id, file.Name);

    public bool Has(CatalogEntry entry, CatalogFile file)
    {
        var info = new FileInfo(PathOf(entry, file));
        if (!info.Exists || info.Length != file.Bytes)
        {
            return false;
        }

        using var stream = info.OpenRead();
        return Convert.ToHexStringLower(SHA256.HashData(stream)) == file.Sha256;
    }

    public void ShowTerms(CatalogEntry entry) => Log.WriteLine($"{entry.Id}: {entry.Title}. Credit: {entry.Credit}. Terms: {entry.Terms}");

    /// <summary>Fetches the files that are absent or damaged, and returns how many that were.</summary>
    /// <exception cref="IOException">A file could not be had; those fetched before it are kept.</exception>
    public int Fetch(CatalogEntry entry, CancellationToken cancellation = default)
    {
        var missing = entry.Files.Where(file => !Has(entry, file)).ToList();
        var left = missing.ToList();
        foreach (var group in missing.GroupBy(file => InArchive(file)?.Archive)
            .Where(group => group.Count() >= FewestForAnArchive))
        {
            if (group.Key is not null && Mirror is null)
            {
                left.RemoveAll(FetchArchive(entry, group.Key, [.. group], cancellation).Contains);
            }
        }

        foreach (var (i, file) in left.Index())
        {
            Log.WriteLine(string.Create(
                CultureInfo.InvariantCulture,
                $"Fetching {entry.Id}/{file.Name} ({i + 1} of {left.Count}, {file.Bytes / 1e6:F1} MB)"));
            Fetch(entry, file, cancellation);
        }

        return missing.Count;
    }

    private static string? Variable(string name) => Environment.GetEnvironmentVariable(name) is { Length: > 0 } value ? value : null;

    private static bool IsAddress(string source) => source.StartsWith("http://", StringComparison.OrdinalIgnoreCase) || source.StartsWith("https://", StringComparison.OrdinalIgnoreCase);

    /// <summary>data/downloads of the nearest study, or else a folder of the user's own.</summary>
    private static string DefaultFolder()
    {
        if (Variable(FolderVariable) is { } chosen)
        {
            return Path.GetFullPath(chosen);
        }

        foreach (var start in new[] { Environment.CurrentDirectory, AppContext.BaseDirectory })
        {
            for (var folder = start; folder is not null; folder = Path.GetDirectoryName(folder))
            {
                if (File.Exists(Path.Combine(folder, "notebooks", "setup.csx")))
                {
                    return Path.Combine(folder, "data", "downloads");
                }
            }
        }

        return Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.LocalApplicationData, Environment.SpecialFolderOption.DoNotVerify), "rvnb", "downloads");
    }

    private void Fetch(CatalogEntry entry, CatalogFile file, CancellationToken cancellation)
    {
        var source = Mirror is null ? file.Url
            : IsAddress(Mirror) && Uri.IsWellFormedUriString(Mirror, UriKind.Absolute) ? $"{Mirror.TrimEnd('/')}/{entry.Id}/{Uri.EscapeDataString(file.Name)}"
            : Directory.Exists(Mirror) ? Path.Combine(Mirror, entry.Id, file.Name)
            : throw new InputException($"The mirror {Mirror} is neither a folder nor an http address.");
        try
        {
            if (IsAddress(source))
            {
                Downloader.Get(source, body => Keep(entry, file, body, cancellation), cancellation);
            }
            else
            {
                using var copy = File.OpenRead(source);
                Keep(entry, file, copy, cancellation);
            }
        }
        catch (Exception e) when (e is IOException or InvalidDataException)
        {
            throw new IOException(
                $"Could not fetch {entry.Id}/{file.Name} from {source}: {e.Message.TrimEnd('.')}. "
                + "The files fetched so far are kept, and a rerun resumes with this one. "
                + $"A copy elsewhere can be named with --mirror or {MirrorVariable}.",
                e);
        }
    }

    private (string Archive, string Member)? InArchive(CatalogFile file) =>
        file.Url.StartsWith(Host.Files, StringComparison.Ordinal)
        && file.Url[Host.Files.Length..].Split('/', 4) is [var owner, var name, var commit, var path]
            ? ($"{Host.Archives}{owner}/{name}/tar.gz/{commit}", Uri.UnescapeDataString(path))
            : null;

    /// <summary>
    /// Takes what it can of the files in one request, since hosts limit requests, and returns those. The archive has a
    /// whole repository, so reading stops at the last file wanted, or when it has cost much more than the files would.
    /// </summary>
    private HashSet<CatalogFile> FetchArchive(
        CatalogEntry entry, string address, List<CatalogFile> files, CancellationToken cancellation)
    {
        var (wanted, fetched) = (files.ToLookup(file => InArchive(file)!.Value.Member), new HashSet<CatalogFile>());
        var mostBytes = Math.Max(4 * files.Sum(file => file.Bytes), 50_000_000);
        Log.WriteLine($"Fetching {files.Count} files of {entry.Id} as one archive");
        try
        {
            Downloader.Get(address, ReadMembers, cancellation);
        }
        catch (Exception e) when (e is IOException or InvalidDataException or FormatException or OverflowException)
        {
            Log.WriteLine($"  {e.Message.TrimEnd('.')}; fetching them one by one");
        }

        return fetched;

        void ReadMembers(Stream body)
        {
            using var archive = new TarReader(new GZipStream(body, CompressionMode.Decompress));
            while (fetched.Count < files.Count && body.Position < mostBytes && archive.GetNextEntry() is { } member)
            {
                // A member's name only picks a file of the catalogue, and never becomes a path.
                var file = wanted[member.Name[(member.Name.IndexOf('/') + 1)..]].FirstOrDefault();
                try
                {
                    if (file is not null && member.DataStream is { } content && member.Length == file.Bytes)
                    {
                        Keep(entry, file, content, cancellation);
                        fetched.Add(file);
                    }
                }
                catch (InvalidDataException e)
                {
                    Log.WriteLine($"  {file!.Name}: {e.Message}");
                }
            }
        }
    }

    /// <summary>Saves a file if its length and checksum are the catalogue's.</summary>
    private void Keep(CatalogEntry entry, CatalogFile file, Stream source, CancellationToken cancellation) =>
        AtomicFile.Write(PathOf(entry, file), target =>
        {
            using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
            var (buffer, total) = (new byte[1 << 16], 0L);
            while (total <= file.Bytes && source.Read(buffer, 0, buffer.Length) is > 0 and var read)
            {
                cancellation.ThrowIfCancellationRequested();
                hash.AppendData(buffer, 0, read);
                target.Write(buffer, 0, read);
                total += read;
            }

            if (total < file.Bytes)
            {
                throw new IOException(
                    string.Create(CultureInfo.InvariantCulture, $"it ended after {total} of {file.Bytes} bytes"));
            }

            if (Convert.ToHexStringLower(hash.GetHashAndReset()) != file.Sha256)
            {
                throw new InvalidDataException("its SHA-256 checksum is not the catalogue's");
            }
        });
}
