namespace RvNotebooks.Workbook;

/// <summary>
/// The forecasts made on one sample. <see cref="Scores"/> turns a list of them into a frame or into evidence.
/// </summary>
/// <param name="Sample">The data and the design.</param>
/// <param name="Table">The forecasts.</param>
public sealed record SampleForecasts(Sample Sample, ForecastTable Table)
{
    /// <summary>Every model that was entered, in order, with those that refused the sample.</summary>
    internal IReadOnlyList<string> Entrants { get; init; } = [];

    /// <summary>Why each model that refused the sample did so.</summary>
    internal IReadOnlyDictionary<string, string> Refusals { get; init; } = new Dictionary<string, string>();

    internal IEnumerable<string> Models =>
        Entrants.Where(model => Refusals.ContainsKey(model) || Has(model)).Union(Table.Models);

    /// <summary>
    /// Each symbol's losses at the origins that all models share. An origin at which QLIKE is undefined for some model
    /// is left out for all, and counted in <see cref="SymbolLosses.LeftOut"/>.
    /// </summary>
    public SymbolLosses Losses(Loss loss, int horizon = 1) => new(Table, loss, horizon, NonPositiveForecasts.Drop);

    /// <summary>The sample and its forecasts, in a line.</summary>
    public override string ToString() => $"{Sample.Label}: {Table}";

    internal bool Has(string model) => Table.Models.Contains(model);

    internal string? WhyMissing(params string[] models) => Array.Find(models, model => !Has(model)) is { } absent
        ? Refusals.GetValueOrDefault(absent, $"there are no forecasts by {absent}")
        : null;

    /// <summary>Two models' losses at their own shared origins, so that a third model changes nothing.</summary>
    internal SymbolLosses Pair(string model, string benchmark, Loss loss, int horizon) =>
        new(Table.Where(one => one.Model == model || one.Model == benchmark), loss, horizon, NonPositiveForecasts.Drop);
}
