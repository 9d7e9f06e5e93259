namespace RvNotebooks.Data.Tests;

/// <summary>Reads seeded mutations of good files. Each must give a result or an <see cref="InputException"/> that names the file.</summary>
internal static class Fuzz
{
    private const long MemoryCap = 200 << 20;

    public static void Run(byte[][] seeds, byte[] telling, int rounds)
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

            var before = GC.GetAllocatedBytesForCurrentThread();
            try
            {
                ReadOnThisThread([.. bytes]);
                read++;
            }
            catch (InputException e)
            {
                Assert.StartsWith("fuzz", e.Message, StringComparison.Ordinal);
            }

            Assert.True(GC.GetAllocatedBytesForCurrentThread() - before < MemoryCap, $"Round {round} took too much memory.");
        }

        // Mutations that all fail, or all pass, would show nothing.
        Assert.InRange(read, rounds / 50, rounds - (rounds / 50));
    }

    private static void ReadOnThisThread(byte[] bytes)
    {
        var options = new ReadOptions();
        foreach (var source in Containers.Tables(new Blob("fuzz", "fuzz.csv", () => new MemoryStream(bytes), Limits.Decompressed(bytes.Length), 0), options))
        {
            var layout = LayoutDetector.Detect(new InputTable(source, options));
            _ = layout.Kind switch
            {
                TableKind.Daily => DailyTable.Read(layout).ConvertAll(piece => DailyTable.Join([piece], DuplicateStamps.Last)).Count,
                TableKind.Options => OptionTable.Read(layout).Chains.Count,
                TableKind.Taq => Taq.Read([layout], Duration.FromMinutes(5)).Select(feed => feed.Sampler.Build()).ToList().Count,
                _ => PriceTable.Read(layout, Duration.FromMinutes(5)).Select(feed => (feed.Sampler.Build(), feed.Hours.Advice())).ToList().Count,
            };
        }
    }
}
