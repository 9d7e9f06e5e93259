namespace RvNotebooks;

/// <summary>σₜ² = ω + α εₜ₋₁² + β σₜ₋₁² (Bollerslev 1986).</summary>
internal static class GarchRecursion
{
    /// <summary>ln ω, α + β and α/(α + β), in which positivity and stationarity are plain bounds.</summary>
    public static readonly Coordinate[] Coordinates = [new(-16, 5, 0.1), new(0, 0.999, 0.01), new(0, 1, 0.02)];

    public static (double Omega, double Alpha, double Beta) Parameters(ReadOnlySpan<double> point) =>
        (Math.Exp(point[0]), point[1] * point[2], point[1] * (1 - point[2]));

    /// <returns>The variance of the row after the last.</returns>
    public static double Forward(ReadOnlySpan<double> point, Innovations rows)
    {
        var (omega, alpha, beta) = Parameters(point);
        Span<double> errors = rows.Used(rows.Errors), state = rows.Used(rows.State);
        var variance = rows.MeanSquare;
        for (var t = 0; t < errors.Length; t++)
        {
            state[t] = variance;
            variance = omega + (alpha * errors[t] * errors[t]) + (beta * variance);
        }

        rows.Standardise(stateIsLog: false);
        return variance;
    }

    public static void Backward(ReadOnlySpan<double> point, Innovations rows, Span<double> gradient)
    {
        var (omega, alpha, beta) = Parameters(point);
        double[] errors = rows.Errors, state = rows.State, inverse = rows.InverseDeviation, z = rows.Standardised, slopes = rows.Slopes;
        double later = 0, inOmega = 0, inAlpha = 0, inBeta = 0;
        for (var t = rows.Count - 1; t >= 0; t--)
        {
            var (slope, error, scale) = (slopes[t], errors[t], inverse[t]);
            inOmega += later;
            inAlpha += later * error * error;
            inBeta += later * state[t];
            slopes[t] = (slope * scale) + (2 * alpha * error * later);
            later = (beta * later) - (0.5 * (1 + (slope * z[t])) * scale * scale);
        }

        rows.AddStartUp(later);
        (gradient[0], gradient[1], gradient[2]) = (omega * inOmega, (point[2] * inAlpha) + ((1 - point[2]) * inBeta), point[1] * (inAlpha - inBeta));
    }
}
