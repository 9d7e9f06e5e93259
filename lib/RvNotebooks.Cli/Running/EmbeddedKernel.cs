using System.Collections.Concurrent;
using System.Collections.Immutable;
using System.Reflection;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Scripting;
using Microsoft.CodeAnalysis.Text;
using Microsoft.DotNet.Interactive;
using Microsoft.DotNet.Interactive.Commands;
using Microsoft.DotNet.Interactive.CSharp;
using Microsoft.DotNet.Interactive.Events;
using RvNotebooks.Workbook;

namespace RvNotebooks.Cli;

/// <summary>A fresh .NET Interactive C# kernel, working in a notebook's folder as it would in an editor.</summary>
internal sealed class EmbeddedKernel : IDisposable
{
    private const string ForcedMessage = "The cell was stopped by force. Whatever it was changing may be half changed.";

    private readonly string previousFolder = Environment.CurrentDirectory;
    private readonly CSharpKernel kernel;
    private readonly ConcurrentQueue<string> sources = [];
    private readonly ConcurrentQueue<Assembly> loaded = [];

    /// <summary>Ends with the latest interruptible cell, and says whether that had to be stopped by force.</summary>
    private Task<bool> runningCell = Task.FromResult(false);

    public EmbeddedKernel(string folder, bool isInterruptible = false)
    {
        Environment.CurrentDirectory = folder;
        kernel = new CSharpKernel().UseKernelHelpers();
        if (isInterruptible)
        {
            kernel.AddMiddleware(RunInterruptibly);
        }

        // The kernel offers no way to ask for optimised code. Its version is pinned, and a test watches these two fields.
        var options = Field("_scriptOptions");
        options.SetValue(kernel, ((ScriptOptions)options.GetValue(kernel)!)
            .WithOptimizationLevel(OptimizationLevel.Release)
            .WithSourceResolver(new RecordedScripts(folder, sources))
            .WithMetadataResolver(
                new OwnAssembliesFirst(ScriptMetadataResolver.Default.WithBaseDirectory(folder), sources)));
        Field("_workingDirectory").SetValue(kernel, Environment.CurrentDirectory);
        AppDomain.CurrentDomain.AssemblyLoad += OnLoad;
    }

    /// <summary>
    /// Every cell submitted, the running one included, with the scripts and assemblies that they have named or loaded.
    /// </summary>
    public UserCode CodeSoFar() =>
        ((ScriptOptions)Field("_scriptOptions").GetValue(kernel)!).SourceResolver is RecordedScripts
            ? new([.. sources], [.. loaded])
            : throw new UncacheableException(
                "the notebook has changed its working directory, after which the scripts that it loads are not known");

    public async Task<CellFailure?> Run(NotebookCell cell, CancellationToken cancellation)
    {
        var failure = await Submit(cell.Source, shown => Add(cell.Outputs, shown), cancellation);
        cancellation.ThrowIfCancellationRequested();
        return failure;
    }

    /// <summary>
    /// Runs a cell, passing on what it displays as it does. Being cancelled is a failure like any other.
    /// </summary>
    public async Task<CellFailure?> Submit(string code, Action<DisplayEvent> show, CancellationToken cancellation)
    {
        CellFailure? failure = null;
        using var subscription = kernel.KernelEvents.Subscribe(happened =>
        {
            if (happened is CommandFailed failed)
            {
                failure ??= new(failed.Message, failed.Exception is CodeSubmissionCompilationErrorException ? null : failed.Exception);
            }
            else if (happened is CodeSubmissionReceived submitted)
            {
                sources.Enqueue(submitted.Code);
            }
            else if (happened is DisplayEvent shown)
            {
                show(shown);
            }
        });

        try
        {
            await kernel.SendAsync(new SubmitCode(code), cancellation);
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            // The engine gives up on a cancelled cell at once, while its code may still be running.
        }

        if (!cancellation.IsCancellationRequested)
        {
            return failure;
        }

        var wasForced = await runningCell;
        return new(
            wasForced ? ForcedMessage : "The cell was interrupted.", new OperationCanceledException(cancellation));
    }

    /// <summary>The engine's answer to a question about code, such as its completions; null if it has none.</summary>
    public async Task<T?> Ask<T>(KernelCommand question)
        where T : KernelEvent => (await kernel.SendAsync(question)).Events.OfType<T>().FirstOrDefault();

    public void Dispose()
    {
        AppDomain.CurrentDomain.AssemblyLoad -= OnLoad;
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

    private async Task RunInterruptibly(
        KernelCommand command, KernelInvocationContext context, KernelPipelineContinuation next)
    {
        if (command is not SubmitCode || SynchronizationContext.Current is InterruptibleCell)
        {
            await next(command, context);
            return;
        }

        var (ended, wasForced) =
            (new TaskCompletionSource<bool>(TaskCreationOptions.RunContinuationsAsynchronously), false);
        runningCell = ended.Task;
        try
        {
            wasForced = await InterruptibleCell.Run(() => next(command, context), context.CancellationToken);
        }
        finally
        {
            ended.SetResult(wasForced);
        }
    }

    private void OnLoad(object? sender, AssemblyLoadEventArgs e) => loaded.Enqueue(e.LoadedAssembly);

    /// <summary>
    /// Keeps the text of each script just as the compiler gets it, whatever happens to the file later.
    /// </summary>
    private sealed class RecordedScripts(string folder, ConcurrentQueue<string> sources)
        : SourceFileResolver([], folder)
    {
        public override SourceText ReadText(string resolvedPath)
        {
            var text = base.ReadText(resolvedPath);
            sources.Enqueue(text.ToString());
            return text;
        }
    }

    /// <summary>
    /// Cells must compile against the assemblies that this process runs, wherever <c>setup.csx</c> expects them.
    /// Each is read once for all notebooks. Others are recorded, since a cell may copy a constant from one and never
    /// load it.
    /// </summary>
    private sealed class OwnAssembliesFirst(MetadataReferenceResolver others, ConcurrentQueue<string> sources)
        : MetadataReferenceResolver
    {
        private static readonly ConcurrentDictionary<string, PortableExecutableReference> Known = new();

        public override bool ResolveMissingAssemblies => true;

        public override PortableExecutableReference? ResolveMissingAssembly(MetadataReference definition, AssemblyIdentity referenceIdentity) =>
            Own(referenceIdentity.Name + ".dll") ?? others.ResolveMissingAssembly(definition, referenceIdentity);

        public override ImmutableArray<PortableExecutableReference> ResolveReference(string reference, string? baseFilePath, MetadataReferenceProperties properties) =>
            Own(Path.GetFileName(reference)) is { } own
                ? [own]
                : Recorded(others.ResolveReference(reference, baseFilePath, properties));

        public override bool Equals(object? other) => ReferenceEquals(this, other);

        public override int GetHashCode() => others.GetHashCode();

        private static PortableExecutableReference? Own(string file) =>
            Path.Combine(AppContext.BaseDirectory, file) is var path && file.EndsWith(".dll", StringComparison.Ordinal) && File.Exists(path)
                ? Known.GetOrAdd(path, Documented)
                : null;

        private static PortableExecutableReference Documented(string path) =>
            MetadataReference.CreateFromFile(
                path, documentation: XmlDocumentationProvider.CreateFromFile(Path.ChangeExtension(path, ".xml")));

        private ImmutableArray<PortableExecutableReference> Recorded(
            ImmutableArray<PortableExecutableReference> references)
        {
            foreach (var path in references.Select(reference => reference.FilePath).OfType<string>())
            {
                sources.Enqueue(RunManifest.Checksum(path));
            }

            return references;
        }
    }
}
