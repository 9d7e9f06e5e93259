namespace RvNotebooks.Learning.Tests;

/// <summary>Reference values are from tests/reference/networks.py, which runs PyTorch in double precision from the same weights.</summary>
public class NetworkTests
{
    private const int Count = 150;
    private const int Width = 12;
    private static readonly float[] X = [.. PortableData.Uniform(Count * Width, 777).Select(u => (float)(4 * u))];
    private static readonly float[] Y = [.. PortableData.Uniform(Count, 999).Select(u => (float)u)];

    [Fact]
    public void The_mlp_matches_PyTorch() => AssertMatches(
        new MlpNetwork(Width, [16, 8], new Rng(1)),
        gradient: [-0.0055535, 0.1581766, -0.1903344, -0.1808442],
        outputs: [0.0505532, 0.5275714, 0.1188139, 0.2532118],
        inputGradients: [0.0674013, -0.0361734, -0.1396798, 0.0793841],
        gradientAfterTwoAdamSteps: [0.0169909, 0.1254684, -0.1203956, -0.1039079]);

    [Fact]
    public void The_lstm_matches_PyTorch() => AssertMatches(
        new LstmNetwork(new([6, 6], period: 2), [16, 8], new Rng(1)),
        gradient: [-0.1063305, 0.2053523, 0.0304624, -0.1158561],
        outputs: [-0.0596871, -0.8836959, 0.1496849, -0.1533047],
        inputGradients: [0.0335540, 0.1243450, 0.1257663, -0.1270344],
        gradientAfterTwoAdamSteps: [-0.0529282, 0.1216096, -0.0033566, -0.0803148]);

    [Fact]
    public void A_batch_split_over_threads_has_the_same_gradient_to_the_bit()
    {
        float[] values = [.. new Rng(1).Normals(600 * 120).Select(z => (float)z)];
        foreach (var network in new Network[] { new MlpNetwork(120, [128, 8], new Rng(1)), new LstmNetwork(new([60, 60], 20), [16, 8], new Rng(1)) })
        {
            network.Differentiate(values, values, 600, threads: 1);
            float[] alone = [.. network.Gradient];
            network.Differentiate(values, values, 600, threads: 3);
            Assert.Equal(alone, network.Gradient);
        }
    }

    [Fact]
    public void Series_of_unequal_length_end_in_the_last_step()
    {
        var layout = new SequenceLayout([1, 5], period: 2);
        Assert.Equal((6, 3, 3), (layout.Width, layout.Steps, layout.StepWidth));
        Assert.Equal([(0, 1, 2, 0), (4, 2, 2, 1), (2, 2, 1, 1), (1, 1, 0, 2)], layout.Runs);
    }

    private static void AssertMatches(Network network, double[] gradient, double[] outputs, double[] inputGradients, double[] gradientAfterTwoAdamSteps)
    {
        Array.ConvertAll(PortableData.Uniform(network.Parameters.Length, 12345), u => (float)u).CopyTo(network.Parameters, 0);
        network.Differentiate(X, Y, Count);
        AssertDigest(gradient, network.Gradient);

        var (predicted, slopes) = (new float[Count], new float[X.Length]);
        network.Predict(X, Count, predicted);
        network.InputGradients(X, Count, slopes);
        AssertDigest(outputs, predicted);
        AssertDigest(inputGradients, slopes);

        var trainer = new NetworkTrainer(network, new Mlp { LearningRate = 0.01 }, new FixedRows(), new Rng(1), threads: 1);
        trainer.Epoch();
        trainer.Epoch();
        trainer.Epoch();
        AssertDigest(gradientAfterTwoAdamSteps, network.Gradient);
    }

    // Random projections: the errors of all the values add up in each.
    private static void AssertDigest(double[] expected, float[] values) => Assert.Equal(
        expected,
        Enumerable.Range(1, 4).Select(k => values.Zip(PortableData.Uniform(values.Length, (1000 * k) + 7), (value, u) => value * u).Sum()),
        (a, b) => Math.Abs(a - b) < 1e-5);

    private sealed class FixedRows : IRows
    {
        int IRows.Count => Count;

        int IRows.Width => Width;

        public float Read(int row, Span<float> inputs)
        {
            X.AsSpan(row * Width, Width).CopyTo(inputs);
            return Y[row];
        }
    }
}
