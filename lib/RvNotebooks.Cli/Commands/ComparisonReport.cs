using RvNotebooks.Data;
using RvNotebooks.Workbook;
using static System.FormattableString;

namespace RvNotebooks.Cli;

/// <summary>What <c>rvnb compare</c> finds, in each of its formats.</summary>
internal sealed class ComparisonReport
{
    private static readonly string[] Header =
        ["horizon", "model", "loss", "ratio", "dm", "dm_p", "mcs_p", "ratio_lower", "ratio_upper"];

    private static readonly string[] Formats = ["G4", "F3", "F2", "F3", "F3", "F3", "F3"];

    private readonly List<(int Horizon, string Model, double?[] Numbers)> lines = [];
    private readonly string caption;

    public ComparisonReport(LossTable[] horizons, Loss loss, string benchmark, ConfidenceSetOptions set, AccuracyTest test)
    {
        var inference = test == AccuracyTest.Classical ? "classical" : "fixed-m";
        caption = $"Mean {loss.Name}, its ratio to that of {benchmark}, two-sided Diebold-Mariano tests ({inference}) "
            + "against it, p-values of the model confidence set, and the ratio's 90% interval";
        foreach (var losses in horizons)
        {
            Add(losses, benchmark, set, test);
        }
    }

    /// <summary>What was left out or withheld, and the days that decide a ratio.</summary>
    public List<string> Notes { get; } = [];

    public string Csv()
    {
        var rows = lines.Select(line => string.Join(
            ',', [Invariant($"{line.Horizon}"), Markup.Csv(line.Model), .. line.Numbers.Select(number => Invariant($"{number}"))]));
        return string.Join('\n', rows.Prepend(string.Join(',', Header))) + "\n";
    }

    public string Latex(string path)
    {
        string[] titles = ["Loss", "Ratio", "DM", "DM p", "MCS p", "Lower", "Upper"];
        var table = new Table("comparison", caption, "Horizon", "Model", titles.Zip(Formats, (title, format) => new Column(title, format)))
            .Rows(lines, line => [line.Horizon, line.Model, line.Numbers]);
        var source = new Provenance("forecasts", path == "-" ? "standard input" : Path.GetFileName(path), IsSimulated: false);
        return table.Render(new("Table", caption, [source], [])).Files[".tex"];
    }

    public string Text()
    {
        List<string[]> rows = [Header];
        foreach (var (horizon, model, numbers) in lines)
        {
            var cells = numbers.Zip(Formats, (number, format) => number is null ? "-" : Markup.Value(number, format));
            rows.Add([Invariant($"{horizon}"), TerminalText.Printable(model), .. cells]);
        }

        int[] widths = [.. Header.Select((_, c) => rows.Max(row => row[c].Length))];
        string Pad(string cell, int c) => c == 1 ? cell.PadRight(widths[c]) : cell.PadLeft(widths[c]);
        var body = rows.Select(row => string.Join("  ", row.Select(Pad)) + "\n");
        return $"{string.Concat(body)}\n{TerminalText.Printable(caption)}.\n";
    }

    private void Add(LossTable losses, string benchmark, ConfidenceSetOptions set, AccuracyTest test)
    {
        void Note(string text) => Notes.Add(Invariant($"Note, horizon {losses.Horizon}: {text}"));
        foreach (var (reason, count) in losses.LeftOut)
        {
            Note(Invariant($"{count} origins left out: {reason}."));
        }

        if (losses.HasFewTargets && set.BlockLength is null)
        {
            var separate = losses.Count / losses.Horizon;
            Note(Invariant($"too few separate targets ({separate}) for the confidence set, so it drops no model."));
        }

        HashSet<string> withheld = [];
        foreach (var row in losses.Compare(benchmark, set, test))
        {
            var ratio = losses.Versus(row.Model, benchmark);
            var (lower, upper) = ratio.Withheld is null ? (ratio.Lower, ratio.Upper) : ((double?)null, (double?)null);
            var (statistic, p) = row.DieboldMariano;
            lines.Add((losses.Horizon, row.Model, [row.Loss, row.Ratio, statistic, p, row.ConfidenceSetP, lower, upper]));
            if (ratio.Withheld is { } why && withheld.Add(why))
            {
                Note($"a ratio's interval is withheld: {why}.");
            }

            if (ratio.DecidedBy is { } days)
            {
                Note(Invariant($"one or two days decide the ratio of {row.Model}, {row.Ratio:F3}. {days}"));
            }
        }
    }
}
