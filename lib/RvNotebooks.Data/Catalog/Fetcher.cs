using System.Globalization;
using System.Net;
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
    private const int Attempts = 3;
    private static readonly Lazy<HttpClient> Client = new(() => new HttpClient { Timeout = System.Threading.Timeout.InfiniteTimeSpan });

    /// <summary>The longest silence from a server. A slow download that keeps moving is never cut.</summary>
    public TimeSpan Timeout { get; init; } = TimeSpan.FromSeconds(30);

    /// <summary>The wait before the second attempt; it doubles before the third.</summary>
    public TimeSpan Backoff { get; init; } = TimeSpan.FromSeconds(1);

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
        foreach (var (i, file) in missing.Index())
        {
            Log.WriteLine(string.Create(CultureInfo.InvariantCulture, $"Fetching {entry.Id}/{file.Name} ({i + 1} of {missing.Count}, {file.Bytes / 1e6:F1} MB)"));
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
        for (var attempt = 1; ; attempt++)
        {
            try
            {
                AtomicFile.Write(PathOf(entry, file), target => Task.Run(() => Copy(source, target, file, cancellation), cancellation).GetAwaiter().GetResult());
                return;
            }
            catch (Exception e) when (e is IOException or HttpRequestException or InvalidDataException or OperationCanceledException && !cancellation.IsCancellationRequested)
            {
                var cause = e is OperationCanceledException ? string.Create(CultureInfo.InvariantCulture, $"no answer for {Timeout.TotalSeconds} seconds") : e.Message.TrimEnd('.');
                var isFinal = !IsAddress(source) || e is InvalidDataException
                    || e is HttpRequestException { StatusCode: < HttpStatusCode.InternalServerError and not (HttpStatusCode.RequestTimeout or HttpStatusCode.TooManyRequests) };
                if (isFinal || attempt == Attempts)
                {
                    throw new IOException($"Could not fetch {entry.Id}/{file.Name} from {source}: {cause}. Nothing of it was kept. A copy elsewhere can be named with --mirror or {MirrorVariable}.", e);
                }

                Log.WriteLine($"  {cause}; trying again");
                Task.Delay(Backoff * attempt, cancellation).GetAwaiter().GetResult();
            }
        }
    }

    private async Task Copy(string source, Stream target, CatalogFile file, CancellationToken cancellation)
    {
        using var silence = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        silence.CancelAfter(Timeout);
        using var response = IsAddress(source) ? await Client.Value.GetAsync(new Uri(source), HttpCompletionOption.ResponseHeadersRead, silence.Token) : null;
        await using var stream = response is null ? File.OpenRead(source) : await response.EnsureSuccessStatusCode().Content.ReadAsStreamAsync(silence.Token);
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        var (buffer, total) = (new byte[1 << 16], 0L);
        while (total <= file.Bytes && await stream.ReadAsync(buffer, silence.Token) is > 0 and var read)
        {
            silence.CancelAfter(Timeout);
            hash.AppendData(buffer, 0, read);
            await target.WriteAsync(buffer.AsMemory(0, read), cancellation);
            total += read;
        }

        if (total < file.Bytes)
        {
            throw new IOException(string.Create(CultureInfo.InvariantCulture, $"it ended after {total} of {file.Bytes} bytes"));
        }

        if (Convert.ToHexStringLower(hash.GetHashAndReset()) != file.Sha256)
        {
            throw new InvalidDataException("its SHA-256 checksum is not the catalogue's");
        }
    }
}
