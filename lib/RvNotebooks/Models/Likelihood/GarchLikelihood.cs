using System.Numerics.Tensors;

namespace RvNotebooks;

/// <summary>The likelihood of <see cref="GarchModel"/>. A point is μ, then the variance equation's coordinates.</summary>
internal sealed class GarchLikelihood(string column) : Likelihood
{
    private double[] returns = [];
    private double variance;

    public override Coordinate[] Coordinates { get; } = [new(-10, 10, 0.03), .. GarchRecursion.Coordinates];

    public override double[][] Starts => [[0, -3, 0.95, 0.1], [0, -0.7, 0.5, 0.3], [0, -5.3, 0.995, 0.02]];

    // α + β.
    public override int Persistence(double[] start) => 2;

    public override double Evaluate(ReadOnlySpan<double> point, Span<double> gradient)
    {
        Filter(point);
        var value = Rows.Normal(stateIsLog: false);
        GarchRecursion.Backward(point[1..], Rows, gradient[1..]);
        gradient[0] = -Reduce.Sum(Rows.Used(Rows.Slopes));
        return value;
    }

    public override (string Name, double Value)[] Parameters(ReadOnlySpan<double> point)
    {
        var (omega, alpha, beta) = GarchRecursion.Parameters(point[1..]);
        return [("μ", point[0] * Math.Sqrt(variance)), ("ω", omega * variance), ("α", alpha), ("β", beta)];
    }

    public override void Forecast(ReadOnlySpan<double> point, Span<double> path)
    {
        var (omega, alpha, beta) = GarchRecursion.Parameters(point[1..]);
        var next = Filter(point);
        for (var h = 0; h < path.Length; h++, next = omega + ((alpha + beta) * next))
        {
            path[h] = next * variance;
        }
    }

    protected override void Reserve(int capacity) => returns = new double[capacity];

    protected override bool Read(History past, int start)
    {
        var values = Column(past, column, start);
        variance = Reduce.SumOfSquares(values) / values.Length;
        UnitsCorrection = -values.Length * Math.Log(variance) / 2;
        TensorPrimitives.Divide(values, Math.Sqrt(variance), returns);
        return Varies(values);
    }

    private double Filter(ReadOnlySpan<double> point)
    {
        TensorPrimitives.Subtract(Rows.Used(returns), point[0], Rows.Errors);
        return GarchRecursion.Forward(point[1..], Rows);
    }
}
