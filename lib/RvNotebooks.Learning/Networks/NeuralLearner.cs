using System.Numerics.Tensors;

namespace RvNotebooks.Learning;

/// <summary>The mean of several networks that differ in their seeds. The defaults are table B.1 of Zhang et al. (2023).</summary>
public abstract record NeuralLearner : Learner
{
    private protected NeuralLearner(int[] layers) => Layers = layers;

    /// <summary>The units of each hidden layer, in multiples of 8.</summary>
    public IReadOnlyList<int> Layers { get; init => field = value.ToArray(); }

    /// <summary>The number of networks. Default: 10.</summary>
    public int Ensemble { get; init; } = 10;

    /// <summary>The most passes over the training rows. Default: 100.</summary>
    public int Epochs { get; init; } = 100;

    /// <summary>Training stops after this many epochs without a lower validation error, and keeps the best. Default: 10.</summary>
    public int Patience { get; init; } = 10;

    /// <summary>The most rows in a batch. Default: 1,024.</summary>
    public int BatchRows { get; init; } = 1024;

    /// <summary>Adam's step size. Default: 0.001.</summary>
    public double LearningRate { get; init; } = 0.001;

    /// <summary>The most rows in an epoch, drawn afresh each time, and in the validation sample. Default: all.</summary>
    public int? EpochRows { get; init; }

    /// <summary>The seed of the starting weights and the batches.</summary>
    public int Seed { get; init; } = 1;

    internal override int Parts => Ensemble;

    internal abstract Network Create(LagRows rows, Rng random);

    internal override void Validate()
    {
        if (Layers.Count == 0 || Layers.Any(units => units < 1 || units % Network.Lanes != 0))
        {
            throw new InputException($"A network needs at least one hidden layer, and layer sizes that are multiples of {Network.Lanes}.");
        }

        if (this is not { Ensemble: >= 1, Epochs: >= 1, Patience: >= 1, BatchRows: >= 4, LearningRate: > 0, EpochRows: null or >= 4 })
        {
            throw new InputException("A network's settings must be positive, with at least four rows in a batch and in an epoch.");
        }
    }

    internal override byte[] FitPart(LearningRows rows, int part, PartRun run)
    {
        var held = rows.Validation.AtMost(EpochRows ?? int.MaxValue, new Rng(Seed, -1));
        var random = new Rng(Seed, part);
        var network = Create(rows.Training, random);
        var trainer = new NetworkTrainer(network, this, rows.Training, random, run.Threads);
        var hasConverged = trainer.Train(held, run.Checkpoint, run.Cancellation);
        return BinaryArrays.Bytes(writer =>
        {
            writer.Write(hasConverged);
            writer.WriteArray(network.Parameters);
            writer.WriteArray(network.Statistics);
        });
    }

    internal override Predictor Fit(LearningRows rows, byte[][] parts, ForecastTask task)
    {
        return new EnsemblePredictor(Array.ConvertAll(parts, Restore), rows.Training.Width);

        Network Restore(byte[] part)
        {
            using var reader = new BinaryReader(new MemoryStream(part));
            if (!reader.ReadBoolean())
            {
                task.Note("network stopped by the limit on epochs, not by validation");
            }

            var network = Create(rows.Training, new Rng(Seed));
            reader.ReadArray<float>().CopyTo(network.Parameters, 0);
            reader.ReadArray<float>().CopyTo(network.Statistics, 0);
            return network;
        }
    }

    private sealed class EnsemblePredictor(Network[] networks, int width) : Predictor
    {
        public override void Predict(ReadOnlySpan<double> rows, Span<double> predictions) =>
            Average(rows, predictions, (network, inputs, results) => network.Predict(inputs, inputs.Length / width, results));

        public override void Differentiate(ReadOnlySpan<double> rows, Span<double> gradients) =>
            Average(rows, gradients, (network, inputs, results) => network.InputGradients(inputs, inputs.Length / width, results));

        private void Average(ReadOnlySpan<double> rows, Span<double> means, Action<Network, float[], float[]> evaluate)
        {
            var (inputs, results) = (new float[rows.Length], new float[means.Length]);
            TensorPrimitives.ConvertTruncating<double, float>(rows, inputs);
            means.Clear();
            foreach (var network in networks)
            {
                evaluate(network, inputs, results);
                for (var i = 0; i < means.Length; i++)
                {
                    means[i] += results[i] / (double)networks.Length;
                }
            }
        }
    }
}

/// <summary>A multilayer perceptron of 128, 64 and 32 units, each layer with batch normalisation and ReLU.</summary>
public sealed record Mlp() : NeuralLearner([128, 64, 32])
{
    internal override Network Create(LagRows rows, Rng random) => new MlpNetwork(rows.Width, [.. Layers], random);
}

/// <summary>A stacked LSTM of 128 and 64 units. Each step reads one day's lags of every input, the oldest day first.</summary>
public sealed record Lstm() : NeuralLearner([128, 64])
{
    internal override Network Create(LagRows rows, Rng random) => new LstmNetwork(new(rows.Lags, rows.PeriodsPerDay), [.. Layers], random);
}
