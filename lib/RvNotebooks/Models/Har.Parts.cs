namespace RvNotebooks;

public static partial class Har
{
    /// <summary>
    /// HAR with the daily term split into the parts of a decomposition (Bollerslev, Medeiros, Patton and Quaedvlieg 2022).
    /// With <see cref="Decomposition.Sign"/> it is <see cref="Semivariance"/>.
    /// </summary>
    public static HarModel OfParts(string name, Decomposition decomposition) => new(name, [.. decomposition.Regressors, Rv.Mean(5), Rv.Mean(22)]);
}
