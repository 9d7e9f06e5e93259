namespace RvNotebooks.Learning;

/// <summary>
/// Forecasts each factor of a <see cref="PanelHar"/> directly, by a random forest on the daily, weekly and monthly terms of all factors.
/// Qiu, Xie, Yu and Zhou (2019) leave the inputs to an online appendix; these are our choice.
/// </summary>
public sealed record ForestFactorForecast : FactorForecast
{
    /// <summary>Default: <see cref="TreeSettings.RandomForest"/> with 100 trees.</summary>
    public TreeSettings Trees { get; init; } = TreeSettings.RandomForest with { Trees = 100 };

    /// <summary>The fewest days between estimations. The factors are held fixed too, since new ones would not be those that the trees know. Default: 22.</summary>
    public int RefitEvery { get; init; } = 22;

    /// <inheritdoc/>
    public override int MinimumRefit => RefitEvery;

    /// <inheritdoc/>
    public override FactorPredictor Fit(IReadOnlyList<double[]> factors, int steps)
    {
        RequireRows(factors, 23L + steps, steps);
        var inputs = Inputs(factors.Select(f => f[..^steps]));
        TreeEnsemble[] forests = [.. factors.Select(f => TreeEnsemble.Fit(inputs, f[(21 + steps)..], Trees))];
        return latest =>
        {
            var row = Inputs(latest.Select(f => f[^22..]));
            return Array.ConvertAll(forests, forest => row.All(double.IsFinite) ? forest.Predict(row) : double.NaN);
        };
    }

    private static double[] Inputs(IEnumerable<double[]> factors)
    {
        double[][] columns = [.. factors.SelectMany(f => HarTerms(f))];
        return [.. Enumerable.Range(0, columns[0].Length).SelectMany(t => columns.Select(column => column[t]))];
    }
}
