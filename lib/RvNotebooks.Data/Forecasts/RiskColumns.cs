namespace RvNotebooks.Data;

/// <summary>Gathers the values at risk that stand beside the forecasts of a file.</summary>
internal sealed class RiskColumns
{
    public const string ValueAtRisk = "var", Shortfall = "es", Level = "var_level", Return = "return";

    private readonly OrderedDictionary<(string Symbol, string Model, int Horizon), List<RiskForecast>> series = [];
    private readonly InputTable table;
    private readonly int risk, shortfall, stated, outcome;
    private double? level;

    private RiskColumns(InputTable table, double? level)
    {
        (this.table, this.level) = (table, level);
        table.Require("model");
        (risk, outcome) = (table.Require(ValueAtRisk), table.Require(Return));
        (shortfall, stated) = (table.Find(Shortfall), table.Find(Level));
    }

    /// <summary>Null unless the file or the user states a level: a column named var is as often a variance.</summary>
    public static RiskColumns? Find(InputTable table, double? level) =>
        level is not null || new[] { "model", ValueAtRisk, Level, Return }.All(name => table.Find(name) >= 0)
            ? new(table, level)
            : null;

    public void Add(TableRows rows, (string Symbol, string Model, int Horizon) key, LocalDate origin)
    {
        if (stated >= 0 && rows.Number(stated) is not double.NaN and var own && own != (level ??= own))
        {
            throw rows.Error(FormattableString.Invariant($"the value at risk is at the level {own}, not {level}"));
        }

        var day = new RiskForecast(
            origin, rows.Number(risk), shortfall < 0 ? double.NaN : rows.Number(shortfall), rows.Number(outcome));
        (series.TryGetValue(key, out var days) ? days : series[key] = []).Add(day);
    }

    public RiskSeries[] Series()
    {
        var probability = level ?? throw table.Error("the level of its values at risk is empty; give it with --var");
        TailRisk.RequireLevel(probability);
        if (series.Values.SelectMany(days => days)
            .Sum(day => day.ValueAtRisk < 0 ? 1 : day.ValueAtRisk > 0 ? -1 : 0) > 0)
        {
            throw table.Error(
                "most of its values at risk are negative, but var and es must be losses, written as positive numbers");
        }

        return [.. series.Select(one =>
            new RiskSeries(
                one.Key.Symbol,
                one.Key.Model,
                one.Key.Horizon,
                probability,
                [.. one.Value.OrderBy(day => day.Origin)]))];
    }
}
