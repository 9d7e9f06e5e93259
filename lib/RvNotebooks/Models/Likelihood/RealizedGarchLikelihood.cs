using System.Numerics.Tensors;

namespace RvNotebooks;

/// <summary>
/// The joint likelihood of <see cref="RealizedGarchModel"/>. A point is μ, ω, β, γ, ξ, φ, τ₁, τ₂ and ln √λ. The two forms differ only
/// in whether the state and the measure are logarithms.
/// </summary>
internal sealed class RealizedGarchLikelihood(RealizedGarchModel model, string column, ForecastTask task) : Likelihood
{
    private readonly bool isLog = model.Form == RealizedGarchForm.LogLinear;
    private double[] returns = [], measure = [];
    private double variance, scale;
    private int rowsSeen;

    public override Coordinate[] Coordinates { get; } =
    [
        new(-10, 10, 0.03), new(model.Form == RealizedGarchForm.LogLinear ? -10 : 1e-8, 10, 0.01), new(0, 0.999, 0.01), new(0, 5, 0.01),
        new(-50, 50, 0.02), new(0, 20, 0.02), new(-10, 10, 0.02), new(-10, 10, 0.02), new(-8, 5, 0.02),
    ];

    public override double[][] Starts => isLog
        ? [[0, 0, 0.6, 0.35, 0, 1, 0, 0.1, -0.5], [0, 0, 0.9, 0.08, 0, 1, 0, 0.1, -0.5]]
        : [[0, 0.05, 0.6, 0.35, 0, 1, 0, 0.1, 0], [0, 0.02, 0.9, 0.08, 0, 1, 0, 0.1, 0]];

    // β.
    public override int Persistence(double[] start) => 2;

    public override double Evaluate(ReadOnlySpan<double> point, Span<double> gradient)
    {
        Filter(point);
        Rows.Normal(isLog);
        var (beta, xi, phi, tau1, tau2) = (point[2], point[4], point[5], point[6], point[7]);
        var (precision, constant) = (Math.Exp(-2 * point[8]), point[8] + Innovations.HalfLogTwoPi);
        double[] state = Rows.State, inverse = Rows.InverseDeviation, standardised = Rows.Standardised, terms = Rows.Terms, x = measure;
        double later = 0, inMu = 0, inOmega = 0, inBeta = 0, inGamma = 0, inXi = 0, inPhi = 0, inTau1 = 0, inTau2 = 0, squares = 0;
        for (var t = Rows.Count - 1; t >= 0; t--)
        {
            var z = standardised[t];
            var u = x[t] - xi - (phi * state[t]) - (tau1 * z) - (tau2 * ((z * z) - 1));
            var pull = u * precision;
            var inZ = (pull * (tau1 + (2 * tau2 * z))) - z;
            terms[t] -= constant + (0.5 * u * pull);
            squares += u * pull;
            inXi += pull;
            inPhi += pull * state[t];
            inTau1 += pull * z;
            inTau2 += pull * ((z * z) - 1);
            inMu -= inZ * inverse[t];
            inOmega += later;
            inBeta += later * state[t];
            inGamma += later * x[t];
            later = (beta * later) + ((phi * pull) - (0.5 * (1 + (inZ * z)) * (isLog ? 1 : inverse[t] * inverse[t])));
        }

        inMu -= 2 * Vectors.Mean(Rows.Used(Rows.Errors)) * later / (isLog ? Rows.MeanSquare : 1);
        ReadOnlySpan<double> all = [inMu, inOmega, inBeta, inGamma, inXi, inPhi, inTau1, inTau2, squares - Rows.Count];
        all.CopyTo(gradient);
        return Reduce.Sum(Rows.Used(terms));
    }

    public override (string Name, double Value)[] Parameters(ReadOnlySpan<double> point)
    {
        var (omega, beta, gamma, xi, phi) = (point[1], point[2], point[3], point[4], point[5]);
        var (v, m, unit) = (Math.Log(variance), Math.Log(scale), isLog ? 1 : scale);
        (omega, gamma, xi, phi) = isLog
            ? (omega + ((1 - beta) * v) - (gamma * m), gamma, xi + m - (phi * v), phi)
            : (omega * variance, gamma * variance / scale, xi * scale, phi * scale / variance);
        return
        [
            ("μ", point[0] * Math.Sqrt(variance)), ("ω", omega), ("β", beta), ("γ", gamma),
            ("ξ", xi), ("φ", phi), ("τ₁", point[6] * unit), ("τ₂", point[7] * unit), ("√λ", Math.Exp(point[8]) * unit),
        ];
    }

    public override void Forecast(ReadOnlySpan<double> point, Span<double> path)
    {
        var (omega, beta, gamma, xi, phi) = (point[1], point[2], point[3], point[4], point[5]);
        var state = Filter(point);
        Span<double> shocks = Rows.Used(Rows.Slopes), scaled = Rows.Used(Rows.Scratch);
        TensorPrimitives.MultiplyAdd(Rows.Used(Rows.State), -phi, Rows.Used(measure), shocks);
        TensorPrimitives.Subtract(shocks, xi, shocks);

        // Each shock to come multiplies the measure by exp(weight × shock), whose mean is taken over the window's own shocks:
        // under the normal law it is infinite once τ₂ reaches one half. A day's own shock does not enter its return variance.
        var ofReturns = model.ForecastsReturnVariance;
        double weight = ofReturns ? 0 : 1, factor = 1;
        for (var h = 0; h < path.Length; h++)
        {
            var expected = xi + (phi * state);
            if (isLog)
            {
                TensorPrimitives.Multiply(shocks, weight, scaled);
                TensorPrimitives.Exp(scaled, scaled);
                factor *= Vectors.Mean(scaled);
                weight = h == 0 ? (ofReturns ? 1 : phi) * gamma : weight * (beta + (phi * gamma));
            }

            var (unit, level) = ofReturns ? (variance, state) : (scale, expected);
            path[h] = unit * (isLog ? factor * Math.Exp(level) : level);
            state = omega + (beta * state) + (gamma * expected);
        }
    }

    protected override void Reserve(int capacity) => (returns, measure) = (new double[capacity], new double[capacity]);

    protected override bool Read(History past, int start)
    {
        ReadOnlySpan<double> r = Column(past, model.Returns, start), values = Column(past, column, start);
        (variance, scale) = (Reduce.SumOfSquares(r) / r.Length, Vectors.Mean(values));
        if (!(scale > 0 && Varies(r) && Varies(values)))
        {
            return false;
        }

        // In the log-linear form the density is that of the measure's logarithm.
        UnitsCorrection = -r.Length * ((Math.Log(variance) / 2) + (isLog ? 0 : Math.Log(scale)));
        TensorPrimitives.Divide(r, Math.Sqrt(variance), returns);
        var x = Rows.Used(measure);
        TensorPrimitives.Divide(values, scale, x);
        if (isLog)
        {
            ReplaceZeros(x, past, start);
            TensorPrimitives.Log(x, x);
        }

        return true;
    }

    private void ReplaceZeros(Span<double> x, History past, int start)
    {
        for (var t = 0; t < x.Length; t++)
        {
            if (x[t] <= 0)
            {
                x[t] = past.Through(start + t).LastPositive(column) is > 0 and var earlier ? earlier / scale : 1;
                if (start + t >= rowsSeen)
                {
                    task.Note("zero measure: latest positive value used in the logarithm");
                }
            }
        }

        rowsSeen = past.Count;
    }

    /// <returns>The state of the row after the last.</returns>
    private double Filter(ReadOnlySpan<double> point)
    {
        var (omega, beta, gamma) = (point[1], point[2], point[3]);
        TensorPrimitives.Subtract(Rows.Used(returns), point[0], Rows.Errors);
        Span<double> states = Rows.Used(Rows.State), x = Rows.Used(measure);
        var state = isLog ? Math.Log(Rows.MeanSquare) : Rows.MeanSquare;
        for (var t = 0; t < x.Length; t++)
        {
            states[t] = state;
            state = omega + (gamma * x[t]) + (beta * state);
        }

        Rows.Standardise(isLog);
        return state;
    }
}
