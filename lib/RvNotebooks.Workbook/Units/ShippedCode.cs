using System.Collections.Concurrent;
using System.Reflection;
using System.Runtime.InteropServices;
using System.Runtime.Loader;

namespace RvNotebooks.Workbook;

/// <summary>
/// The library, its pinned packages and .NET: code that has no settings of its own, and so is known by its build.
/// </summary>
internal static class ShippedCode
{
    private static readonly AssemblyLoadContext LibraryContext =
        AssemblyLoadContext.GetLoadContext(typeof(Study).Assembly)!;
    private static readonly HashSet<string> ProgramFiles =
        [.. (AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES") as string ?? "")
            .Split(Path.PathSeparator, StringSplitOptions.RemoveEmptyEntries)];

    private static readonly ConcurrentDictionary<Assembly, bool> Known = [];
    private static readonly ConcurrentDictionary<Assembly, string> Builds = [];

    /// <summary>
    /// Decided by where it was loaded from, never by its name. In an editor the library has a load context of its own.
    /// </summary>
    public static bool Contains(Assembly assembly) => Known.GetOrAdd(assembly, static assembly =>
        ProgramFiles.Contains(assembly.Location)
        || (LibraryContext != AssemblyLoadContext.Default
            && AssemblyLoadContext.GetLoadContext(assembly) == LibraryContext));

    public static string BuildOf(Assembly assembly) => Builds.GetOrAdd(assembly, Describe);

    public static Assembly LoadBeside(Assembly assembly, AssemblyName name) =>
        AssemblyLoadContext.GetLoadContext(assembly)!.LoadFromAssemblyName(name);

    private static string Describe(Assembly assembly)
    {
        if (assembly.Location.StartsWith(RuntimeEnvironment.GetRuntimeDirectory(), StringComparison.Ordinal))
        {
            return assembly.FullName!;
        }

        var references = assembly.GetReferencedAssemblies().Select(name =>
            name.Name!.StartsWith("RvNotebooks", StringComparison.Ordinal)
                ? BuildOf(LoadBeside(assembly, name))
                : name.FullName);
        return string.Join(';', references.Prepend(assembly.ManifestModule.ModuleVersionId.ToString()));
    }
}
