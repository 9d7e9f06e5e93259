using System.Reflection;
using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text.Json;
using System.Text.RegularExpressions;
using RvNotebooks.Data;
using RvNotebooks.Workbook;

namespace RvNotebooks.Cli;

/// <summary>What a run was made of, enough to repeat it. It has no time or absolute path, so equal runs write equal manifests.</summary>
internal static partial class RunManifest
{
    public const string FileName = "manifest.json";
    private const int Version = 1;

    /// <param name="settings">The run's choices.</param>
    /// <param name="notebooks">Each notebook that ran, with the data named in its captions.</param>
    /// <param name="unfinished">The notebooks that it was to run and did not finish.</param>
    public static string Of(
        StudySettings settings,
        IReadOnlyList<(Notebook Notebook, Provenance[] Sources)> notebooks,
        IEnumerable<Notebook> unfinished)
    {
        var manifest = new
        {
            version = Version,
            rvnb = typeof(App).Assembly.GetName().Version!.ToString(3),
            runtime = RuntimeInformation.FrameworkDescription,
            platform = RuntimeInformation.RuntimeIdentifier,
            vectorBits = 8 * System.Numerics.Vector<byte>.Count,
            libraries = new[] { typeof(Backtest), typeof(MarketData), typeof(Study), typeof(App) }
                .SelectMany(type => type.Assembly.GetReferencedAssemblies()).Where(IsOurDependency)
                .DistinctBy(name => name.Name).OrderBy(name => name.Name, StringComparer.Ordinal).ToDictionary(name => name.Name!, name => $"{name.Version}"),
            data = Path.GetFileName(Path.TrimEndingDirectorySeparator(settings.Data)),
            size = settings.Size,
            quotes = settings.ShowsQuotes,
            defaultSeeds = new { market = new MarketSettings().Seed, bootstrap = new ConfidenceSetOptions().Seed },
            notebooks = notebooks.Select(one => new
            {
                name = one.Notebook.Label,
                sha256 = Checksum(one.Notebook.Path),
                seeds = one.Notebook.Cells.Where(cell => cell.IsCode).SelectMany(cell => Seed().Matches(cell.Source)).Select(match => match.Value).Distinct(),
                data = one.Sources.Select(source => (source.IsSimulated ? "Simulated: " : "") + source.Description).Distinct(),
            }),
            unfinished = unfinished.Select(notebook => notebook.Label),
            sharedCode = notebooks.Select(one => one.Notebook.Folder).Distinct().SelectMany(folder => Directory.GetFiles(folder, "*.csx").Order(StringComparer.Ordinal))
                .Select(path => new { name = $"{Path.GetFileName(Path.GetDirectoryName(path))}/{Path.GetFileName(path)}", sha256 = Checksum(path) }),
            files = DataFiles(
                settings.Data,
                [.. notebooks.SelectMany(one => one.Sources).SelectMany(source => source.Name.Split("; "))])
                .Select(file => new { name = file.Name, sha256 = file.Sha256 }),
        };
        return JsonSerializer.Serialize(manifest, ClaimFile.Json) + "\n";
    }

    private static bool IsOurDependency(AssemblyName name) => File.Exists(Path.Combine(AppContext.BaseDirectory, name.Name + ".dll"));

    // A public file is kept only if it matches the catalogue's checksum.
    private static IEnumerable<(string Name, string Sha256)> DataFiles(string data, HashSet<string> used) => data switch
    {
        "simulated" => [],
        "public" => Catalog.Entries.Where(entry => used.Contains(entry.Id)).SelectMany(entry => entry.Files.Select(file => ($"{entry.Id}/{file.Name}", file.Sha256))),
        _ => InputPaths.Expand([data]).Select(file => file.Path).Append(Path.Combine(data, FolderSettings.FileName)).Where(File.Exists).Order(StringComparer.Ordinal)
            .Select(path => (Path.GetRelativePath(File.Exists(data) ? Path.GetDirectoryName(data)! : data, path).Replace('\\', '/'), Checksum(path))),
    };

    public static string Checksum(string path)
    {
        using var file = File.OpenRead(path);
        return Convert.ToHexStringLower(SHA256.HashData(file));
    }

    [GeneratedRegex(@"\w*[Ss]eed\s*[=:]\s*\d+|new Rng\([^()]*\)")]
    private static partial Regex Seed();
}
