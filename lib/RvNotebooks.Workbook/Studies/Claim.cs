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

    /// <summary>The paper's figure as a number; null if the claim was not judged by one.</summary>
    public double? PublishedValue { get; init; }

    /// <summary>The figure that means no effect, in the same units.</summary>
    public double? NoEffect { get; init; }

    /// <summary>Our figure, in the same units.</summary>
    public double? Estimate { get; init; }

    /// <summary>The lower end of its 90% interval; null if there is none.</summary>
    public double? Lower { get; init; }

    /// <summary>The upper end of its 90% interval; null if there is none.</summary>
    public double? Upper { get; init; }

    /// <summary>
    /// How close the deciding data are to the paper's; null if the verdict was not reached from evidence.
    /// </summary>
    public DataMatch? Match { get; init; }

    /// <summary>
    /// Sentences on why it cannot be tested, what would decide it, or which days do; empty if there are none.
    /// </summary>
    public string Remark { get; init; } = "";

    /// <summary>Our figure on the other datasets, as text.</summary>
    public string Elsewhere { get; init; } = "";

    /// <summary>
    /// A claim judged from evidence has one verdict; one given its verdict may have one for each dataset.
    /// </summary>
    internal (string, string, string) Key => (Chapter, Id, Match is null ? Data : "");

    internal string Html
    {
        get
        {
            static string Sentence(string text) => Markup.Html(Caption.Sentence(text));
            var heading = Verdict == Observed ? Exhibit.Capital(Verdict.Words()) : "Not testable on simulated data";
            var isMatched = Kind == ClaimKind.Empirical && Verdict != Verdict.NotTestable;
            var match = isMatched && Match is { } known ? $", on {known.Words()}" : "";
            var elsewhere = Elsewhere.Length > 0 ? $"\n<p>Beside it: {Sentence(Elsewhere)}</p>" : "";
            return $"""
                <div class="rvnb-claim {Verdict}"><p><strong class="verdict">{heading}{match}.</strong>
                {Sentence(Statement)}</p>
                <p>Paper (quoted): {Sentence(Published)} Ours: {Sentence($"{Caption.Sentence(Ours)} {Remark}")}</p>{elsewhere}
                <p class="source">{Markup.Html(Source)}</p></div>
                """;
        }
    }
}

/// <summary>A notebook's claims as versioned JSON.</summary>
internal sealed record ClaimFile(int Version, IReadOnlyList<Claim> Claims)
{
    public const string Ending = ".claims.json";
    private const int CurrentVersion = 2;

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

    public static IReadOnlyList<Claim> Read(string path)
    {
        try
        {
            return JsonSerializer.Deserialize<ClaimFile>(File.ReadAllText(path), Json)
                is { Version: 1 or CurrentVersion } file
                ? file.Claims
                : throw new JsonException();
        }
        catch (JsonException e)
        {
            throw new InputException(
                $"{path} is not a claims file of version 1 or {CurrentVersion}. Delete it and run its chapter again.",
                e);
        }
    }
}
