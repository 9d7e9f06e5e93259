using System.Runtime.ExceptionServices;

namespace RvNotebooks;

/// <summary>The library's one parallel loop. Each index writes its own result, so the thread count changes nothing.</summary>
internal static class Workers
{
    /// <summary>Runs <paramref name="body"/> for each index. If some fail, the lowest one's exception is thrown as it is.</summary>
    public static T[] Map<T>(int count, Func<int, T> body, int? threads = null, CancellationToken cancellation = default)
    {
        var results = new T[count];
        For(count, i => results[i] = body(i), threads, cancellation);
        return results;
    }

    public static void For(int count, Action<int> body, int? threads = null, CancellationToken cancellation = default)
    {
        var failures = new SortedList<int, ExceptionDispatchInfo>();
        var next = -1;
        var workers = Math.Clamp(threads ?? Environment.ProcessorCount, 1, Math.Max(count, 1));
        Parallel.For(0, workers, _ =>
        {
            // Indices are handed out one at a time, as units differ much in cost.
            for (int i; !cancellation.IsCancellationRequested && (i = Interlocked.Increment(ref next)) < count;)
            {
                try
                {
                    body(i);
                }
                catch (Exception e)
                {
                    Interlocked.Exchange(ref next, count);
                    lock (failures)
                    {
                        failures.Add(i, ExceptionDispatchInfo.Capture(e));
                    }
                }
            }
        });
        cancellation.ThrowIfCancellationRequested();
        failures.Values.FirstOrDefault()?.Throw();
    }
}
