using System.Collections.Concurrent;
using System.Collections.Immutable;
using System.Reflection;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Scripting;
using Microsoft.DotNet.Interactive;
using Microsoft.DotNet.Interactive.Commands;
using Microsoft.DotNet.Interactive.CSharp;
using Microsoft.DotNet.Interactive.Events;

namespace RvNotebooks.Cli;

/// <summary>Why a cell failed. There is no exception when it did not compile.</summary>
internal sealed record CellFailure(string Message, Exception? Exception);

/// <summary>A fresh .NET Interactive C# kernel, working in a notebook's folder as it would in an editor.</summary>
internal sealed class EmbeddedKernel : IDisposable
{
    private readonly string previousFolder = Environment.CurrentDirectory;
    private readonly CSharpKernel kernel;

    public EmbeddedKernel(string folder)
    {
        Environment.CurrentDirectory = folder;
        kernel = new CSharpKernel().UseKernelHelpers();

        // The kernel offers no way to ask for optimised code. Its version is pinned, and a test watches these two fields.
        var options = Field("_scriptOptions");
        options.SetValue(kernel, ((ScriptOptions)options.GetValue(kernel)!)
            .WithOptimizationLevel(OptimizationLevel.Release)
            .WithSourceResolver(new SourceFileResolver([], folder))
            .WithMetadataResolver(new OwnAssembliesFirst(ScriptMetadataResolver.Default.WithBaseDirectory(folder))));
        Field("_workingDirectory").SetValue(kernel, Environment.CurrentDirectory);
    }

    public async Task<CellFailure?> Run(NotebookCell cell, CancellationToken cancellation)
    {
        CellFailure? failure = null;
        using var subscription = kernel.KernelEvents.Subscribe(happened =>
        {
            if (happened is CommandFailed failed)
            {
                failure ??= new(failed.Message, failed.Exception is CodeSubmissionCompilationErrorException ? null : failed.Exception);
            }
            else if (happened is DisplayEvent shown)
            {
                Add(cell.Outputs, shown);
            }
        });
        await kernel.SendAsync(new SubmitCode(cell.Source), cancellation);
        cancellation.ThrowIfCancellationRequested();
        return failure;
    }

    public void Dispose()
    {
        kernel.Dispose();
        Environment.CurrentDirectory = previousFolder;
    }

    private static FieldInfo Field(string name) => typeof(CSharpKernel).GetField(name, BindingFlags.Instance | BindingFlags.NonPublic)
        ?? throw new MissingFieldException(nameof(CSharpKernel), name);

    private static void Add(List<CellOutput> outputs, DisplayEvent shown)
    {
        var html = shown.FormattedValues.FirstOrDefault(value => value.MimeType is "text/html" or "image/svg+xml")?.Value;
        var text = shown.FormattedValues.FirstOrDefault(value => value.MimeType is not ("text/html" or "image/svg+xml"))?.Value ?? "";
        if (shown is StandardOutputValueProduced or StandardErrorValueProduced && outputs is [.., { Html: null } last])
        {
            outputs[^1] = last with { Text = last.Text + text };
        }
        else if (shown is not ReturnValueProduced { Value: null })
        {
            outputs.Add(new(html, text));
        }
    }

    /// <summary>
    /// Cells must compile against the assemblies that this process runs, wherever <c>setup.csx</c> expects them.
    /// Each is read once for all notebooks.
    /// </summary>
    private sealed class OwnAssembliesFirst(MetadataReferenceResolver others) : MetadataReferenceResolver
    {
        private static readonly ConcurrentDictionary<string, PortableExecutableReference> Known = new();

        public override bool ResolveMissingAssemblies => true;

        public override PortableExecutableReference? ResolveMissingAssembly(MetadataReference definition, AssemblyIdentity referenceIdentity) =>
            Own(referenceIdentity.Name + ".dll") ?? others.ResolveMissingAssembly(definition, referenceIdentity);

        public override ImmutableArray<PortableExecutableReference> ResolveReference(string reference, string? baseFilePath, MetadataReferenceProperties properties) =>
            Own(Path.GetFileName(reference)) is { } own ? [own] : others.ResolveReference(reference, baseFilePath, properties);

        public override bool Equals(object? other) => ReferenceEquals(this, other);

        public override int GetHashCode() => others.GetHashCode();

        private static PortableExecutableReference? Own(string file) =>
            Path.Combine(AppContext.BaseDirectory, file) is var path && file.EndsWith(".dll", StringComparison.Ordinal) && File.Exists(path)
                ? Known.GetOrAdd(path, key => MetadataReference.CreateFromFile(key))
                : null;
    }
}
