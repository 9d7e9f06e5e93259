using System.Text.Json;
using System.Text.Json.Serialization;

namespace RvNotebooks.Workbook;

/// <summary>What a claim is about, which decides whether a simulation can confirm it.</summary>
public enum ClaimKind
{
    /// <summary>Real markets. Simulated data cannot test it.</summary>
    Empirical,

    /// <summary>The outcome of a stated simulation.</summary>
    MonteCarlo,

    /// <summary>A derived result, which a simulation can check.</summary>
    Theory,
}

/// <summary>One of a paper's claims, and what a notebook found.</summary>
/// <param name="Chapter">The chapter that tested it.</param>
/// <param name="Id">Its name within the chapter.</param>
/// <param name="Statement">The claim.</param>
/// <param name="Published">The paper's figure, quoted.</param>
/// <param name="Ours">Our figure.</param>
/// <param name="Observed">What the numbers show, whatever their source. Report <see cref="Verdict"/>.</param>
/// <param name="Kind">What it is about.</param>
/// <param name="Data">The short names of the data.</param>
/// <param name="Source">The data and any reduction of the design, as a caption states them.</param>
/// <param name="IsSimulated">Whether any of the data were simulated.</param>
public sealed record Claim(
    string Chapter, string Id, string Statement, string Published, string Ours, Verdict Observed, ClaimKind Kind, string Data, string Source, bool IsSimulated)
{
    /// <summary>The verdict that counts: simulated data neither confirm nor refute an empirical claim.</summary>
    public Verdict Verdict => IsSimulated && Kind == ClaimKind.Empirical ? Verdict.NotTestable : Observed;

    internal (string, string, string) Key => (Chapter, Id, Data);

    internal string Html => $"""
        <div class="rvnb-claim {Verdict}"><p><strong class="verdict">{(Verdict == Observed ? Exhibit.Capital(Verdict.Words()) : "Not testable on simulated data")}.</strong>
        {Markup.Html(Caption.Sentence(Statement))}</p>
        <p>Paper (quoted): {Markup.Html(Caption.Sentence(Published))} Ours: {Markup.Html(Caption.Sentence(Ours))}</p>
        <p class="source">{Markup.Html(Source)}</p></div>
        """;
}

/// <summary>A notebook's claims as versioned JSON.</summary>
internal sealed record ClaimFile(int Version, IReadOnlyList<Claim> Claims)
{
    public const string Ending = ".claims.json";
    private const int CurrentVersion = 1;

    internal static readonly JsonSerializerOptions Json = new(JsonSerializerDefaults.Web)
    {
        WriteIndented = true,
        NewLine = "\n",
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
        Encoder = System.Text.Encodings.Web.JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        Converters = { new JsonStringEnumConverter() },
    };

    public static string Write(IReadOnlyList<Claim> claims) => JsonSerializer.Serialize(new ClaimFile(CurrentVersion, claims), Json) + "\n";

    /// <summary>A claim saved twice, by a run and from an editor, is taken from the newer file.</summary>
    public static IReadOnlyList<Claim> ReadAll(string outputFolder) => !Directory.Exists(outputFolder) ? [] :
    [
        .. Directory.GetDirectories(outputFolder).SelectMany(folder => Directory.GetFiles(folder, "*" + Ending)).Order(StringComparer.Ordinal)
            .SelectMany(path => Read(path).Select(claim => (Claim: claim, Time: File.GetLastWriteTimeUtc(path))))
            .GroupBy(saved => saved.Claim.Key, (_, versions) => versions.MaxBy(saved => saved.Time).Claim),
    ];

    private static IReadOnlyList<Claim> Read(string path)
    {
        try
        {
            return JsonSerializer.Deserialize<ClaimFile>(File.ReadAllText(path), Json) is { Version: CurrentVersion } file
                ? file.Claims
                : throw new JsonException();
        }
        catch (JsonException e)
        {
            throw new InputException($"{path} is not a claims file of version {CurrentVersion}. Delete it and run its chapter again.", e);
        }
    }
}
