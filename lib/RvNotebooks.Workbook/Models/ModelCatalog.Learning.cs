using RvNotebooks.Learning;

namespace RvNotebooks.Workbook;

public static partial class ModelCatalog
{
    /// <summary>The model under a training scheme, named in any letter case. A model that has no scheme comes back unchanged.</summary>
    /// <exception cref="InputException">The name is not single, universal or augmented.</exception>
    internal static Model WithScheme(Model model, string scheme)
    {
        var chosen = Enum.GetValues<TrainingScheme>().Where(known => known.ToString().Equals(scheme.Trim(), StringComparison.OrdinalIgnoreCase)).ToArray();
        return chosen.Length == 0 ? throw new InputException($"Unknown scheme '{scheme}'. The schemes are: single, universal, augmented.")
            : model is LearnedModel learned ? learned with { Scheme = chosen[0] }
            : model;
    }

    // A thousand days make one batch of the paper's size, so the networks here take smaller batches, and are fewer.
    static partial void AddLearningModels(List<Model> models)
    {
        Input[] month = [Input.LogRv(21)];
        var lstm = new Lstm { Layers = [16, 8], Ensemble = 2, BatchRows = 64, LearningRate = 0.005, Patience = 5 };
        models.Add(new Sarima());
        models.Add(new LearnedModel("lasso", new Lasso(), month) { MinimumRefit = 21 });
        models.Add(new LearnedModel("boosted-trees", new BoostedTrees(), month) { MinimumRefit = 250 });
        models.Add(new LearnedModel("mlp", new Mlp { Ensemble = 3, BatchRows = 64, Patience = 5 }, month) { MinimumRefit = 250 });
        models.Add(new LearnedModel("lstm", lstm, month) { MinimumRefit = 250 });
    }
}
