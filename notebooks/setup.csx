// Every notebook starts with: #load "../setup.csx"
// It loads the Release build of the library. The odd first path is the right one; its detour is there to be read in
// the compiler's message if that build is missing.
#r "../lib/THE LIBRARY IS NOT BUILT. Run 'dotnet build -c Release' in the repository and restart the kernel/../RvNotebooks.Cli/bin/Release/net10.0/RvNotebooks.Workbook.dll"
#r "../lib/RvNotebooks.Cli/bin/Release/net10.0/RvNotebooks.dll"
#r "../lib/RvNotebooks.Cli/bin/Release/net10.0/RvNotebooks.Data.dll"
#r "../lib/RvNotebooks.Cli/bin/Release/net10.0/RvNotebooks.Learning.dll"
#r "../lib/RvNotebooks.Cli/bin/Release/net10.0/NodaTime.dll"
#r "../lib/RvNotebooks.Cli/bin/Release/net10.0/MathNet.Numerics.dll"
#r "../lib/RvNotebooks.Cli/bin/Release/net10.0/Deedle.dll"
#r "../lib/RvNotebooks.Cli/bin/Release/net10.0/Plotly.NET.dll"
#r "../lib/RvNotebooks.Cli/bin/Release/net10.0/Plotly.NET.CSharp.dll"

using System.IO;
using System.Runtime.CompilerServices;
using System.Runtime.Loader;
using Microsoft.AspNetCore.Html;
using Microsoft.DotNet.Interactive;
using Microsoft.DotNet.Interactive.Formatting;

RvNotebooks.Workbook.NotebookKernel.Connect(
    RvNotebooksLoader.Root(),
    display: html =>
    {
        // Only through the context does an update reach what was displayed.
        var shown = KernelInvocationContext.Current?.Display(new HtmlString(html), "text/html");
        return replacement => shown?.Update(new HtmlString(replacement));
    },
    register: (type, html) => Formatter.Register(type, (value, writer) => writer.Write(html(value)), "text/html"),
    cancellation: () => KernelInvocationContext.Current?.CancellationToken ?? default);

// The stock kernel carries an older FSharp.Core than Plotly.NET and Deedle need, so the library and its dependencies
// get a load context of their own. Under rvnb run they are loaded already.
internal sealed class RvNotebooksLoader(AssemblyDependencyResolver resolver) : AssemblyLoadContext("RvNotebooks")
{
    public static string Root([CallerFilePath] string file = "") => Path.GetFullPath(Path.Combine(file, "..", ".."));

    // A module initializer runs before the cell is compiled to machine code, so that same cell may use the library.
    [ModuleInitializer]
    internal static void Install()
    {
        if (All.Any(context => context.Name == "RvNotebooks") || Default.Assemblies.Any(assembly => assembly.GetName().Name == "rvnb"))
        {
            return;
        }

        var loader = new RvNotebooksLoader(new(Path.Combine(Root(), "lib/RvNotebooks.Cli/bin/Release/net10.0/rvnb.dll")));
        Default.Resolving += (_, name) => loader.Knows(name) ? loader.LoadFromAssemblyName(name) : null;
    }

    private bool Knows(System.Reflection.AssemblyName name) => resolver.ResolveAssemblyToPath(name) is not null;

    protected override System.Reflection.Assembly Load(System.Reflection.AssemblyName name) =>
        resolver.ResolveAssemblyToPath(name) is { } path ? LoadFromAssemblyPath(path) : null;

    protected override IntPtr LoadUnmanagedDll(string name) =>
        resolver.ResolveUnmanagedDllToPath(name) is { } path ? LoadUnmanagedDllFromPath(path) : IntPtr.Zero;
}
