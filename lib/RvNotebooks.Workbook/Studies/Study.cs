namespace RvNotebooks.Workbook;

/// <summary>A notebook's link to its run: the data and size chosen, and where its tables, figures and claims go.</summary>
public sealed partial class Study
{
    private readonly NotebookHost host;
    private readonly StudySettings settings;
    private readonly CaptionLog said;

    internal Study(string chapter, NotebookHost host, string? data = null, string? size = null, string? output = null)
    {
        Chapter = Exhibit.FileName(chapter);
        this.host = host;
        said = new(host.RunningCell);
        settings = host.Open(chapter, data, size, output);
    }

    /// <summary>The provenance of an exhibit that uses no data, such as a formula's curve or a diagram.</summary>
    public static Provenance Theory { get; } = new("theory", "No data are used", IsSimulated: false);

    /// <summary>The chapter, which names the folder of its outputs.</summary>
    public string Chapter { get; }

    /// <summary>Whether the run is the quick one, as opposed to the full or the paper's size.</summary>
    public bool IsQuick => settings.Size == "quick";

    /// <summary>Whether the run has the paper's own size, as opposed to the quick or the full one.</summary>
    public bool IsPaper => settings.Size == "paper";

    /// <summary>Signals that the user has stopped the run; pass it to long computations.</summary>
    public CancellationToken Cancellation => host.Cancellation;

    /// <summary><c>simulated</c>, <c>public</c> or a path.</summary>
    internal string DataChoice => settings.Data;

    /// <summary><c>quick</c>, <c>full</c> or <c>paper</c>.</summary>
    internal string SizeChoice => settings.Size;

    /// <summary>Whether the papers' own figures stand beside ours; <c>--no-quotes</c> leaves them out.</summary>
    internal bool ShowsQuotes => settings.ShowsQuotes;

    /// <summary>
    /// Opens a chapter's study. Under <c>rvnb run</c> the command line decides the data, size and output folder. Elsewhere
    /// the arguments do, then <c>RVNB_DATA</c>, <c>RVNB_SIZE</c> and <c>RVNB_OUT</c>, then the command's defaults.
    /// </summary>
    public static Study Open(string chapter, string? data = null, string? size = null, string? output = null) =>
        new(chapter, NotebookHost.Runner ?? new InteractiveHost(), data, size, output);

    /// <summary>The provenance of a notebook's own Monte Carlo experiment, described as a caption should state it.</summary>
    public static Provenance Simulation(string description) => new("simulated", description, IsSimulated: true);

    /// <summary>
    /// The provenance of the part of some data that was used: a caption gives the symbols and dates of
    /// <paramref name="used"/>, and then the data that it was taken from.
    /// </summary>
    public static Provenance PartOf(Panel used, params IEnumerable<Provenance> from)
    {
        var sources = Distinct(from);
        var dates = used.SelectMany(series => series.Dates).ToList();
        if (dates.Count == 0)
        {
            throw new ArgumentException("The sample has no days.", nameof(used));
        }

        var origin = string.Join("; and ", sources.Select(source => source.Description.TrimEnd('.')));
        return new(
            string.Join("; ", sources.Select(source => source.Name)),
            $"{SymbolList.Of(used.Symbols)}, {dates.Min().Iso()} to {dates.Max().Iso()}. Taken from: {origin}",
            sources.Any(source => source.IsSimulated));
    }

    /// <summary>The setting for this run's size. A run of the full size takes the paper's.</summary>
    public T Size<T>(T quick, T paper) => IsQuick ? quick : paper;

    /// <summary>
    /// The same, with a setting for the full size: the fullest design that public data and about an hour on two cores
    /// allow.
    /// </summary>
    public T Size<T>(T quick, T full, T paper) => IsQuick ? quick : IsPaper ? paper : full;

    /// <summary>Makes every later caption and claim say "Reduced design: …", if <paramref name="when"/> holds; by default, in a quick run.</summary>
    public void Reduced(string how, bool? when = null) => said.Say($"Reduced design: {how}", when ?? IsQuick);

    /// <summary>Makes every later caption and claim say "Shortened window: …", if <paramref name="when"/> holds.</summary>
    public void Shortened(string how, bool when = true) => said.Say($"Shortened window: {how}", when);

    /// <summary>Displays and saves an exhibit, completing its caption from the data that made it. A name is used once in a chapter.</summary>
    public void Show(Exhibit exhibit, params IEnumerable<Provenance> data)
    {
        var prepared = exhibit.Prepare(this);
        var caption = Complete(prepared.Title, prepared.Caption, data, prepared);
        host.Show(prepared.Render(caption with { Caveats = [.. caption.Caveats, .. prepared.CaptionNotes] }));
    }

    /// <summary>Shows one exhibit for each dataset. The first keeps its name, and the others add their dataset's: <c>table-3-nifty</c>.</summary>
    public void ShowEach<T>(IEnumerable<T> datasets, Func<T, Exhibit> make)
        where T : Provenance
    {
        foreach (var (i, data) in datasets.Index())
        {
            Show(i == 0 ? make(data) : make(data).For(data), data);
        }
    }

    /// <summary>Displays a computed sentence. The literal parts are Markdown with <c>$…$</c> equations; the values stay text.</summary>
    public void Say(Sentence sentence) => host.Display($"<div class=\"rvnb-say\">{Prose.ToHtml(sentence.ToString(), host.Warn)}</div>", sentence.ToString());

    /// <summary>Displays plain text.</summary>
    public void Say(string text) => Say($"{text}");

    /// <summary>The chapter and its settings, in a line.</summary>
    public override string ToString() => $"Study {Chapter}: data {Path.GetFileName(Path.TrimEndingDirectorySeparator(DataChoice))}, size {settings.Size}.";

    private static Provenance[] Distinct(IEnumerable<Provenance> data) =>
        data.DistinctBy(source => (source.Name, source.Description, source.IsSimulated)).ToArray() is [_, ..] sources
            ? sources
            : throw new ArgumentException(
                "Name the data behind it: a dataset, Study.Simulation(\"...\") or Study.Theory.", nameof(data));

    /// <summary>Adds the data, and what the cells above have said and backtested. A claim has no exhibit.</summary>
    private Caption Complete(string title, string text, IEnumerable<Provenance> data, Exhibit? exhibit = null)
    {
        var caption = new Caption(title, text, Distinct(data), []);
        var (caveats, backtests) = said.Before(exhibit?.Name ?? $"{text} {caption.DataNames}");
        if (caption.Sources.All(source => source == Theory))
        {
            // Theory rests on no design, and on a backtest only if it shows one of its models.
            var shown = backtests.Length == 0 ? "" : exhibit?.Render(caption).Html ?? "";
            (caveats, backtests) = ([], Array.FindAll(
                backtests, backtest => backtest.FallBacks.Any(one => shown.Contains($">{Markup.Html(one.Model)}<"))));
        }

        string?[] findings =
        [
            BacktestSummary.SampleSentence(backtests, caption.Sources),
            BacktestSummary.TreeSentence(backtests),
            BacktestSummary.FallBackSentence(backtests),
        ];
        return caption with { Caveats = [.. caveats, .. findings.OfType<string>()] };
    }
}
