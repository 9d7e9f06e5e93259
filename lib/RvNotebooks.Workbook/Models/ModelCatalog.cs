namespace RvNotebooks.Workbook;

/// <summary>The models that the command line knows by name.</summary>
public static partial class ModelCatalog
{
    /// <summary>Every registered model, with its default settings.</summary>
    public static IReadOnlyList<Model> All
    {
        get
        {
            List<Model> models = [new AutoModel(), Har.Standard, Har.Log, Har.Q, Har.Semivariance, Har.J, Har.CJ, Har.Ar22, Har.RandomWalk];
            AddLearningModels(models);
            AddPeriodicityModels(models);
            AddReconciledModels(models);
            AddLikelihoodModels(models);
            AddPanelModels(models);
            return models;
        }
    }

    /// <summary>The model of a name, in any letter case.</summary>
    /// <exception cref="InputException">There is none.</exception>
    public static Model Find(string name) =>
        All.FirstOrDefault(model => model.Name.Equals(name.Trim(), StringComparison.OrdinalIgnoreCase))
        ?? throw new InputException($"Unknown model '{name}'. The models are: {string.Join(", ", All.Select(model => model.Name))}.");

    static partial void AddLearningModels(List<Model> models);

    static partial void AddPeriodicityModels(List<Model> models);

    static partial void AddReconciledModels(List<Model> models);

    static partial void AddLikelihoodModels(List<Model> models);

    static partial void AddPanelModels(List<Model> models);
}
