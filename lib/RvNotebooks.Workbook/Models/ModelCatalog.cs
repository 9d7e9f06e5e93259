using RvNotebooks.Learning;

namespace RvNotebooks.Workbook;

/// <summary>The models that the command line knows by name.</summary>
public static class ModelCatalog
{
    /// <summary>Every registered model, with its default settings.</summary>
    public static IReadOnlyList<Model> All => [.. Models()];

    /// <summary>
    /// The model of a name, in any letter case. <c>har+oil</c> is that HAR model with the column <c>oil</c> added.
    /// </summary>
    /// <exception cref="InputException">There is none.</exception>
    public static Model Find(string name) => name.LastIndexOf('+') is > 0 and var plus
        ? WithRegressor(Find(name[..plus]), name[(plus + 1)..].Trim().ToLowerInvariant())
        : Models().FirstOrDefault(model => model.Name.Equals(name.Trim(), StringComparison.OrdinalIgnoreCase))
            ?? throw new InputException(
                $"Unknown model '{name}'. The models are: {string.Join(", ", All.Select(model => model.Name))}.");

    /// <summary>
    /// A column enters as it is, but an implied volatility as a variance, or its logarithm, like the target.
    /// </summary>
    /// <exception cref="InputException">The model is no plain HAR regression.</exception>
    internal static HarModel WithRegressor(Model model, string column)
    {
        var har = model as HarModel
            ?? throw new InputException(
                $"{model.Name} takes no further regressor, as har, log-har and their variants do.");
        var plain = Regressor.Of(column);
        var term = column != OutsideSeries.Implied ? plain
            : har.Transform == TargetTransform.None ? plain.Map("implied²", volatility => volatility * volatility)
            : plain.Log();
        return har.Plus($"{har.Name}+{column}", term);
    }

    /// <summary>The model under a training scheme, named in any letter case. A model that has no scheme comes back unchanged.</summary>
    /// <exception cref="InputException">The name is not single, universal or augmented.</exception>
    internal static Model WithScheme(Model model, string scheme)
    {
        var chosen = Enum.GetValues<TrainingScheme>().Where(known => known.ToString().Equals(scheme.Trim(), StringComparison.OrdinalIgnoreCase)).ToArray();
        return chosen.Length == 0 ? throw new InputException($"Unknown scheme '{scheme}'. The schemes are: single, universal, augmented.")
            : model is LearnedModel learned ? learned with { Scheme = chosen[0] }
            : model;
    }

    // A family at a time, so that finding a common model does not load the rest.
    private static IEnumerable<Model> Models() =>
        new Func<IEnumerable<Model>>[] { () => [new AutoModel()], HarFamily, Learned, Filtered, Reconciled, ByLikelihood, Linked }.SelectMany(family => family());

    private static Model[] HarFamily() => [Har.Standard, Har.Log, Har.Q, Har.Semivariance, Har.J, Har.CJ, Har.Ar22, Har.RandomWalk];

    // A thousand days make one batch of the paper's size, so the networks here take smaller batches, and are fewer.
    private static Model[] Learned()
    {
        Input[] month = [Input.LogRv(21)];
        return
        [
            new Sarima(),
            new LearnedModel("lasso", new Lasso(), month) { MinimumRefit = 21 },
            new LearnedModel("boosted-trees", new BoostedTrees(), month) { MinimumRefit = 250 },
            new LearnedModel("mlp", new Mlp { Ensemble = 3, BatchRows = 64, Patience = 5 }, month) { MinimumRefit = 250 },
            new LearnedModel("lstm", new Lstm { Layers = [16, 8], Ensemble = 2, BatchRows = 64, LearningRate = 0.005, Patience = 5 }, month) { MinimumRefit = 250 },
        ];
    }

    private static IEnumerable<Model> Filtered()
    {
        Model[] onFilteredColumns =
            [.. Harp.Pairs.Select(pair => pair.Filtered), Harp.QP, .. Harp.LogPairs.Select(pair => pair.Filtered), Harp.LogQP, HarLasso.Nested];
        return onFilteredColumns.Select(model => new FilteringModel(model, new()));
    }

    private static IEnumerable<Model> Reconciled()
    {
        var (time, quantiles) = (Decomposition.TimeOfDay(5), Decomposition.Quantiles(0.1, 0.75));
        var pv3 = Har.OfParts("pv3", quantiles);
        yield return pv3;
        foreach (var (name, parts, top) in new[] { ("sv", Decomposition.Sign, Har.Semivariance), ("pv3", quantiles, pv3) })
        {
            var crossed = time.Cross(parts);
            yield return new ReconciledModel($"{name}-bu", parts, ReconciliationMethod.BottomUp);
            yield return new ReconciledModel($"{name}-shr", parts) { Top = top };
            yield return new ReconciledModel($"t{name}-bu", crossed, ReconciliationMethod.BottomUp);
            yield return new ReconciledModel($"t{name}-shr", crossed) { Top = top, Hierarchy = crossed.Hierarchy(parts, time) };
        }
    }

    private static Model[] ByLikelihood() =>
    [
        new GarchModel("garch"),
        new ArfimaModel("arfima-garch", ErrorVariance.Garch),
        new ArfimaModel("arfima-egarch", ErrorVariance.Egarch),
        new RealizedGarchModel("realized-garch"),
        new RealizedGarchModel("linear-realized-garch", RealizedGarchForm.Linear),
    ];

    private static Model[] Linked() => [Har.RsI, Har.RsII, Har.SjI, Har.SjII, PanelHar.Cce, PanelHar.Pca];
}
