using RvNotebooks.Data;
using static System.FormattableString;

namespace RvNotebooks.Cli;

/// <summary>Forecasts with the intervals and the risk that their own record gives.</summary>
internal sealed class AddedColumns
{
    private readonly Dictionary<(string, string, int), IReadOnlyList<(double Lower, double Upper)>> bounds;
    private readonly Dictionary<(string, string, int), RiskSeries> risks;
    private readonly double? riskLevel;
    private readonly int longestRecord;

    public AddedColumns(ForecastTable table, bool isWholeDay, double? intervalLevel, IReadOnlyList<RiskSeries> risks)
    {
        (Table, IsWholeDay, IntervalLevel) = (table, isWholeDay, intervalLevel);
        bounds = intervalLevel is { } level
            ? table.Series.ToDictionary(Key, one => PredictionIntervals.Along(one, level))
            : [];
        this.risks = risks.ToDictionary(one => (one.Symbol, one.Model, one.Horizon));
        riskLevel = risks.Count > 0 ? risks[0].Level : null;
        longestRecord = table.Series.Max(one => one.Actuals.Count(double.IsFinite));
    }

    public ForecastTable Table { get; private set; }

    /// <summary>Whether the forecasts were scaled to include the night.</summary>
    public bool IsWholeDay { get; }

    public double? IntervalLevel { get; }

    public ForecastColumn[] IntervalColumns => IntervalLevel is null ? [] :
    [
        ForecastColumn.Number("lower", (one, i) => Bounds(one, i).Lower),
        ForecastColumn.Number("upper", (one, i) => Bounds(one, i).Upper),
    ];

    public ForecastColumn[] RiskColumns => riskLevel is not { } level ? [] :
    [
        ForecastColumn.Number(Data.RiskColumns.ValueAtRisk, (one, i) => Risk(one, i).ValueAtRisk),
        ForecastColumn.Number(Data.RiskColumns.Shortfall, (one, i) => Risk(one, i).ExpectedShortfall),
        ForecastColumn.Number(Data.RiskColumns.Level, (_, _) => level),
        ForecastColumn.Number(Data.RiskColumns.Return, (one, i) => Risk(one, i).Return),
    ];

    public IEnumerable<ForecastColumn> VolatilityColumns(int daysAYear)
    {
        yield return ForecastColumn.Number("volatility", (one, i) => Math.Sqrt(daysAYear * one.Forecasts[i]));
        if (IntervalLevel is not null)
        {
            yield return ForecastColumn.Number(
                "volatility_lower", (one, i) => Math.Sqrt(daysAYear * Bounds(one, i).Lower));
            yield return ForecastColumn.Number(
                "volatility_upper", (one, i) => Math.Sqrt(daysAYear * Bounds(one, i).Upper));
        }
    }

    /// <summary>Drops the forecasts that only served as the record.</summary>
    public AddedColumns AtLastOrigins()
    {
        Table = Table.Map(one => one.Keep(i => i == one.Count - 1));
        return this;
    }

    public (double Lower, double Upper) LastBounds(ForecastSeries one) =>
        IntervalLevel is null ? (double.NaN, double.NaN) : Bounds(one, one.Count - 1);

    /// <summary>Past variances on the footing of the forecasts.</summary>
    public IReadOnlyList<double> Realized(MeasureSeries series) =>
        IsWholeDay ? WholeDayForecasts.Realized(series) : series["rv"];

    /// <summary>Warns of series whose record is too short even at their last origin.</summary>
    /// <param name="error">Takes the warnings.</param>
    /// <param name="mayAllLack">If not, it is an error that no series has a long enough record.</param>
    public void CheckRecords(TextWriter error, bool mayAllLack)
    {
        void Check(string needs, Func<ForecastSeries, double> last)
        {
            ForecastSeries[] without = [.. Table.Series.Where(one => double.IsNaN(last(one)))];
            if (without.Length == Table.Series.Count && !mayAllLack)
            {
                throw new InputException(Invariant(
                    $"{char.ToUpperInvariant(needs[0])}{needs[1..]}, but the longest record has {longestRecord}. Use more days or a shorter window."));
            }

            if (without.Length > 0)
            {
                var symbols = string.Join(", ", without.Select(one => one.Symbol).Distinct());
                error.WriteLine(TerminalText.Printable($"Warning: {needs}, so some are left empty for: {symbols}."));
            }
        }

        if (IntervalLevel is not null)
        {
            Check(
                $"an interval needs a positive forecast and {PredictionIntervals.MinimumRecord} past ones",
                one => LastBounds(one).Lower);
        }

        if (riskLevel is { } level)
        {
            var counts = Table.Horizons.Select(h => Invariant($"{TailRisk.Needed(level, h)} at horizon {h}"));
            Check(
                $"this value at risk needs past forecasts with their returns ({string.Join(", ", counts)})",
                one => Risk(one, one.Count - 1).ValueAtRisk);
        }
    }

    private static (string, string, int) Key(ForecastSeries one) => (one.Symbol, one.Model, one.Horizon);

    // Origins are only ever dropped from the start, so they are counted from the end.
    private (double Lower, double Upper) Bounds(ForecastSeries one, int i) => bounds[Key(one)][^(one.Count - i)];

    private RiskForecast Risk(ForecastSeries one, int i) => risks[Key(one)].Days[^(one.Count - i)];
}
