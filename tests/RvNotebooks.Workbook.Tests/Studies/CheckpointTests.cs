using RvNotebooks.Learning;

namespace RvNotebooks.Workbook.Tests;

public sealed class CheckpointTests : IDisposable
{
    private static readonly Panel Stocks =
        new([Series.OfRv(Series.Lognormal(148, seed: 1), "A"), Series.OfRv(Series.Lognormal(148, seed: 2), "B")]);

    private static readonly Mlp Small = new() { Layers = [8], Ensemble = 1, Epochs = 6, BatchRows = 32 };

    private readonly TempFolder cache = new();

    private string[] Entries => Directory.GetFiles(cache.Path, "*", SearchOption.AllDirectories);

    [Theory]
    [InlineData("mlp")]
    [InlineData("lstm")]
    [InlineData("stopped early")]
    public void Training_stopped_after_any_epoch_resumes_to_the_same_bits_and_repeats_no_epoch(string kind)
    {
        var part = PartOf(kind switch
        {
            "mlp" => Small,
            "lstm" => new Lstm { Layers = [8, 8], Ensemble = 1, Epochs = 6, BatchRows = 32, EpochRows = 100 },
            _ => Small with { Epochs = 100, Patience = 3, LearningRate = 0.05 },
        });
        var whole = Train(part);
        Assert.Equal(part.Compute(new(1, null, default)), whole.Weights);
        Assert.InRange(whole.Epochs, 4, 99);

        for (var stop = 1; stop <= whole.Epochs; stop++)
        {
            Array.ForEach(Entries, File.Delete);
            Assert.Throws<OperationCanceledException>(() => Train(part, stop));
            var checkpoint = Assert.Single(Entries);

            var resumed = Train(part);
            Assert.Equal(whole.Weights, resumed.Weights);
            Assert.Equal(whole.Epochs - stop, resumed.Epochs);
            Assert.NotEqual(checkpoint, Assert.Single(Entries));
        }
    }

    [Fact]
    public void A_damaged_checkpoint_is_ignored_with_a_warning()
    {
        var part = PartOf(Small);
        Assert.Throws<OperationCanceledException>(() => Train(part, stop: 2));
        var checkpoint = Assert.Single(Entries);
        File.WriteAllBytes(checkpoint, File.ReadAllBytes(checkpoint)[..^9]);

        List<string> warnings = [];
        var resumed = Train(part, warn: warnings.Add);
        Assert.Contains("damaged checkpoint", Assert.Single(warnings));
        Assert.Equal(part.Compute(new(1, null, default)), resumed.Weights);
        Assert.Equal(Small.Epochs, resumed.Epochs);
    }

    [Fact]
    public void Nothing_is_written_before_the_pause_is_over()
    {
        Assert.Throws<OperationCanceledException>(() => Train(PartOf(Small), stop: 3, pause: TimeSpan.FromDays(1)));
        Assert.Empty(Entries);
    }

    [Fact]
    public void A_backtest_and_a_fit_both_leave_a_checkpoint_when_they_are_stopped()
    {
        var model = Pooled(Small with { Epochs = int.MaxValue, Patience = int.MaxValue });
        Action<Study>[] calls =
        [
            study => study.Fit(model, Stocks),
            study => study.Backtest(Stocks, [model], new() { Window = 80, RefitEvery = 100 }),
        ];
        foreach (var call in calls)
        {
            using var stop = new CancellationTokenSource();
            var host = new RecordingHost { UnitRunner = Runner(TimeSpan.Zero), Token = stop.Token };
            new Thread(() =>
            {
                SpinWait.SpinUntil(() => Array.Exists(Entries, IsWhole), TimeSpan.FromMinutes(2));
                stop.Cancel();
            }).Start();
            Assert.Throws<OperationCanceledException>(() => call(host.Study()));
            File.Delete(Assert.Single(Entries));
        }

        static bool IsWhole(string path) => path.EndsWith(".result", StringComparison.Ordinal);
    }

    public void Dispose() => cache.Dispose();

    private static LearnedModel Pooled(Learner learner) =>
        new("pooled", learner, [Input.LogRv(4)]) { Scheme = TrainingScheme.Augmented };

    private static FitPart PartOf(Learner learner) => Assert.Single(Pooled(learner).Parts(Stocks, default));

    private UnitRunner Runner(TimeSpan pause) =>
        new(UnitRunner.Store(cache.Path, root: "")) { CheckpointPause = pause };

    private (byte[] Weights, int Epochs) Train(
        FitPart part, int stop = -1, TimeSpan pause = default, Action<string>? warn = null)
    {
        var host = new RecordingHost { UnitRunner = Runner(pause), OnWarning = warn ?? Assert.Fail };
        Interrupter? counter = null;
        var batch = new UnitBatch(
            1,
            _ => Fingerprint.Of("a network"),
            unit => part.Compute(unit.Run with { Checkpoint = counter = new(unit.Run.Checkpoint!, stop) }));
        return (host.Units.Run(batch, host)[0], counter!.Epochs);
    }

    /// <summary>Counts the epochs, and ends the training after one of them.</summary>
    private sealed class Interrupter(ICheckpoint inner, int stop) : ICheckpoint
    {
        public int Epochs { get; private set; }

        public byte[]? Load() => inner.Load();

        public void Offer(Func<byte[]> state)
        {
            inner.Offer(state);
            if (++Epochs == stop)
            {
                throw new OperationCanceledException();
            }
        }
    }
}
