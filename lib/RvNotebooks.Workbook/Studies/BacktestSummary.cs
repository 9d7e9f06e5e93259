using System.Globalization;

namespace RvNotebooks.Workbook;

/// <summary>What captions need to know of one backtest.</summary>
/// <param name="Symbols">The symbols forecast.</param>
/// <param name="FallBacks">For each model, the share of its forecasts for which the fall-back stood in.</param>
/// <param name="Trees">What grew the trees of the models that have any.</param>
internal sealed record BacktestSummary(
    IReadOnlyList<string> Symbols, IReadOnlyList<(string Model, double Share)> FallBacks, IReadOnlyList<string> Trees)
{
    private const int ModelsNamed = 3;

    public static BacktestSummary Of(ForecastTable table, IEnumerable<Model> models) => new(
        table.Symbols,
        [.. table.Series.GroupBy(one => one.Model).Select(model =>
            (model.Key, model.Sum(one => (double)one.FallBacks) / model.Sum(one => (double)one.Count)))],
        TreesOf(models));

    /// <summary>A single fit, which forecasts nothing.</summary>
    public static BacktestSummary OfFit(Model model) => new([], [], TreesOf([model]));

    /// <summary>The engines give slightly different trees, and which one runs depends on the machine.</summary>
    public static string? TreeSentence(IEnumerable<BacktestSummary> backtests) =>
        string.Join("; ", backtests.SelectMany(backtest => backtest.Trees).Distinct()) is [var first, .. var rest]
            ? char.ToUpperInvariant(first) + rest
            : null;

    /// <summary>
    /// Names the models that fell back most, and all that mostly did. Which backtests an exhibit rests on cannot be
    /// seen, so a model that ran several times is given its worst share.
    /// </summary>
    public static string? FallBackSentence(IEnumerable<BacktestSummary> backtests)
    {
        var models = backtests.SelectMany(backtest => backtest.FallBacks)
            .GroupBy(
                one => one.Model, one => one.Share,
                (name, shares) => (Name: name, Least: shares.Min(), Most: shares.Max()))
            .Where(model => model.Most > 0)
            .OrderByDescending(model => model.Most).ThenBy(model => model.Name, StringComparer.Ordinal).ToList();
        if (models.Count == 0)
        {
            return null;
        }

        var named = models.Count <= ModelsNamed + 1
            ? models
            : models[..Math.Max(ModelsNamed, models.Count(model => model.Most > 0.5))];
        var shares = string.Join(
            ", ", named.Select(model => $"{model.Name} {Share(model.Most, isBound: model.Least < model.Most)}"));
        var rest = models.Count - named.Count;
        return $"Forecasts replaced by a fall-back: {shares}"
            + (rest == 0
                ? ""
                : $", {rest} other{(rest == 1 ? "" : "s")} {Share(models[named.Count].Most, isBound: true)}");
    }

    /// <summary>Says which symbols were forecast, where the datasets that a caption describes have more.</summary>
    public static string? SampleSentence(IEnumerable<BacktestSummary> backtests, IEnumerable<Provenance> sources)
    {
        var datasets = sources.OfType<Dataset>().Select(dataset => dataset.AllSymbols.ToHashSet()).ToList();
        var used = backtests.Where(backtest => datasets.Any(all => all.IsSupersetOf(backtest.Symbols)))
            .SelectMany(backtest => backtest.Symbols).Distinct().Order(StringComparer.Ordinal).ToList();
        return used.Count > 0 && datasets.Any(all => all.IsProperSupersetOf(used))
            ? $"The forecasts are of {SymbolList.Of(used)} only"
            : null;
    }

    private static string[] TreesOf(IEnumerable<Model> models) =>
        [.. models.Select(TreeCaption.Of).OfType<string>().Distinct()];

    private static string Share(double share, bool isBound) => share < 0.001
        ? "under 0.1%"
        : (isBound ? "up to " : "") + (100 * share).ToString("0.#", CultureInfo.InvariantCulture) + "%";
}

/// <summary>Symbols as a caption gives them: by name if they are few.</summary>
internal static class SymbolList
{
    private const int MostNamed = 6;

    public static string Of(IReadOnlyList<string> symbols) => symbols.Count switch
    {
        1 => symbols[0],
        <= MostNamed => $"{string.Join(", ", symbols.SkipLast(1))} and {symbols[^1]}",
        _ => $"{symbols.Count} symbols",
    };
}
