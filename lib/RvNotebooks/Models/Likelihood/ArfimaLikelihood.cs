using System.Numerics.Tensors;

namespace RvNotebooks;

/// <summary>The likelihood of <see cref="ArfimaModel"/>. A point is μ, φ, d, θ, then the variance equation's coordinates, then the law's.</summary>
internal sealed class ArfimaLikelihood(ArfimaModel model, string column) : Likelihood
{
    private const int MeanSize = 4;

    private readonly bool isExponential = model.Errors == ErrorVariance.Egarch;
    private FractionalFilter filter = null!;
    private double[] measure = [], differenced = [], inD = [], ofConstant = [], reciprocals = [];
    private (int Start, int End) filtered;
    private double scale;

    public override Coordinate[] Coordinates { get; } =
    [
        new(0, 50, 0.05), new(-0.999, 0.999, 0.02), new(0, model.MaxD, 0.02), new(-0.999, 0.999, 0.02),
        .. model.Errors == ErrorVariance.Garch ? GarchRecursion.Coordinates
            : model.HasLaggedMeasure ? EgarchRecursion.Coordinates : [.. EgarchRecursion.Coordinates[..^1], new(0, 0, 1)],
        .. JohnsonSu.Coordinates,
    ];

    public override double[][] Starts => isExponential ? ArfimaPoints.EgarchStarts : ArfimaPoints.GarchStarts;

    protected override (double Centre, double Spread)[] Usual =>
        !model.ShrinksShortWindows ? [] : isExponential ? ArfimaPoints.UsualEgarch : ArfimaPoints.UsualGarch;

    // EGARCH's β, which rises and falls with φ; but φ itself where it is low and d does the work, and under GARCH.
    public override int Persistence(double[] start) => isExponential && start[1] > 0.5 ? MeanSize + 3 : 1;

    public override double Evaluate(ReadOnlySpan<double> point, Span<double> gradient)
    {
        FindErrors(point);
        var variance = point[MeanSize..^2];
        if (isExponential)
        {
            EgarchRecursion.Forward(variance, measure, Rows);
        }
        else
        {
            GarchRecursion.Forward(variance, Rows);
        }

        var value = new JohnsonSu(point[^2..]).LogLikelihood(Rows, gradient[^2..]);
        if (isExponential)
        {
            EgarchRecursion.Backward(variance, measure, Rows, gradient[MeanSize..]);
        }
        else
        {
            GarchRecursion.Backward(variance, Rows, gradient[MeanSize..]);
        }

        MeanGradient(point, gradient);
        return value;
    }

    public override (string Name, double Value)[] Parameters(ReadOnlySpan<double> point)
    {
        var law = new JohnsonSu(point[^2..]);
        var v = point[MeanSize..];
        (string, double)[] variance;
        if (isExponential)
        {
            var omega = v[0] + (v[2] * (law.MeanAbsolute - EgarchRecursion.SizeCentre)) - v[4] + ((1 - v[3]) * 2 * Math.Log(scale));
            variance = [("ω", omega), ("α", v[1]), ("γ", v[2]), ("β", v[3]), .. model.HasLaggedMeasure ? new[] { ("ζ", v[4] / scale) } : []];
        }
        else
        {
            var (omega, alpha, beta) = GarchRecursion.Parameters(v);
            variance = [("ω", omega * scale * scale), ("α", alpha), ("β", beta)];
        }

        return [("μ", point[0] * scale), ("φ", point[1]), ("d", point[2]), ("θ", point[3]), .. variance, ("skew", law.Skew), ("shape", law.Shape)];
    }

    public override void Forecast(ReadOnlySpan<double> point, Span<double> path)
    {
        FindErrors(point);
        var (count, mu, phi) = (Rows.Count, point[0], point[1]);
        double[] weights = new double[count + path.Length], deviations = new double[weights.Length];
        FractionalFilter.Weights(point[2], weights);
        Array.Reverse(weights);
        TensorPrimitives.Subtract(Rows.Used(measure), mu, deviations);
        var expected = (phi * differenced[count - 1]) + (point[3] * Rows.Errors[count - 1]);
        for (var t = count; t < deviations.Length; t++, expected *= phi)
        {
            deviations[t] = expected - Reduce.Dot(weights.AsSpan(weights.Length - 1 - t, t), deviations.AsSpan(0, t));
            path[t - count] = scale * (mu + deviations[t]);
        }
    }

    protected override void Reserve(int capacity)
    {
        (filter, filtered) = (new(capacity), default);
        (measure, differenced, inD, ofConstant) = (new double[capacity], new double[capacity], new double[capacity], new double[capacity]);
        reciprocals = [.. Enumerable.Range(1, capacity).Select(t => 1.0 / t)];
    }

    protected override bool Read(History past, int start)
    {
        var values = Column(past, column, start);
        for (var t = filtered.Start; t < Math.Min(start, filtered.End); t++)
        {
            filter.DropOldest();
        }

        foreach (var value in values[Math.Max(filtered.End - start, 0)..])
        {
            filter.Append(value);
        }

        filtered = (start, past.Count);
        scale = Vectors.Mean(values);
        UnitsCorrection = -values.Length * Math.Log(scale);
        TensorPrimitives.Divide(values, scale, measure);
        return scale > 0 && Varies(values);
    }

    private void FindErrors(ReadOnlySpan<double> point)
    {
        var (mu, phi, d, theta) = (point[0], point[1], point[2], point[3]);
        filter.Apply(d, 1 / scale, differenced, inD);
        double[] errors = Rows.Errors, u = differenced, slopes = inD, ones = ofConstant, inverse = reciprocals;

        // The filter applied to a constant 1, and its derivative in d.
        double one = 1, oneInD = 0, before = 0, error = 0;
        for (int t = 0, count = Rows.Count; t < count; t++)
        {
            var now = u[t] -= mu * one;
            slopes[t] -= mu * oneInD;
            ones[t] = one;
            errors[t] = error = now - (phi * before) - (theta * error);
            var ratio = 1 - (d * inverse[t]);
            oneInD = (oneInD * ratio) - (one * inverse[t]);
            one *= ratio;
            before = now;
        }
    }

    private void MeanGradient(ReadOnlySpan<double> point, Span<double> gradient)
    {
        var (phi, theta) = (point[1], point[3]);
        double[] errors = Rows.Errors, slopes = Rows.Slopes, u = differenced, uInD = inD, ones = ofConstant;
        double later = 0, mu = 0, ar = 0, d = 0, ma = 0;
        for (var t = Rows.Count - 1; t >= 0; t--)
        {
            var now = slopes[t] - (theta * later);
            var inU = now - (phi * later);
            mu -= inU * ones[t];
            ar -= later * u[t];
            d += inU * uInD[t];
            ma -= later * errors[t];
            later = now;
        }

        (gradient[0], gradient[1], gradient[2], gradient[3]) = (mu, ar, d, ma);
    }
}
