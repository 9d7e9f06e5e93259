using System.Net.Sockets;
using System.Text;
using NetMQ;
using NetMQ.Sockets;

namespace RvNotebooks.Cli;

/// <summary>A kernel's five sockets. One thread of their own uses them all, so any thread may send.</summary>
internal sealed class KernelSockets : IDisposable
{
    private readonly RouterSocket shell = new(), control = new(), stdin = new();
    private readonly PublisherSocket iopub = new();
    private readonly ResponseSocket heartbeat = new();
    private readonly NetMQQueue<(NetMQSocket Socket, byte[][] Frames)> outgoing = new();
    private readonly NetMQPoller poller = [];
    private readonly MessageCodec codec;
    private readonly TextWriter log;
    private readonly Lock gate = new();
    private bool isClosed;

    public KernelSockets(ConnectionFile connection, TextWriter log)
    {
        (codec, this.log) = (new(connection.Key), log);
        foreach (var (channel, socket) in ConnectionFile.Channels.Zip(Sockets))
        {
            // Without a high-water mark, no output is dropped when a cell writes faster than the editor reads.
            socket.Options.SendHighWatermark = 0;
            socket.Options.Linger = TimeSpan.FromSeconds(1);
            socket.Options.IPv4Only = !connection.IsIPv6;
            try
            {
                socket.Bind(connection.Address(channel));
            }
            catch (Exception e) when (e is NetMQException or SocketException)
            {
                Dispose();
                throw new IOException(
                    $"The kernel cannot listen on {connection.Address(channel)}: {e.GetBaseException().Message}", e);
            }
        }
    }

    private NetMQSocket[] Sockets => [shell, control, stdin, iopub, heartbeat];

    /// <summary>Starts to receive. The handlers run on the sockets' thread, and must return at once.</summary>
    public void Listen(Action<Request> onShell, Action<Request> onControl)
    {
        shell.ReceiveReady += (_, _) => Receive(shell, onShell);
        control.ReceiveReady += (_, _) => Receive(control, onControl);
        stdin.ReceiveReady += (_, _) => Receive(stdin, _ => { });
        heartbeat.ReceiveReady += (_, _) => heartbeat.SendMultipartBytes(heartbeat.ReceiveMultipartBytes());
        outgoing.ReceiveReady += (_, _) => Flush();
        Array.ForEach<ISocketPollable>([shell, control, stdin, heartbeat, outgoing], poller.Add);
        poller.RunAsync("Kernel sockets", isBackgroundThread: true);
    }

    public void Reply(Request request, bool onControl, object content) =>
        Send(
            onControl ? control : shell,
            codec.Encode(request.Route, request, request.Type.Replace("_request", "_reply"), content));

    public void Publish(Request? parent, string type, object content) =>
        Send(iopub, codec.Encode([Encoding.ASCII.GetBytes(type)], parent, type, content));

    public void Dispose()
    {
        lock (gate)
        {
            isClosed = true;
        }

        poller.Dispose();
        Flush();
        outgoing.Dispose();
        Array.ForEach(Sockets, socket => socket.Dispose());
    }

    private void Send(NetMQSocket socket, byte[][] frames)
    {
        lock (gate)
        {
            if (!isClosed)
            {
                outgoing.Enqueue((socket, frames));
            }
        }
    }

    private void Flush()
    {
        // No more than are waiting now, so that a cell that never stops writing can still be interrupted.
        for (var left = outgoing.Count; left > 0 && outgoing.TryDequeue(out var message, TimeSpan.Zero); left--)
        {
            message.Socket.SendMultipartBytes(message.Frames);
        }
    }

    private void Receive(NetMQSocket socket, Action<Request> handle)
    {
        try
        {
            handle(codec.Decode(socket.ReceiveMultipartBytes()));
        }
        catch (InvalidDataException e)
        {
            log.WriteLine($"rvnb: a message was ignored, because {e.Message}.");
        }
    }
}
