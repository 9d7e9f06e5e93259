namespace RvNotebooks.Workbook;

public static partial class ModelCatalog
{
    static partial void AddPanelModels(List<Model> models) => models.AddRange([Har.RsI, Har.RsII, Har.SjI, Har.SjII, PanelHar.Cce, PanelHar.Pca]);
}
