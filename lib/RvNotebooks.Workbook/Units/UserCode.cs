using System.Reflection;
using RvNotebooks.Learning;

namespace RvNotebooks.Workbook;

/// <summary>All the code that a notebook has brought in so far, whether or not a given unit uses it.</summary>
internal sealed class UserCode
{
    private const BindingFlags Statics =
        BindingFlags.DeclaredOnly | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.Static;

    private readonly List<Assembly> assemblies;
    private readonly Lazy<string> digest;

    /// <param name="sources">
    /// The text of each cell run and each script loaded, and the checksum of each file referenced.
    /// </param>
    /// <param name="loaded">
    /// The compiled cells, in order, and any other assemblies that the notebook has loaded.
    /// </param>
    public UserCode(string[] sources, Assembly[] loaded)
    {
        assemblies = [.. loaded.Where(assembly => !assembly.IsDynamic && !ShippedCode.Contains(assembly))];
        var builds = AddReferences();

        // A unit that makes its own trees gets the engine that this machine has.
        digest = new(() => Fingerprint.OfUserState(this, sources, builds, StaticValues(), TreeEnsemble.DefaultEngine));
    }

    /// <summary>
    /// Covers the source, the build of every assembly that it reaches, and what their static fields hold now.
    /// </summary>
    public string Digest => digest.Value;

    /// <summary>A compiled cell has a new name and build id in each process, so its source stands for it.</summary>
    public static bool IsCompiledCell(Assembly assembly) => IsCompiledCell(assembly.GetName());

    /// <summary>
    /// The script compiler makes each cell a class whose fields are its variables and links to earlier cells.
    /// </summary>
    public static bool IsCell(Type? type) =>
        type is { IsNested: false } && type.Name.StartsWith("Submission#", StringComparison.Ordinal);

    public bool Covers(Assembly assembly) => assemblies.Contains(assembly);

    private static bool IsCompiledCell(AssemblyName name) => name.Name!.StartsWith("ℛ*", StringComparison.Ordinal);

    // The compiler keeps cached delegates, call sites and constant data in types of its own.
    private static bool IsCompilers(Type type) =>
        type.Name.StartsWith("<>", StringComparison.Ordinal)
        || type.Name.StartsWith("<PrivateImplementationDetails>", StringComparison.Ordinal);

    private static FieldInfo[] StaticFields(Assembly assembly)
    {
        try
        {
            var types = assembly.GetTypes().Where(type => !IsCompilers(type));
            return [.. types.SelectMany(type => type.GetFields(Statics))
                .Where(field => !field.IsLiteral)
                .OrderBy(field => field.MetadataToken)];
        }
        catch (ReflectionTypeLoadException)
        {
            throw new UncacheableException($"some types of {assembly.GetName().Name} cannot be loaded");
        }
    }

    private static UncacheableException Unreadable(FieldInfo field) =>
        new($"the static field {field.DeclaringType!.Name}.{field.Name} cannot be read");

    private static object? Read(FieldInfo field)
    {
        try
        {
            return field.GetValue(null);
        }
        catch (Exception e)
            when (e is TargetInvocationException or TypeInitializationException or TypeLoadException or IOException)
        {
            throw Unreadable(field);
        }
    }

    /// <summary>Adds the assemblies that the user's refer to, at any depth, and returns the build of each.</summary>
    private string[] AddReferences()
    {
        var builds = new SortedSet<string>(StringComparer.Ordinal);
        for (var i = 0; i < assemblies.Count; i++)
        {
            if (!IsCompiledCell(assemblies[i]))
            {
                builds.Add(assemblies[i].ManifestModule.ModuleVersionId.ToString());
            }

            foreach (var name in assemblies[i].GetReferencedAssemblies().Where(name => !IsCompiledCell(name)))
            {
                try
                {
                    var reference = ShippedCode.LoadBeside(assemblies[i], name);
                    if (ShippedCode.Contains(reference))
                    {
                        builds.Add(ShippedCode.BuildOf(reference));
                    }
                    else if (!assemblies.Contains(reference))
                    {
                        assemblies.Add(reference);
                    }
                }
                catch (Exception e) when (e is IOException or BadImageFormatException)
                {
                    builds.Add($"{name} is absent");
                }
            }
        }

        return [.. builds];
    }

    private object?[] StaticValues()
    {
        // The order of loading depends on which units were computed, so only the cells keep theirs.
        var ordered = assemblies.OrderBy(
            assembly => IsCompiledCell(assembly) ? "" : assembly.FullName, StringComparer.Ordinal);
        FieldInfo[] fields = [.. ordered.SelectMany(StaticFields)];
        var manyValued = fields.FirstOrDefault(field =>
            field.DeclaringType!.ContainsGenericParameters || field.IsDefined(typeof(ThreadStaticAttribute)));
        return manyValued is null ? Array.ConvertAll(fields, Read) : throw Unreadable(manyValued);
    }
}
