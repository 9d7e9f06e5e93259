using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace RvNotebooks.Learning;

/// <summary>Trains one network by Adam (Kingma and Ba 2014) on shuffled batches, and stops it early on validation rows.</summary>
internal sealed class NetworkTrainer(Network network, NeuralLearner settings, IRows training, Rng random, int threads)
{
    private const double MeanDecay = 0.9;
    private const double SquareDecay = 0.999;
    private const float Epsilon = 1e-8f;
    private readonly float[] means = new float[network.Parameters.Length];
    private readonly float[] squares = new float[network.Parameters.Length];
    private readonly float[] inputs = new float[settings.BatchRows * training.Width];
    private readonly float[] targets = new float[settings.BatchRows];
    private readonly int[] order = [.. Enumerable.Range(0, training.Count)];
    private readonly float[] bestParameters = [.. network.Parameters];
    private readonly float[] bestStatistics = [.. network.Statistics];
    private double lowestError = double.PositiveInfinity;
    private int steps, epochs, bestEpoch;

    private bool HasConverged => epochs - bestEpoch >= settings.Patience;

    private float[][] State => [network.Parameters, network.Statistics, means, squares, bestParameters, bestStatistics];

    /// <summary>Leaves the network as it was after its best epoch. Resuming from a checkpoint changes no bit.</summary>
    /// <returns>Whether validation stopped it, not the limit on epochs.</returns>
    public bool Train(IRows validation, ICheckpoint? checkpoint, CancellationToken cancellation)
    {
        if (checkpoint?.Load() is { } saved)
        {
            Resume(saved);
        }

        while (epochs < settings.Epochs && !HasConverged)
        {
            Epoch(cancellation);
            epochs++;
            if (Error(validation, cancellation) is var error && error < lowestError)
            {
                (bestEpoch, lowestError) = (epochs, error);
                network.Parameters.CopyTo(bestParameters, 0);
                network.Statistics.CopyTo(bestStatistics, 0);
            }

            checkpoint?.Offer(Snapshot);
        }

        bestParameters.CopyTo(network.Parameters, 0);
        bestStatistics.CopyTo(network.Statistics, 0);
        return HasConverged;
    }

    public void Epoch(CancellationToken cancellation = default)
    {
        random.Shuffle<int>(order);

        // Batches of nearly equal size: a last one of a few rows would upset batch normalisation.
        var rows = Math.Min(order.Length, settings.EpochRows ?? int.MaxValue);
        long batches = (rows + settings.BatchRows - 1) / settings.BatchRows;
        for (var b = 0L; b < batches; b++)
        {
            cancellation.ThrowIfCancellationRequested();
            var batch = order.AsSpan((int)(rows * b / batches)..(int)(rows * (b + 1) / batches));
            for (var r = 0; r < batch.Length; r++)
            {
                targets[r] = training.Read(batch[r], inputs.AsSpan(r * training.Width, training.Width));
            }

            network.Differentiate(inputs, targets, batch.Length, threads);
            Update();
        }
    }

    private byte[] Snapshot() => BinaryArrays.Bytes(writer =>
    {
        writer.Write(steps);
        writer.Write(epochs);
        writer.Write(bestEpoch);
        writer.Write(lowestError);
        Array.ForEach(State, writer.WriteArray);
    });

    private void Resume(byte[] snapshot)
    {
        using var reader = new BinaryReader(new MemoryStream(snapshot));
        (steps, epochs, bestEpoch) = (reader.ReadInt32(), reader.ReadInt32(), reader.ReadInt32());
        lowestError = reader.ReadDouble();
        Array.ForEach(State, values => reader.ReadArray<float>().CopyTo(values, 0));

        // The order of millions of rows would dwarf the weights, so it is shuffled again, not saved.
        for (var epoch = 0; epoch < epochs; epoch++)
        {
            random.Shuffle<int>(order);
        }
    }

    private double Error(IRows rows, CancellationToken cancellation)
    {
        var outputs = new float[targets.Length];
        var sum = 0.0;
        for (var first = 0; first < rows.Count; first += targets.Length)
        {
            cancellation.ThrowIfCancellationRequested();
            var count = Math.Min(targets.Length, rows.Count - first);
            rows.Read(first, inputs, targets.AsSpan(0, count));
            network.Predict(inputs, count, outputs, threads);
            for (var r = 0; r < count; r++)
            {
                sum += (outputs[r] - targets[r]) * (outputs[r] - targets[r]);
            }
        }

        return sum / rows.Count;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Update()
    {
        steps++;
        var rate = (float)(settings.LearningRate / (1 - Math.Pow(MeanDecay, steps)));
        var debias = (float)(1 / (1 - Math.Pow(SquareDecay, steps)));
        Span<Vector256<float>> m = Packed(means), s = Packed(squares), g = Packed(network.Gradient), p = Packed(network.Parameters);
        for (var v = 0; v < p.Length; v++)
        {
            p[v] -= Step(ref m[v], ref s[v], g[v], rate, debias);
        }

        // The output's bias is the one parameter beyond the last whole vector.
        Vector256<float> mean = Vector256.Create(means[^1]), square = Vector256.Create(squares[^1]);
        network.Parameters[^1] -= Step(ref mean, ref square, Vector256.Create(network.Gradient[^1]), rate, debias)[0];
        (means[^1], squares[^1]) = (mean[0], square[0]);

        static Span<Vector256<float>> Packed(float[] values) => MemoryMarshal.Cast<float, Vector256<float>>(values.AsSpan());
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<float> Step(ref Vector256<float> mean, ref Vector256<float> square, Vector256<float> gradient, float rate, float debias)
    {
        mean += (float)(1 - MeanDecay) * (gradient - mean);
        square += (float)(1 - SquareDecay) * ((gradient * gradient) - square);
        return rate * mean / (Vector256.Sqrt(square * debias) + Vector256.Create(Epsilon));
    }
}
