using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;

namespace RvNotebooks.Workbook;

public sealed partial class Study
{
    /// <summary>
    /// Computes one unit of work for each item, in parallel and with progress, and returns the results in the items' order.
    /// A unit must depend on its item and on values fixed before the call (seed any draws from the item), and change nothing.
    /// If units fail, the error is that of the earliest.
    /// </summary>
    public double[][] Compute<T>(IEnumerable<T> items, Func<T, double[]> unit)
    {
        var all = items.ToArray();
        var results = new double[all.Length][];
        var errors = new Exception?[all.Length];
        var gate = new Lock();
        var done = 0;
        host.Progress(0, all.Length);
        var oneAtATime = Partitioner.Create(Enumerable.Range(0, all.Length), EnumerablePartitionerOptions.NoBuffering);
        var options = new ParallelOptions { MaxDegreeOfParallelism = Environment.ProcessorCount, CancellationToken = Cancellation };
        Parallel.ForEach(oneAtATime, options, (i, loop) =>
        {
            try
            {
                results[i] = unit(all[i]) ?? throw new InvalidOperationException($"Unit {i + 1} returned null.");
            }
            catch (Exception e)
            {
                errors[i] = e;
                loop.Break();
                return;
            }

            lock (gate)
            {
                // At most a hundred reports, however many units.
                if (++done * 100L / all.Length > (done - 1) * 100L / all.Length)
                {
                    host.Progress(done, all.Length);
                }
            }
        });

        if (errors.OfType<Exception>().FirstOrDefault() is { } first)
        {
            ExceptionDispatchInfo.Throw(first);
        }

        return results;
    }
}
