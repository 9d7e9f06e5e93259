namespace RvNotebooks.Workbook.Tests;

/// <summary>Keeps what a study displays and saves.</summary>
internal sealed class RecordingHost : NotebookHost
{
    public static readonly Provenance Real = new("nifty", "NIFTY 50, 2015 to 2020", IsSimulated: false);

    public List<string> Html { get; } = [];

    public List<Rendering> Exhibits { get; } = [];

    public List<int> Reports { get; } = [];

    public string Claims { get; private set; } = "";

    public UnitRunner UnitRunner { get; init; } = new(store: null);

    public Action<int> OnProgress { get; init; } = _ => { };

    public Action<string> OnWarning { get; init; } = message => Assert.Fail(message);

    public CancellationToken Token { get; init; }

    public override UnitRunner Units => UnitRunner;

    public override CancellationToken Cancellation => Token;

    public static Rendering Render(Exhibit exhibit, Provenance? data = null)
    {
        var host = new RecordingHost();
        host.Study().Show(exhibit, data ?? Real);
        return host.Exhibits[0];
    }

    public Study Study(string size = "quick", string output = "out") => new("chapter", this, "simulated", size, output);

    public override StudySettings Open(string chapter, string? data, string? size, string? output) => StudySettings.Parse(data!, size!, output!);

    public override void Display(string html, string text) => Html.Add(html);

    public override void Show(Rendering exhibit) => Exhibits.Add(exhibit);

    public override void SaveClaims(string json) => Claims = json;

    public override void Progress(int done, int total)
    {
        Reports.Add(done);
        OnProgress(done);
    }

    public override void Warn(string message) => OnWarning(message);
}
