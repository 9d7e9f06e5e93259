namespace RvNotebooks.Workbook;

public static partial class ModelCatalog
{
    static partial void AddLikelihoodModels(List<Model> models) => models.AddRange(
        new GarchModel("garch"),
        new ArfimaModel("arfima-garch", ErrorVariance.Garch),
        new ArfimaModel("arfima-egarch", ErrorVariance.Egarch),
        new RealizedGarchModel("realized-garch"),
        new RealizedGarchModel("linear-realized-garch", RealizedGarchForm.Linear));
}
