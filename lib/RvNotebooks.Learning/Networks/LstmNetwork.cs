using System.Collections.Concurrent;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace RvNotebooks.Learning;

/// <summary>
/// Stacked LSTM layers (Hochreiter and Schmidhuber 1997) read at the last step. A layer's parameters are one matrix from
/// [inputs, previous state] to the gates (input, forget, cell, output: PyTorch's order), then the gates' biases.
/// </summary>
internal sealed class LstmNetwork : Network
{
    // A batch is cut into shards of a fixed size whose gradients are added in order, so the number of threads changes no bit.
    private const int ShardRows = 128;
    private readonly SequenceLayout layout;
    private readonly Layer[] layers;
    private readonly ConcurrentBag<Trace[]> spareTraces = [];
    private readonly List<float[]> shardGradients = [];
    private readonly float[] transposed;

    public LstmNetwork(SequenceLayout layout, int[] sizes, Rng random)
        : base(sizes.Prepend(layout.StepWidth).Zip(sizes, (inputs, units) => (inputs + units + 1) * 4 * units).Sum(), sizes[^1], random)
    {
        (this.layout, layers, transposed) = (layout, new Layer[sizes.Length], new float[Parameters.Length]);
        for (int l = 0, offset = 0; l < sizes.Length; offset = layers[l].Biases + layers[l].Gates, l++)
        {
            var layer = layers[l] = new(l == 0 ? layout.StepWidth : sizes[l - 1], sizes[l], offset);
            Draw(Parameters.AsSpan(offset..(layer.Biases + layer.Gates)), layer.Units, random);
        }
    }

    public override void Predict(float[] inputs, int rows, float[] outputs, int threads = 1) => ForEachShard(inputs, rows, threads, (traces, first, count) =>
    {
        for (var r = 0; r < count; r++)
        {
            outputs[first + r] = Output(FinalState(traces, r));
        }
    });

    public override void Differentiate(float[] inputs, float[] targets, int rows, int threads = 1)
    {
        var shards = PrepareBackward(rows);
        ForEachShard(inputs, rows, threads, (traces, first, count) =>
            Backward(traces, count, r => 2 * (Output(FinalState(traces, r)) - targets[first + r]) / rows, shardGradients[first / ShardRows], toInputs: false));
        Array.Clear(Gradient);
        for (var s = 0; s < shards; s++)
        {
            TensorPrimitives.Add(Gradient, shardGradients[s], Gradient);
        }
    }

    public override void InputGradients(float[] inputs, int rows, float[] gradients)
    {
        PrepareBackward(rows);
        ForEachShard(inputs, rows, 1, (traces, first, count) =>
        {
            Backward(traces, count, _ => 1, shardGradients[0], toInputs: true);
            for (var r = 0; r < count; r++)
            {
                foreach (var run in layout.Runs)
                {
                    Array.Copy(traces[0].JoinedSlopes[run.Step], (r * layers[0].Joined) + run.Slot, gradients, ((first + r) * layout.Width) + run.Column, run.Length);
                }
            }
        });
    }

    /// <summary>The logistic function, to 1e-7, from a short series for the exponential.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<float> Sigmoid(Vector256<float> x)
    {
        var t = Vector256.MinNative(Vector256.MaxNative(x * -1.44269504f, Vector256.Create(-40f)), Vector256.Create(40f));
        var whole = Vector256.Round(t);
        var r = (t - whole) * 0.69314718f;
        var series = Vector256.MultiplyAddEstimate(r, Vector256.Create(1f / 720), Vector256.Create(1f / 120));
        series = Vector256.MultiplyAddEstimate(r, series, Vector256.Create(1f / 24));
        series = Vector256.MultiplyAddEstimate(r, series, Vector256.Create(1f / 6));
        series = Vector256.MultiplyAddEstimate(r, series, Vector256.Create(0.5f));
        series = Vector256.MultiplyAddEstimate(r, series, Vector256<float>.One);
        series = Vector256.MultiplyAddEstimate(r, series, Vector256<float>.One);
        var exponential = (series.AsInt32() + (Vector256.ConvertToInt32Native(whole) << 23)).AsSingle();
        return Vector256<float>.One / (Vector256<float>.One + exponential);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<float> Tanh(Vector256<float> x) => (2f * Sigmoid(x + x)) - Vector256<float>.One;

    private Span<float> FinalState(Trace[] traces, int row) =>
        traces[^1].Joined[layout.Steps].AsSpan((row * layers[^1].Joined) + layers[^1].Inputs, layers[^1].Units);

    private void ForEachShard(float[] inputs, int rows, int threads, Action<Trace[], int, int> afterForward) => Workers.For(
        (rows + ShardRows - 1) / ShardRows,
        shard =>
        {
            var traces = spareTraces.TryTake(out var spare) ? spare : Array.ConvertAll(layers, layer => new Trace(layer, layout.Steps));
            var (first, count) = (shard * ShardRows, Math.Min(ShardRows, rows - (shard * ShardRows)));
            Forward(traces, inputs, first, count);
            afterForward(traces, first, count);
            spareTraces.Add(traces);
        },
        threads);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Forward(Trace[] traces, float[] inputs, int first, int rows)
    {
        foreach (var run in layout.Runs)
        {
            for (var r = 0; r < rows; r++)
            {
                inputs.AsSpan(((first + r) * layout.Width) + run.Column, run.Length).CopyTo(traces[0].Joined[run.Step].AsSpan((r * layers[0].Joined) + run.Slot));
            }
        }

        for (var l = 0; l < layers.Length; l++)
        {
            var (layer, trace) = (layers[l], traces[l]);
            for (var t = 0; t < layout.Steps; t++)
            {
                for (var r = 0; r < rows; r++)
                {
                    Parameters.AsSpan(layer.Biases, layer.Gates).CopyTo(trace.Gates[t].AsSpan(r * layer.Gates));
                }

                // The state before the first step is zero, and needs no product.
                var used = t == 0 ? layer.Inputs : layer.Joined;
                MatrixKernels.MultiplyAdd<float>(
                    new(trace.Joined[t], rows, used, 0, layer.Joined, 1), new(Parameters, used, layer.Gates, layer.Offset), new(trace.Gates[t], rows, layer.Gates));
                for (var r = 0; r < rows; r++)
                {
                    var state = Activate(layer, trace, t, r);
                    if (l + 1 < layers.Length)
                    {
                        state.CopyTo(Packed(traces[l + 1].Joined[t], r * layers[l + 1].Joined, layer.Units));
                    }
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Span<Vector256<float>> Activate(Layer layer, Trace trace, int t, int row)
    {
        var (units, n) = (layer.Units, layer.Units / Lanes);
        Span<Vector256<float>> gates = Packed(trace.Gates[t], row * layer.Gates, layer.Gates), state = Packed(trace.Joined[t + 1], (row * layer.Joined) + layer.Inputs, units);
        Span<Vector256<float>> before = Packed(trace.Cells[t], row * units, units), cells = Packed(trace.Cells[t + 1], row * units, units);
        for (var v = 0; v < n; v++)
        {
            var input = gates[v] = Sigmoid(gates[v]);
            var forget = gates[n + v] = Sigmoid(gates[n + v]);
            var candidate = gates[(2 * n) + v] = Tanh(gates[(2 * n) + v]);
            cells[v] = (forget * before[v]) + (input * candidate);
        }

        for (var v = 0; v < n; v++)
        {
            state[v] = (gates[(3 * n) + v] = Sigmoid(gates[(3 * n) + v])) * Tanh(cells[v]);
        }

        return state;
    }

    /// <returns>The number of shards.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int PrepareBackward(int rows)
    {
        foreach (var layer in layers)
        {
            var (offset, joined, gates) = (layer.Offset, layer.Joined, layer.Gates);
            for (var i = 0; i < joined; i++)
            {
                for (var j = 0; j < gates; j++)
                {
                    transposed[offset + (j * joined) + i] = Parameters[offset + (i * gates) + j];
                }
            }
        }

        var shards = (rows + ShardRows - 1) / ShardRows;
        while (shardGradients.Count < shards)
        {
            shardGradients.Add(new float[Parameters.Length]);
        }

        return shards;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Backward(Trace[] traces, int rows, Func<int, float> outputSlope, float[] gradient, bool toInputs)
    {
        Array.Clear(gradient);
        for (var r = 0; r < rows; r++)
        {
            var slopes = traces[^1].JoinedSlopes[layout.Steps].AsSpan((r * layers[^1].Joined) + layers[^1].Inputs, layers[^1].Units);
            OutputBackward(outputSlope(r), FinalState(traces, r), slopes, gradient);
        }

        for (var l = layers.Length - 1; l >= 0; l--)
        {
            var (layer, trace) = (layers[l], traces[l]);
            Array.Clear(trace.CellSlopes);
            for (var t = layout.Steps - 1; t >= 0; t--)
            {
                for (var r = 0; r < rows; r++)
                {
                    var fromAbove = l + 1 < layers.Length ? Packed(traces[l + 1].JoinedSlopes[t], r * layers[l + 1].Joined, layer.Units) : default;
                    ActivateBackward(layer, trace, t, r, fromAbove, Packed(gradient, layer.Biases, layer.Gates));
                }

                var gates = new MatrixView<float>(trace.Gates[t], rows, layer.Gates);
                var (first, end) = (l == 0 && !toInputs ? layer.Inputs : 0, t == 0 ? layer.Inputs : layer.Joined);
                if (!toInputs)
                {
                    MatrixKernels.MultiplyAdd(new(trace.Joined[t], end, rows, 0, 1, layer.Joined), gates, new(gradient, end, layer.Gates, layer.Offset));
                }

                Array.Clear(trace.JoinedSlopes[t], 0, rows * layer.Joined);
                MatrixKernels.MultiplyAdd(
                    gates, new(transposed, layer.Gates, end - first, layer.Offset + first, layer.Joined, 1), new(trace.JoinedSlopes[t], rows, end - first, first, layer.Joined, 1));
            }
        }
    }

    /// <summary>Replaces a row's gates by the derivatives by their inputs.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void ActivateBackward(Layer layer, Trace trace, int t, int row, Span<Vector256<float>> fromAbove, Span<Vector256<float>> byBias)
    {
        var (units, n, one) = (layer.Units, layer.Units / Lanes, Vector256<float>.One);
        Span<Vector256<float>> gates = Packed(trace.Gates[t], row * layer.Gates, layer.Gates), byCell = Packed(trace.CellSlopes, row * units, units);
        Span<Vector256<float>> before = Packed(trace.Cells[t], row * units, units), cells = Packed(trace.Cells[t + 1], row * units, units);
        var fromLater = Packed(trace.JoinedSlopes[t + 1], (row * layer.Joined) + layer.Inputs, units);
        for (var v = 0; v < n; v++)
        {
            Vector256<float> input = gates[v], forget = gates[n + v], candidate = gates[(2 * n) + v], output = gates[(3 * n) + v], squashed = Tanh(cells[v]);
            var byState = fromAbove.IsEmpty ? fromLater[v] : fromLater[v] + fromAbove[v];
            var cell = byCell[v] + (byState * output * (one - (squashed * squashed)));
            byCell[v] = cell * forget;
            byBias[v] += gates[v] = cell * candidate * input * (one - input);
            byBias[n + v] += gates[n + v] = cell * before[v] * forget * (one - forget);
            byBias[(2 * n) + v] += gates[(2 * n) + v] = cell * input * (one - (candidate * candidate));
            byBias[(3 * n) + v] += gates[(3 * n) + v] = byState * squashed * output * (one - output);
        }
    }

    private sealed record Layer(int Inputs, int Units, int Offset)
    {
        public int Joined => Inputs + Units;

        public int Gates => 4 * Units;

        public int Biases => Offset + (Joined * Gates);
    }

    /// <summary>One layer's values for one shard, by step. Step t reads <c>Joined[t]</c> and <c>Cells[t]</c>, and writes those of t + 1.</summary>
    private sealed class Trace(Layer layer, int steps)
    {
        public float[][] Joined { get; } = Arrays(steps + 1, layer.Joined);

        public float[][] JoinedSlopes { get; } = Arrays(steps + 1, layer.Joined);

        public float[][] Gates { get; } = Arrays(steps, layer.Gates);

        public float[][] Cells { get; } = Arrays(steps + 1, layer.Units);

        public float[] CellSlopes { get; } = new float[ShardRows * layer.Units];

        private static float[][] Arrays(int count, int width) => [.. Enumerable.Range(0, count).Select(_ => new float[ShardRows * width])];
    }
}
