using RvNotebooks.Learning;

namespace RvNotebooks.Workbook;

public static partial class ModelCatalog
{
    static partial void AddPeriodicityModels(List<Model> models)
    {
        Model[] onFilteredColumns =
            [.. Harp.Pairs.Select(pair => pair.Filtered), Harp.QP, .. Harp.LogPairs.Select(pair => pair.Filtered), Harp.LogQP, HarLasso.Nested];
        models.AddRange(onFilteredColumns.Select(model => new FilteringModel(model, new())));
    }
}
