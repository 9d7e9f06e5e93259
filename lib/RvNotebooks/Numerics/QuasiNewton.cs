namespace RvNotebooks;

/// <summary>Why a numerical search ended.</summary>
public enum StopReason
{
    /// <summary>No step within the bounds promises to gain more than the tolerance.</summary>
    Converged,

    /// <summary>A gain was promised, but no step delivered it, even after the curvature was learnt afresh.</summary>
    NoProgress,

    /// <summary>The limit on iterations was reached.</summary>
    IterationLimit,

    /// <summary>The function is not finite at the starting point.</summary>
    UndefinedAtStart,
}

/// <summary>A coordinate of a search: its bounds, and the distance over which the function changes by about one.</summary>
internal readonly record struct Coordinate(double Lower, double Upper, double Scale);

/// <summary>A smooth function to maximise. It writes its gradient, and is NaN or infinite where it is undefined.</summary>
internal delegate double Objective(ReadOnlySpan<double> point, Span<double> gradient);

/// <summary>
/// Maximises within bounds by BFGS with Powell's damping. Unlike MathNet's optimisers it keeps its curvature from one call to the
/// next, so a function that has changed a little is climbed again in a few evaluations.
/// </summary>
internal sealed class QuasiNewton
{
    private readonly Coordinate[] coordinates;
    private readonly double[] point;
    private readonly double[] curvature;
    private readonly int size;

    public QuasiNewton(Coordinate[] coordinates, ReadOnlySpan<double> start)
    {
        (this.coordinates, size, point) = (coordinates, start.Length, start.ToArray());
        curvature = new double[size * size];
        for (var i = 0; i < size; i++)
        {
            point[i] = Math.Clamp(point[i], coordinates[i].Lower, coordinates[i].Upper);
        }

        ForgetCurvature();
    }

    public ReadOnlySpan<double> Point => point;

    public double Value { get; private set; } = double.NegativeInfinity;

    public StopReason Stop { get; private set; }

    /// <summary>The value at the point from which the last climb set out.</summary>
    public double StartingValue { get; private set; }

    /// <summary>Climbs from the current point until the quadratic model promises less than <paramref name="tolerance"/>.</summary>
    /// <param name="objective">The function.</param>
    /// <param name="tolerance">In the function's units.</param>
    /// <param name="iterations">The most steps to take.</param>
    /// <param name="giveUp">Asked after each step; true ends the climb as if the steps had run out.</param>
    public void Maximise(Objective objective, double tolerance, int iterations, Func<QuasiNewton, bool>? giveUp = null)
    {
        Span<double> gradient = stackalloc double[size], step = stackalloc double[size];
        Span<double> next = stackalloc double[size], nextGradient = stackalloc double[size];
        Value = StartingValue = Evaluate(objective, point, gradient);
        Stop = double.IsFinite(Value) ? StopReason.IterationLimit : StopReason.UndefinedAtStart;
        for (var (iteration, resets) = (0, 0); Stop == StopReason.IterationLimit && iteration < iterations; iteration++)
        {
            var slope = BoundedStep.Solve(curvature, gradient, point, coordinates, step) ? Reduce.Dot(gradient, step) : double.NaN;
            if (slope <= tolerance)
            {
                Stop = StopReason.Converged;
            }
            else if (slope > 0 && SearchLine(objective, step, slope, next, nextGradient))
            {
                for (var i = 0; i < size; i++)
                {
                    (step[i], gradient[i]) = (next[i] - point[i], gradient[i] - nextGradient[i]);
                }

                Learn(step, gradient);
                next.CopyTo(point);
                nextGradient.CopyTo(gradient);
                if (giveUp?.Invoke(this) == true)
                {
                    return;
                }
            }
            else
            {
                ForgetCurvature();
                Stop = ++resets > 2 ? StopReason.NoProgress : Stop;
            }
        }
    }

    /// <summary>A search within other bounds that sets out from this point, with what was learnt of the curvature.</summary>
    public QuasiNewton Within(Coordinate[] bounds)
    {
        var other = new QuasiNewton(bounds, point);
        curvature.CopyTo(other.curvature, 0);
        return other;
    }

    /// <summary>The fall from this point to another that the quadratic model expects, were this the maximum.</summary>
    public double Distance(ReadOnlySpan<double> other)
    {
        var sum = 0.0;
        for (var i = 0; i < size; i++)
        {
            for (var j = 0; j < size; j++)
            {
                sum += (other[i] - point[i]) * curvature[(i * size) + j] * (other[j] - point[j]);
            }
        }

        return sum / 2;
    }

    public void ForgetCurvature()
    {
        Array.Clear(curvature);
        for (var i = 0; i < size; i++)
        {
            curvature[(i * size) + i] = 1 / (coordinates[i].Scale * coordinates[i].Scale);
        }
    }

    private static double Evaluate(Objective objective, ReadOnlySpan<double> at, Span<double> gradient)
    {
        var value = objective(at, gradient);
        return double.IsFinite(value) && double.IsFinite(Reduce.Dot(gradient, gradient)) ? value : double.NegativeInfinity;
    }

    private bool SearchLine(Objective objective, ReadOnlySpan<double> step, double slope, Span<double> next, Span<double> gradient)
    {
        for (var length = 1.0; length > 1e-10;)
        {
            for (var i = 0; i < size; i++)
            {
                next[i] = Math.Clamp(point[i] + (length * step[i]), coordinates[i].Lower, coordinates[i].Upper);
            }

            var value = Evaluate(objective, next, gradient);

            // Close to the top, the gain is as small as the rounding of the value, and only the gradient can guide.
            if (value - Value >= (1e-4 * length * slope) - (1e-14 * Math.Abs(Value)))
            {
                Value = value;
                return true;
            }

            // The top of the parabola through what is known.
            length *= Math.Clamp(length * slope / (2 * ((length * slope) + Value - value)), 0.1, 0.5);
        }

        return false;
    }

    private void Learn(ReadOnlySpan<double> step, Span<double> fall)
    {
        Span<double> expected = stackalloc double[size];
        for (var i = 0; i < size; i++)
        {
            expected[i] = Reduce.Dot(curvature.AsSpan(i * size, size), step);
        }

        var (modelled, seen) = (Reduce.Dot(step, expected), Reduce.Dot(step, fall));
        if (!(modelled > 0))
        {
            return;
        }

        if (seen < 0.2 * modelled)
        {
            var share = 0.8 * modelled / (modelled - seen);
            for (var i = 0; i < size; i++)
            {
                fall[i] = (share * fall[i]) + ((1 - share) * expected[i]);
            }

            seen = 0.2 * modelled;
        }

        for (var i = 0; i < size; i++)
        {
            var (gained, lost) = (fall[i] / seen, expected[i] / modelled);
            for (var j = 0; j <= i; j++)
            {
                curvature[(j * size) + i] = curvature[(i * size) + j] += (gained * fall[j]) - (lost * expected[j]);
            }
        }
    }
}
