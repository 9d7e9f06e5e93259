using System.Collections.Concurrent;
using System.Runtime;

namespace RvNotebooks.Cli;

/// <summary>
/// Runs a cell so that it can be stopped even if it never looks at its cancellation token. The library's long calls do
/// look, so the cell first gets a moment to end by itself. Then its thread is aborted, and what it awaits is not
/// resumed.
/// </summary>
internal sealed class InterruptibleCell(CancellationToken abort) : SynchronizationContext
{
    private const int WakingAttempts = 20;
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(2), BetweenAttempts = TimeSpan.FromMilliseconds(100);

    private readonly ConcurrentDictionary<Thread, bool> threads = [];

    /// <summary>Ends when the cell has, and says whether that took force.</summary>
    public static async Task<bool> Run(Func<Task> cell, CancellationToken interruption)
    {
        // Not disposed: a task that the cell starts may outlive it, and still comes through Post.
        var abort = new CancellationTokenSource();
        var context = new InterruptibleCell(abort.Token);
        var started = new TaskCompletionSource<Task>(TaskCreationOptions.RunContinuationsAsynchronously);
        context.Post(_ => started.SetResult(cell()), null);
        var running = started.Task.Unwrap();

        const ConfigureAwaitOptions Quietly =
            ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ForceYielding;
        await running.WaitAsync(interruption).ConfigureAwait(Quietly);
        await running.WaitAsync(Grace, CancellationToken.None).ConfigureAwait(Quietly);
        if (running.IsCompleted)
        {
            await running;
            return false;
        }

        _ = abort.CancelAsync();
        await context.WakeThreads();
        return true;
    }

    /// <summary>
    /// Each stretch between two awaits gets a thread that nothing else will use, and so can be given up.
    /// </summary>
    public override void Post(SendOrPostCallback d, object? state) =>
        new Thread(() => Step(() => d(state))) { IsBackground = true, Name = "Cell" }.Start();

    public override SynchronizationContext CreateCopy() => this;

    /// <summary>
    /// An abort does not reach a thread that sleeps or waits. One in native code is left to end when that returns.
    /// </summary>
    private async Task WakeThreads()
    {
        for (var attempt = 0; attempt < WakingAttempts && !threads.IsEmpty; attempt++)
        {
            await Task.Delay(BetweenAttempts, CancellationToken.None);
            foreach (var thread in threads.Keys)
            {
                thread.Interrupt();
            }
        }
    }

    private void Step(Action step)
    {
        SetSynchronizationContext(this);
        try
        {
            try
            {
                threads[Thread.CurrentThread] = true;
                abort.ThrowIfCancellationRequested();
#pragma warning disable SYSLIB0046 // It can leave data half changed, which the user is told. A restart would lose them all.
                ControlledExecution.Run(step, abort);
#pragma warning restore SYSLIB0046
            }
            finally
            {
                threads.TryRemove(Thread.CurrentThread, out _);
            }
        }
        catch (Exception) when (abort.IsCancellationRequested)
        {
            // Run reports it.
        }
    }
}
