using RvNotebooks.Data;
using RvNotebooks.Workbook;
using static System.FormattableString;

namespace RvNotebooks.Cli;

/// <summary>What <c>rvnb compare</c> finds, in each of its formats.</summary>
internal sealed class ComparisonReport
{
    private static readonly ReportColumn[] OfAccuracy =
    [
        new("loss", "Loss", "G4"), new("ratio", "Ratio"),
        new("dm", "DM", "F2"), new("dm_p", "DM p"), new("mcs_p", "MCS p"),
        new("ratio_lower", "Lower"), new("ratio_upper", "Upper"),
    ];

    private static readonly ReportColumn[] OfRisk =
    [
        new("var_count", "Count", "F0"), new("breach_rate", "Breached", "F4"), new("breach_lower", "Lower", "F4"),
        new("breach_upper", "Upper", "F4"), new("kupiec_p", "Kupiec p"), new("independence_p", "Independence p"),
        new("christoffersen_p", "Christoffersen p"), new("fz0", "FZ0"), new("fz0_excess", "Excess"),
        new("excess_lower", "Lower"), new("excess_upper", "Upper"),
    ];

    private readonly List<ReportSection> sections = [];

    public ComparisonReport(
        LossTable[] horizons, Loss loss, string benchmark, ConfidenceSetOptions set, AccuracyTest test)
    {
        var inference = test == AccuracyTest.Classical ? "classical" : "fixed-m";
        var caption = $"Mean {loss.Name}, its ratio to that of {benchmark}, "
            + $"two-sided Diebold-Mariano tests ({inference}) "
            + "against it, p-values of the model confidence set, and the ratio's 90% interval";
        sections.Add(new("comparison", caption, OfAccuracy));
        foreach (var losses in horizons)
        {
            Add(losses, benchmark, set, test);
        }
    }

    /// <summary>What was left out or withheld, and the days that decide a ratio.</summary>
    public List<string> Notes { get; } = [];

    /// <summary>Adds the backtests of values at risk, if there are any.</summary>
    public void AddRisk(RiskSeries[] risks, string benchmark)
    {
        if (risks.Length == 0)
        {
            return;
        }

        var scores = RiskScore.Of(risks.OrderBy(one => one.Horizon), benchmark);
        foreach (var horizon in risks.Select(one => one.Horizon).Except(scores.Select(score => score.Horizon)))
        {
            Notes.Add(Invariant($"Note, horizon {horizon}: no origin has a return and every model's value at risk."));
        }

        var bonferroni = risks.Any(one => one.Symbol != risks[0].Symbol)
            ? " (the symbols' smallest, times their number)"
            : "";
        var caption =
            Invariant($"The {100 * risks[0].Level:0.####}% value at risk: the share breached with its 90% interval, ")
            + $"p-values of Kupiec's and Christoffersen's tests{bonferroni}, "
            + "the joint loss with expected shortfall (FZ0), "
            + $"and its excess over that of {benchmark} with its 90% interval";
        var section = new ReportSection("value-at-risk", caption, OfRisk);
        foreach (var score in scores)
        {
            var (rate, excess) = (score.BreachRate, score.ExcessLoss);
            double[] numbers =
            [
                score.Count, rate.Value, rate.Lower, rate.Upper,
                score.KupiecP, score.IndependenceP, score.ChristoffersenP,
                score.JointLoss, excess.Value, excess.Lower, excess.Upper,
            ];
            section.Lines[(score.Horizon, score.Model)] = [.. numbers.Select(x => double.IsNaN(x) ? null : (double?)x)];
            var reasons = new[] { rate.Withheld, excess.Withheld }.OfType<string>()
                .Select(why =>
                    Invariant($"Note, horizon {score.Horizon}: an interval of the risk table is withheld: {why}."));
            Notes.AddRange([.. reasons.Except(Notes)]);
        }

        sections.Add(section);
    }

    /// <summary>One table, with the columns of risk after those of accuracy.</summary>
    public string Csv()
    {
        string Row((int Horizon, string Model) key)
        {
            var numbers = sections.SelectMany(
                part => part.Lines.GetValueOrDefault(key) ?? new double?[part.Columns.Length]);
            return string.Join(
                ',', [Invariant($"{key.Horizon}"), Markup.Csv(key.Model), .. numbers.Select(x => Invariant($"{x}"))]);
        }

        var header = string.Join(
            ',', ["horizon", "model", .. sections.SelectMany(part => part.Columns, (_, column) => column.Name)]);
        return string.Join('\n', sections.SelectMany(part => part.Lines.Keys).Distinct().Select(Row).Prepend(header))
            + "\n";
    }

    public string Latex(string path)
    {
        var source = new Provenance(
            "forecasts", path == "-" ? "standard input" : Path.GetFileName(path), IsSimulated: false);
        return string.Join('\n', sections.Where(part => part.Lines.Count > 0).Select(part => part.Latex(source)));
    }

    public string Text() => string.Join('\n', sections.Where(part => part.Lines.Count > 0).Select(part => part.Text()));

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
            sections[0].Lines[(losses.Horizon, row.Model)] =
                [row.Loss, row.Ratio, statistic, p, row.ConfidenceSetP, lower, upper];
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
