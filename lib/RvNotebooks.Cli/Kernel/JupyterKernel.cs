using System.Diagnostics.CodeAnalysis;
using System.Runtime.InteropServices;
using System.Text.Json.Nodes;
using System.Threading.Channels;
using Microsoft.DotNet.Interactive.Events;
using RvNotebooks.Workbook;

namespace RvNotebooks.Cli;

/// <summary>
/// Answers Jupyter's messages with the engine of <c>rvnb run</c>. Requests on the shell channel wait their turn;
/// those on the control channel are answered while a cell runs.
/// </summary>
[SuppressMessage("Design", "CA1001", Justification = "A token source with no timer holds nothing to release.")]
internal sealed class JupyterKernel(KernelSockets sockets)
{
    private static readonly object Ok = new { status = "ok" };

    private readonly Channel<(Request Request, CancellationToken Interruption)> waiting =
        Channel.CreateUnbounded<(Request, CancellationToken)>();

    private readonly TaskCompletionSource stopped = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly CellMessages messages = new();
    private readonly CodeHelp help = new();
    private readonly OpenNotebook notebook = new(Environment.CurrentDirectory);
    private CancellationTokenSource interruption = new();
    private int executionCount;

    private static object Info => new
    {
        status = "ok",
        protocol_version = MessageCodec.ProtocolVersion,
        implementation = KernelSpec.Name,
        implementation_version = typeof(App).Assembly.GetName().Version!.ToString(3),
        language_info = new
        {
            name = KernelSpec.Language,
            version = "14.0",
            mimetype = "text/x-csharp",
            file_extension = ".cs",
            pygments_lexer = "csharp",
            codemirror_mode = "text/x-csharp",
        },
        banner = $"RvNotebooks, from {AppContext.BaseDirectory}",
    };

    /// <summary>Serves until it is told to shut down, or <see cref="Stop"/> is called.</summary>
    public async Task Serve()
    {
        using var signal = PosixSignalRegistration.Create(PosixSignal.SIGINT, received =>
        {
            received.Cancel = true;
            Interrupt();
        });

        InteractiveHost.NotebookName = notebook.Name;

        // The engine takes a second or two to start, and an editor is answered meanwhile.
        var engine = Task.Run(StartEngine);
        sockets.Listen(request => waiting.Writer.TryWrite((request, interruption.Token)), AnswerControl);
        sockets.Publish(null, "status", new { execution_state = "starting" });
        await await Task.WhenAny(stopped.Task, Task.Run(() => AnswerShell(engine)));
        Interrupt();
    }

    public void Stop() => stopped.TrySetResult();

    private static async Task<EmbeddedKernel> StartEngine()
    {
        var engine = new EmbeddedKernel(Environment.CurrentDirectory, isInterruptible: true);
        await engine.Submit("", _ => { }, default);
        return engine;
    }

    private static object Error(string name, string message, string[] traceback, int? count = null) =>
        new { status = "error", execution_count = count, ename = name, evalue = message, traceback };

    private static string Code(Request request) => (string?)request.Content["code"] ?? "";

    private static bool Flag(Request request, string name, bool otherwise) => (bool?)request.Content[name] ?? otherwise;

    /// <summary>Cancels every cell received so far, whether it is running or waiting.</summary>
    private void Interrupt() => _ = Interlocked.Exchange(ref interruption, new()).CancelAsync();

    private void AnswerControl(Request request)
    {
        sockets.Publish(request, "status", new { execution_state = "busy" });
        if (request.Type == "interrupt_request")
        {
            Interrupt();
        }

        Finish(request, onControl: true, request.Type == "interrupt_request" ? Ok : AnswerOnEither(request));
    }

    private async Task AnswerShell(Task<EmbeddedKernel> engine)
    {
        await foreach (var (request, interrupted) in waiting.Reader.ReadAllAsync())
        {
            sockets.Publish(request, "status", new { execution_state = "busy" });
            object? reply;
            try
            {
                var cursor = (int?)request.Content["cursor_pos"];
                reply = request.Type switch
                {
                    "execute_request" => await Execute(await engine, request, interrupted),
                    "complete_request" => await help.Complete(await engine, Code(request), cursor),
                    "inspect_request" => await help.Inspect(await engine, Code(request), cursor),
                    "is_complete_request" => CodeHelp.IsComplete(Code(request)),
                    "history_request" => new { status = "ok", history = Array.Empty<object>() },
                    "comm_info_request" => new { status = "ok", comms = new JsonObject() },
                    _ => AnswerOnEither(request),
                };
            }
            catch (Exception e) when (!engine.IsFaulted)
            {
                // One odd request must not cost the user the notebook's variables.
                reply = Error(e.GetType().Name, e.Message, [e.Message]);
            }

            Finish(request, onControl: false, reply);
        }
    }

    private static object? AnswerOnEither(Request request) => request.Type switch
    {
        "kernel_info_request" => Info,
        "shutdown_request" => new { status = "ok", restart = request.Content["restart"]?.ToJsonString() == "true" },
        _ => null,
    };

    private void Finish(Request request, bool onControl, object? reply)
    {
        if (reply is not null)
        {
            sockets.Reply(request, onControl, reply);
        }

        sockets.Publish(request, "status", new { execution_state = "idle" });
        if (request.Type == "shutdown_request")
        {
            Stop();
        }
    }

    private async Task<object> Execute(EmbeddedKernel engine, Request request, CancellationToken interrupted)
    {
        if (interrupted.IsCancellationRequested)
        {
            return new { status = "aborted", execution_count = executionCount };
        }

        var isSilent = Flag(request, "silent", false);
        var count = !isSilent && Flag(request, "store_history", true) ? ++executionCount : executionCount;
        void Publish(string type, object content)
        {
            if (!isSilent)
            {
                sockets.Publish(request, type, content);
            }
        }

        void Show(DisplayEvent shown)
        {
            if (messages.Of(shown, count) is var (type, content))
            {
                Publish(type, content);
            }
        }

        notebook.Saw(Code(request));
        Publish("execute_input", new { code = Code(request), execution_count = count });
        var failure = await engine.Submit(Code(request), Show, interrupted);
        if (failure is null)
        {
            var none = new JsonObject();
            return new
            {
                status = "ok",
                execution_count = count,
                payload = Array.Empty<object>(),
                user_expressions = none,
            };
        }

        if (!isSilent && Flag(request, "stop_on_error", true))
        {
            Interrupt();
        }

        foreach (var removal in messages.BarRemovals())
        {
            Publish("update_display_data", removal);
        }

        var (name, message, traceback) = CellMessages.Error(failure);
        Publish("error", new { ename = name, evalue = message, traceback });
        return Error(name, message, traceback, count);
    }
}
