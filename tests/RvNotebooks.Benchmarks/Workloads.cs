using System.Numerics.Tensors;
using RvNotebooks.Learning;

namespace RvNotebooks.Benchmarks;

/// <summary>What is timed, and what the peer must agree with.</summary>
internal sealed record Workload(Action Run, Func<double[]> Answer)
{
    public static Workload Of<T>(Func<T> run, Func<T, IEnumerable<double>> answer)
    {
        T result = default!;
        return new(() => result = run(), () => [.. answer(result)]);
    }
}

internal static class Workloads
{
    private const int DaysInChunk = 500;

    public static Workload Prepare(string name, double[] input, int[] sizes) => name switch
    {
        "measures" => Measures(input, sizes[0]),
        "bandwidth" => Bandwidth(input),
        "har" => RollingHar(input, sizes[0]),
        "arfima" => RollingArfima(input),
        "mcs" => ConfidenceSet(input, sizes[0], sizes[1]),
        "lasso" => LassoPath(input, sizes[0]),
        "mlp" => Epoch(input, sizes[0], new Mlp(), () => new MlpNetwork(sizes[0], [.. new Mlp().Layers], new Rng(1))),
        "lstm" => Epoch(input, sizes[0], new Lstm(), () => new LstmNetwork(new([sizes[0]], sizes[1]), [.. new Lstm().Layers], new Rng(1))),
        "euler" => Euler(sizes[0], sizes[1]),
        _ => throw new ArgumentException($"There is no workload {name}.", nameof(name)),
    };

    private static MeasureSeries Daily(double[] rv, int number) =>
        new($"S{number}", Enumerable.Range(0, rv.Length).Select(new LocalDate(1900, 1, 1).PlusDays), ("rv", rv));

    private static Workload Measures(double[] returns, int perDay)
    {
        var days = new RealizedMeasures[returns.Length / perDay];
        void Chunk(int chunk)
        {
            for (var d = chunk * DaysInChunk; d < Math.Min((chunk + 1) * DaysInChunk, days.Length); d++)
            {
                days[d] = RealizedMeasures.Of(returns.AsSpan(d * perDay, perDay));
            }
        }

        return new(
            () => Workers.For((days.Length / DaysInChunk) + 1, Chunk),
            () => [.. days.SelectMany(m => new[] { m.Rv, m.Bv, m.RsPos, m.RsNeg, m.Rq, m.Tpq, m.MedRv, m.MedRq, m.MinRv })]);
    }

    private static Workload Bandwidth(double[] values)
    {
        var parts = Environment.ProcessorCount;
        return Workload.Of(() => Workers.Map(parts, part => TensorPrimitives.Sum(values.AsSpan(part * (values.Length / parts), values.Length / parts))), sums => sums);
    }

    private static Workload RollingHar(double[] rv, int days)
    {
        var panel = new Panel(rv.Chunk(days).Select(Daily));
        var options = new BacktestOptions { Horizons = [1, 5, 22], Filter = ForecastFilter.None };
        return Workload.Of(() => Backtest.Run(panel, [Har.Standard], options), table => table.Series.SelectMany(series => series.Forecasts));
    }

    private static Workload RollingArfima(double[] rv)
    {
        var (series, model) = (Daily(rv, 0), new ArfimaModel("arfima-egarch", ErrorVariance.Egarch) { HasLaggedMeasure = false, MaxD = 0.5 });
        return Workload.Of(() => model.RollingLogLikelihoods(series, 1000), values => values);
    }

    private static Workload ConfidenceSet(double[] losses, int days, int draws)
    {
        var table = new LossTable(losses.Chunk(days).Select((one, m) => ($"{m}", (IReadOnlyList<double>)one)));
        return Workload.Of(() => table.ConfidenceSet(new() { Draws = draws, BlockLength = 16 }), set => table.Models.Select(model => set[model]));
    }

    private static Workload LassoPath(double[] xThenY, int width)
    {
        var rows = xThenY.Length / (width + 1);
        LinearFit[] Path()
        {
            var path = new LassoPath(CrossProducts.Of(xThenY.AsSpan(0, rows * width), xThenY.AsSpan(rows * width)));
            return Array.ConvertAll(path.Penalties(), path.At);
        }

        return Workload.Of(Path, fits => fits.SelectMany(fit => fit.Slopes.Prepend(fit.Penalty)));
    }

    /// <summary>The answer is a fresh network's weights, then its gradient on the first batch.</summary>
    private static Workload Epoch(double[] xThenY, int width, NeuralLearner settings, Func<Network> create)
    {
        var rows = new FloatRows(Array.ConvertAll(xThenY, value => (float)value), width);
        var trainer = new NetworkTrainer(create(), settings, rows, new Rng(1), Environment.ProcessorCount);
        return new(() => trainer.Epoch(), () =>
        {
            var (fresh, inputs, targets) = (create(), new float[settings.BatchRows * width], new float[settings.BatchRows]);
            rows.Read(0, inputs, targets);
            fresh.Differentiate(inputs, targets, settings.BatchRows);
            return [.. fresh.Parameters.Concat(fresh.Gradient).Select(value => (double)value)];
        });
    }

    private static Workload Euler(int paths, int days) => Workload.Of(
        () => Workers.Map(paths, path => Diffusion.OneFactor.Days(path + 1).Take(days).Select(day => Realized.Variance(day.Returns.Span)).ToArray()),
        rv => rv.SelectMany(path => path));

    private sealed class FloatRows(float[] xThenY, int width) : IRows
    {
        public int Count { get; } = xThenY.Length / (width + 1);

        public int Width => width;

        public float Read(int row, Span<float> inputs)
        {
            xThenY.AsSpan(row * width, width).CopyTo(inputs);
            return xThenY[(Count * width) + row];
        }
    }
}
