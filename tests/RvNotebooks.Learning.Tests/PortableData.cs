namespace RvNotebooks.Learning.Tests;

/// <summary>Numbers that the scripts in tests/reference draw too, so that no data file is needed.</summary>
internal static class PortableData
{
    /// <summary>Park and Miller's generator, uniform between −0.5 and 0.5.</summary>
    public static double[] Uniform(int count, long state = 1) =>
        [.. Enumerable.Range(0, count).Select(_ => ((state = 16807 * state % 2147483647) / 2147483647.0) - 0.5)];
}
