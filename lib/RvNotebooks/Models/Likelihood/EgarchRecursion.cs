namespace RvNotebooks;

/// <summary>
/// ln σₜ² = c + α sₜ₋₁ + γ (|sₜ₋₁| − 0.7) + β ln σₜ₋₁² + ζ (yₜ₋₁ − 1) (Nelson 1991), for a measure y of mean 1. Centring on fixed
/// numbers changes only the constant, and keeps the law of s out of the recursion.
/// </summary>
internal static class EgarchRecursion
{
    public const double SizeCentre = 0.7;

    /// <summary>c, α, γ, β and ζ. With γ below zero the recursion can amplify its own start, and the likelihood turns to noise.</summary>
    public static readonly Coordinate[] Coordinates = [new(-10, 10, 0.005), new(-2, 2, 0.02), new(0, 3, 0.02), new(0, 0.999, 0.005), new(-2, 2, 0.005)];

    // |s| is rounded off within this distance of zero: a maximum on the corner would have no zero gradient to converge to.
    private const double Corner = 0.01;

    public static void Forward(ReadOnlySpan<double> point, double[] measure, Innovations rows)
    {
        var (alpha, gamma, beta, zeta) = (point[1], point[2], point[3], point[4]);
        var constant = point[0] - (gamma * SizeCentre) - zeta;
        double[] errors = rows.Errors, state = rows.State, inverse = rows.InverseDeviation, z = rows.Standardised;
        var logVariance = Math.Log(rows.MeanSquare);
        for (int t = 0, count = rows.Count; t < count; t++)
        {
            state[t] = logVariance;
            var known = constant + (zeta * measure[t]) + (beta * logVariance);
            var s = z[t] = errors[t] * (inverse[t] = Math.Exp(-0.5 * logVariance));
            logVariance = known + (alpha * s) + (gamma * Size(s));
        }
    }

    public static void Backward(ReadOnlySpan<double> point, double[] measure, Innovations rows, Span<double> gradient)
    {
        var (alpha, gamma, beta) = (point[1], point[2], point[3]);
        double[] state = rows.State, inverse = rows.InverseDeviation, z = rows.Standardised, slopes = rows.Slopes;
        double later = 0, inConstant = 0, inAlpha = 0, inGamma = 0, inBeta = 0, inZeta = 0;
        for (var t = rows.Count - 1; t >= 0; t--)
        {
            var (s, slope) = (z[t], slopes[t]);
            var response = alpha + (gamma * double.MinNative(double.MaxNative(s * (1 / Corner), -1), 1));
            inConstant += later;
            inAlpha += later * s;
            inGamma += later * Size(s);
            inBeta += later * state[t];
            inZeta += later * measure[t];
            slopes[t] = (slope + (later * response)) * inverse[t];
            later = (later * (beta - (0.5 * response * s))) - (0.5 * (1 + (slope * s)));
        }

        rows.AddStartUp(later / rows.MeanSquare);
        (gradient[0], gradient[1], gradient[2], gradient[3], gradient[4]) = (inConstant, inAlpha, inGamma - (SizeCentre * inConstant), inBeta, inZeta - inConstant);
    }

    private static double Size(double s) => Math.Abs(s) is var size && size >= Corner ? size : (s * s * (0.5 / Corner)) + (Corner / 2);
}
