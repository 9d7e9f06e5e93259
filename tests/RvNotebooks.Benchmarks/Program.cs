using System.Diagnostics;
using System.Globalization;
using System.Runtime.InteropServices;

namespace RvNotebooks.Benchmarks;

/// <summary>Our side of run.py: times one piece of work on the arrays in a folder, and leaves its answer there to be checked.</summary>
internal static class Program
{
    private static void Main(string[] args)
    {
        var (name, folder) = (args[0], args[1]);
        int[] sizes = [.. args[2..].Select(size => int.Parse(size, CultureInfo.InvariantCulture))];
        var input = Path.Combine(folder, "input.f64");
        var work = Workloads.Prepare(name, File.Exists(input) ? MemoryMarshal.Cast<byte, double>(File.ReadAllBytes(input)).ToArray() : [], sizes);

        // The best of at least three runs and three seconds, so that the compiler has finished optimising.
        var best = double.PositiveInfinity;
        var total = Stopwatch.StartNew();
        for (var run = 0; run < 3 || total.Elapsed.TotalSeconds < 3; run++)
        {
            var start = Stopwatch.GetTimestamp();
            work.Run();
            best = Math.Min(best, Stopwatch.GetElapsedTime(start).TotalSeconds);
        }

        File.WriteAllBytes(Path.Combine(folder, "ours.f64"), MemoryMarshal.AsBytes(work.Answer().AsSpan()));
        Console.WriteLine(best);
    }
}
