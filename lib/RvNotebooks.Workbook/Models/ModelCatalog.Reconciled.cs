namespace RvNotebooks.Workbook;

public static partial class ModelCatalog
{
    static partial void AddReconciledModels(List<Model> models)
    {
        var (time, quantiles) = (Decomposition.TimeOfDay(5), Decomposition.Quantiles(0.1, 0.75));
        var pv3 = Har.OfParts("pv3", quantiles);
        models.Add(pv3);
        foreach (var (name, parts, top) in new[] { ("sv", Decomposition.Sign, Har.Semivariance), ("pv3", quantiles, pv3) })
        {
            var crossed = time.Cross(parts);
            models.Add(new ReconciledModel($"{name}-bu", parts, ReconciliationMethod.BottomUp));
            models.Add(new ReconciledModel($"{name}-shr", parts) { Top = top });
            models.Add(new ReconciledModel($"t{name}-bu", crossed, ReconciliationMethod.BottomUp));
            models.Add(new ReconciledModel($"t{name}-shr", crossed) { Top = top, Hierarchy = crossed.Hierarchy(parts, time) });
        }
    }
}
