using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace RvNotebooks.Learning;

/// <summary>
/// Layers of linear map, batch normalisation (Ioffe and Szegedy 2015) and ReLU. A layer's parameters are its weights (inputs × units),
/// then the normalisation's gains and shifts; its statistics are the running means, then the variances.
/// </summary>
internal sealed class MlpNetwork : Network
{
    private const float Momentum = 0.1f;
    private const float Epsilon = 1e-5f;
    private readonly Layer[] layers;

    public MlpNetwork(int width, int[] sizes, Rng random)
        : base(sizes.Prepend(width).Zip(sizes, (inputs, units) => (inputs + 2) * units).Sum(), sizes[^1], random)
    {
        Statistics = new float[2 * sizes.Sum()];
        layers = new Layer[sizes.Length];
        for (int l = 0, offset = 0, statistics = 0; l < sizes.Length; offset = layers[l].Shifts + sizes[l], statistics += 2 * sizes[l], l++)
        {
            var layer = layers[l] = new(l == 0 ? width : sizes[l - 1], sizes[l], offset, statistics);
            Draw(Parameters.AsSpan(offset..layer.Gains), layer.Inputs, random);
            Parameters.AsSpan(layer.Gains, layer.Units).Fill(1);
            Statistics.AsSpan(statistics + layer.Units, layer.Units).Fill(1);
        }
    }

    public override float[] Statistics { get; }

    public override void Predict(float[] inputs, int rows, float[] outputs, int threads = 1)
    {
        var top = Forward(inputs, rows, isTraining: false, threads);
        for (var r = 0; r < rows; r++)
        {
            outputs[r] = Output(top.Outputs.AsSpan(r * top.Units, top.Units));
        }
    }

    public override void Differentiate(float[] inputs, float[] targets, int rows, int threads = 1) => Backward(inputs, targets, rows, null, threads);

    public override void InputGradients(float[] inputs, int rows, float[] gradients) => Backward(inputs, null, rows, gradients, 1);

    private Layer Forward(float[] inputs, int rows, bool isTraining, int threads)
    {
        foreach (var layer in layers)
        {
            layer.Reserve(rows);
            Array.Clear(layer.Normalised, 0, rows * layer.Units);
            MatrixKernels.MultiplyAdd(new(inputs, rows, layer.Inputs), layer.Weights(Parameters), new(layer.Normalised, rows, layer.Units), threads);
            Normalise(layer, rows, isTraining);
            inputs = layer.Outputs;
        }

        return layers[^1];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Normalise(Layer layer, int rows, bool isTraining)
    {
        var units = layer.Units;
        Span<Vector256<float>> runningMeans = Packed(Statistics, layer.Running, units), runningVariances = Packed(Statistics, layer.Running + units, units);
        Span<Vector256<float>> means = isTraining ? Packed(layer.Means, 0, units) : runningMeans, scales = Packed(layer.Scales, 0, units);
        if (isTraining)
        {
            BatchMoments(layer.Normalised, rows, means, scales);
        }

        for (var v = 0; v < scales.Length; v++)
        {
            if (isTraining)
            {
                runningMeans[v] += Momentum * (means[v] - runningMeans[v]);
                runningVariances[v] += Momentum * ((scales[v] * (rows / (rows - 1f))) - runningVariances[v]);
            }

            scales[v] = Vector256<float>.One / Vector256.Sqrt((isTraining ? scales[v] : runningVariances[v]) + Vector256.Create(Epsilon));
        }

        Span<Vector256<float>> gains = Packed(Parameters, layer.Gains, units), shifts = Packed(Parameters, layer.Shifts, units);
        for (var r = 0; r < rows; r++)
        {
            Span<Vector256<float>> z = Packed(layer.Normalised, r * units, units), outputs = Packed(layer.Outputs, r * units, units);
            for (var v = 0; v < z.Length; v++)
            {
                z[v] = (z[v] - means[v]) * scales[v];
                outputs[v] = Vector256.MaxNative((z[v] * gains[v]) + shifts[v], Vector256<float>.Zero);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void BatchMoments(float[] values, int rows, Span<Vector256<float>> means, Span<Vector256<float>> variances)
    {
        var (units, share) = (means.Length * Lanes, 1f / rows);
        means.Clear();
        variances.Clear();
        for (var r = 0; r < rows; r++)
        {
            var z = Packed(values, r * units, units);
            for (var v = 0; v < z.Length; v++)
            {
                means[v] += z[v] * share;
            }
        }

        for (var r = 0; r < rows; r++)
        {
            var z = Packed(values, r * units, units);
            for (var v = 0; v < z.Length; v++)
            {
                var deviation = z[v] - means[v];
                variances[v] += deviation * deviation * share;
            }
        }
    }

    /// <summary>With targets, differentiates the training loss by the parameters; without, each prediction by its inputs.</summary>
    private void Backward(float[] inputs, float[]? targets, int rows, float[]? inputGradients, int threads)
    {
        var isTraining = targets is not null;
        var top = Forward(inputs, rows, isTraining, threads);
        Array.Clear(Gradient);
        for (var r = 0; r < rows; r++)
        {
            var hidden = top.Outputs.AsSpan(r * top.Units, top.Units);
            OutputBackward(targets is null ? 1 : 2 * (Output(hidden) - targets[r]) / rows, hidden, top.Slopes.AsSpan(r * top.Units, top.Units), Gradient);
        }

        for (var l = layers.Length - 1; l >= 0; l--)
        {
            var layer = layers[l];
            NormaliseBackward(layer, rows, isTraining);
            MatrixView<float> slopes = new(layer.Slopes, rows, layer.Units), below = new(l == 0 ? inputs : layers[l - 1].Outputs, rows, layer.Inputs);
            if (isTraining)
            {
                MatrixKernels.MultiplyAdd(below.Transposed, slopes, layer.Weights(Gradient), threads);
            }

            if ((l == 0 ? inputGradients : layers[l - 1].Slopes) is { } result)
            {
                Array.Clear(result, 0, rows * layer.Inputs);
                MatrixKernels.MultiplyAdd(slopes, layer.Weights(Parameters).Transposed, new(result, rows, layer.Inputs), threads);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void NormaliseBackward(Layer layer, int rows, bool isTraining)
    {
        var units = layer.Units;
        Span<Vector256<float>> byGain = Packed(Gradient, layer.Gains, units), byShift = Packed(Gradient, layer.Shifts, units);
        for (var r = 0; r < rows; r++)
        {
            Span<Vector256<float>> d = Packed(layer.Slopes, r * units, units), z = Packed(layer.Normalised, r * units, units);
            var outputs = Packed(layer.Outputs, r * units, units);
            for (var v = 0; v < d.Length; v++)
            {
                d[v] &= Vector256.GreaterThan(outputs[v], Vector256<float>.Zero);
                byShift[v] += d[v];
                byGain[v] += d[v] * z[v];
            }
        }

        // In training, each row also moves the batch's mean and variance.
        var share = isTraining ? 1f / rows : 0;
        Span<Vector256<float>> gains = Packed(Parameters, layer.Gains, units), scales = Packed(layer.Scales, 0, units);
        for (var r = 0; r < rows; r++)
        {
            Span<Vector256<float>> d = Packed(layer.Slopes, r * units, units), z = Packed(layer.Normalised, r * units, units);
            for (var v = 0; v < d.Length; v++)
            {
                d[v] = gains[v] * scales[v] * (d[v] - (share * (byShift[v] + (z[v] * byGain[v]))));
            }
        }
    }

    private sealed record Layer(int Inputs, int Units, int Offset, int Running)
    {
        public int Gains => Offset + (Inputs * Units);

        public int Shifts => Gains + Units;

        public float[] Means { get; } = new float[Units];

        public float[] Scales { get; } = new float[Units];

        public float[] Normalised { get; private set; } = [];

        public float[] Outputs { get; private set; } = [];

        public float[] Slopes { get; private set; } = [];

        public MatrixView<float> Weights(float[] parameters) => new(parameters, Inputs, Units, Offset);

        public void Reserve(int rows)
        {
            if (Outputs.Length < rows * Units)
            {
                (Normalised, Outputs, Slopes) = (new float[rows * Units], new float[rows * Units], new float[rows * Units]);
            }
        }
    }
}
