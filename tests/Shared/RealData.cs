namespace RvNotebooks.Testing;

/// <summary>Real market data are not part of the repository; <c>RVNB_TEST_DATA</c> names their folder.</summary>
internal static class RealData
{
    public const string Variable = "RVNB_TEST_DATA";

    private static string? Folder => Environment.GetEnvironmentVariable(Variable) is { Length: > 0 } folder ? folder : null;

    public static string? SkipReason => Folder is null ? $"Set {Variable} to the folder of real data." : null;

    /// <summary>A path below the data folder, such as <c>public/us-5min/SPY_5min.csv</c>. A relative folder starts at the repository's root.</summary>
    public static string File(string relative) => Path.GetFullPath(Path.Combine(Repository.Root, Folder!, relative));

    /// <summary>A file of reference values, from the folder <c>reference</c> beside the data folder.</summary>
    public static string Reference(string name) => File(Path.Combine("..", "reference", name));

    /// <summary>The columns of a plain CSV file, read without the library so that a reader's fault cannot hide.</summary>
    public static Dictionary<string, string[]> Columns(string path)
    {
        var rows = System.IO.File.ReadAllLines(path).Select(line => line.Split(',')).ToArray();
        return rows[0].Index().ToDictionary(c => c.Item, c => rows.Skip(1).Select(row => row[c.Index]).ToArray());
    }

    public static double[] Numbers(this string[] column) =>
        [.. column.Select(text => double.Parse(text, System.Globalization.CultureInfo.InvariantCulture))];
}

/// <summary>A fact that is reported as skipped when the real data are absent.</summary>
[AttributeUsage(AttributeTargets.Method)]
public sealed class RealDataFactAttribute : FactAttribute
{
    public RealDataFactAttribute() => Skip = RealData.SkipReason;
}

/// <summary>A theory that is reported as skipped when the real data are absent.</summary>
[AttributeUsage(AttributeTargets.Method)]
public sealed class RealDataTheoryAttribute : TheoryAttribute
{
    public RealDataTheoryAttribute() => Skip = RealData.SkipReason;
}
