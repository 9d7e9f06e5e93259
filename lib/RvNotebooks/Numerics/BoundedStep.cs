namespace RvNotebooks;

/// <summary>The step s that maximises g′s − s′Bs/2 and stays within bounds, by the active-set method.</summary>
internal static class BoundedStep
{
    /// <returns>False if B is not positive definite.</returns>
    public static bool Solve(ReadOnlySpan<double> curvature, ReadOnlySpan<double> gradient, ReadOnlySpan<double> point, Coordinate[] box, Span<double> step)
    {
        var size = point.Length;
        Span<double> pull = stackalloc double[size], move = stackalloc double[size];

        // −1 or 1 for a coordinate held at its lower or upper bound.
        Span<int> held = stackalloc int[size];
        for (var i = 0; i < size; i++)
        {
            held[i] = point[i] <= box[i].Lower ? -1 : point[i] >= box[i].Upper ? 1 : 0;
        }

        step.Clear();
        gradient.CopyTo(pull);
        for (var round = 0; round < 4 * size; round++)
        {
            if (!SolveFree(curvature, pull, held, move))
            {
                return false;
            }

            var (length, blocking) = (1.0, -1);
            for (var i = 0; i < size; i++)
            {
                var room = move[i] == 0 ? 1 : ((move[i] > 0 ? box[i].Upper : box[i].Lower) - point[i] - step[i]) / move[i];
                (length, blocking) = room < length ? (Math.Max(room, 0), i) : (length, blocking);
            }

            for (var i = 0; i < size; i++)
            {
                step[i] += length * move[i];
                for (var j = 0; j < size; j++)
                {
                    pull[j] -= curvature[(i * size) + j] * length * move[i];
                }
            }

            if (blocking >= 0)
            {
                held[blocking] = Math.Sign(move[blocking]);
            }
            else if (!ReleaseOne(held, pull, box))
            {
                break;
            }
        }

        return true;
    }

    private static bool ReleaseOne(Span<int> held, ReadOnlySpan<double> pull, Coordinate[] box)
    {
        var (strongest, chosen) = (0.0, -1);
        for (var i = 0; i < held.Length; i++)
        {
            var inwards = -held[i] * pull[i] * box[i].Scale;
            (strongest, chosen) = inwards > strongest ? (inwards, i) : (strongest, chosen);
        }

        if (chosen >= 0)
        {
            held[chosen] = 0;
        }

        return chosen >= 0;
    }

    private static bool SolveFree(ReadOnlySpan<double> curvature, ReadOnlySpan<double> pull, ReadOnlySpan<int> held, Span<double> move)
    {
        var size = pull.Length;
        var length = NormalEquations.PackedLength(size);
        var sums = length <= 512 ? stackalloc double[length] : new double[length];
        var (at, free) = (0, 0);
        for (var i = 0; i <= size; i++)
        {
            for (var j = 0; j <= Math.Min(i, size - 1); j++)
            {
                // A held coordinate gets a row of zeros, which the solver leaves out as collinear.
                sums[at++] = held[j] != 0 ? 0 : i == size ? pull[j] : held[i] != 0 ? 0 : curvature[(i * size) + j];
            }

            free += i < size && held[i] == 0 ? 1 : 0;
        }

        return NormalEquations.Solve(sums, move).Rank == free;
    }
}
