namespace RvNotebooks.Learning.Tests;

/// <summary>A fact that is reported as skipped where LightGBM's native library does not load.</summary>
[AttributeUsage(AttributeTargets.Method)]
public sealed class LightGbmFactAttribute : FactAttribute
{
    public LightGbmFactAttribute() => Skip = TreeEnsemble.IsAvailable ? null : "LightGBM's native library does not load here.";
}
