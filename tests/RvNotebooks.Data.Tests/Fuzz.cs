namespace RvNotebooks.Data.Tests;

/// <summary>Reads seeded mutations of good files. Each must give a result or an <see cref="InputException"/> that names the file.</summary>
internal static class Fuzz
{
    private const long MemoryCap = 200 << 20;

    // Far above any round's time on a busy machine: it catches a loop without end, and measures no speed.
    private static readonly TimeSpan TimeCap = TimeSpan.FromSeconds(60);

    /// <param name="seeds">Good files.</param>
    /// <param name="telling">Bytes that mean something in the format.</param>
    /// <param name="rounds">How many mutations.</param>
    /// <param name="name">The file's name, where that matters.</param>
    /// <param name="pack">Wraps the mutated bytes, so that a container's checksum does not stop them first.</param>
    /// <param name="leastRead">How many must still be readable; by default one in fifty.</param>
    public static void Run(
        byte[][] seeds,
        byte[] telling,
        int rounds,
        string name = "fuzz.csv",
        Func<byte[], byte[]>? pack = null,
        int? leastRead = null) =>
        Run(seeds, telling, rounds, bytes => ReadNamingTheFile(pack is null ? bytes : pack(bytes), name), leastRead);

    public static void Run(byte[][] seeds, byte[] telling, int rounds, Action<byte[]> parse, int? leastRead = null)
    {
        var (random, read) = (new Random(1), 0);
        for (var round = 0; round < rounds; round++)
        {
            var bytes = seeds[round % seeds.Length].ToList();
            for (var edits = random.Next(1, 5); edits > 0 && bytes.Count > 0; edits--)
            {
                var at = random.Next(random.Next(2) == 0 ? bytes.Count : Math.Min(bytes.Count, 120));
                var length = Math.Min(random.Next(1, 30), bytes.Count - at);
                switch (random.Next(8))
                {
                    case 0: bytes.RemoveRange(at, length); break;
                    case 1: bytes.InsertRange(random.Next(bytes.Count), bytes[at..(at + length)]); break;
                    case 2: bytes.RemoveRange(at, bytes.Count - at); break;
                    case 3: bytes[at] = (byte)random.Next(256); break;
                    default: bytes[at] = telling[random.Next(telling.Length)]; break;
                }
            }

            var reading = Task.Factory.StartNew(
                () => Outcome([.. bytes], parse), default, TaskCreationOptions.LongRunning, TaskScheduler.Default);
            Assert.True(reading.Wait(TimeCap), $"Round {round} did not end.");
            Assert.True(reading.Result.Allocated < MemoryCap, $"Round {round} took too much memory.");
            read += reading.Result.IsRead ? 1 : 0;
        }

        // Mutations that all fail, or all pass, would show nothing.
        Assert.InRange(read, leastRead ?? rounds / 50, rounds - (rounds / 50));
    }

    private static (bool IsRead, long Allocated) Outcome(byte[] bytes, Action<byte[]> parse)
    {
        var (before, isRead) = (GC.GetAllocatedBytesForCurrentThread(), true);
        try
        {
            parse(bytes);
        }
        catch (InputException)
        {
            isRead = false;
        }

        return (isRead, GC.GetAllocatedBytesForCurrentThread() - before);
    }

    private static void ReadNamingTheFile(byte[] bytes, string name)
    {
        try
        {
            ReadOnThisThread(bytes, name);
        }
        catch (InputException e)
        {
            Assert.StartsWith("fuzz", e.Message, StringComparison.Ordinal);
            throw;
        }
    }

    private static void ReadOnThisThread(byte[] bytes, string name)
    {
        var (options, every) = (new ReadOptions(), Duration.FromMinutes(5));
        foreach (var source in Containers.Tables(
            new Blob("fuzz", name, () => new MemoryStream(bytes), Limits.Decompressed(bytes.Length), 0), options))
        {
            var layout = LayoutDetector.Detect(new InputTable(source, options));
            _ = layout.Kind switch
            {
                TableKind.Daily => DailyTable.Read(layout)
                    .Select(piece => DailyTable.Join([piece], DuplicateStamps.Last))
                    .Select(joined => new DailySymbol(joined.Series, joined.Tally, options).Best()).ToList().Count,
                TableKind.Options => OptionTable.Read(layout).Chains.Count,
                TableKind.Intraday => Finish(PriceTable.Read(layout, every)),
                _ => Finish(IntradayReader.ReadTogether([layout], every)),
            };
        }

        // A symbol at a time, which keeps the work on this thread.
        int Finish(IEnumerable<Feed> feeds) =>
            feeds.Sum(feed => feed.Hours.Advice().Length + IntradayReader.Join([feed], options, every).Count);
    }
}
